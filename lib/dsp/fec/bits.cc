// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cstring>

namespace gr::coop::dsp {
namespace {

static_assert(std::endian::native == std::endian::little);

// Multiplying by `fan` moves bit 7 - k of a byte to the top of byte k of a word. It also brings
// bit 0 of byte k to bit 7 - k of the top byte.
constexpr std::uint64_t fan = 0x8040201008040201U;
constexpr std::uint64_t lowest_bits = 0x0101010101010101U;

} // namespace

void unpack_bits(std::span<const std::uint8_t> bytes, std::span<Bit> bits)
{
    require_size("the bits", bits.size(), 8 * bytes.size());
    for (std::size_t n = 0; n < bytes.size(); ++n) {
        const std::uint64_t word = bytes[n] * fan >> 7 & lowest_bits;
        std::memcpy(&bits[8 * n], &word, 8);
    }
}

void pack_bits(std::span<const Bit> bits, std::span<std::uint8_t> bytes)
{
    require_size("the bits", bits.size(), 8 * bytes.size());
    for (std::size_t n = 0; n < bytes.size(); ++n) {
        std::uint64_t word = 0;
        std::memcpy(&word, &bits[8 * n], 8);
        bytes[n] = static_cast<std::uint8_t>((word & lowest_bits) * fan >> 56);
    }
}

std::uint32_t crc32(std::span<const std::uint8_t> bytes)
{
    return static_cast<std::uint32_t>(crc32_z(0, bytes.data(), bytes.size()));
}

std::span<const Bit> pseudo_noise()
{
    static const auto sequence = [] {
        std::vector<Bit> bits(32767);
        unsigned state = 0x4A80;
        for (Bit& bit : bits) {
            bit = (state >> 13 ^ state >> 14) & 1;
            state = (state << 1 | bit) & 0x7FFF;
        }
        return bits;
    }();
    return sequence;
}

void scramble(std::span<Bit> bits, std::size_t offset)
{
    const auto sequence = pseudo_noise();
    for (offset %= sequence.size(); !bits.empty(); offset = 0) {
        const std::size_t run = std::min(bits.size(), sequence.size() - offset);
        for (std::size_t n = 0; n < run; ++n) {
            bits[n] ^= sequence[offset + n];
        }
        bits = bits.subspan(run);
    }
}

} // namespace gr::coop::dsp
