// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_timer.h>

#include <gnuradio/block_detail.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "dsp/loops.h"

#include <atomic>
#include <thread>
#include <utility>

namespace gr::coop {
namespace {

/// A radio needs a moment between the end of one burst and the time of the next.
constexpr std::int64_t gap_samples = 16;

/// Zeros that end a stream, so that the amplifier stays on while the last samples pass the radio's
/// filters. No USRP is known to have a longer loop delay.
constexpr std::int64_t tail_samples = 256;

/// In seconds: how long a sample needs from here to the radio, and how long before a timed stream
/// runs dry it is ended.
constexpr double transit = 0.001;
constexpr double last_call = 0.003;

/// In seconds: more than any turnaround, and so than a timed burst can be from the radio's time.
constexpr double furthest = 2.5;

/// In seconds: the zeros that end a continuous stream beyond its known queue, since a radio drops
/// what it holds at a stop.
constexpr double flushing_time = 0.5;

class Timer : public burst_timer, public BufferedBlock
{
public:
    Timer(std::shared_ptr<conference::RadioClock> clock, double sample_rate, int antennas,
          double lead, int slot, bool timed, double settle)
        : gr::block("burst_timer", complex_ports(antennas), complex_ports(antennas)),
          clock_(std::move(clock)), sample_rate_(sample_rate), lead_(lead), slot_(slot),
          timed_(timed), settle_(static_cast<std::int64_t>(std::ceil(settle * sample_rate))),
          gatherers_(antennas), bursts_(antennas)
    {
        dsp::require(clock_ != nullptr, "clock must be a radio clock");
        dsp::require_range("sample_rate", sample_rate, 1, 1e9);
        Timer::set_lead(lead);
        dsp::require_range("slot", slot, 0, 1e8);
        dsp::require_range("settle", settle, 0, 0.01);
        // At a high rate the radio's own buffer holds much less than the lead.
        for (int antenna = 0; antenna < antennas; ++antenna) {
            const auto samples = static_cast<long>(std::min(0.5 * lead * sample_rate, 0x1p20));
            set_min_output_buffer(antenna, std::max(samples, min_output_buffer(antenna)));
        }
        const pmt::pmt_t port = pmt::intern("async_msgs");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t& message) { note(message); });
    }

    /// A UHD sink ends its stream when it stops.
    bool start() override
    {
        streaming_ = false;
        return BufferedBlock::start();
    }

    TimerStatus status() const override { return status_.get(); }

    void make_continuous(double queue, int transfer) override
    {
        dsp::require_range("queue", queue, 0, 1000);
        dsp::require_range("transfer", transfer, 0, 1e7);
        continuous_ = true;
        queue_ = queue;
        transfer_ = transfer;
    }

