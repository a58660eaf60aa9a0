// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/voronoi_quantizer.h>

#include "blocks/relaying/quantizing_block.h"

namespace gr::coop {

voronoi_quantizer::sptr voronoi_quantizer::make(int bits, dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<voronoi_quantizer>>(
        "voronoi_quantizer", "voronoi", dsp::QuantizerOptions{bits}, compression_noise);
}

} // namespace gr::coop
