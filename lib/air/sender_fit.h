// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/sync/phase_tracker.h>

#include "air/pilot_sums.h"
#include "air/whitener.h"

namespace gr::coop::air {

/// Finds each sender's phase, gain and distortion in one burst, without knowing what was sent.
///
/// The pilots give the phases first. Then a linear filter over all receivers gives each stream by
/// itself, as constellation points in Gaussian noise. Expectation maximisation fits the rest to
/// those. With fewer receivers than streams there is no such filter, and the pilots are all it has.
class SenderFit
{
public:
    /// Cuts the branches' tiles finer, and puts the phases and gains into them.
    Distortion fit(const Format& format, std::span<Branch> branches);

private:
    /// One stream's estimate in one period, without bias, and the variance of its noise.
    struct Sighting {
        Complex value;
        float variance;
    };

    /// What the sightings of one step say of a small change to the fit. The slopes and their
    /// squares are those of the log-likelihood.
    struct Sums {
        float likelihood = 0;
        float phase_slope = 0;
        float phase_squares = 0;
        float variance_slope = 0;
        float variance_squares = 0;
        float variance_weight = 0; ///< what those squares would come to, were the points known
        float agreement = 0;       ///< of the values with the likely points
        float energy = 0;          ///< of those points, on the same scale
    };

    void cut_into_steps(const Format& format, std::span<Branch> branches);
    void separate(std::span<const Branch> branches, std::size_t streams);
    Sums weigh(std::size_t stream, std::size_t step, Complex gain, float distortion) const;
    float fit_stream(std::size_t stream, bool has_pilots);

    std::span<const Complex> points_;
    Drifts drifts_;
    Innovations innovations_;
    dsp::PhaseTracker tracker_;
    std::size_t steps_ = 0;              ///< of time, in each of which the phases hold
    std::vector<std::uint8_t> step_of_;  ///< each data symbol
    std::vector<std::uint8_t> of_tiles_; ///< each tile's step
    std::array<std::vector<dsp::Tile>, dsp::max_receive_antennas> tiles_;
    std::array<std::vector<std::vector<Sighting>>, dsp::max_antennas> sightings_; ///< by step
    std::vector<Complex> gains_; ///< of the stream in hand, by step
};

} // namespace gr::coop::air
