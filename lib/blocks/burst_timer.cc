// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_timer.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <thread>

namespace gr::coop {
namespace {

/// A radio needs a moment between the end of one burst and the time of the next.
constexpr std::int64_t gap_samples = 16;

class Timer : public burst_timer, public BufferedBlock
{
public:
    Timer(std::shared_ptr<conference::RadioClock> clock, double sample_rate, int antennas,
          double lead, int slot, bool timed)
        : gr::block("burst_timer", complex_ports(antennas), complex_ports(antennas)),
          clock_(std::move(clock)), sample_rate_(sample_rate), lead_(lead), slot_(slot),
          timed_(timed), gatherers_(antennas), bursts_(antennas)
    {
        dsp::require(clock_ != nullptr, "clock must be a radio clock");
        dsp::require_range("sample_rate", sample_rate, 1, 1e9);
        dsp::require_range("lead", lead, 0.001, 10);
        dsp::require_range("slot", slot, 0, 1e8);
        const pmt::pmt_t port = pmt::intern("async_msgs");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t& message) { note(message); });
    }

    TimerStatus status() const override { return status_.get(); }

private:
    Step step(std::span<Input> inputs) override
    {
        for (awaited_ = 0; awaited_ < inputs.size(); ++awaited_) {
            Input& input = inputs[awaited_];
            if (!bursts_[awaited_]) {
                if (input.size() == 0) {
                    return input.ended() ? Step::done : Step::starved;
                }
                bursts_[awaited_] = gatherers_[awaited_].gather(input, false);
                return Step::again;
            }
        }
        const auto now = clock_->now();
        if (!now) {
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
            return Step::pause;
        }
        if (timed_) {
            obey(bursts_[0]->info, *now);
        } else if (!bursts_[0]->info.absent) {
            place(*now);
        }
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            gatherers_[port].recycle(*bursts_[port]);
            bursts_[port].reset();
        }
        return Step::again;
    }

    void note(const pmt::pmt_t& message)
    {
        static const pmt::pmt_t codes_key = pmt::intern("event_code");
        static const pmt::pmt_t fine = pmt::intern("burst_ack");
        if (!pmt::is_pair(message) || !pmt::is_dict(pmt::cdr(message))) {
            return;
        }
        const pmt::pmt_t codes = pmt::dict_ref(pmt::cdr(message), codes_key, pmt::make_dict());
        if (pmt::is_pair(codes) && !pmt::list_has(codes, fine)) {
            status_.with([](TimerStatus& status) { ++status.late_reports; });
        }
    }

    void obey(const air::BurstInfo& info, double now)
    {
        dsp::require_range("the burst's first sample", info.first_sample, -1e18, 1e18);
        const auto first = static_cast<std::int64_t>(info.first_sample);
        const bool overlaps = first - (info.absent ? gap_samples : 0) < next_.value_or(0);
        if (info.absent) {
            // Unpaced virtual time waits for a radio that sends. One zero tells it how far it may
            // go.
            if (clock_->virtual_time() && !overlaps &&
                info.first_sample / sample_rate_ > now + 0.001) {
                next_ = first - gap_samples;
                send(0);
            }
        } else if (overlaps ||
                   (!clock_->virtual_time() && info.first_sample / sample_rate_ < now + 0.001)) {
            status_.with([](TimerStatus& status) { ++status.pauses; });
        } else {
            next_ = first;
            send(0);
        }
    }

    void place(double now)
    {
        const bool behind = next_ && !clock_->virtual_time() &&
                            static_cast<double>(*next_) / sample_rate_ < now + lead_ / 5;
        if (!next_ || behind) {
            next_ = static_cast<std::int64_t>(std::ceil((now + lead_) * sample_rate_));
            status_.with([behind](TimerStatus& status) { status.pauses += behind ? 1 : 0; });
        }
        if (slot_ > 0) {
            next_ = (*next_ + slot_ - 1) / slot_ * slot_;
        }
        send(slot_ > 0 ? 0 : gap_samples);
    }

    void send(std::int64_t gap)
    {
        const std::size_t length = bursts_[0]->items<dsp::Complex>().size();
        for (std::size_t port = 0; port < bursts_.size(); ++port) {
            const auto samples = bursts_[port]->items<dsp::Complex>();
            dsp::require_size("each antenna's burst", samples.size(), length);
            std::ranges::copy(samples, reserve<dsp::Complex>(port, length).begin());
        }
        const double whole = std::floor(static_cast<double>(*next_) / sample_rate_);
        const double fraction = (static_cast<double>(*next_) - whole * sample_rate_) / sample_rate_;
        label(0, time_key_,
              pmt::make_tuple(pmt::from_uint64(static_cast<std::uint64_t>(whole)),
                              pmt::from_double(fraction)));
        label(0, length_key_, pmt::from_long(static_cast<long>(length)));

        *next_ += static_cast<std::int64_t>(length) + gap;
        status_.with([&](TimerStatus& status) {
            status.bursts += bursts_[0]->info.absent ? 0 : 1;
            status.sent_until = static_cast<double>(*next_) / sample_rate_;
        });
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    const pmt::pmt_t time_key_ = pmt::intern("tx_time");
    const pmt::pmt_t length_key_ = pmt::intern("packet_len");
    std::shared_ptr<conference::RadioClock> clock_;
    double sample_rate_;
    double lead_;
    std::int64_t slot_;
    bool timed_;
    std::vector<BurstGatherer> gatherers_;
    std::vector<std::optional<Burst>> bursts_;
    std::size_t awaited_ = 0;
    std::optional<std::int64_t> next_; ///< in samples, by the radio's clock
    Guarded<TimerStatus> status_;
};

} // namespace

burst_timer::sptr burst_timer::make(std::shared_ptr<conference::RadioClock> clock,
                                    double sample_rate, int antennas, double lead, int slot,
                                    bool timed)
{
    dsp::require_range("antennas", antennas, 1, 4);
    return gnuradio::make_block_sptr<Timer>(std::move(clock), sample_rate, antennas, lead, slot,
                                            timed);
}

} // namespace gr::coop
