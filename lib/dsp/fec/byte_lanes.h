// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the decoders share that keep many codewords side by side in 8-bit SIMD lanes.

#include <gnuradio/coop/dsp/types.h>

#include <cstring>

namespace gr::coop::dsp {

/// The bytes in the widest SIMD vector that we use, that of AVX-512.
inline constexpr std::size_t byte_lanes = 64;

template <class Byte>
struct alignas(byte_lanes) Lanes {
    std::array<Byte, byte_lanes> at;
};

/// Scales LLRs and rounds them to integers from -limit to limit. NaN gives 0.
void round_to_bytes(std::span<const float> llrs, float scale, float limit, std::int8_t* out);

/// Writes the eight bits of `byte`, the highest first.
inline void spread_bits(std::uint8_t byte, Bit* out)
{
    const std::uint64_t eight = byte * 0x8040201008040201ULL >> 7 & 0x0101010101010101ULL;
    std::memcpy(out, &eight, sizeof eight);
}

} // namespace gr::coop::dsp
