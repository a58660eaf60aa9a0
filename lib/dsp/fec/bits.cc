// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include <libdeflate.h>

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
    return libdeflate_crc32(0, bytes.data(), bytes.size());
}

std::uint32_t crc24(Crc24 kind, std::span<const Bit> bits)
{
    // The register is in the top 24 bits. Four tables take four bytes a step.
    static constexpr std::array<std::uint32_t, 2> generators{0x864CFB00, 0x80006300};
    static constexpr auto shift = [](std::uint32_t value, std::size_t count,
                                     std::uint32_t generator) {
        for (; count > 0; --count) {
            value = value << 1 ^ (value >> 31) * generator;
        }
        return value;
    };
    static const auto tables = [] {
        std::array<std::array<std::uint32_t, 1024>, 2> all{};
        for (std::uint32_t n = 0; n < 2048; ++n) {
            all[n / 1024][n % 1024] = shift(n << 24, 8 * (1 + n / 256 % 4), generators[n / 1024]);
        }
        return all;
    }();
    const auto& table = tables[static_cast<std::size_t>(kind)];
    std::uint32_t value = 0;
    std::array<std::uint8_t, 256> bytes;
    while (bits.size() >= 32) {
        const std::size_t count = std::min(bytes.size(), bits.size() / 32 * 4);
        pack_bits(bits.first(8 * count), std::span(bytes).first(count));
        for (std::size_t n = 0; n < count; n += 4) {
            value = table[768 + (value >> 24 ^ bytes[n])] ^
                    table[512 + ((value >> 16 & 255) ^ bytes[n + 1])] ^
                    table[256 + ((value >> 8 & 255) ^ bytes[n + 2])] ^ table[bytes[n + 3]];
        }
        bits = bits.subspan(8 * count);
    }
    for (const Bit bit : bits) {
        value = shift(value ^ static_cast<std::uint32_t>(bit) << 31, 1,
                      generators[static_cast<std::size_t>(kind)]);
    }
    return value >> 8;
}

void append_crc24(Crc24 kind, std::span<Bit> bits)
{
    require(bits.size() >= crc24_bits, "there is no room for a CRC");
    const std::uint32_t check = crc24(kind, bits.first(bits.size() - crc24_bits));
    for (std::size_t n = 0; n < crc24_bits; ++n) {
        bits[bits.size() - 1 - n] = check >> n & 1;
    }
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
