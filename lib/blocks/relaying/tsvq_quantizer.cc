// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/tsvq_quantizer.h>

#include "blocks/relaying/quantizing_block.h"

namespace gr::coop {
namespace {

class Tsvq : public QuantizerBlock<tsvq_quantizer>
{
public:
    Tsvq(const dsp::QuantizerOptions& options, dsp::CompressionNoise noise)
        : gr::block("tsvq_quantizer", ports<dsp::Complex>(), ports<dsp::Index, dsp::Complex>(1)),
          QuantizerBlock("tsvq_quantizer", "tsvq", options, noise)
    {
    }

    void set_middle_bits(int middle_bits) override
    {
        dsp::require_range("middle_bits", middle_bits, 0, dsp::max_quantizer_bits - 1);
        want_middle_bits(middle_bits);
    }
};

} // namespace

tsvq_quantizer::sptr tsvq_quantizer::make(int bits, int middle_bits, dsp::TsvqSplit split,
                                          dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<Tsvq>(dsp::QuantizerOptions{bits, middle_bits, split},
                                           compression_noise);
}

} // namespace gr::coop
