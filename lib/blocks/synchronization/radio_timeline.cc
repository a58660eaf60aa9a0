// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/synchronization/radio_timeline.h"

#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/conference/clocks.h>

#include <cmath>
#include <utility>

namespace gr::coop {
namespace {

/// In seconds. More of a step than this goes into `rewound`, so that times stay fine.
constexpr double longest_gap = 10;

bool is_timestamp(const pmt::pmt_t& time)
{
    return pmt::is_tuple(time) && pmt::length(time) == 2 &&
           (pmt::is_uint64(pmt::tuple_ref(time, 0)) ||
            (pmt::is_integer(pmt::tuple_ref(time, 0)) &&
             pmt::to_long(pmt::tuple_ref(time, 0)) >= 0)) &&
           pmt::is_real(pmt::tuple_ref(time, 1)) &&
           std::abs(pmt::to_double(pmt::tuple_ref(time, 1))) < conference::epoch_seconds;
}

} // namespace

std::uint64_t RadioTimeline::stamp(const pmt::pmt_t& time, const pmt::pmt_t& rate)
{
    const double radio_rate =
        pmt::is_real(rate) || pmt::is_integer(rate) ? pmt::to_double(rate) : 0;
    if (!is_timestamp(time) || !(radio_rate >= 1 && radio_rate <= 1e10)) {
        return 0;
    }
    const auto whole = static_cast<double>(pmt::to_uint64(pmt::tuple_ref(time, 0)));
    if (origins_.empty() || whole < epoch_ || whole > epoch_ + 16 * conference::epoch_seconds) {
        epoch_ = whole - std::fmod(whole, conference::epoch_seconds);
    }
    const double ticks = (whole - epoch_ + pmt::to_double(pmt::tuple_ref(time, 1))) * radio_rate;
    const double before = decimation_;
    if (std::exchange(radio_rate_, radio_rate) == radio_rate) {
        check_rate(ticks);
        // The last stamp was read at another rate, but the times that it gave must stand.
        origins_.back().rewound += stamped_[0] / before - stamped_[0] / decimation_;
    }
    const double samples_a_second = radio_rate / decimation_;
    const double place = ticks / decimation_;
    stamped_ = {ticks, counted_};
    if (origins_.empty()) {
        // If samples came before the first stamp, their bursts' times must not lie ahead of it.
        const double at = std::max(place - counted_, counted_ > 0 ? 0 : place);
        origins_.push_back({counted_, at, at + counted_ - place});
        return 0;
    }

    const Origin last = origins_.back();
    const double step = place - (last.at - last.rewound + counted_);
    // A radio starts again on any tick of its master clock, and so between two old samples. A
    // decimator moves each tag to one of its own.
    const double slack = decimation_ > 1 ? 1.5 : 0.5;
    const double lost =
        step < slack ? 0 : std::min(std::round(step), longest_gap * samples_a_second);
    const double fraction = std::abs(step - lost) <= slack ? step - lost : 0;
    origins_.push_back({counted_, last.at + fraction, last.rewound - (step - lost - fraction)});
    if (lost > 0) {
        gap_ = {counted_, counted_ + lost};
        counted_ += lost;
        stamped_[1] = counted_;
        unchecked_ += lost;
        ++unchecked_gaps_;
        ++overflows_;
    } else if (step < -slack) {
        ++time_steps_;
    }
    return static_cast<std::uint64_t>(lost);
}

/// An overflow can give a whole ratio by chance, so only the first is believed by itself.
void RadioTimeline::check_rate(double ticks)
{
    const double counted = counted_ - stamped_[1];
    if (counted < 1000) {
        return;
    }
    const double ratio = (ticks - stamped_[0]) / counted;
    const double nearest = std::round(ratio);
    const bool exact =
        nearest >= 1 && nearest <= 4096 && std::abs(ratio / nearest - 1) * counted < 1.5;
    if (exact && (last_ratio_ == 0 || last_ratio_ == nearest || nearest < decimation_)) {
        decimation_ = nearest;
    } else if (ratio >= 1 && ratio < decimation_) {
        decimation_ = 1;
    }
    last_ratio_ = exact ? nearest : -1;
}

bool RadioTimeline::lost_at(double time) const
{
    return gap_[1] > 0 && time * samples_per_symbol_ > gap_[0] &&
           (time - 4 * air::silence_interval) * samples_per_symbol_ <= gap_[1];
}

void RadioTimeline::convert(air::BurstInfo& info)
{
    if (!info.absent && !info.predicted) {
        check_gap(info);
    }
    while (origins_.size() > 1 && origins_[1].from <= info.time * samples_per_symbol_) {
        origins_.pop_front();
    }
    if (!origins_.empty()) {
        info.time += origins_[0].at / samples_per_symbol_;
        info.rewound = origins_[0].rewound / samples_per_symbol_;
    }
}

/// If the bursts keep their rhythm without the gaps, those were steps of the timestamps.
void RadioTimeline::check_gap(const air::BurstInfo& burst)
{
    if (unchecked_ > 0 && burst.time * samples_per_symbol_ <= gap_[1]) {
        return; // It began before the gap.
    }
    const int bursts =
        last_burst_ ? air::bursts_between(last_burst_->first, burst.header.number) : 0;
    if (bursts > 0) {
        const double elapsed = burst.time - last_burst_->second;
        const double gap = unchecked_ / samples_per_symbol_;
        if (gap == 0) {
            period_ = elapsed / bursts;
        } else if (std::abs(elapsed - gap - bursts * period_) < std::min(gap / 4, period_ / 4)) {
            overflows_ -= unchecked_gaps_;
            time_steps_ += unchecked_gaps_;
        }
    }
    last_burst_ = {burst.header.number, burst.time};
    unchecked_ = 0;
    unchecked_gaps_ = 0;
}

} // namespace gr::coop
