// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/burst_deframer.h>

#include "air/frame_code.h"
#include "blocks/base/burst_block.h"
#include "blocks/payload/bit_error_counter.h"
#include "blocks/payload/frame_tally.h"
#include "blocks/payload/missed_bursts.h"
#include "blocks/relaying/relay_notes.h"
#include "schemes/virtual_mimo/rate_control.h"
#include "transport/repeats.h"
#include "transport/send_window.h"

#include <atomic>
#include <bit>
#include <utility>

namespace gr::coop {
namespace {

class Deframer : public FrameTally<burst_deframer>, public BurstBlock
{
public:
    explicit Deframer(int window)
        : gr::block("burst_deframer", ports<dsp::Bit>(), ports<std::uint8_t, float>(1))
    {
        Deframer::set_window(window);
    }

    void keep_bursts(TestFrames test_frames) override
    {
        test_frames_.with([&](TestFrames& kept) { kept = std::move(test_frames); });
        keeps_ = true;
    }

    void report_to(std::shared_ptr<ReportChannel> reports) override
    {
        reports_ = std::move(reports);
    }

private:
    /// A predicted burst without a good frame may have been another network's. It counts only once
    /// a later number shows that our source has sent it.
    struct Doubtful {
        air::BurstInfo info;
        std::vector<dsp::Bit> bits;
        pmt::pmt_t notes;
    };
    static constexpr std::size_t most_doubtful = 64;

    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        const auto bits = burst.items<dsp::Bit>();
        const std::size_t frame_bits = format.information_bits();
        dsp::require_size("the burst's bits", bits.size(), format.frames * frame_bits);
        if (!format.code->checked) {
            return; // Nothing says that such bits are right.
        }
        const air::Header& header = burst.info.header;
        payload_.clear();
        std::uint64_t good = 0;
        std::uint64_t repeated = 0;
        for (std::size_t n = 0; n * frame_bits < bits.size(); ++n) {
            const auto frame =
                opener_.open(bits.subspan(n * frame_bits, frame_bits), {n, format.network});
            good |= std::uint64_t{frame.empty() ? 0U : 1U} << n;
            if (!reports_ || !transport::is_filler(frame)) {
                payload_.insert(payload_.end(), frame.begin(), frame.end());
                repeated += repeats_.has_seen(frame, reports_ != nullptr) ? frame.size() : 0;
            }
        }
        if (!payload_.empty()) {
            emit<std::uint8_t>(0, burst.info, payload_);
        }
        if (reports_) {
            report(header, good);
        }
        if (burst.info.predicted && good == 0) {
            doubtful_.push_back({burst.info, {bits.begin(), bits.end()}, notes_});
            doubtful_.resize(std::min(doubtful_.size(), most_doubtful));
            return;
        }
        for (const Doubtful& earlier : std::exchange(doubtful_, {})) {
            if (air::bursts_between(earlier.info.header.number, header.number) > 0) {
                account(earlier.info, earlier.bits, 0, earlier.notes);
            }
        }
        account(burst.info, bits, good, notes_);
        count({.bytes = payload_.size(), .repeated_bytes = repeated});
    }

    void account(const air::BurstInfo& info, std::span<const dsp::Bit> bits, std::uint64_t good,
                 const pmt::pmt_t& notes)
    {
        const air::Header& header = info.header;
        const air::Format& format = header.format;
        DecodedBurst decoded{header.number};
        varies_ |= reports_ || (last_ && format.frames != last_->format.frames);
        air::Format shortest = format;
        shortest.frames = varies_ ? 1 : format.frames;
        decoded.missed_bursts = missed_.before(info, air::burst_symbols(shortest));
        decoded.missed_frames = static_cast<std::uint16_t>(shortest.frames);
        const std::uint64_t missed = std::uint64_t{decoded.missed_bursts} * decoded.missed_frames;
        // A predicted header may promise more frames than were sent.
        const bool unsure = varies_ && info.predicted;
        decoded.frames =
            static_cast<std::uint16_t>(unsure ? 64 - std::countl_zero(good | 1) : format.frames);
        decoded.frames_ok = static_cast<std::uint16_t>(std::popcount(good));
        const float recent =
            count({decoded.frames_ok, std::uint64_t{decoded.frames} - decoded.frames_ok, missed});
        if (connected_outputs() > 1) {
            reserve<float>(1, 1)[0] = recent;
        }

        if (keeps_ && !counter_) {
            counter_.emplace(reports_ ? nullptr : test_frames_.get());
        }
        if (counter_) {
            const std::size_t size = format.information_bits();
            counter_->begin_burst(format,
                                  last_ ? missed : std::uint64_t{header.number} * format.frames);
            for (std::size_t n = 0; n * size < bits.size() && counter_->counts(); ++n) {
                const auto own = bits.subspan(n * size, size);
                const air::FramePlace place{n, format.network};
                decoded.bit_errors += counter_->errors(own, place, opener_.open(own, place));
            }
            decoded.frame_bits = counter_->counts() ? static_cast<std::uint32_t>(size) : 0;
            keep(decoded, notes);
        }
        last_ = header;
    }

    void report(const air::Header& header, std::uint64_t good)
    {
        const RelayNotes& keys = RelayNotes::keys();
        advisor_.add(header.format,
                     {keys.capacity_alone.number(notes_), keys.capacity_joint.number(notes_)},
                     std::popcount(good) / static_cast<double>(header.format.frames));
        transport::Seal seal;
        seal.add(payload_);
        reports_->send({header.number,
                        {.good_frames = good, .chances = advisor_.chances(), .subject = seal.crc}});
    }

    void pass_silence(const air::BurstInfo& /*mark*/) override {}

    air::FrameOpener opener_;
    std::vector<std::uint8_t> payload_;
    std::optional<air::Header> last_;
    MissedBursts missed_;
    std::vector<Doubtful> doubtful_;
    bool varies_ = false; ///< Bursts have differed in size, or may be fillers.
    transport::Repeats repeats_;
    Guarded<TestFrames> test_frames_;
    std::atomic<bool> keeps_ = false;
    std::optional<BitErrorCounter> counter_;
    std::shared_ptr<ReportChannel> reports_;
    virtual_mimo::RateAdvisor advisor_;
};

} // namespace

burst_deframer::sptr burst_deframer::make(int window)
{
    return gnuradio::make_block_sptr<Deframer>(window);
}

} // namespace gr::coop
