// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/tiling.h"

#include "air/frame_code.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace gr::coop::air {

std::size_t block_symbols(const Format& format)
{
    return format.role == Role::together || format.alamouti
               ? std::max(std::bit_ceil(static_cast<unsigned>(format.senders)), 2U)
               : 1;
}

int adaptive_frame_symbols(const Format& format, int coded_bits, int bits)
{
    if (format.code->has_rates) {
        coded_bits = 720 * 12 / static_cast<int>(twelfths(format.code_rate));
    }
    const auto block = static_cast<int>(block_symbols(format));
    return (coded_bits + bits * block - 1) / (bits * block) * block;
}

void cut_into_tiles(const Format& format, std::size_t rows, std::vector<dsp::Tile>& tiles)
{
    const auto block = static_cast<std::uint32_t>(block_symbols(format));
    const std::size_t columns = column_count(format);
    tiles.resize(columns * rows);
    for (std::size_t column = 0, start = 0, last = ~std::size_t{0}; column < columns; ++column) {
        const std::size_t end = format.waveform->column_start(format, column + 1);
        const std::size_t blocks = (end - std::exchange(start, end)) / block;
        const bool same = std::exchange(last, blocks) == blocks; // which spares the divisions
        for (std::size_t row = 0, n = column * rows; row < rows; ++row, ++n) {
            tiles[n].symbols = same ? tiles[n - rows].symbols
                                    : block * static_cast<std::uint32_t>(blocks * (row + 1) / rows -
                                                                         blocks * row / rows);
        }
    }
}

float harmless_noise(const Format& format)
{
    return std::pow(0.4F, static_cast<float>(dsp::bits_per_symbol(format.modulation) + 3));
}

std::size_t rows_for(const Format& format, float drift, float noise_variance, std::size_t most)
{
    // With subcarriers, a row has hundreds of tiles, and their number decides a receiver's speed.
    const float least_noise = harmless_noise(format) * (column_count(format) > 1 ? 2.0F : 1.0F);
    const float allowed = std::max(noise_variance, least_noise) / 8;
    most = std::min(most, dsp::max_tiles / column_count(format));
    std::size_t rows = 1;
    while (rows < most && drift > allowed * static_cast<float>(rows * rows)) {
        rows = std::min(2 * rows, most);
    }
    return rows;
}

std::size_t rows_of(const Format& format, std::span<const dsp::Tile> tiles)
{
    thread_local std::vector<dsp::Tile> regular;
    const std::size_t rows = tiles.size() / column_count(format);
    cut_into_tiles(format, rows, regular);
    return std::ranges::equal(tiles, regular, {}, &dsp::Tile::symbols, &dsp::Tile::symbols) ? rows
                                                                                            : 0;
}

Powers powers_of(std::span<const dsp::Tile> tiles)
{
    Powers sums;
    float symbols = 0;
    for (const dsp::Tile& tile : tiles) {
        const auto count = static_cast<float>(tile.symbols);
        sums.signal += count * dsp::power_gain(tile.channel);
        sums.noise += count * tile.noise_variance;
        symbols += count;
    }
    return {sums.signal / symbols, sums.noise / symbols};
}

Powers powers_of(const BurstInfo& info)
{
    if (info.tiles.empty()) {
        const bool source = info.header.format.role == Role::antennas;
        return {source ? dsp::power_gain(info.channel) : dsp::power_gain(info.paths),
                info.noise_variance};
    }
    return powers_of(info.tiles);
}

Complex gain_at(const BurstInfo& info, std::size_t port, double frequency)
{
    const Format& format = info.header.format;
    const std::size_t columns = column_count(format);
    const std::size_t rows = info.tiles.size() / columns;
    const auto column = format.waveform->column_at(format, frequency);
    if (!column || rows == 0) {
        return format.role == Role::antennas ? info.channel.at(port) : info.paths.at(port).gain;
    }
    return *column < columns ? info.tiles[*column * rows + rows / 2].channel.at(port) : 0;
}

void summarize_tiles(BurstInfo& info)
{
    const dsp::Tile& middle = info.tiles.at(info.tiles.size() / 2);
    info.channel = middle.channel;
    info.noise_variance = middle.noise_variance;
}

} // namespace gr::coop::air
