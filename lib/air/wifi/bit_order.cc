// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/bit_order.h"

#include <algorithm>

namespace gr::coop::air::wifi {
namespace {

/// Which of the coded bits are sent, over and over.
std::string_view puncturing(CodeRate rate)
{
    constexpr std::array<std::string_view, 5> patterns{"", "11", "1110", "111001", "1110011001"};
    return patterns.at(static_cast<std::size_t>(rate));
}

std::vector<std::uint16_t> make_order(const Packet& packet)
{
    const std::size_t label = dsp::bits_per_symbol(packet.modulation());
    const std::size_t axis = std::max<std::size_t>(label / 2, 1);
    const std::size_t streams = packet.streams();
    const std::size_t size = packet.data_tones() * label; // of a stream
    const std::size_t columns = packet.ht ? 13 : 16;
    const std::string_view sent = puncturing(packet.code_rate());

    std::vector<std::uint16_t> order(packet.coded_bits());
    for (std::size_t place = 0, n = 0; n < order.size(); ++place) {
        if (sent[place % sent.size()] == '0') {
            continue;
        }
        const std::size_t stream = n / axis % streams;
        const std::size_t k = n / (axis * streams) * axis + n % axis;
        const std::size_t i = size / columns * (k % columns) + k / columns;
        const std::size_t j = i / axis * axis + (i + size - columns * i / size) % axis;
        const std::size_t r = (j + size - stream * 22 * label) % size;
        order[(r / label * streams + stream) * label + r % label] =
            static_cast<std::uint16_t>(place);
        ++n;
    }
    return order;
}

} // namespace

std::span<const std::uint16_t> bit_order(const Packet& packet)
{
    static const auto tables = [] {
        std::vector<std::vector<std::uint16_t>> all;
        all.reserve(24);
        for (int n = 0; n < 24; ++n) {
            all.push_back(make_order({n >= 8, n >= 8 ? n - 8 : n}));
        }
        return all;
    }();
    return tables.at(packet.rate + (packet.ht ? 8 : 0));
}

std::array<dsp::Bit, 127> scrambler_from(std::span<const dsp::Bit, 7> first)
{
    std::array<dsp::Bit, 127> bits{};
    std::ranges::copy(first, bits.begin());
    for (std::size_t n = first.size(); n < bits.size(); ++n) {
        bits[n] = bits[n - 4] ^ bits[n - 7];
    }
    return bits;
}

} // namespace gr::coop::air::wifi
