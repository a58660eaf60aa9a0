// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// What random numbers are for. The values are part of every seeded result: add at the end.
enum class Purpose : std::uint8_t {
    user,
    payload,
    fading,
    noise,
    compression_noise,
    pilot_noise,
    oscillator,
    phase_noise,
    front_end,
    interleaver,
    codebook_training,
    line_of_sight,
    scatterers,
    distortion,
    interference,
    gaps,
    losses,
};

/// A counter-based generator (Threefry-2x32, 20 rounds), keyed by seed, frame, purpose and node.
/// Item n of a stream depends on the key and on n alone. So any frame can be drawn by itself, and
/// two short draws equal one long one.
class Random
{
public:
    Random(std::uint64_t seed, std::uint64_t frame, Purpose purpose, std::uint32_t node = 0);

    std::uint64_t next();

    double uniform(double low, double high);

    void bits(std::span<Bit> out);

    /// Circular Gaussian values with E|z|^2 = variance. |z|^2 is cut at 22 times the variance.
    void gaussian(std::span<Complex> out, float variance);

    void add_gaussian(std::span<Complex> signal, float variance);

private:
    std::uint64_t key_;
    std::uint64_t counter_ = 0;
};

} // namespace gr::coop::dsp
