// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

#include <gnuradio/coop/air/single_carrier/group_layout.h>

namespace gr::coop::quantize_forward {

air::Listening listen(int samples_per_symbol, air::Role role)
{
    const air::Named<air::FrameCode> code("punctured-turbo");
    return {air::Waveform::usual().make_receiver(air::Hearing::sender, samples_per_symbol),
            [=](const air::Header& header) {
                return header.format.role == role && header.format.code == code;
            },
            [](const air::Format& format) { // The source and the relay take turns.
                return air::slot_symbols(format.with(air::Role::alone)) +
                       air::slot_symbols(format.with(air::Role::again));
            }};
}

} // namespace gr::coop::quantize_forward
