// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/files.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <system_error>

namespace gr::coop {
namespace {

/// Its errors name the file and the cause.
class File
{
public:
    File(std::string path, int flags)
        : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666))
    {
        check(descriptor_, "open");
    }
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File() { ::close(descriptor_); }

    bool readable(int milliseconds) const
    {
        pollfd request{descriptor_, POLLIN, 0};
        return ::poll(&request, 1, milliseconds) > 0;
    }

    /// 0 at the end. Nothing if a pipe stays empty for a moment, so that the graph can be stopped.
    std::optional<std::size_t> read(std::span<std::uint8_t> bytes)
    {
        if (!readable(50)) {
            return std::nullopt;
        }
        return check(::read(descriptor_, bytes.data(), bytes.size()), "read");
    }

    void rewind() { check(::lseek(descriptor_, 0, SEEK_SET), "repeat"); }

    void write(std::span<const std::uint8_t> bytes, std::uint64_t offset)
    {
        while (!bytes.empty()) {
            const std::size_t written =
                check(::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)),
                      "write");
            bytes = bytes.subspan(written);
            offset += written;
        }
    }

private:
    std::size_t check(std::int64_t result, const char* verb) const
    {
        if (result < 0) {
            throw std::system_error(errno, std::generic_category(),
                                    "cannot " + (verb + (" " + path_)));
        }
        return result;
    }

    std::string path_;
    int descriptor_;
};

class Segmenter : public file_segmenter, public BufferedBlock
{
public:
    Segmenter(const std::string& path, int frame_bytes, int repeat)
        : gr::block("file_segmenter", no_ports(), ports<std::uint8_t>()), file_(path, O_RDONLY),
          frame_bytes_(frame_bytes), passes_left_(repeat)
    {
        dsp::require_range("frame_bytes", frame_bytes, air::min_segment_bytes, 1 << 16);
        dsp::require_range("repeat", repeat, 1, 1e9);
        if (repeat > 1) {
            file_.rewind();
        }
        buffer_.resize(std::size_t{1} << 17);
    }

private:
    Step step(std::span<Input> /*inputs*/) override
    {
        const auto count = file_.read(std::span(buffer_).subspan(held_));
        if (!count) {
            return Step::pause;
        }
        const bool drained = *count < buffer_.size() - held_ && !file_.readable(0);
        const std::size_t capacity = air::segment_capacity(frame_bytes_);
        std::span<const std::uint8_t> rest(buffer_.data(), held_ + *count);
        for (; rest.size() >= capacity; rest = rest.subspan(capacity)) {
            air::write_segment({index_++, false, rest.first(capacity)},
                               reserve<std::uint8_t>(0, frame_bytes_));
        }
        if (*count > 0) {
            if (drained && rest.data() != buffer_.data()) {
                label(0, flush_key(), pmt::PMT_T);
            }
            held_ = rest.size();
            std::memmove(buffer_.data(), rest.data(), held_);
            return Step::pause;
        }
        air::write_segment({index_, true, rest}, reserve<std::uint8_t>(0, frame_bytes_));
        held_ = 0;
        index_ = 0;
        if (--passes_left_ <= 0) {
            return Step::done;
        }
        file_.rewind();
        return Step::again;
    }

    File file_;
    std::size_t frame_bytes_;
    int passes_left_;
    std::vector<std::uint8_t> buffer_;
    std::size_t held_ = 0;
    std::uint32_t index_ = 0;
};

class Reassembler : public file_reassembler, public BurstBlock
{
public:
    explicit Reassembler(const std::string& path)
        : gr::block("file_reassembler", ports<std::uint8_t>(), no_ports()),
          file_(path, O_WRONLY | O_CREAT | O_TRUNC)
    {
    }

    bool complete() const override { return coverage_.with(std::mem_fn(&air::Coverage::complete)); }

    std::uint64_t contiguous() const override
    {
        return coverage_.with(std::mem_fn(&air::Coverage::contiguous));
    }

    std::vector<air::Coverage::Range> missing() const override
    {
        return coverage_.with(std::mem_fn(&air::Coverage::missing));
    }

private:
    void process(const Burst& burst) override
    {
        const std::size_t frame_bytes = burst.info.header.format.payload_bytes();
        coverage_.with([&](air::Coverage& coverage) {
            air::for_each_segment(
                burst.items<std::uint8_t>(), frame_bytes, [&](const air::Segment& segment) {
                    if (!segment.packet) {
                        store(segment, segment.index * air::segment_capacity(frame_bytes),
                              coverage);
                    }
                });
            flush();
        });
    }

    /// Neighbouring segments are written together.
    void store(const air::Segment& segment, std::uint64_t offset, air::Coverage& coverage)
    {
        if (!coverage.add(offset, segment.data.size(), segment.last)) {
            return;
        }
        if (offset != run_offset_ + run_.size()) {
            flush();
            run_offset_ = offset;
        }
        run_.insert(run_.end(), segment.data.begin(), segment.data.end());
    }

    void flush()
    {
        file_.write(run_, run_offset_);
        run_.clear();
    }

    File file_;
    Guarded<air::Coverage> coverage_;
    std::vector<std::uint8_t> run_;
    std::uint64_t run_offset_ = 0;
};

} // namespace

file_segmenter::sptr file_segmenter::make(const std::string& path, int frame_bytes, int repeat)
{
    return gnuradio::make_block_sptr<Segmenter>(path, frame_bytes, repeat);
}

file_reassembler::sptr file_reassembler::make(const std::string& path)
{
    return gnuradio::make_block_sptr<Reassembler>(path);
}

} // namespace gr::coop
