// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_survey.h>
#include <gnuradio/coop/air/slot_tracker.h>
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/slot_follower.h>

#include "air/waveform.h"
#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/base/log.h"
#include "blocks/base/notes.h"
#include "blocks/transmission/own_bursts.h"

#include <atomic>
#include <thread>
#include <utility>

namespace gr::coop {
namespace {

class Follower : public slot_follower, public BufferedBlock
{
public:
    Follower(double slot, double turnaround, std::shared_ptr<conference::RadioClock> clock,
             std::shared_ptr<LoopDelay> loop_delay, int beacons)
        : gr::block("slot_follower", ports<dsp::Complex, std::uint8_t>(1), ports<dsp::Bit>()),
          tracker_(slot), slot_(slot), turnaround_(turnaround), beacons_(beacons),
          clock_(std::move(clock)), loop_delay_(std::move(loop_delay))
    {
        dsp::require_range("turnaround", turnaround, slot, 500 * slot);
        dsp::require_range("beacons", beacons, 0, 1000);
    }

    FollowerStatus status() const override { return status_.get(); }

    void offer(const air::Header& header, std::span<const dsp::Bit> bits) override
    {
        dsp::require_size("the burst's bits", bits.size(),
                          header.format.frames * header.format.information_bits());
        offered_.with([&](std::deque<Payload>& offered) {
            enqueue({header, {bits.begin(), bits.end()}}, offered);
        });
    }

    void set_sender(int sender) override
    {
        dsp::require_range("sender", sender, 1, dsp::max_senders - 1);
        sender_ = sender;
    }

    void send_own(burst_framer::sptr framer, int first_slot) override
    {
        own_.emplace(std::move(framer), first_slot);
    }

    void await_offer(bool awaited) override { offer_awaited_ = awaited; }

private:
    struct Payload {
        air::Header header;
        std::vector<dsp::Bit> bits;
    };

    static constexpr std::size_t most_payloads = 2048;

    /// Unpaced virtual air waits so many seconds for an idle leader, and so does its follower.
    static constexpr double payload_patience = 1;

    /// The leader's carrier is a mean over about so many bursts, unless it jumps by so many cycles
    /// a symbol.
    static constexpr double carrier_memory = 32;
    static constexpr double carrier_jump = 5e-4;

    Step step(std::span<Input> inputs) override
    {
        // This comes first, since an offer is made before the wait for it ends.
        const bool offer_awaited = offer_awaited_;
        offered_.with([this](std::deque<Payload>& offered) {
            for (; !offered.empty(); offered.pop_front()) {
                enqueue(std::move(offered.front()), payloads_);
            }
        });
        if (own_) {
            dsp::require(inputs.size() > 1, "a user's bursts go into input 1");
            if (own_->fetch(inputs[1])) {
                return Step::again;
            }
            status_.with([this](FollowerStatus& status) { status.finished = own_->finished(); });
            if (own_->finished() && clock_ && horizon_ - turnaround_ > sent_until_) {
                return Step::done;
            }
        }
        // A leader that is read without end would run far ahead of the air. On a radio the air
        // holds it back.
        if (!own_ && inputs.size() > 1 && inputs[1].size() > 0 && (clock_ || awaited_ == 1)) {
            if (const auto burst = gatherers_[1].gather(inputs[1], true)) {
                leader_paused_ = burst->info.absent;
                if (!leader_paused_) {
                    keep(burst->items<std::uint8_t>());
                } else if (lost_key_.in(burst->notes)) {
                    lost_ = static_cast<std::uint32_t>(lost_key_.number(burst->notes));
                }
            }
            return Step::again;
        }
        if (next_ && tracker_.time_of(*next_) < horizon_) {
            return own_ ? serve_own_slot()
                   : offer_awaited && payloads_.empty()
                       ? nap()
                       : serve_slot(inputs.size() == 1 || inputs[1].ended());
        }
        if (std::exchange(unreported_, false)) {
            const double advance = loop_delay_ ? loop_delay_->longest_advance() : 0;
            emit_absent(0, {.absent = true, .time = horizon_ - advance - rewound_});
        }
        awaited_ = 0;
        if (inputs[0].size() == 0) {
            return inputs[0].ended() ? Step::done : Step::starved;
        }
        if (const auto burst = gatherers_[0].gather(inputs[0], true)) {
            hear(burst->info);
        }
        return Step::again;
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    void begin_again() override
    {
        tracker_ = air::SlotTracker(slot_);
        next_.reset();
        horizon_ = 0;
    }

    static Step nap()
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return Step::pause;
    }

