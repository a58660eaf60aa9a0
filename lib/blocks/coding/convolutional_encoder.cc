// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/convolutional_encoder.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "blocks/base/burst_block.h"
#include "blocks/coding/frames.h"

namespace gr::coop {
namespace {

struct Encode : ToCodedBits<dsp::Bit> {
    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out) const
    {
        for_each_frame(info, in, out, dsp::convolutional::encode);
    }
};

} // namespace

convolutional_encoder::sptr convolutional_encoder::make()
{
    return gnuradio::make_block_sptr<StageBlock<convolutional_encoder, Encode>>(
        "convolutional_encoder");
}

} // namespace gr::coop
