// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

// Bytes go on the air with their most significant bit first.

void unpack_bits(std::span<const std::uint8_t> bytes, std::span<Bit> bits);

void pack_bits(std::span<const Bit> bits, std::span<std::uint8_t> bytes);

/// The CRC-32 of Ethernet and zlib.
std::uint32_t crc32(std::span<const std::uint8_t> bytes);

/// One period, 32,767 bits, of s[n] = s[n - 14] xor s[n - 15], after the 15 bits 0x4A80.
std::span<const Bit> pseudo_noise();

/// Adds pseudo_noise() to the bits, from its bit `offset` on. Doing it twice undoes it.
void scramble(std::span<Bit> bits, std::size_t offset);

} // namespace gr::coop::dsp
