// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_synchronizer.h>

#include "air/burst_follower.h"
#include "blocks/base/buffered_block.h"
#include "blocks/base/guarded.h"
#include "blocks/base/log.h"
#include "blocks/synchronization/backlog_watch.h"
#include "blocks/synchronization/radio_timeline.h"

#include <atomic>
#include <chrono>
#include <functional>

namespace gr::coop {

/// A block that can tell another which bursts it listens for.
class Listener
{
public:
    virtual ~Listener() = default;
    virtual std::function<air::Listening()> listening() const = 0;
};

/// Follows the bursts in a stream, by the radio's clock.
template <class Interface>
class SynchronizerBlock : public Interface, public Listener, public BufferedBlock
{
public:
    SynchronizerBlock(const std::string& name, int samples_per_symbol,
                      std::function<air::Listening()> listening, double earlier)
        : gr::block(name, ports<dsp::Complex>(), ports<dsp::Complex>()),
          listening_(std::move(listening)), follower_(listening_()),
          samples_per_symbol_(samples_per_symbol), timeline_(samples_per_symbol), earlier_(earlier)
    {
        dsp::require_range("earlier", earlier, 0, 1e9);
        // The scheduler sizes the buffer before us by this. A radio then has room for 65,536
        // samples, and a file is read in pieces of many bursts.
        this->set_relative_rate(1, 1 << 15);
    }

    ReceiverStatus status() const override { return status_.get(); }
    void set_network_id(int id) override { network_ = air::checked_network(id); }

    void keep_up_with(double sample_rate) override
    {
        dsp::require_range("sample_rate", sample_rate, 1, 1e12);
        watch_.emplace(sample_rate);
    }

    std::function<air::Listening()> listening() const override
    {
        return [make = listening_, network = network_.load()] {
            air::Listening listening = make();
            listening.waveform->network = network;
            return listening;
        };
    }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        follower_->set_network(network_);
        if (input.ended()) {
            follower_->finish();
        }
        if (auto info = follower_->next()) {
            // Nothing is known of the air in a gap, and the gap itself may be a wrong timestamp.
            if (!info->absent || after_shedding_ || !timeline_.lost_at(info->time)) {
                pass(*info);
            }
            return Step::again;
        }
        if (!follower_->skipped().empty()) {
            status_.with([this](ReceiverStatus& status) { status.skipped = follower_->skipped(); });
        }
        if (input.size() == 0) {
            return input.ended() ? Step::done : Step::starved;
        }
        if (const pmt::pmt_t time = input.tag(time_key_)) {
            if (const pmt::pmt_t rate = input.tag(rate_key_)) {
                follower_->skip(timeline_.stamp(time, rate));
            }
        }
        if (watch_ && to_shed_ == 0) {
            const std::chrono::duration<double> now =
                std::chrono::system_clock::now().time_since_epoch();
            to_shed_ = watch_->look(unread_input(0), now.count());
        }
        const std::size_t count = input.items_before_tag(time_key_, to_shed_ > 0 ? to_shed_ : 8192);
        const auto samples = input.take<dsp::Complex>(count);
        const std::size_t shed = std::min(count, to_shed_);
        timeline_.count(count);
        to_shed_ -= shed;
        after_shedding_ = shed > 0;
        shed_since_burst_ |= after_shedding_;
        after_shedding_ ? follower_->pass_over(count) : follower_->push(samples);
        status_.with([&](ReceiverStatus& status) {
            status.shed_samples += shed;
            status.samples += count;
            status.clipped = earlier_runs_.clipped + follower_->clipped();
            count_gaps(status);
        });
        return Step::again;
    }

    void begin_again() override
    {
        follower_.emplace(listening_());
        timeline_ = RadioTimeline(samples_per_symbol_);
        earlier_runs_ = status_.get();
        first_time_.reset();
    }

    void pass(air::BurstInfo info)
    {
        timeline_.convert(info);
        status_.with([&](ReceiverStatus& status) {
            status.time = info.time - info.rewound;
            count_gaps(status);
        });
        info.time -= earlier_;
        info.hurried = info.absent ? after_shedding_ : watch_ && watch_->hurried();
        if (info.absent) {
            emit_absent(0, info);
        } else {
            emit(0, info, follower_->items());
            note(info);
        }
    }

    void count_gaps(ReceiverStatus& status) const
    {
        status.overflows = earlier_runs_.overflows + timeline_.overflows();
        status.time_steps = earlier_runs_.time_steps + timeline_.time_steps();
    }

    void note(const air::BurstInfo& info)
    {
        first_time_ = first_time_.value_or(info.time);
        monitor_.add(info, follower_->reception());
        const bool strong =
            dsp::power_gain(info.channel) + dsp::power_gain(info.paths) > info.noise_variance;
        const auto before = std::exchange(last_number_, info.header.number);
        const int shed = std::exchange(shed_since_burst_, false) && before && info.header.numbered
                             ? air::bursts_between(*before, info.header.number) - 1
                             : 0;
        const char* mend = air::mend_for(monitor_.limit(), info.header.format);
        status_.with([&](ReceiverStatus& status) {
            ++status.bursts;
            status.shed_bursts += std::max(shed, 0);
            status.span = earlier_runs_.span + info.time - *first_time_ +
                          static_cast<double>(air::burst_symbols(info.header.format));
            status.mend = mend;
            status.snr_db = monitor_.snr_db();
            status.level_db = monitor_.level_db();
            status.delay_spread = monitor_.delay_spread();
            status.doppler = monitor_.doppler();
            status.limited_by = monitor_.limit();
            status.misalignment = monitor_.misalignment().value_or(0);
            status.misalignment_known = monitor_.misalignment().has_value();
            status.cfo = strong ? info.cfo : status.cfo;
        });
        const auto limit = static_cast<std::size_t>(monitor_.limit());
        if (!told_[limit] && status_.get().bursts >= bursts_before_warning) {
            told_[limit] = true;
            log_line(this->alias(), spdlog::level::warn,
                     std::string("the SNR is limited by ") +
                         dsp::Spelling<air::Limit>::names.at(limit) + ", not by noise" +
                         (*mend != 0 ? ": " : "") + mend);
        }
    }

    static constexpr std::uint64_t bursts_before_warning = 50;

    const pmt::pmt_t time_key_ = pmt::intern("rx_time");
    const pmt::pmt_t rate_key_ = pmt::intern("rx_rate");
    std::function<air::Listening()> listening_;
    std::optional<air::BurstFollower> follower_;
    std::atomic<std::uint16_t> network_ = 0;
    int samples_per_symbol_;
    RadioTimeline timeline_;
    double earlier_;
    ReceiverStatus earlier_runs_;
    std::optional<double> first_time_; ///< of a burst
    std::optional<std::uint32_t> last_number_;
    std::optional<BacklogWatch> watch_;
    std::size_t to_shed_ = 0;     ///< of the next samples
    bool after_shedding_ = false; ///< No samples have been taken since.
    bool shed_since_burst_ = false;
    air::ReceptionMonitor monitor_;
    std::array<bool, 7> told_{true}; ///< of each Limit, in the log; noise needs no word
    Guarded<ReceiverStatus> status_;
};

} // namespace gr::coop