    void keep(std::span<const std::uint8_t> bytes)
    {
        const auto message = conference::decode(bytes);
        const auto* body = message ? std::get_if<conference::Payload>(&message->body) : nullptr;
        if (body == nullptr) {
            return;
        }
        const air::Format& format = body->format;
        const int sender = sender_ > 0 ? sender_.load() : body->sender;
        if (format.role != air::Role::together || sender >= format.senders ||
            body->bits.size() != (format.frames * format.information_bits() + 7) / 8) {
            return;
        }
        Payload payload{{message->burst, format, sender},
                        std::vector<dsp::Bit>(8 * body->bits.size())};
        dsp::unpack_bits(body->bits, payload.bits);
        payload.bits.resize(format.frames * format.information_bits());
        enqueue(std::move(payload), payloads_);
    }

    static void enqueue(Payload payload, std::deque<Payload>& queue)
    {
        // An old number is that of a leader that has started again.
        if (!queue.empty() &&
            air::bursts_between(queue.back().header.number, payload.header.number) <= 0) {
            queue.clear();
        }
        queue.push_back(std::move(payload));
        if (queue.size() > most_payloads) {
            queue.pop_front();
        }
    }

    void hear(const air::BurstInfo& info)
    {
        const double before = horizon_;
        horizon_ = std::max(horizon_, info.time + turnaround_);
        rewound_ = info.rewound;
        unreported_ = true;
        if (info.absent) {
            return;
        }
        heard_ = info.header.format;
        const float snr = dsp::power_gain(info.channel) / info.noise_variance;
        tracker_.hear(info.header.number, info.time, heard_.waveform->time_variance(info));
        const double weight = std::min(snr, 300.0F);
        const bool jumped = snr > 10 && std::abs(info.cfo - carrier_) > carrier_jump;
        carrier_weight_ = (jumped ? 0 : carrier_weight_ * (1 - 1 / carrier_memory)) + weight;
        carrier_ += (info.cfo - carrier_) * weight / (carrier_weight_ + 1e-30);
        // The first slot that is not behind what has been given out.
        const bool same_grid = next_ && std::abs(tracker_.time_of(*next_) - next_time_) < 100;
        for (next_ = same_grid ? next_ : info.header.number;
             !same_grid &&
             tracker_.time_of(*next_) < std::max(before, horizon_ - turnaround_ / 2);) {
            next_ = (*next_ + 1) % air::burst_numbers;
        }
        next_time_ = tracker_.time_of(*next_);
    }

    Step serve_slot(bool no_more_payloads)
    {
        // A leader with beacons may yet put a payload's slot later than the last ones suggest.
        const std::uint32_t oldest = beacons_ > 0 ? *tracker_.number() + 1 : *next_;
        while (!payloads_.empty() &&
               air::bursts_between(oldest, payloads_.front().header.number) < 0) {
            payloads_.pop_front();
        }
        const bool is_lost = lost_ && air::bursts_between(*next_, *lost_) >= 0;
        if (payloads_.empty() && !no_more_payloads && !is_lost) {
            if (!clock_) {
                awaited_ = 1;
                return Step::starved;
            }
            // Air that does not follow the wall can outrun the conference link.
            const double now = conference::host_seconds();
            waiting_since_ = waiting_since_.value_or(now);
            if (!leader_paused_ &&
                now < *waiting_since_ + clock_->pace().patience(0, payload_patience)) {
                return nap();
            }
        }
        awaited_ = 0;
        if (!payloads_.empty()) {
            waiting_since_.reset();
            fill_slot(*next_, payloads_.front().header, payloads_.front().bits);
        }
        return pass_slot();
    }

