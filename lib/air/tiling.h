// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How a burst's data symbols, as a receiver gives them, lie in its channel.
//
// They form columns, each of which is one frequency through the whole burst. A single carrier is
// one column. An estimator cuts each column into the same number of rows, which are the tiles.

#include "air/waveform.h"

namespace gr::coop::air {

/// The symbols that a block code keeps together.
std::size_t block_symbols(const Format& format);

/// Of a frame under rate control, in whole blocks at `bits` a period. It has `coded_bits`, or in a
/// code with rates 720 information bits, which no rate rounds up by a whole byte.
int adaptive_frame_symbols(const Format& format, int coded_bits, int bits);

inline std::size_t column_count(const Format& format) { return format.waveform->columns(format); }

/// Makes so many tiles for each column, and sets their `symbols`. Each holds whole blocks of a
/// group's code, so some may be empty.
void cut_into_tiles(const Format& format, std::size_t rows, std::vector<dsp::Tile>& tiles);

/// The fewest rows, a power of two up to `most`, in which holding the gains costs little. `drift`
/// is the power of the errors with one row, and the gains have unit power.
std::size_t rows_for(const Format& format, float drift, float noise_variance, std::size_t most);

/// Errors well below this power make no frame fail, against gains of unit power.
float harmless_noise(const Format& format);

/// The number of rows with which cut_into_tiles() gives such tiles; 0 if there is none.
std::size_t rows_of(const Format& format, std::span<const dsp::Tile> tiles);

/// A burst's tiles. If it has no list of them, `only` holds the one.
inline std::span<const dsp::Tile> tiles_of(const BurstInfo& info, dsp::Tile& only)
{
    only = {static_cast<std::uint32_t>(info.header.format.data_symbols()), info.channel,
            info.noise_variance};
    return info.tiles.empty() ? std::span<const dsp::Tile>(&only, 1) : std::span(info.tiles);
}

/// A burst's ports are the antennas of a source, or the senders of a group.
inline std::size_t port_count(const Format& format)
{
    return format.sending_antennas() * format.senders;
}

/// The mean power of a burst's signal and of its noise, on the scale of its gains.
struct Powers {
    float signal = 0;
    float noise = 0;
};
Powers powers_of(std::span<const dsp::Tile> tiles);
Powers powers_of(const BurstInfo& info);

/// The gain from one of the ports in the middle of the burst, at a frequency in cycles per sample.
Complex gain_at(const BurstInfo& info, std::size_t port, double frequency);

/// Sets the burst's `channel` and `noise_variance` from a tile in the middle.
void summarize_tiles(BurstInfo& info);

} // namespace gr::coop::air
