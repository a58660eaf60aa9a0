// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/wifi/packet.h"

namespace gr::coop::air::wifi {

/// Puncturing, stream parser and interleaver in one. For each bit of an OFDM symbol, by tone,
/// stream and place in the label, it has that bit's place among the symbol's bits at rate 1/2.
std::span<const std::uint16_t> bit_order(const Packet& packet);

/// One period of the scrambler, from its first seven bits.
std::array<dsp::Bit, 127> scrambler_from(std::span<const dsp::Bit, 7> first);

} // namespace gr::coop::air::wifi
