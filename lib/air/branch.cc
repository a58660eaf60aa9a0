// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/branch.h"

namespace gr::coop::air {

void check_branches(const Format& format, std::span<const Branch> branches)
{
    dsp::require_range("the number of receive antennas", static_cast<double>(branches.size()), 1,
                       dsp::max_receive_antennas);
    for (const Branch& branch : branches) {
        std::size_t symbols = 0;
        for (const dsp::Tile& tile : branch.tiles) {
            symbols += tile.symbols;
            if (!(tile.noise_variance > 1e-30F && tile.noise_variance < 1e30F) &&
                tile.symbols > 0) {
                dsp::require_range("noise_variance", tile.noise_variance, 1e-30, 1e30);
            }
        }
        dsp::require_size("the burst's data symbols", branch.samples.size(), format.data_symbols());
        dsp::require_size("the tiles' symbols", symbols, branch.samples.size());
        dsp::require(branch.modulo_bits == 0 || branch.periods.size() == branch.tiles.size(),
                     "modulo cells need a period for each tile");
    }
}

} // namespace gr::coop::air
