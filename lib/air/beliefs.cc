// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/beliefs.h"

namespace gr::coop::air {

std::optional<bool> agrees(const Branch& branch, const Beliefs& beliefs)
{
    double shared = 0;
    double expected = 0;
    double scatter = 0; // the variance of `shared`, if the samples are of something else
    for (std::size_t period = 0; const dsp::Tile& tile : branch.tiles) {
        for (const std::size_t end = period + tile.symbols; period < end; ++period) {
            const Complex sample = branch.samples[period];
            const Complex mean = beliefs.through(tile.channel, period);
            shared += (std::conj(mean) * sample).real();
            expected += std::norm(mean);
            scatter += std::norm(mean) * std::norm(sample) / 2;
        }
    }
    // `shared` is near `expected` or near 0, and those must be ten deviations apart.
    if (branch.modulo_bits > 0 || !(expected * expected > 100 * scatter)) {
        return std::nullopt;
    }
    return shared > 0.4 * expected;
}

} // namespace gr::coop::air
