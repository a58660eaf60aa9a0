// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

namespace gr::coop::air::cyclic_prefix {

/// In symbols: preamble, header and silence, and 28 blocks of 512 after prefixes of 36.
inline constexpr std::size_t burst_length = 896 + 28 * (36 + 512);

/// The middles of four blocks that are sent alike, which show the Doppler spread. In symbols.
struct Repeats {
    std::size_t first;
    std::size_t gap;
};

/// Finds bursts by the period of their preamble. It needs an SNR of about 2 dB,
/// and knows no channel. It gives a burst's samples as they came, for `kept` symbols from a start
/// that is good to some tens of those.
std::unique_ptr<WaveformReceiver> receive_blocks(int samples_per_symbol, std::size_t kept,
                                                 const Repeats& repeats);

} // namespace gr::coop::air::cyclic_prefix
