// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference_channel.h>
#include <gnuradio/coop/dsp/random.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/relaying/relay_notes.h"

#include <thread>

namespace gr::coop {
namespace {

class LinkChannel : public conference_channel, public BufferedBlock
{
public:
    LinkChannel(double rate, double delay, double loss, double symbol_rate, double deadline,
                std::uint64_t seed, std::shared_ptr<conference::RadioClock> clock)
        : gr::block("conference_channel", ports<std::uint8_t>(), ports<std::uint8_t>()),
          rate_(rate), delay_(delay), loss_(loss), symbol_rate_(symbol_rate), deadline_(deadline),
          seed_(seed), clock_(std::move(clock))
    {
        dsp::require_range("rate", rate, 0, 1e12);
        dsp::require_range("delay", delay, 0, 60);
        dsp::require_range("loss", loss, 0, 1);
        dsp::require_range("symbol_rate", symbol_rate, 1, 1e10);
        dsp::require_range("deadline", deadline, 0, 60);
    }

    ChannelCounts counts() const override { return counts_.get(); }

private:
    struct Held {
        double until; ///< by the host's clock
        Burst burst;
    };

    Step step(std::span<Input> inputs) override
    {
        const double now = conference::host_seconds();
        if (!held_.empty() && held_.front().until <= now) {
            const Burst& burst = held_.front().burst;
            const auto bytes =
                burst.items<std::uint8_t>().first(burst.info.absent ? 1 : burst.bytes.size());
            std::ranges::copy(bytes, reserve<std::uint8_t>(0, bytes.size()).begin());
            label(0, burst_key(), to_pmt({burst.info, bytes.size(), burst.notes}));
            held_.pop_front();
            return Step::again;
        }
        if (inputs[0].size() > 0) {
            if (auto burst = gatherer_.gather(inputs[0], false)) {
                const double seconds =
                    burst->info.absent ? std::min(delay_, deadline_) : carry(*burst);
                held_.push_back(
                    {now + (clock_ ? clock_->pace().lapse(seconds) : 0), std::move(*burst)});
            }
            return Step::again;
        }
        if (held_.empty()) {
            return inputs[0].ended() ? Step::done : Step::starved;
        }
        std::this_thread::sleep_for(std::chrono::microseconds(500));
        return Step::pause;
    }

    /// Returns the seconds that the message takes. One that does not arrive becomes silence.
    double carry(Burst& message)
    {
        const air::BurstInfo silence = silence_for(message.info);
        const double ready = silence.time / symbol_rate_;
        const double sent = std::max(ready, free_from_) +
                            (rate_ > 0 ? 8 * static_cast<double>(message.bytes.size()) / rate_ : 0);
        const bool late = sent + delay_ - ready > deadline_;
        const bool lost =
            !late &&
            dsp::Random(seed_, message.info.header.number, dsp::Purpose::losses).uniform(0, 1) <
                loss_;
        free_from_ = late ? free_from_ : sent;
        counts_.with([=](ChannelCounts& counts) {
            counts = {counts.messages + 1, counts.lost + (lost ? 1 : 0),
                      counts.late + (late ? 1 : 0)};
        });
        if (late || lost) {
            lost_key_.set(message.notes, pmt::from_long(message.info.header.number));
            message.info = silence;
            message.storage.front() = {};
        }
        const double seconds = std::min(sent + delay_ - ready, deadline_);
        delay_key_.set(message.notes, pmt::from_double(seconds * symbol_rate_));
        return seconds;
    }

    void begin_again() override { free_from_ = 0; }

    const Note delay_key_{"conference_delay"};
    const Note lost_key_{"lost_message"};
    double rate_;
    double delay_;
    double loss_;
    double symbol_rate_;
    double deadline_;
    std::uint64_t seed_;
    std::shared_ptr<conference::RadioClock> clock_;
    BurstGatherer gatherer_;
    std::deque<Held> held_;
    double free_from_ = 0; ///< in seconds of the air
    Guarded<ChannelCounts> counts_;
};

} // namespace

conference_channel::sptr conference_channel::make(double rate, double delay, double loss,
                                                  double symbol_rate, double deadline,
                                                  std::uint64_t seed,
                                                  std::shared_ptr<conference::RadioClock> clock)
{
    return gnuradio::make_block_sptr<LinkChannel>(rate, delay, loss, symbol_rate, deadline, seed,
                                                  std::move(clock));
}

} // namespace gr::coop
