// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/relay_quantizer.h>

#include "blocks/relaying/quantizing_block.h"

namespace gr::coop {

relay_quantizer::sptr relay_quantizer::make(const std::string& quantizer, int bits,
                                            dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<relay_quantizer>>(
        "relay_quantizer", quantizer, dsp::QuantizerOptions{bits}, compression_noise);
}

} // namespace gr::coop
