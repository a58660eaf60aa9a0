// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/branch.h"

namespace gr::coop::air {

unsigned users_heard(const Format& format, std::span<const Branch> branches)
{
    // Of the sum over the receivers. BPSK at rate 1/3 needs twice that, and the estimate of a
    // silent user's channel gives a third of it.
    constexpr float least_snr = 0.15F;
    unsigned heard = format.users == 1 ? 1 : 0;
    for (int user = 0; user < format.users && format.users > 1; ++user) {
        float sum = 0;
        for (const Branch& branch : branches) {
            for (const dsp::Tile& tile : branch.tiles) {
                sum += static_cast<float>(tile.symbols) * std::norm(tile.channel.at(user)) /
                       (tile.noise_variance + 1e-30F);
            }
        }
        heard |= sum > least_snr * static_cast<float>(format.data_symbols()) ? 1U << user : 0;
    }
    return heard;
}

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
