// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The signal fields, L-SIG and HT-SIG, as bits without their tails.

#include "air/wifi/packet.h"

#include <variant>

namespace gr::coop::air::wifi {

using LegacySignal = std::array<dsp::Bit, 18>;
using HtSignal = std::array<dsp::Bit, 42>;

/// The kinds of packet that are counted and skipped.
enum class Unsupported : std::uint8_t { wide, ldpc, stbc, streams, vht, he };

/// Of the HT signal field and of an aggregate's delimiters. Its first bit on the air is bit 0.
std::uint8_t crc8(std::uint64_t word, int bits);

/// An HT packet's tells other stations how long it lasts, as if at 6 Mbit/s.
LegacySignal legacy_signal(const Packet& packet);
HtSignal ht_signal(const Packet& packet);

/// Nothing if the parity fails, or if no packet can be so.
std::optional<Packet> read_legacy_signal(const LegacySignal& bits);

struct HtReading {
    Packet packet;
    bool smooth = true; ///< The sender steers no beam, so neighbouring tones have like gains.
};

/// Nothing if the check fails, or if no packet can be so.
std::variant<std::monostate, HtReading, Unsupported> read_ht_signal(const HtSignal& bits);

} // namespace gr::coop::air::wifi

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::wifi::Unsupported> {
    static constexpr auto what = "kind";
    static constexpr std::array names{"40 MHz",        "LDPC",     "space-time code",
                                      "other streams", "802.11ac", "802.11ax or later"};
};
