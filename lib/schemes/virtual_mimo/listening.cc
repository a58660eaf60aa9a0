// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

#include <gnuradio/coop/air/single_carrier/group_layout.h>

namespace gr::coop::virtual_mimo {

air::Listening listen(int samples_per_symbol, air::Named<air::Waveform> waveform)
{
    return {waveform->make_receiver(air::Hearing::antennas, samples_per_symbol),
            [](const air::Header& header) { return header.format.role == air::Role::antennas; },
            waveform->foreign ? nullptr : air::burst_period};
}

} // namespace gr::coop::virtual_mimo
