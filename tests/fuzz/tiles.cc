// SPDX-License-Identifier: GPL-3.0-or-later
// Two bytes choose a burst's format, and the rest are the code of its tiles.
#include "air/tile_code.h"

#include <cmath>

using namespace gr::coop;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    if (size < 2) {
        return 0;
    }
    air::Format format{dsp::Modulation::qam16, 1 + data[0] % 64, 196};
    format.antennas = 1 + data[0] / 64;
    format.fft_size = data[1] % 4 == 0 ? 0 : 64 << data[1] % 4;
    format.cyclic_prefix = format.fft_size / 8;
    format = format.with(air::Structure::mimo);
    static air::TileCode code;
    std::vector<dsp::Tile> tiles;
    std::vector<float> periods;
    try {
        code.decode(format, {data + 2, size - 2}, tiles, periods);
    } catch (const std::invalid_argument&) {
        return 0;
    }
    std::size_t symbols = 0;
    for (const dsp::Tile& tile : tiles) {
        symbols += tile.symbols;
        dsp::require(tile.noise_variance > 0 &&
                         std::isfinite(tile.noise_variance + dsp::power_gain(tile.channel)),
                     "a tile's gains and noise must be finite");
    }
    dsp::require_size("the tiles' symbols", symbols, format.data_symbols());
    return 0;
}
