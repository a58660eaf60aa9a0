// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/listening.h"

#include <gnuradio/coop/schemes/af_scfde/burst.h>

#include "air/cyclic_prefix/waveform.h"

namespace gr::coop::af_scfde {

static_assert(burst_length == air::cyclic_prefix::burst_length);

air::Listening listen(int samples_per_symbol, air::Structure bursts)
{
    dsp::require(bursts == air::Structure::listen || bursts == air::Structure::cooperate,
                 "the bursts must be listen or cooperate");
    constexpr air::cyclic_prefix::Repeats references{
        frame_start + reference_blocks[0] * block_period + block_period / 2,
        (reference_blocks[1] - reference_blocks[0]) * block_period};
    return {air::cyclic_prefix::receive_blocks(samples_per_symbol, kept_length, references),
            [bursts](const air::Header& header) { return header.format.structure() == bursts; }};
}

} // namespace gr::coop::af_scfde
