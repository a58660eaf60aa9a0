// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/tones.h"

#include "air/wifi/bit_order.h"

#include <algorithm>

namespace gr::coop::air::wifi {
namespace {

std::vector<int> tones_up_to(int highest, bool with_pilots)
{
    std::vector<int> tones;
    for (int tone = -highest; tone <= highest; ++tone) {
        if (tone != 0 && (with_pilots || std::ranges::count(pilot_tones, tone) == 0)) {
            tones.push_back(tone);
        }
    }
    return tones;
}

/// The signs are those of every `step`th tone, and the middle one is tone 0.
Tones signed_tones(std::string_view signs, int step, Complex value)
{
    Tones tones;
    for (int tone = -step * static_cast<int>(signs.size() / 2); const char sign : signs) {
        tones[tone] = sign == '+' ? value : sign == '-' ? -value : 0;
        tone += step;
    }
    return tones;
}

float polarity(std::size_t symbol)
{
    static const auto sequence = scrambler_from(std::array<dsp::Bit, 7>{0, 0, 0, 0, 1, 1, 1});
    return sequence[symbol % sequence.size()] == 0 ? 1 : -1;
}

} // namespace

std::span<const int> used_tones(bool ht)
{
    static const std::array all{tones_up_to(26, true), tones_up_to(28, true)};
    return all[ht ? 1 : 0];
}

std::span<const int> data_tones(bool ht)
{
    static const std::array all{tones_up_to(26, false), tones_up_to(28, false)};
    return all[ht ? 1 : 0];
}

const Tones& short_training()
{
    static const Tones tones =
        signed_tones("+-+--+0--++++", 4, std::sqrt(13.0F / 6) * Complex(1, 1));
    return tones;
}

const Tones& long_training(bool ht)
{
    static const std::string legacy = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++";
    static const std::array all{signed_tones(legacy, 1, 1),
                                signed_tones("++" + legacy + "--", 1, 1)};
    return all[ht ? 1 : 0];
}

std::array<float, 4> legacy_pilots(std::size_t symbol)
{
    const float sign = polarity(symbol);
    return {sign, sign, sign, -sign};
}

std::array<float, 4> data_pilots(const Packet& packet, std::size_t stream, std::size_t symbol)
{
    if (!packet.ht) {
        return legacy_pilots(symbol + 1);
    }
    constexpr std::array<std::array<float, 4>, 3> patterns{
        {{1, 1, 1, -1}, {1, 1, -1, -1}, {1, -1, -1, 1}}};
    std::array<float, 4> pilots{};
    for (std::size_t n = 0; n < pilots.size(); ++n) {
        pilots[n] =
            polarity(symbol + 3) * patterns.at(packet.streams() - 1 + stream)[(symbol + n) % 4];
    }
    return pilots;
}

} // namespace gr::coop::air::wifi
