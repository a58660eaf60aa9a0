// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/quantize/quantizer.h>

namespace gr::coop::dsp {

/// Vector quantisers work on an integer grid. That makes a design exact, and so the same on every
/// CPU, and a search three instructions a codeword.
struct alignas(4) GridPoint {
    std::int16_t i = 0;
    std::int16_t q = 0;

    bool operator==(const GridPoint&) const = default;
};

/// The largest coordinate with which a search metric still fits 32 bits.
inline constexpr int grid_limit = 1600;

inline int squared_distance(GridPoint a, GridPoint b)
{
    return (a.i - b.i) * (a.i - b.i) + (a.q - b.q) * (a.q - b.q);
}

/// The map between samples and the grid.
class Grid
{
public:
    Grid() = default;

    /// A grid that holds the model's noise-free constellation and the noise around it.
    explicit Grid(const SignalModel& model);

    /// A grid that holds these points, with a margin. Throws if one is not finite.
    explicit Grid(std::span<const Complex> points);

    /// Rounds, and clips each axis at grid_limit. NaN becomes 0.
    void snap(std::span<const Complex> samples, std::span<GridPoint> points) const;

    Complex sample(GridPoint point) const
    {
        return {static_cast<float>(point.i) * spacing_, static_cast<float>(point.q) * spacing_};
    }

    /// What a codebook of 2^bits is trained on: the noise-free constellation, or seeded noisy
    /// samples if that has fewer points than the codebook. Unless `as_in_paper`, they are noisy
    /// below 12 dB too: the noise may be an interferer, which the destination cancels only if it
    /// is not clipped. Of the points that a rotation by 1/`symmetry` of a cycle makes equal, it
    /// keeps one. `symmetry` is 1, 2 or 4.
    void training_set(const SignalModel& model, int bits, int symmetry, bool as_in_paper,
                      std::vector<GridPoint>& points) const;

private:
    void fit(double radius);

    float scale_ = 1;
    float spacing_ = 1;
};

/// A codeword c as searches use it. Up to a constant, 128 |y - c|^2 = bias + 16 y . weight, which
/// leaves the low seven bits of the bias free to carry the codeword's number through a minimum.
struct SearchTerm {
    GridPoint weight;
    std::int32_t bias = 0;

    SearchTerm() = default;
    SearchTerm(GridPoint codeword, std::size_t number)
        : weight{static_cast<std::int16_t>(-16 * codeword.i),
                 static_cast<std::int16_t>(-16 * codeword.q)},
          bias(128 * squared_distance(codeword, {}) + static_cast<std::int32_t>(number % 128))
    {
    }
};

/// The nearest codeword to each point; of equally near ones, the first.
void nearest_codewords(std::span<const GridPoint> points, std::span<const GridPoint> codebook,
                       std::span<Index> indices);

} // namespace gr::coop::dsp
