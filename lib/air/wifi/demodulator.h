// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/sync/phase_tracker.h>

#include "air/wifi/preamble.h"

namespace gr::coop::air::wifi {

/// Gives a packet's data symbols, free of what its pilots show of the carrier's phase and of the
/// sender's sample clock. All its streams have one oscillator.
class Demodulator
{
public:
    /// Sets a tile for each tone, and the level. The symbols are by tone, and valid until the next
    /// call.
    std::span<const Complex> demodulate(const SampleStore& store, const Preamble& preamble,
                                        BurstInfo& info);

private:
    void fit_skew(const Preamble& preamble);
    void fit_phases(const Preamble& preamble);
    /// One symbol's pilots against what is expected of them, less the turn that the skew gives.
    std::array<Complex, 4> agreement(std::size_t symbol) const;
    double delay_at(std::size_t symbol) const
    {
        return skew_ * (first_ + period_ * static_cast<double>(symbol));
    }

    std::vector<Tones> heard_;
    std::vector<std::array<Complex, 4>> expected_;
    double first_ = 0; ///< in samples, from the training to the first data
    double period_ = 0;
    double skew_ = 0;
    std::vector<float> phases_; ///< in radians
    std::vector<float> errors_;
    std::vector<float> weights_;
    std::vector<std::uint32_t> times_;
    dsp::PhaseTracker tracker_;
    std::vector<Complex> symbols_;
};

} // namespace gr::coop::air::wifi
