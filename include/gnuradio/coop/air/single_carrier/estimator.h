// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/dsp/sync/phase_tracker.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

namespace gr::coop::air {

/// Estimates from a burst's known symbols. Each method takes every symbol of the burst, as the
/// synchroniser gives them, and updates `info`.
class BurstEstimator
{
public:
    /// Sets info.cfo by the periodogram of preamble, header and pilots.
    void periodogram(std::span<const Complex> burst, BurstInfo& info);

    /// Gives the pilots' lag correlations, and sets info.cfo from them alone: the independent
    /// estimate of Jiang et al. The offset that `info` comes with only chooses among the short
    /// lag's aliases.
    PilotCorrelations correlate(std::span<const Complex> burst, BurstInfo& info);

    /// Removes info.cfo and the phase noise, sets info.channel and info.noise_variance, and writes
    /// the data symbols.
    void estimate_channel(std::span<const Complex> burst, BurstInfo& info, std::span<Complex> data);

private:
    dsp::Training load(std::span<const Complex> burst, const BurstInfo& info);
    Complex correlate_pilots(std::size_t lag);
    void track_phase(const dsp::Training& training, const dsp::ChannelRow& channel);

    Layout layout_;
    dsp::ChannelFitter fitter_;
    dsp::PhaseTracker tracker_;
    std::vector<Complex> known_;
    std::vector<Complex> carried_;
    std::vector<Complex> steadied_;
    std::vector<Complex> first_;
    std::vector<Complex> second_;
    std::vector<float> phases_;
    std::vector<float> weights_;
    std::vector<std::uint32_t> times_;
    std::vector<dsp::Angle> angles_;
};

/// The two lags of PilotCorrelations, in pilots.
std::array<std::size_t, 2> lags_in_pilots(const Format& format);

} // namespace gr::coop::air
