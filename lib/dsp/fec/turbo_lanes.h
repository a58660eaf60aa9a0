// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The kernels of TurboBatch. A lane holds one window of one codeword, and a row is one trellis step
// of all lanes. A branch costs the sizes of the LLRs that it contradicts. The best path's cost then
// stays small, and the costs that saturate at 255 are those of paths that have lost anyway.

#include "dsp/fec/byte_lanes.h"
#include "dsp/fec/turbo_trellis.h"

namespace gr::coop::dsp::turbo {

using SoftRow = Lanes<std::int8_t>;
using Costs = std::array<Lanes<std::uint8_t>, states>;

/// A window's costs at its borders are estimated from this many steps of its neighbours. It is our
/// own trade between accuracy and speed.
inline constexpr std::size_t lead_steps = 32;
/// The least of the eight states' costs is subtracted from all of them once in this many steps. It
/// is our own choice, to keep the costs within 8 bits.
inline constexpr std::size_t level_steps = 8;

/// Where a row goes in the other constituent decoder's order. Each group of 16 lanes is shuffled
/// alike: its new lane n is its old lane lanes[n].
struct Move {
    std::array<std::uint8_t, 16> lanes;
    std::uint32_t row;
};

/// The costs that a forward and a backward recursion start from.
struct Ends {
    Costs forward;
    Costs backward;
};

/// One run of one constituent decoder.
struct LanePass {
    bool swapped;
    std::size_t lanes; ///< in use
    std::size_t steps;
    const SoftRow* input; ///< systematic plus a priori
    const SoftRow* parity;
    const SoftRow* systematic;
    const Move* moves;
    SoftRow* output; ///< the other decoder's input
    SoftRow* ones;   ///< in that order too: not 0 where a bit is decided as 1. It may be null.
    Ends* memory;    ///< lead_steps inside each window's borders, as the last run found them
    Costs* scratch;  ///< for each step
};

/// Runs from pass.memory out to each window's borders, which is where its neighbours start.
void reach_borders(const LanePass& pass, Ends& reached);

/// Decodes each window from `start`, and updates pass.memory.
void decode_windows(const LanePass& pass, const Ends& start);

/// Takes rows to the other decoder's order.
void move_rows(std::span<const Move> moves, const SoftRow* in, SoftRow* out);

} // namespace gr::coop::dsp::turbo
