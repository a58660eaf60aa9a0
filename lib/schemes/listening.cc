// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

namespace gr::coop {

air::Listening listening_for(air::Listen listen, int samples_per_symbol,
                             air::Named<air::Waveform> waveform)
{
    dsp::require(waveform == air::Named<air::Waveform>() || listen <= air::Listen::group ||
                     listen == air::Listen::leader,
                 "only mimo, group and leader can be listened for with a choice of waveform");
    switch (listen) {
    case air::Listen::mimo:
        return virtual_mimo::listen(samples_per_symbol, waveform);
    case air::Listen::group:
        return alamouti::listen(samples_per_symbol, waveform);
    case air::Listen::source:
        return quantize_forward::listen(samples_per_symbol, air::Role::alone);
    case air::Listen::relay:
        return quantize_forward::listen(samples_per_symbol, air::Role::again);
    case air::Listen::leader:
        return alamouti::listen_to_leader(samples_per_symbol, waveform);
    default:
        return cluster_mimo::listen(samples_per_symbol);
    }
}

} // namespace gr::coop
