// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/transfer.h"
#include <gnuradio/coop/file_reassembler.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/base/log.h"
#include "blocks/payload/file.h"

namespace gr::coop {
namespace {

class Reassembler : public file_reassembler, public BurstBlock
{
public:
    Reassembler(const std::string& path, bool only_first)
        : gr::block("file_reassembler", ports<std::uint8_t>(), no_ports()),
          file_(path, O_RDWR | O_CREAT | O_TRUNC), only_first_(only_first)
    {
    }

    bool complete() const override { return arrived_.with(std::mem_fn(&Arrived::complete)); }

    std::uint16_t transfer() const override
    {
        return arrived_.with([](const Arrived& arrived) { return arrived.transfer.value_or(0); });
    }

    std::uint64_t contiguous() const override
    {
        return arrived_.with([](const Arrived& arrived) { return arrived.coverage.contiguous(); });
    }

    std::vector<transport::Coverage::Range> missing() const override
    {
        return arrived_.with([](const Arrived& arrived) {
            auto ranges = arrived.coverage.missing();
            if (ranges.empty() && !arrived.complete()) {
                ranges.emplace_back(*arrived.coverage.size(), arrived.coverage.size());
            }
            return ranges;
        });
    }

private:
    /// What has come of one file.
    struct Arrived {
        bool complete() const { return coverage.complete() && (confirmed || !transfer); }

        transport::Coverage coverage;
        std::optional<std::uint16_t> transfer; ///< none in version 1, which has no seal
        transport::SealReader seal;
        transport::Seal checked; ///< of the bytes that have come without a gap
        bool confirmed = false;
    };

    void process(const Burst& burst) override
    {
        const std::size_t frame_bytes = burst.info.header.format.payload_bytes();
        arrived_.with([&](Arrived& arrived) {
            const transport::TransferFilter::Use use = [&](const auto&... taken) {
                store(arrived, taken...);
            };
            transport::for_each_segment(burst.items<std::uint8_t>(), frame_bytes,
                                        [&](const transport::Segment& segment) {
                                            if (!segment.packet && !arrived.complete()) {
                                                filter_.add(segment, frame_bytes, use);
                                            }
                                        });
            check(arrived);
        });
    }

    void store(Arrived& arrived, const transport::Segment& segment, std::size_t capacity,
               bool another)
    {
        if (another) {
            begin_another(arrived);
        }
        arrived.transfer = segment.transfer;
        const std::uint64_t offset = std::uint64_t{segment.index} * capacity;
        if (segment.seal) {
            arrived.seal.add(segment, capacity);
        } else if (arrived.coverage.add(offset, segment.data.size(), segment.last)) {
            // Neighbouring segments are written together.
            if (offset != run_offset_ + run_.size()) {
                flush(arrived);
                run_offset_ = offset;
            }
            run_.insert(run_.end(), segment.data.begin(), segment.data.end());
        }
        if (arrived.coverage.complete()) {
            flush(arrived);
            file_.truncate(*arrived.coverage.size()); // A stray segment may have lain beyond it.
            check(arrived);
        }
    }

    void begin_another(Arrived& arrived)
    {
        const std::string what = "the sender began another file before this one was whole";
        dsp::require(!only_first_, what);
        log_line(alias(), spdlog::level::warn, what + ", so that one takes its place");
        file_.truncate(0);
        run_.clear();
        arrived = {};
    }

    void flush(Arrived& arrived)
    {
        file_.write(run_, run_offset_);
        if (run_offset_ == arrived.checked.length) {
            arrived.checked.add(run_);
        }
        run_offset_ += run_.size();
        run_.clear();
    }

    /// Bytes that came ahead of a gap are read back, once the gap is filled.
    void check(Arrived& arrived)
    {
        flush(arrived);
        const auto seal = arrived.seal.seal();
        if (!seal || !arrived.coverage.complete() || arrived.confirmed) {
            return;
        }
        std::vector<std::uint8_t> piece(std::size_t{1} << 16);
        while (file_.is_regular()) {
            const std::size_t count = file_.read_at(piece, arrived.checked.length);
            if (count == 0) {
                break;
            }
            arrived.checked.add(std::span(piece).first(count));
        }
        // What a device has taken out of order cannot be read back.
        const bool checkable = file_.is_regular() || arrived.checked.length == seal->length;
        dsp::require(arrived.checked == *seal || !checkable,
                     "the file that arrived fails the sender's check, so it is not the one sent");
        arrived.confirmed = true;
    }

    File file_;
    bool only_first_;
    transport::TransferFilter filter_;
    Guarded<Arrived> arrived_{Arrived{}};
    std::vector<std::uint8_t> run_;
    std::uint64_t run_offset_ = 0;
};

} // namespace

file_reassembler::sptr file_reassembler::make(const std::string& path, bool only_first)
{
    return gnuradio::make_block_sptr<Reassembler>(path, only_first);
}

} // namespace gr::coop