    void set_lead(double lead) override
    {
        dsp::require_range("lead", lead, 0.001, 10);
        lead_ = lead;
    }

private:
    Step step(std::span<Input> inputs) override
    {
        // After a call that gave nothing, the scheduler would hold this block up until its reader
        // is not at work. A radio's sink waits within its work, and would so run dry first.
        detail()->d_produce_or |= 1;
        for (awaited_ = 0; awaited_ < inputs.size(); ++awaited_) {
            Input& input = inputs[awaited_];
            if (!bursts_[awaited_]) {
                if (input.size() == 0) {
                    return continuous_ ? fill_pause(input.ended()) : run_dry(input.ended());
                }
                bursts_[awaited_] = gatherers_[awaited_].gather(input, false);
                return Step::again;
            }
        }
        if (drop_unmatched()) {
            return Step::again;
        }
        const auto now = clock_->now();
        if (!now) {
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
            return Step::pause;
        }
        if (timed_) {
            obey(bursts_[0]->info, *now);
        } else if (!bursts_[0]->info.absent) {
            continuous_ ? append(*now) : place(*now);
        }
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            gatherers_[port].recycle(*bursts_[port]);
            bursts_[port].reset();
        }
        return Step::again;
    }

    /// A pause of the flowgraph may have cost the antennas different bursts.
    bool drop_unmatched()
    {
        const auto number = [](const auto& burst) { return burst->info.header.number; };
        for (auto& burst : bursts_) {
            if (std::ranges::any_of(bursts_, [&](const auto& other) {
                    return air::bursts_between(number(burst), number(other)) > 0;
                })) {
                burst.reset();
                return true;
            }
        }
        return false;
    }

    /// A stream that stopped without an end would be an underflow.
    Step run_dry(bool ended)
    {
        if (streaming_ && !ended) {
            const double due = pace().soonest(*clock_->now(), timed_ ? last_call : lead_ / 5);
            if (std::isinf(due)) {
                return Step::starved;
            }
            if (seconds_of(*next_) > due - epoch_) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
                return Step::pause;
            }
        }
        end_stream();
        return ended ? Step::done : Step::starved;
    }

    /// Keeps a few milliseconds of zeros before the radio, which it sends while this block naps.
    Step fill_pause(bool ended)
    {
        next_ = next_.value_or(0);
        if (ended) {
            add_zeros(static_cast<std::int64_t>((flushing_time + queue_) * sample_rate_));
            status_.with([](TimerStatus& status) { status.sent_until = 0; });
            return Step::done;
        }
        const auto few =
            static_cast<std::int64_t>(std::ceil(pace().lapse(last_call) * sample_rate_));
        if (few == 0) {
            return Step::starved;
        }
        if (const std::int64_t count = transfer_ > 0 ? zeros_for_transfer()
                                       : unread_output(0) < static_cast<std::size_t>(2 * few) ? few
                                                                                              : 0) {
            add_zeros(count);
            status_.with([](TimerStatus& status) { status.sent_until = 0; });
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return Step::pause;
    }

    /// The driver takes a transfer's first sample once it has room, and sends the transfer one
    /// period later. So the rest is left open for most of that period, in case a burst comes.
    std::int64_t zeros_for_transfer()
    {
        const double now = conference::host_seconds();
        if (unread_output(0) > 0) {
            return 0;
        }
        if (opened_ == next_) {
            opened_.reset();
            open_until_ = now + 0.7 * seconds_of(transfer_);
        }
        if (now < open_until_) {
            return 0;
        }
        const std::int64_t count = transfer_ - *next_ % transfer_ + 1;
        opened_ = *next_ + count;
        return count;
    }

    void append(double now)
    {
        next_ = next_.value_or(0);
        const std::int64_t first = next_slot(*next_);
        const double waiting = seconds_of(static_cast<std::int64_t>(unread_output(0)) - *next_);
        add_zeros(first - *next_);
        send(first, now);
        status_.with(
            [&](TimerStatus& status) { status.sent_until = now + waiting + seconds_of(*next_); });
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

    double seconds_of(std::int64_t sample) const
    {
        return static_cast<double>(sample) / sample_rate_;
    }

    const conference::Pace& pace() const { return clock_->pace(); }

    /// The first sample that can still reach the radio.
    std::int64_t soonest(double now) const
    {
        return static_cast<std::int64_t>(std::max(pace().soonest(now, transit) - epoch_, 0.0) *
                                         sample_rate_);
    }

    /// Whether the amplifier should stay on from the last burst until this sample.
    bool bridges(std::int64_t until) const
    {
        return streaming_ && until - burst_end_ <= 2 * settle_ + tail_samples;
    }

    void obey(const air::BurstInfo& info, double now)
    {
        dsp::require_range("the burst's first sample", info.first_sample, -1e18, 1e18);
        const auto first = static_cast<std::int64_t>(info.first_sample);
        epoch_ = conference::epoch_of(seconds_of(first), now);
        if (next_ && seconds_of(*next_ - first) > furthest) { // The radio's time has been set.
            end_stream();
            next_.reset();
        }
        // A burst whose time is wrong must not make the sink wait for it.
        const bool too_early =
            !info.absent && pace().lapse(seconds_of(first) + epoch_ - now) > furthest;
        if (info.absent) {
            stay_silent(first, now);
        } else if (too_early || first < std::max(next_.value_or(0), soonest(now))) {
            status_.with([](TimerStatus& status) { ++status.pauses; });
        } else {
            send(first, now);
        }
    }

    void stay_silent(std::int64_t until, double now)
    {
        if (bridges(until)) {
            add_zeros(until - *next_);
            return;
        }
        end_stream();
        // One zero promises the air that this radio is silent until then.
        if (const std::int64_t at = until - settle_ - gap_samples;
            pace().lockstep() && at >= std::max(next_.value_or(0), soonest(now))) {
            next_ = at;
            add_zeros(1);
            label_start(at, 1);
            label_end();
        }
    }

    void place(double now)
    {
        const bool behind =
            next_ && seconds_of(next_slot(burst_end_)) < pace().soonest(now, lead_ / 5) - epoch_;
        std::int64_t first = next_ ? *next_ + (slot_ > 0 ? 0 : gap_samples) : 0;
        if (!next_ || behind) {
            epoch_ = next_ ? epoch_ : now - std::fmod(now, conference::epoch_seconds);
            first = std::max(
                first, static_cast<std::int64_t>(std::ceil((now - epoch_ + lead_) * sample_rate_)));
            status_.with([behind](TimerStatus& status) { status.pauses += behind ? 1 : 0; });
        }
        send(next_slot(first), now);
        if (!bridges(next_slot(burst_end_))) {
            end_stream();
        }
    }

    std::int64_t next_slot(std::int64_t sample) const
    {
        return slot_ > 0 ? (sample + slot_ - 1) / slot_ * slot_ : sample;
    }

    /// Sends the bursts in hand from the sample `first` on, after the zeros that they need.
    void send(std::int64_t first, double now)
    {
        if (!continuous_ && !bridges(first)) {
            end_stream();
            const std::int64_t free = next_ ? *next_ + gap_samples : 0;
            next_ = std::min(std::max({first - settle_, free, soonest(now)}), first);
        }
        const auto zeros = static_cast<std::size_t>(first - *next_);
        const std::size_t length = bursts_[0]->items<dsp::Complex>().size();
        for (std::size_t port = 0; port < bursts_.size(); ++port) {
            const auto samples = bursts_[port]->items<dsp::Complex>();
            dsp::require_size("each antenna's burst", samples.size(), length);
            const auto out = reserve<dsp::Complex>(port, zeros + length);
            dsp::set_zeros(out.first(zeros));
            dsp::copy(samples, out.subspan(zeros).begin());
        }
        if (!continuous_) {
            label_start(*next_, length);
            streaming_ = settle_ > 0;
        }
        next_ = burst_end_ = first + static_cast<std::int64_t>(length);
        status_.with([&](TimerStatus& status) {
            ++status.bursts;
            status.next_number = (bursts_[0]->info.header.number + 1) % air::burst_numbers;
            status.sent_until = epoch_ + seconds_of(*next_);
        });
    }

    void add_zeros(std::int64_t count)
    {
        if (count <= 0) {
            return;
        }
        for (std::size_t port = 0; port < bursts_.size(); ++port) {
            dsp::set_zeros(reserve<dsp::Complex>(port, count));
        }
        *next_ += count;
        status_.with([&](TimerStatus& status) { status.sent_until = epoch_ + seconds_of(*next_); });
    }

    void end_stream()
    {
        if (std::exchange(streaming_, false)) {
            add_zeros(burst_end_ + tail_samples - *next_);
            add_zeros(1);
            label_end();
        }
    }

    /// Within a stream, a USRP ignores the start of a burst. A virtual one draws its fading there.
    void label_start(std::int64_t first, std::size_t length)
    {
        if (settle_ > 0) {
            label(0, start_key_, pmt::PMT_T);
        }
        const double whole = std::floor(seconds_of(first));
        const double fraction = (static_cast<double>(first) - whole * sample_rate_) / sample_rate_;
        label(0, time_key_,
              pmt::make_tuple(pmt::from_uint64(static_cast<std::uint64_t>(epoch_ + whole)),
                              pmt::from_double(fraction)));
        if (settle_ == 0) {
            label(0, length_key_, pmt::from_long(static_cast<long>(length)));
        }
    }

    void label_end()
    {
        if (settle_ > 0) {
            label(0, end_key_, pmt::PMT_T);
        }
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    const pmt::pmt_t time_key_ = pmt::intern("tx_time");
    const pmt::pmt_t length_key_ = pmt::intern("packet_len");
    const pmt::pmt_t start_key_ = pmt::intern("tx_sob");
    const pmt::pmt_t end_key_ = pmt::intern("tx_eob");
    std::shared_ptr<conference::RadioClock> clock_;
    double sample_rate_;
    std::atomic<double> lead_;
    std::int64_t slot_;
    bool timed_;
    bool continuous_ = false;
    double queue_ = 0;
    std::int64_t transfer_ = 0;
    std::optional<std::int64_t> opened_; ///< the end of zeros that reach into a new transfer
    double open_until_ = 0;              ///< by the host's clock
    std::int64_t settle_;                ///< in samples
    std::vector<BurstGatherer> gatherers_;
    std::vector<std::optional<Burst>> bursts_;
    std::size_t awaited_ = 0;
    double epoch_ = 0; ///< in seconds. The next two count samples from it, by the radio's clock.
    std::optional<std::int64_t> next_; ///< the end of all that has gone to the sink
    std::int64_t burst_end_ = 0;
    bool streaming_ = false; ///< the amplifier is on, and the sink expects more
    Guarded<TimerStatus> status_;
};

} // namespace

burst_timer::sptr burst_timer::make(std::shared_ptr<conference::RadioClock> clock,
                                    double sample_rate, int antennas, double lead, int slot,
                                    bool timed, double settle)
{
    dsp::require_range("antennas", antennas, 1, 4);
    return gnuradio::make_block_sptr<Timer>(std::move(clock), sample_rate, antennas, lead, slot,
                                            timed, settle);
}

} // namespace gr::coop
