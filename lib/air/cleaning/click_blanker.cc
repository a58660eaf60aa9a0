// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleaning/click_blanker.h"

#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::coop::air {

float ClickBlanker::energy(std::size_t hop) const
{
    const auto own = std::span(energies_).subspan(hop * chunks, chunks);
    return std::reduce(own.begin(), own.end());
}

float ClickBlanker::blank(Hop hop, Hop next)
{
    // Against the level around it: the power of a chunk with a click, and of a sample in one.
    constexpr float loud_chunk = 2.5F;
    constexpr float loud_sample = 12;

    std::shift_left(energies_.begin(), energies_.end(), chunks);
    std::array<dsp::PieceSums, chunks> sums;
    dsp::sum_pieces(next, chunk, 0, sums);
    std::ranges::transform(sums, &energies_[2 * chunks], &dsp::PieceSums::energy);
    float removed = 0;
    for (std::size_t k = chunks; k < 2 * chunks; ++k) {
        const float around = std::max(std::reduce(&energies_[k - 5], &energies_[k - 1]),
                                      std::reduce(&energies_[k + 2], &energies_[k + 6])) /
                             4;
        if (!(energies_[k] > loud_chunk * around) &&
            !(energies_[k] > 1.3F * around &&
              std::max(energies_[k - 1], energies_[k + 1]) > 2 * loud_chunk * around)) {
            continue;
        }
        const auto samples = hop.subspan((k - chunks) * chunk, chunk);
        const auto loud = [=](dsp::Complex sample) {
            return std::norm(sample) * chunk > loud_sample * around;
        };
        const auto first = std::ranges::find_if(samples, loud);
        const auto last = std::find_if(samples.rbegin(), samples.rend(), loud).base();
        for (auto sample = first; sample < last; ++sample) {
            removed += std::norm(std::exchange(*sample, {}));
        }
    }
    return removed;
}

} // namespace gr::coop::air
