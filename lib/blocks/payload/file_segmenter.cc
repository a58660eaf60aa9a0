// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/file_segmenter.h>
#include <gnuradio/coop/transport/segments.h>

#include "blocks/base/buffered_block.h"
#include "blocks/payload/file.h"

#include <bit>
#include <cstring>
#include <random>

namespace gr::coop {
namespace {

class Segmenter : public file_segmenter, public BufferedBlock
{
public:
    Segmenter(const std::string& path, int frame_bytes, int repeat)
        : gr::block("file_segmenter", no_ports(), ports<std::uint8_t>()), file_(path, O_RDONLY),
          frame_bytes_(frame_bytes), passes_left_(repeat)
    {
        dsp::require_range("frame_bytes", frame_bytes, transport::min_segment_bytes, 1 << 16);
        dsp::require_range("repeat", repeat, 1, 1e9);
        const std::uint64_t most =
            transport::file_segments * transport::transfer_capacity(frame_bytes);
        dsp::require(file_.size() < most,
                     path + " is too large: frames of " + std::to_string(frame_bytes) +
                         " bytes carry files of up to " + std::to_string(most / 1'000'000) +
                         " MB, so split it");
        if (repeat > 1) {
            file_.rewind();
        }
        if (!file_.is_regular()) {
            transfer_ = static_cast<std::uint16_t>(std::random_device()());
        }
    }

private:
    /// One segment in so many has the tag that tells the framer their size and their places.
    static constexpr std::uint32_t tag_interval = 16;

    Step step(std::span<Input> /*inputs*/) override
    {
        if (passes_left_ == 0) {
            return Step::done;
        }
        return transfer_ ? send() : name_transfer();
    }

    /// A file is named by its contents, so that a sender that starts again fills the same gaps.
    Step name_transfer()
    {
        const std::size_t count = file_.read_at(buffer_, seal_.length);
        seal_.add(std::span(buffer_).first(count));
        if (count == 0) {
            whole_ = std::exchange(seal_, {});
            transfer_ = whole_->transfer();
        }
        // The flowgraph can be stopped every 64 MB.
        return seal_.length % (1 << 26) == 0 && count > 0 ? Step::pause : Step::again;
    }

    Step send()
    {
        const auto count = file_.read(std::span(buffer_).subspan(held_));
        if (!count) {
            return Step::pause;
        }
        seal_.add(std::span(buffer_).subspan(held_, *count));
        const bool drained = *count < buffer_.size() - held_ && !file_.readable(0);
        const std::size_t capacity = transport::transfer_capacity(frame_bytes_);
        std::span<const std::uint8_t> rest(buffer_.data(), held_ + *count);
        for (; rest.size() >= capacity; rest = rest.subspan(capacity)) {
            give({index_++, false, rest.first(capacity)});
        }
        if (*count > 0) {
            if (drained && rest.data() != buffer_.data()) {
                label(0, flush_key(), pmt::PMT_T);
            }
            held_ = rest.size();
            std::memmove(buffer_.data(), rest.data(), held_);
            return Step::pause;
        }
        give({index_, true, rest});
        end_pass();
        return Step::again;
    }

    void end_pass()
    {
        dsp::require(seal_ == whole_.value_or(seal_),
                     file_.path() + " changed while it was being sent");
        whole_ = std::exchange(seal_, {});
        const auto bytes =
            std::bit_cast<std::array<std::uint8_t, sizeof(transport::Seal)>>(*whole_);
        const std::size_t capacity = transport::transfer_capacity(frame_bytes_);
        for (std::uint32_t part = 0; part * capacity < bytes.size(); ++part) {
            const auto rest = std::span(bytes).subspan(part * capacity);
            give(
                {.index = part, .data = rest.first(std::min(rest.size(), capacity)), .seal = true});
        }
        held_ = 0;
        index_ = 0;
        if (--passes_left_ > 0) {
            file_.rewind();
            new_pass_ = true;
        }
    }

    void give(transport::Segment segment)
    {
        segment.transfer = transfer_;
        transport::write_segment(segment, reserve<std::uint8_t>(0, frame_bytes_));
        if (std::exchange(new_pass_, false)) {
            label(0, pass_key(), pmt::PMT_T);
        }
        if (segment.index % tag_interval == 0) {
            label(0, segment_key(), size_);
        }
    }

    File file_;
    std::size_t frame_bytes_;
    const pmt::pmt_t size_ = pmt::from_long(static_cast<long>(frame_bytes_));
    int passes_left_;
    bool new_pass_ = false;
    std::optional<std::uint16_t> transfer_;
    transport::Seal seal_;                 ///< of this pass so far
    std::optional<transport::Seal> whole_; ///< of the whole file, once it has been read
    std::vector<std::uint8_t> buffer_ = std::vector<std::uint8_t>(std::size_t{1} << 17);
    std::size_t held_ = 0;
    std::uint32_t index_ = 0;
};

} // namespace

file_segmenter::sptr file_segmenter::make(const std::string& path, int frame_bytes, int repeat)
{
    return gnuradio::make_block_sptr<Segmenter>(path, frame_bytes, repeat);
}

} // namespace gr::coop
