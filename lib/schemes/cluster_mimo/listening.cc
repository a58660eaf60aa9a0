// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

namespace gr::coop::cluster_mimo {

air::Listening listen(int samples_per_symbol)
{
    // Packets come at any time, so none is expected.
    return {air::Waveform::usual().make_receiver(air::Hearing::group, samples_per_symbol),
            is_of_group};
}

} // namespace gr::coop::cluster_mimo
