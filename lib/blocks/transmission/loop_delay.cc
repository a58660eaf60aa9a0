// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/loop_delay.h>

#include "blocks/base/log.h"

#include <boost/thread/thread_only.hpp>

namespace gr::coop {
namespace {

/// After so many reports in a row without the leader, that is no fade but a blocked path.
constexpr int reports_without_leader = 8;

/// More than the clocks of any two radios differ by.
constexpr double worst_clock_skew = 2e-4;

/// In seconds. A receiver that says nothing for this long never will.
constexpr double report_patience = 10;

} // namespace

LoopDelay::LoopDelay(std::shared_ptr<conference::Link> link, int receiver, double first_guess,
                     int samples_per_symbol)
    : link_(std::move(link)), receiver_(receiver),
      samples_per_symbol_(static_cast<double>(air::checked_samples_per_symbol(samples_per_symbol))),
      first_guess_(first_guess / samples_per_symbol)
{
    dsp::require_range("receiver", receiver, 0, 255);
    dsp::require_range("first_guess", first_guess, 0, longest);
    if (link_) {
        link_->subscribe(conference::Topic::timing, receiver);
    }
}

std::optional<double> LoopDelay::found() const
{
    const std::scoped_lock lock(mutex_);
    return filter_.known_within(longest) ? std::optional(*filter_.value() * samples_per_symbol_)
                                         : std::nullopt;
}

bool LoopDelay::aligned() const
{
    const std::scoped_lock lock(mutex_);
    return !link_ || filter_.known_within(tolerance_) || without_leader_ >= reports_without_leader;
}

void LoopDelay::set_tolerance(double tolerance)
{
    const std::scoped_lock lock(mutex_);
    tolerance_ = tolerance;
}

void LoopDelay::set_head_start(double symbols)
{
    const std::scoped_lock lock(mutex_);
    head_start_ = symbols;
}

bool LoopDelay::can_probe() const { return link_ && link_->peer(receiver_).connected; }

double LoopDelay::advance() const
{
    const bool reported_to = can_probe();
    const std::scoped_lock lock(mutex_);
    const double guess = first_guess_ + (reported_to && without_leader_ == 0 ? head_start_ : 0);
    // A little below 0 is what a radio with no delay may measure.
    return std::clamp(filter_.value().value_or(guess), -10.0, longest_advance());
}

void LoopDelay::sent(std::uint32_t number, int sender, double time, double variance)
{
    sent_[number % sent_.size()] = {number, sender, time, variance, advance()};
}

double LoopDelay::time_copy(std::uint32_t number, double heard, double delay, double period)
{
    update(heard - period - receiver_lag);
    sent(number, 1, heard + delay, 0);
    return heard + delay - advance();
}

/// By how many symbols a time in the receiver's ticks is after one of ours.
double LoopDelay::symbols_after(std::uint32_t ticks, double time) const
{
    return std::remainder(ticks * conference::tick_symbols + clock_offset_ - time,
                          0x1p24 * conference::tick_symbols);
}

void LoopDelay::fetch()
{
    for (conference::Delivery& delivery : link_->take(conference::Topic::timing, receiver_)) {
        told_until_ = delivery.ticks;
        if (!delivery.bytes.empty() && reports_.size() < conference::most_queued_messages) {
            reports_.push_back(std::move(delivery));
        }
    }
}

void LoopDelay::update(double heard_until)
{
    if (!link_) {
        return;
    }
    const conference::Pace& pace = link_->pace();
    offset_time_ = offset_time_.value_or(heard_until);
    const double until = heard_until - worst_clock_skew * std::abs(heard_until - *offset_time_);
    const auto told = [&] { return told_until_ && symbols_after(*told_until_, until) >= 0; };
    fetch();
    gave_up_ &= !told();
    const double deadline = conference::host_seconds() + pace.patience(0, report_patience);
    while (!told() && !gave_up_ && can_probe()) {
        boost::this_thread::interruption_point();
        link_->wait(conference::Topic::timing, receiver_, pace.patience(0, 0.05));
        fetch();
        gave_up_ = conference::host_seconds() >= deadline;
    }
    while (!reports_.empty() &&
           (!pace.lockstep() || gave_up_ || symbols_after(reports_.front().ticks, until) < 0)) {
        take(reports_.front());
        reports_.pop_front();
    }
}

void LoopDelay::take(const conference::Delivery& report)
{
    const auto message = conference::decode(report.bytes);
    const auto* timing = message ? std::get_if<conference::Timing>(&message->body) : nullptr;
    const Sent& then = sent_[report.burst % sent_.size()];
    if (timing == nullptr || then.number != report.burst || then.sender != timing->sender) {
        return;
    }
    clock_offset_ -= symbols_after(report.ticks, then.time);
    offset_time_ = then.time;

    const std::scoped_lock lock(mutex_);
    if (timing->variance > 0) {
        filter_.add(then.advance + timing->late, then.variance + timing->variance);
        without_leader_ = 0;
        // A flowgraph in GRC has no status table, so the console shows the delay.
        if (const double samples = *filter_.value() * samples_per_symbol_;
            filter_.known_within(0.5) && std::abs(samples - logged_.value_or(1e9)) > 2) {
            logged_ = samples;
            log_line("loop_delay", spdlog::level::info,
                     fmt::format("this radio sends {:.1f} samples late", samples));
        }
    } else {
        without_leader_ = std::min(without_leader_ + 1, reports_without_leader);
    }
}

} // namespace gr::coop
