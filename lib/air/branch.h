// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/detect/ml_detector.h>

#include <algorithm>

namespace gr::coop::air {

/// One receiver's data symbols of a burst, with its channel.
struct Branch {
    std::span<const Complex> samples;
    std::vector<dsp::Tile> tiles; ///< whose noise includes that of any compression
    /// If there are any, the samples are the cells of a modulo quantiser.
    int modulo_bits = 0;
    std::vector<float> periods;      ///< of those cells, for each tile
    std::span<const Complex> pilots; ///< as BurstInfo has them
    std::size_t receiver = 0;        ///< its number; the destination's is 0
};

/// A stretch of a burst in which no branch's tile ends.
struct Run {
    std::size_t first = 0;
    std::size_t count = 0;
    std::array<const dsp::Tile*, dsp::max_receive_antennas> tiles{}; ///< of each branch
};

/// Calls work(run) for each, in order. The branches have equally many samples, which their tiles
/// cover.
template <class Work>
void for_each_run(std::span<const Branch> branches, Work work)
{
    std::array<std::size_t, dsp::max_receive_antennas> next{};
    std::array<std::size_t, dsp::max_receive_antennas> ends{};
    for (Run run; run.first < branches[0].samples.size(); run.first += run.count) {
        run.count = branches[0].samples.size();
        for (std::size_t r = 0; r < branches.size(); ++r) {
            while (ends[r] <= run.first) {
                run.tiles[r] = &branches[r].tiles[next[r]++];
                ends[r] += run.tiles[r]->symbols;
            }
            run.count = std::min(run.count, ends[r] - run.first);
        }
        work(run);
    }
}

/// A bit for each user whose signal the branches have enough of to be worth decoding. A lone source
/// always has its bit.
unsigned users_heard(const Format& format, std::span<const Branch> branches);

/// Throws unless the branches are of such a burst, with noise in every tile.
void check_branches(const Format& format, std::span<const Branch> branches);

} // namespace gr::coop::air
