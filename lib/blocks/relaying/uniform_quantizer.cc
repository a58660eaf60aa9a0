// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/uniform_quantizer.h>

#include "blocks/relaying/quantizing_block.h"

namespace gr::coop {

uniform_quantizer::sptr uniform_quantizer::make(int bits, dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<uniform_quantizer>>(
        "uniform_quantizer", "uniform", dsp::QuantizerOptions{bits}, compression_noise);
}

} // namespace gr::coop
