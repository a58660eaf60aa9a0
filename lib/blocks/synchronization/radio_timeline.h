// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <pmt/pmt.h>

#include <deque>
#include <optional>

namespace gr::coop {

/// Ties a count of samples to a radio's time, by timestamps that are only hints.
///
/// A stamp that is later than the count shows lost samples, unless the bursts' numbers then show
/// that none were. One that is earlier changes nothing but `rewound`. Times are in symbols.
///
/// GNU Radio's decimators pass rx_rate on unchanged. Stamps that are a whole number of times as far
/// apart as the count says show such a block, and the rate is then divided by that number.
class RadioTimeline
{
public:
    explicit RadioTimeline(int samples_per_symbol) : samples_per_symbol_(samples_per_symbol) {}

    /// Takes the values of the tags rx_time and rx_rate on the next sample. Returns how many
    /// samples seem to have been lost before it. A value that cannot be is passed over.
    std::uint64_t stamp(const pmt::pmt_t& time, const pmt::pmt_t& rate);

    void count(std::size_t samples) { counted_ += static_cast<double>(samples); }

    /// Whether a time, counted from the first sample, lies among samples that were lost, or so
    /// soon after them that no burst has yet had the chance to show whether they were.
    bool lost_at(double time) const;

    /// Turns the time of the next burst or mark from that count into the radio's.
    void convert(air::BurstInfo& info);

    std::uint64_t overflows() const { return overflows_; }
    std::uint64_t time_steps() const { return time_steps_; }

private:
    /// From a count of samples on, the time is that count plus `at`. All are in samples.
    struct Origin {
        double from;
        double at;
        double rewound;
    };

    void check_rate(double ticks);
    void check_gap(const air::BurstInfo& burst);

    double samples_per_symbol_;
    double radio_rate_ = 0;
    double decimation_ = 1;
    double last_ratio_ = 0;           ///< that the last two stamps showed, or 0 before them
    std::array<double, 2> stamped_{}; ///< the last stamp, in the radio's samples, and its count
    double epoch_ = 0;                ///< in seconds
    double counted_ = 0;              ///< samples, with those that were lost
    std::array<double, 2> gap_{};     ///< the counts at the ends of the last one
    std::deque<Origin> origins_;
    std::uint64_t overflows_ = 0;
    std::uint64_t time_steps_ = 0;

    std::optional<std::pair<std::uint32_t, double>> last_burst_; ///< its number and time
    double period_ = 0;
    double unchecked_ = 0; ///< samples in the gaps since that burst
    std::uint64_t unchecked_gaps_ = 0;
};

} // namespace gr::coop
