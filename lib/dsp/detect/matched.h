// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/detect/ml_detector.h>

namespace gr::coop::dsp {

/// A run of periods with two streams, after the matched filter.
///
/// In a moving channel an OFDM tile has only a symbol or two, which would leave most of a vector's
/// lanes idle. So here each period has its own channel. With H the channel and W the inverse noise
/// variances, all that a detector needs of a period is z = H'Wy and G = H'WH.
struct Matched {
    /// So many periods keep all the planes in the first-level cache.
    static constexpr std::size_t most_periods = 256;

    /// One value for each period. It has room for a whole vector past the last.
    struct alignas(64) Plane : std::array<float, most_periods + 16> {
    };

    std::size_t periods = 0;
    std::array<Plane, 2> re{};   ///< of z, for each stream
    std::array<Plane, 2> im{};   ///< of z, for each stream
    std::array<Plane, 2> gain{}; ///< G_00 and G_11
    Plane leak_re{};             ///< of G_01
    Plane leak_im{};             ///< of G_01

    /// Takes period `n` of another run.
    void append(const Matched& other, std::size_t n)
    {
        for (std::size_t a = 0; a < 2; ++a) {
            re[a][periods] = other.re[a][n];
            im[a][periods] = other.im[a][n];
            gain[a][periods] = other.gain[a][n];
        }
        leak_re[periods] = other.leak_re[n];
        leak_im[periods++] = other.leak_im[n];
    }
};

/// What remains of one receive antenna's samples, and of their tiles.
struct Unmatched {
    std::span<const Complex> samples;
    std::span<const Tile> tiles;
    std::size_t used = 0; ///< of the first tile's symbols
};

/// Takes the next periods from each of `antennas`, which must have the same number left.
void match(std::span<Unmatched> antennas, Matched& matched);

/// The same as the other detect_ml(), from the matched filter's output.
void detect_ml(Modulation modulation, const Matched& matched, std::span<float> llrs);

/// The same with priors, for square QAM. The LLRs are extrinsic.
void detect_ml(Modulation modulation, const Matched& matched, std::span<const float> priors,
               std::span<float> llrs);

} // namespace gr::coop::dsp
