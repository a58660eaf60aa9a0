// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The packets of 802.11a/g, and those of 802.11n in its mixed format, in 20 MHz. IEEE 802.11-2020
// has them in its clauses 17 and 19. "HT", for high throughput, is its name for 802.11n.

#include <gnuradio/coop/air/format.h>

#include <optional>

namespace gr::coop::air::wifi {

inline constexpr std::size_t fft_points = 64;
/// Tags and messages count time in symbols, which here are so many samples.
inline constexpr int samples_per_symbol = 2;

// In samples from a packet's start.
inline constexpr std::int64_t long_training_start = 192; ///< its first whole period
inline constexpr std::int64_t signal_start = 320;
inline constexpr std::int64_t ht_training_start = 640;
inline constexpr std::int64_t long_symbol = 80;

inline constexpr std::size_t service_bits = 16;
/// The shortest frame, an acknowledgement.
inline constexpr std::size_t fewest_bytes = 14;

/// What the signal fields say of a packet.
struct Packet {
    bool ht = false;
    int rate = 0;           ///< the MCS, or without `ht` a place in legacy_megabits
    std::size_t length = 0; ///< in bytes
    bool short_guard = false;
    bool aggregate = false;

    bool operator==(const Packet&) const = default;

    /// The burst's format must be Wi-Fi's.
    static Packet of(const Format& format);
    Format format() const;

    dsp::Modulation modulation() const;
    CodeRate code_rate() const;
    std::size_t streams() const { return ht ? rate / 8 + 1 : 1; }
    std::size_t data_tones() const { return ht ? 52 : 48; }

    // Of one OFDM symbol:
    std::size_t coded_bits() const;
    std::size_t data_bits() const;
    std::int64_t period() const { return short_guard ? 72 : long_symbol; }

    std::size_t symbols() const;
    std::int64_t data_start() const;
    std::int64_t samples() const
    {
        return data_start() + static_cast<std::int64_t>(symbols()) * period();
    }
};

inline constexpr std::array legacy_megabits{6, 9, 12, 18, 24, 36, 48, 54};

/// From a name such as "54" or "mcs11". Throws, with the choices, on any other.
Packet packet_at(const std::string& rate);

} // namespace gr::coop::air::wifi
