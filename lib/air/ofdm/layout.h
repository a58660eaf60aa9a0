// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Where everything lies in an OFDM burst. docs/appendix/formats.md describes it.

#include <gnuradio/coop/air/burst.h>

namespace gr::coop::air::ofdm {

/// Tags and messages count time in symbols, which here are so many samples.
inline constexpr int samples_per_symbol = 2;

/// Of all antennas together, per sample. It is our own choice, 3 dB below a single carrier's, to
/// leave room for OFDM's higher peaks.
inline constexpr double transmit_power = 0.0625;

/// Our own format has 320 samples of known tones and 320 of header, each two and a half periods.
inline constexpr std::int64_t preamble_samples = 640;
/// From one radio's preamble to the next one's, with 64 samples of silence between them.
inline constexpr std::int64_t sender_spacing = preamble_samples + 64;
/// The silence after the last, in samples, into which a follower that is not yet aligned may be
/// late. It is our own allowance for the delay through a radio.
inline constexpr std::int64_t latest_arrival = 320;

/// The subcarriers that are used: our own share of 98 in 128, as in the preamble. They lie either
/// side of an empty one at 0 Hz.
inline std::size_t subcarriers(const Format& format)
{
    return 2 * (static_cast<std::size_t>(format.fft_size) * 49 / 128);
}

/// From the start of the burst to its first OFDM symbol, and to the end of its last.
std::size_t body_start(const Format& format);
std::size_t burst_samples(const Format& format);

/// A burst's cells, by OFDM symbol and column, and which of them hold what.
class Layout
{
public:
    /// Cheap when the format stays.
    void set(const Format& format);

    const Format& format() const { return format_; }
    std::size_t size() const { return format_.fft_size; }
    std::size_t period() const { return size() + format_.cyclic_prefix; }
    std::size_t columns() const { return subcarriers(format_) + 1; }
    std::size_t symbols() const { return pilot_symbols_.size() + data_symbols_.size(); }
    std::size_t body_samples() const { return symbols() * period(); }

    /// The OFDM symbols that hold pilots, and the others.
    std::span<const std::uint32_t> pilot_symbols() const { return pilot_symbols_; }
    std::span<const std::uint32_t> data_symbols() const { return data_symbols_; }

    /// The antennas, or the senders. Number `a` has its pilots in every stride()th column from `a`.
    std::size_t ports() const;
    std::size_t stride() const;
    std::size_t pilots(std::size_t port) const
    {
        return (columns() - port + stride() - 1) / stride();
    }

    /// Each column's pilot, of unit size. It is the same in every pilot symbol.
    std::span<const Complex> pilot_values() const { return pilot_values_; }

    /// For each data symbol in the order of the tiles: its OFDM symbol times columns(), plus its
    /// column.
    std::span<const std::uint32_t> cells() const { return cells_; }

private:
    Format format_{.frames = 0};
    std::vector<std::uint32_t> pilot_symbols_;
    std::vector<std::uint32_t> data_symbols_;
    std::vector<Complex> pilot_values_;
    std::vector<std::uint32_t> cells_;
};

/// How many data symbols follow each pilot symbol but perhaps the last two.
std::size_t data_per_pilot(const Format& format);

} // namespace gr::coop::air::ofdm
