// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Each scheme says which bursts its nodes want, and when to expect the next.

#include <gnuradio/coop/schemes/listen.h>

#include "air/burst_follower.h"

namespace gr::coop {

namespace virtual_mimo {
air::Listening listen(int samples_per_symbol, air::Named<air::Waveform> waveform);
} // namespace virtual_mimo

namespace alamouti {
air::Listening listen(int samples_per_symbol, air::Named<air::Waveform> waveform);
air::Listening listen_to_leader(int samples_per_symbol, air::Named<air::Waveform> waveform);
} // namespace alamouti

namespace quantize_forward {
/// To the source, whose role is `alone`, or to the relay, whose role is `again`.
air::Listening listen(int samples_per_symbol, air::Role role);
} // namespace quantize_forward

namespace af_scfde {
air::Listening listen(int samples_per_symbol, air::Structure bursts);
} // namespace af_scfde

namespace cluster_mimo {
air::Listening listen(int samples_per_symbol);
} // namespace cluster_mimo

/// That of the node which `listen` names.
air::Listening listening_for(air::Listen listen, int samples_per_symbol,
                             air::Named<air::Waveform> waveform);

/// Whether a group's receiver has a use for this burst. A lone sender's beacons tell it nothing.
inline bool is_of_group(const air::Header& header)
{
    return header.format.role == air::Role::together &&
           (!header.beacon || header.format.senders > 1);
}

} // namespace gr::coop
