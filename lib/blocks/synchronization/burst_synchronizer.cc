// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_synchronizer.h>

#include "blocks/synchronization/synchronizer_block.h"
#include "schemes/listening.h"

namespace gr::coop {

burst_synchronizer::sptr burst_synchronizer::make(int samples_per_symbol, air::Listen listen,
                                                  double earlier,
                                                  air::Named<air::Waveform> waveform)
{
    return gnuradio::make_block_sptr<SynchronizerBlock<burst_synchronizer>>(
        "burst_synchronizer", samples_per_symbol,
        [=] { return listening_for(listen, samples_per_symbol, waveform); }, earlier);
}

} // namespace gr::coop
