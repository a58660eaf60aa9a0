// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

namespace gr::coop::virtual_mimo {

air::Listening listen(int samples_per_symbol, air::Named<air::Waveform> waveform)
{
    return {
        waveform->make_receiver(air::Hearing::antennas, samples_per_symbol),
        [](const air::Header& header) { return header.format.role == air::Role::antennas; },
        waveform->foreign
            ? nullptr
            : +[](const air::Format&
                      format) { return air::burst_symbols(format) + 2 * air::padding_symbols; }};
}

} // namespace gr::coop::virtual_mimo
