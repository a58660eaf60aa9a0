// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/fields.h"

#include <algorithm>
#include <bit>

namespace gr::coop::air::wifi {
namespace {

/// In the order of legacy_megabits, with the first bit on the air in bit 0.
constexpr std::array<std::uint64_t, 8> rate_codes{0xB, 0xF, 0xA, 0xE, 0x9, 0xD, 0x8, 0xC};

// The places of the HT signal field's parts.
constexpr int wide_bit = 7;
constexpr int length_bits = 8;
constexpr int smoothing_bit = 24;
constexpr int aggregate_bit = 27;
constexpr int stbc_bits = 28;
constexpr int ldpc_bit = 30;
constexpr int short_guard_bit = 31;
constexpr int extension_bits = 32;
constexpr int check_bits = 34;

template <class Bits>
Bits bits_of(std::uint64_t word)
{
    Bits bits{};
    for (std::size_t n = 0; n < bits.size(); ++n) {
        bits[n] = word >> n & 1;
    }
    return bits;
}

std::uint64_t word_of(std::span<const dsp::Bit> bits)
{
    std::uint64_t word = 0;
    for (std::size_t n = 0; n < bits.size(); ++n) {
        word |= std::uint64_t{bits[n] & 1U} << n;
    }
    return word;
}

} // namespace

std::uint8_t crc8(std::uint64_t word, int bits)
{
    unsigned check = 0xFF;
    for (int n = 0; n < bits; ++n) {
        check = check >> 1 ^ (((check ^ word >> n) & 1) != 0 ? 0xE0 : 0);
    }
    return static_cast<std::uint8_t>(~check);
}

LegacySignal legacy_signal(const Packet& packet)
{
    const std::int64_t symbols = (packet.samples() - signal_start - 1) / long_symbol;
    const std::uint64_t length = packet.ht ? 3 * symbols - 3 : packet.length;
    dsp::require(length < 4096, "a packet at this rate cannot be so long");
    const std::uint64_t word = rate_codes.at(packet.ht ? 0 : packet.rate) | length << 5;
    return bits_of<LegacySignal>(word | static_cast<std::uint64_t>(std::popcount(word) % 2) << 17);
}

HtSignal ht_signal(const Packet& packet)
{
    const auto flag = [](bool set, int place) { return std::uint64_t{set ? 1U : 0U} << place; };
    // Smoothing is allowed, it is no sounding packet, and a reserved bit is 1.
    const std::uint64_t word = packet.rate | packet.length << length_bits | 7U << smoothing_bit |
                               flag(packet.aggregate, aggregate_bit) |
                               flag(packet.short_guard, short_guard_bit);
    return bits_of<HtSignal>(word | std::uint64_t{crc8(word, check_bits)} << check_bits);
}

std::optional<Packet> read_legacy_signal(const LegacySignal& bits)
{
    const std::uint64_t word = word_of(bits);
    const auto* const rate = std::ranges::find(rate_codes, word & 15);
    if (std::popcount(word) % 2 != 0 || rate == rate_codes.end() || (word & 16) != 0) {
        return std::nullopt;
    }
    return Packet{false, static_cast<int>(rate - rate_codes.begin()), word >> 5 & 0xFFF};
}

std::variant<std::monostate, HtReading, Unsupported> read_ht_signal(const HtSignal& bits)
{
    const std::uint64_t word = word_of(bits);
    const auto has = [word](int place, std::uint64_t mask = 1) {
        return (word >> place & mask) != 0;
    };
    if (word >> check_bits != crc8(word, check_bits)) {
        return {};
    }
    if (has(wide_bit)) {
        return Unsupported::wide;
    }
    if (has(ldpc_bit)) {
        return Unsupported::ldpc;
    }
    if (has(stbc_bits, 3)) {
        return Unsupported::stbc;
    }
    if (has(4, 7) || has(extension_bits, 3)) {
        return Unsupported::streams;
    }
    const Packet packet{true, static_cast<int>(word & 15), word >> length_bits & 0xFFFF,
                        has(short_guard_bit), has(aggregate_bit)};
    if (packet.length < fewest_bytes || packet.symbols() * packet.data_tones() > max_data_symbols) {
        return {};
    }
    return HtReading{packet, has(smoothing_bit)};
}

} // namespace gr::coop::air::wifi
