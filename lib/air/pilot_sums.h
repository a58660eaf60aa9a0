// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Phases from the pilots of senders and receivers that each have an oscillator.
//
// A pilot is y = sum over streams s of a_s exp(j (theta_s + phi)) + noise, where a_s is known,
// theta_s is the sender's drift and phi the receiver's. One receiver can seldom tell the senders
// apart, so each only sums its pilots up, and the destination fits all the phases at once.

#include "air/branch.h"

namespace gr::coop::air {

/// An error vector magnitude of -15 dB. It stands for a foreign sender's until that is measured.
inline constexpr float usual_distortion = 0.03F;

/// A receiver's pilots of one burst, in rows that are evenly spread over its data.
struct PilotRows {
    std::size_t rows = 0;
    std::vector<Complex> received; ///< by row and pilot
    std::vector<Complex> gains;    ///< a_s, by row, pilot and stream
};

/// How far all streams turn together from the burst's start to its end, in radians. It looks up to
/// five turns either way.
double common_drift(const PilotRows& pilots, std::size_t streams, float noise_variance);

/// For each of up to 8 stretches and each stream, z_s = the sum of conj(a_s) y / noise_variance.
/// Then the mean over the stretches of G_su = the sum of conj(a_s) a_u / noise_variance, by rows.
/// Each z is moved so that it goes with that mean.
std::vector<Complex> sum_pilots(const PilotRows& pilots, std::size_t streams, float noise_variance);

/// Throws unless they are none, or could have come from sum_pilots().
void check_pilot_sums(std::span<const Complex> sums, std::size_t streams);

/// A parabola for each sender's and each receiver's phase, which is 0 without pilots.
class Drifts
{
public:
    void fit(std::span<const Branch> branches, std::size_t streams);

    /// In radians, at this share of the burst.
    float at(std::size_t branch, std::size_t stream, double time) const;

private:
    static constexpr std::size_t terms = 3;

    std::size_t streams_ = 0;
    /// The terms of each stream, and then those of each branch.
    std::array<double, (dsp::max_antennas + dsp::max_receive_antennas) * terms> terms_{};
};

} // namespace gr::coop::air
