// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

#include <gnuradio/coop/air/single_carrier/group_layout.h>

namespace gr::coop::alamouti {

air::Listening listen(int samples_per_symbol, air::Named<air::Waveform> waveform)
{
    return {waveform->make_receiver(air::Hearing::group, samples_per_symbol), is_of_group,
            air::slot_symbols};
}

air::Listening listen_to_leader(int samples_per_symbol, air::Named<air::Waveform> waveform)
{
    return {waveform->make_receiver(air::Hearing::time, samples_per_symbol),
            [](const air::Header& header) {
                return air::has_slots(header.format) && header.sender == 0;
            }};
}

} // namespace gr::coop::alamouti
