// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What is known of a packet's tones, which count from -28 to 28.

#include "air/wifi/packet.h"

namespace gr::coop::air::wifi {

using dsp::Complex;

/// A value for each tone.
class Tones
{
public:
    Complex& operator[](int tone) { return bins[static_cast<std::size_t>(tone) % fft_points]; }
    Complex operator[](int tone) const { return bins[static_cast<std::size_t>(tone) % fft_points]; }

    std::array<Complex, fft_points> bins{}; ///< in the order of the FFT
};

inline constexpr std::array pilot_tones{-21, -7, 7, 21};

/// Both from the lowest up.
std::span<const int> used_tones(bool ht);
std::span<const int> data_tones(bool ht);

const Tones& short_training();
const Tones& long_training(bool ht);

/// The sign of a stream in one of the HT training symbols.
inline float training_sign(std::size_t stream, std::size_t symbol)
{
    return stream == 0 && symbol == 1 ? -1 : 1;
}

/// Of the symbols that have legacy tones, which count from the legacy signal field.
std::array<float, 4> legacy_pilots(std::size_t symbol);
/// Of a packet's data symbols.
std::array<float, 4> data_pilots(const Packet& packet, std::size_t stream, std::size_t symbol);

} // namespace gr::coop::air::wifi
