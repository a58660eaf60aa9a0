// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_synchronizer.h>

#include "blocks/synchronization/synchronizer_block.h"
#include "schemes/listening.h"

namespace gr::coop {

burst_synchronizer::sptr burst_synchronizer::make(int samples_per_symbol, air::Listen listen,
                                                  double earlier,
                                                  air::Named<air::Waveform> waveform, int relay)
{
    dsp::require_range("relay", relay, 0, air::max_relays);
    const auto listening = [=] {
        air::Listening made = listening_for(listen, samples_per_symbol, waveform);
        made.wanted = [relay, wanted = std::move(made.wanted)](const air::Header& header) {
            return header.format.relay == relay && wanted(header);
        };
        return made;
    };
    return gnuradio::make_block_sptr<SynchronizerBlock<burst_synchronizer>>(
        "burst_synchronizer", samples_per_symbol, listening, earlier);
}

} // namespace gr::coop