    Step serve_own_slot()
    {
        const bool has_come = own_->has_come(*next_);
        if (has_come && own_->awaits(clock_.get())) {
            return Step::pause;
        }
        air::Header header = own_->header();
        header.number = (*next_ + (has_come ? 0 : 1)) % air::burst_numbers;
        if (header.format != heard_) {
            if (!std::exchange(told_of_format_, true)) {
                log_line(alias(), spdlog::level::warn,
                         "the first user sends another format, so this one stays silent: give all "
                         "the same modulation, code, sizes and number of users");
            }
        } else if (!own_->bits().empty() && fill_slot(*next_, header, own_->bits())) {
            own_->sent_in(*next_);
            sent_until_ = tracker_.time_of(*next_) + slot_;
        }
        return pass_slot();
    }

    Step pass_slot()
    {
        next_ = (*next_ + 1) % air::burst_numbers;
        next_time_ = tracker_.time_of(*next_);
        if (air::bursts_between(*tracker_.number(), *next_) > 2000) {
            next_.reset();
        }
        return Step::again;
    }

    /// The `header` is for this slot or a later one. Returns whether the bits have gone out.
    bool fill_slot(std::uint32_t number, const air::Header& header, std::span<const dsp::Bit> bits)
    {
        const int until_payload = air::bursts_between(number, header.number);
        const bool announced =
            beacons_ == 0 || air::bursts_between(*tracker_.number(), header.number) <= beacons_;
        const double tolerance = heard_.waveform->timing_tolerance(heard_);
        if (until_payload < 0 || !announced || !tracker_.sure_of(number, 2 * tolerance)) {
            return false;
        }
        air::BurstInfo info{.time = tracker_.time_of(number),
                            .skew = std::clamp(tracker_.skew(), -2e-4, 2e-4),
                            .header = header};
        info.header.number = number;
        info.header.format.network = heard_.network;
        if (heard_.waveform->needs_one_carrier) {
            info.cfo = carrier_;
        }
        if (loop_delay_) {
            loop_delay_->set_tolerance(tolerance);
            loop_delay_->update(info.time - turnaround_ - slot_ - receiver_lag);
            const double variance = tracker_.variance_of(number);
            info.header.beacon = !loop_delay_->aligned();
            if (info.header.beacon ? !loop_delay_->can_probe()
                                   : until_payload > 0 || variance > tolerance * tolerance) {
                return false;
            }
            loop_delay_->sent(number, info.header.sender, info.time, variance);
            info.time -= loop_delay_->advance();
        } else if (until_payload > 0) {
            return false;
        }
        info.time -= rewound_;
        // A probe's bits only keep the stages after this one in step. The shaper leaves them out.
        emit<dsp::Bit>(0, info, bits);
        status_.with([&](FollowerStatus& status) {
            ++(info.header.beacon ? status.probes : status.bursts);
            status.skew = info.skew;
        });
        return !info.header.beacon;
    }

    air::SlotTracker tracker_;
    double slot_;
    double turnaround_;
    int beacons_;
    std::shared_ptr<conference::RadioClock> clock_;
    std::shared_ptr<LoopDelay> loop_delay_;
    std::array<BurstGatherer, 2> gatherers_;
    std::deque<Payload> payloads_;
    std::optional<OwnBursts> own_;
    double sent_until_ = 0; ///< the end of a user's last burst
    bool told_of_format_ = false;
    Guarded<std::deque<Payload>> offered_;
    std::atomic<bool> offer_awaited_ = false;
    std::atomic<int> sender_ = 0;
    std::optional<std::uint32_t> next_; ///< the slot to serve
    double next_time_ = 0;
    air::Format heard_;  ///< of the leader's last burst
    double carrier_ = 0; ///< the leader's, against ours
    double carrier_weight_ = 0;
    double horizon_ = 0; ///< slots before this time are due
    double rewound_ = 0; ///< the radio's clock is so far behind those times
    bool unreported_ = false;
    std::size_t awaited_ = 0;
    bool leader_paused_ = false;
    const Note lost_key_{"lost_message"};
    std::optional<std::uint32_t> lost_;   ///< the last payload that a simulated link has lost
    std::optional<double> waiting_since_; ///< for a payload, by the host's clock
    Guarded<FollowerStatus> status_;
};

} // namespace

slot_follower::sptr slot_follower::make(double slot, double turnaround,
                                        std::shared_ptr<conference::RadioClock> clock,
                                        std::shared_ptr<LoopDelay> loop_delay, int beacons)
{
    return gnuradio::make_block_sptr<Follower>(slot, turnaround, std::move(clock),
                                               std::move(loop_delay), beacons);
}

} // namespace gr::coop
