// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The notes of compress-and-forward relaying. docs/blocks.md describes each.

#include "blocks/base/notes.h"
#include "schemes/virtual_mimo/forward.h"

namespace gr::coop {

/// A relay has no part in a burst with Alamouti's code, and gives this mark in its place.
air::BurstInfo silence_for(const air::BurstInfo& info);

struct RelayNotes {
    static const RelayNotes& keys();

    void write(const virtual_mimo::Compression& how, pmt::pmt_t& notes) const;
    void read(const pmt::pmt_t& notes, virtual_mimo::Compression& how) const;

    Note quantizer{"quantizer"};
    Note bits{"bits"};
    Note middle_bits{"middle_bits"};
    Note split{"split"};
    Note compression_noise{"compression_noise"};
    Note period{"period"};
    Note packing{"packing"}; ///< of a quantiser that takes blocks: the numbers of a dsp::Packing
    Note tile_code{"tile_code"};
    /// Of decoded samples in several tiles: each one's compression noise, or its cells' period.
    Note by_tile{"compression_by_tile"};

    Note decoded{"decoded"}; ///< the information bits, if the relay has decoded them

    /// Of decoded bits: the mean iterations a frame, and of the relays that took part the sum of
    /// their bits a sample and the first one's SNR (signal-to-noise ratio).
    Note iterations{"iterations"};
    Note relay_bits{"relay_bits"};
    Note relay_snr{"relay_snr"};
    Note relay_snrs{"relay_snrs"};   ///< by relay, with 0 for one that took no part
    Note relays{"relays"};           ///< a bit for each that took part, in any scheme
    Note users_heard{"users_heard"}; ///< a bit for each of several users that has sent
    /// For rate control: the capacities of their channel, as virtual_mimo::Capacities has them.
    Note capacity_alone{"capacity_alone"};
    Note capacity_joint{"capacity_joint"};

    Note short_lag{"short_lag_correlation"};
    Note long_lag{"long_lag_correlation"};
    /// Of a peer's correlations: its offset minus ours, if timestamps have measured that.
    Note cfo_difference{"cfo_difference"};
};

} // namespace gr::coop
