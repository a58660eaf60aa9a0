// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/likeness.h"

#include <gnuradio/coop/dsp/linear.h>

namespace gr::coop::air {

Likeness likeness(const Format& format, std::span<const Branch, 2> branches)
{
    check_branches(format, branches);
    // For different symbols, `found` has the mean 0 and the variance `expected` / 2.
    double found = 0;
    double expected = 0;
    for_each_run(branches, [&](const Run& run) {
        const dsp::Tile& a = *run.tiles[0];
        const dsp::Tile& b = *run.tiles[1];
        const Complex shared = dsp::inner_product(b.channel, a.channel);
        const double powers = (double{dsp::power_gain(a.channel)} + a.noise_variance) *
                              (dsp::power_gain(b.channel) + b.noise_variance);
        const Complex seen = dsp::inner_product(branches[1].samples.subspan(run.first, run.count),
                                                branches[0].samples.subspan(run.first, run.count));
        found += (std::conj(shared) * seen).real() / powers;
        expected += std::norm(shared) * static_cast<double>(run.count) / powers;
    });
    // Phases that drift may leave only a part of what is expected.
    const double sure = 6 * std::sqrt(expected / 2);
    if (found > expected / 3) {
        return found > sure ? Likeness::same : Likeness::unknown;
    }
    return expected - found > sure ? Likeness::different : Likeness::unknown;
}

} // namespace gr::coop::air
