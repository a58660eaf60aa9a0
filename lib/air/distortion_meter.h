// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/frame_code.h"
#include "air/whitener.h"

namespace gr::coop::air {

/// Learns the distortion of one source from its frames that pass their check.
///
/// Such a frame tells what was sent, and so each receiver's error r. Between two receivers,
/// E[r_a conj(r_b)] = e h_a h_b', whatever their own noise and compression. It fits e to that.
class DistortionMeter
{
public:
    /// None until it stands four deviations above 0.
    Distortion distortion() const;

    /// Takes a burst with its decoded bits, and measures a frame of one burst in a few.
    void add(const Format& format, std::span<const Branch> branches, std::span<const Bit> bits);

    /// Distortion may keep every frame from passing, and so from showing it. After a burst like
    /// that, this is now and then a guess to decode it with again.
    std::optional<Distortion> guess(std::span<const Branch> branches) const;

    /// Measures a frame, and returns whether one had passed.
    bool measure(const Format& format, std::span<const Branch> branches, std::span<const Bit> bits);

private:
    void correlate(std::span<const Branch> branches, std::size_t first);

    AnyCoder coder_;
    Format format_{.frames = 0};
    std::vector<std::uint32_t> order_;
    std::vector<Bit> coded_;
    std::vector<Complex> symbols_; ///< of one codeword
    std::vector<Complex> sent_;
    std::uint64_t bursts_ = 0;
    std::uint64_t failures_ = 0; ///< measurements in a row that found no frame
    bool just_failed_ = false;
    /// Fading sums of the least-squares fit.
    double moment_ = 0;
    double weight_ = 0;
};

} // namespace gr::coop::air
