// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/packet.h"

#include <gnuradio/coop/dsp/fec/convolutional.h>

namespace gr::coop::air::wifi {
namespace {

using enum dsp::Modulation;
using enum CodeRate;
using Mode = std::pair<dsp::Modulation, CodeRate>;

Mode mode_of(const Packet& packet)
{
    static constexpr std::array<Mode, 8> legacy{{{bpsk, half},
                                                 {bpsk, three_quarters},
                                                 {qpsk, half},
                                                 {qpsk, three_quarters},
                                                 {qam16, half},
                                                 {qam16, three_quarters},
                                                 {qam64, two_thirds},
                                                 {qam64, three_quarters}}};
    static constexpr std::array<Mode, 8> ht{{{bpsk, half},
                                             {qpsk, half},
                                             {qpsk, three_quarters},
                                             {qam16, half},
                                             {qam16, three_quarters},
                                             {qam64, two_thirds},
                                             {qam64, three_quarters},
                                             {qam64, five_sixths}}};
    return (packet.ht ? ht : legacy).at(packet.rate % 8);
}

} // namespace

Packet Packet::of(const Format& format)
{
    const std::uint32_t word = format.detail;
    return {(word >> 20 & 1) != 0, static_cast<int>(word >> 16 & 15), word & 0xFFFF,
            (word >> 21 & 1) != 0, (word >> 22 & 1) != 0};
}

Format Packet::format() const
{
    static const Named<FrameCode> code("wifi");
    static const Named<Waveform> waveform("wifi");
    const std::size_t flags = (ht ? 1 : 0) | (short_guard ? 2 : 0) | (aggregate ? 4 : 0);
    return {.modulation = modulation(),
            .frames = 1,
            .frame_symbols = static_cast<int>(symbols() * data_tones()),
            .antennas = static_cast<int>(streams()),
            .code = code,
            .code_rate = code_rate(),
            .waveform = waveform,
            .detail = static_cast<std::uint32_t>(length | rate << 16 | flags << 20)};
}

dsp::Modulation Packet::modulation() const { return mode_of(*this).first; }

CodeRate Packet::code_rate() const { return mode_of(*this).second; }

std::size_t Packet::coded_bits() const
{
    return data_tones() * streams() * dsp::bits_per_symbol(modulation());
}

std::size_t Packet::data_bits() const
{
    constexpr std::array<std::size_t, 5> twelfths{4, 6, 8, 9, 10};
    return coded_bits() * twelfths.at(static_cast<std::size_t>(code_rate())) / 12;
}

std::size_t Packet::symbols() const
{
    return (service_bits + 8 * length + dsp::convolutional::tail_bits + data_bits() - 1) /
           data_bits();
}

std::int64_t Packet::data_start() const
{
    return ht ? ht_training_start + static_cast<std::int64_t>(streams()) * long_symbol
              : signal_start + long_symbol;
}

Packet packet_at(const std::string& rate)
{
    for (int n = 0; n < 16; ++n) {
        if (rate == "mcs" + std::to_string(n)) {
            return {true, n};
        }
        if (n < 8 && rate == std::to_string(legacy_megabits.at(n))) {
            return {false, n};
        }
    }
    throw std::invalid_argument(
        "rate must be 6, 9, 12, 18, 24, 36, 48 or 54, or mcs0 to mcs15, not '" + rate + "'");
}

} // namespace gr::coop::air::wifi
