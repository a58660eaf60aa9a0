// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/wifi_deframer.h>

#include "air/wifi/capture.h"
#include "blocks/base/burst_block.h"
#include "blocks/payload/frame_tally.h"

#include <chrono>
#include <deque>

namespace gr::coop {
namespace {

class WifiDeframer : public FrameTally<wifi_deframer>, public BurstBlock
{
public:
    explicit WifiDeframer(bool wall_clock)
        : gr::block("wifi_deframer", ports<dsp::Bit>(), ports<std::uint8_t, float>(1)),
          wall_clock_(wall_clock)
    {
    }

    void keep_bursts(TestFrames /*test_frames*/) override { keeps_ = true; }

    void report_to(std::shared_ptr<ReportChannel> /*reports*/) override
    {
        throw std::invalid_argument("a Wi-Fi source takes no feedback");
    }

private:
    static constexpr double symbol_rate = 20e6 / air::wifi::samples_per_symbol;

    void process(const Burst& burst) override
    {
        const air::BurstInfo& info = burst.info;
        dsp::require(info.header.format.code == "wifi", "this block takes Wi-Fi packets");
        dsp::require_size("the packet's bits", burst.items<dsp::Bit>().size(),
                          info.header.format.information_bits());
        pass_silence(info);
        const air::wifi::Capture capture{air::wifi::Packet::of(info.header.format),
                                         (info.time - info.rewound) / symbol_rate,
                                         info.time / symbol_rate + epoch_.value_or(0),
                                         info.level * (1 - info.noise_variance),
                                         info.level * info.noise_variance,
                                         ++packets_};
        air::wifi::bytes_of(burst.items<dsp::Bit>(), bytes_);
        const air::wifi::Frames frames = air::wifi::frames_in(bytes_, capture.packet.aggregate);
        // A packet that could not be paired may have come before, and so its failure is no news.
        FrameCounts counts{.failed = info.predicted ? 0 : frames.failed};
        file_.clear();
        for (const air::wifi::Bytes frame : frames.good) {
            if (!is_repeat(frame, info.predicted)) {
                air::wifi::append_record(capture, frame, file_);
                ++counts.ok;
                counts.bytes += frame.size();
            }
        }
        if (!file_.empty()) {
            emit<std::uint8_t>(0, {.time = info.time, .header = info.header}, file_);
        }
        const float recent = count(counts);
        if (connected_outputs() > 1) {
            reserve<float>(1, 1)[0] = recent;
        }
        if (keeps_ && counts.ok + counts.failed > 0) {
            keep({.number = info.header.number,
                  .frames = static_cast<std::uint16_t>(counts.ok + counts.failed),
                  .frames_ok = static_cast<std::uint16_t>(counts.ok)},
                 notes_);
        }
    }

    /// Whether a frame of an `unpaired` packet has just come from other receivers. Each of those
    /// stands for one repeat, since equal acknowledgements come again and again.
    bool is_repeat(air::wifi::Bytes frame, bool unpaired)
    {
        const std::uint32_t check = dsp::crc32(frame.last(4));
        const auto relays = static_cast<unsigned>(RelayNotes::keys().relays.number(notes_));
        const auto same = [=](const Recent& recent) {
            return recent.check == check && (recent.relays & relays) == 0;
        };
        if (const auto found = unpaired ? std::ranges::find_if(recent_, same) : recent_.end();
            found != recent_.end()) {
            found->relays |= relays;
            return true;
        }
        recent_.push_front({check, relays});
        recent_.resize(std::min<std::size_t>(recent_.size(), 8192));
        return false;
    }

    void pass_silence(const air::BurstInfo& mark) override
    {
        if (!epoch_) {
            const std::chrono::duration<double> now =
                std::chrono::system_clock::now().time_since_epoch();
            epoch_ = wall_clock_ ? now.count() - mark.time / symbol_rate : 0;
            file_.clear();
            air::wifi::append_file_header(file_);
            emit<std::uint8_t>(0, {.absent = true, .time = mark.time}, file_);
        }
    }

    void finish() override { pass_silence({}); }

    struct Recent {
        std::uint32_t check;
        unsigned relays; ///< a bit for each that had it
    };

    bool wall_clock_;
    std::optional<double> epoch_; ///< in seconds, once the file has begun
    std::atomic<bool> keeps_ = false;
    std::uint32_t packets_ = 0;
    std::deque<Recent> recent_;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t> file_;
};

} // namespace

wifi_deframer::sptr wifi_deframer::make(bool wall_clock)
{
    return gnuradio::make_block_sptr<WifiDeframer>(wall_clock);
}

} // namespace gr::coop
