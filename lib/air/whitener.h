// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A sender's distortion d reaches all receivers through its channel: y = H (x + d) + n. So their
// noise has the covariance N + H E H', where the diagonal E has the variance of d in each stream.

#include "air/branch.h"

namespace gr::coop::air {

/// A value for each stream.
using ByStream = std::array<float, dsp::max_antennas>;

/// Takes receivers one after another, and removes from each what those before it predict of a
/// vector d that all hear. That is a Kalman filter, and factors N + H E H' without forming it.
class Innovations
{
public:
    /// Begins again, with these variances of d.
    void reset(const ByStream& variances, std::size_t streams);

    /// The next receiver, with its own noise. Returns the variance of its innovation.
    float add(const dsp::ChannelRow& channel, float noise_variance);

    /// The last receiver's innovation is its sample less share(j) times that of each earlier one j.
    Complex share(std::size_t earlier) const { return shares_[earlier]; }
    /// The estimate of a stream's d is the sum of each receiver's innovation times this.
    Complex gain(std::size_t receiver, std::size_t stream) const
    {
        return Complex(gains_[receiver][stream]);
    }
    /// The variance of that estimate's error.
    double doubt(std::size_t stream) const { return doubt_[stream][stream].real(); }

private:
    using Vector = std::array<std::complex<double>, dsp::max_antennas>;

    std::size_t streams_ = 0;
    std::size_t receivers_ = 0;
    std::array<Vector, dsp::max_antennas> doubt_{};
    std::array<Vector, dsp::max_receive_antennas> gains_{};
    std::array<Complex, dsp::max_receive_antennas> shares_{};
};

/// The power of a sender's distortion, against that of its symbols.
struct Distortion {
    ByStream variances{};
    /// The receivers measured their noise on the sender's symbols, so it holds this too.
    bool in_noise = false;
};

/// Gives branches whose noise is independent, so that any detector can take them. The cells of a
/// modulo quantiser stay as they are.
class Whitener
{
public:
    /// The result is `branches` if they share too little noise to matter. Otherwise it is valid
    /// until the next call.
    std::span<const Branch> whiten(const Format& format, std::span<const Branch> branches,
                                   Distortion distortion);

private:
    bool allot(std::span<const Branch> branches, Distortion& distortion);

    Innovations innovations_;
    std::vector<Branch> white_;
    std::array<std::vector<Complex>, dsp::max_receive_antennas> samples_;
    std::array<float, dsp::max_receive_antennas> counted_{}; ///< of each one's noise, as distortion
};

} // namespace gr::coop::air
