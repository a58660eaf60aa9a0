// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/frame_encoder.h>

#include "air/frame_code.h"
#include "blocks/base/burst_block.h"
#include "blocks/coding/frames.h"

namespace gr::coop {
namespace {

struct EncodeFrames : ToCodedBits<dsp::Bit> {
    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        air::FrameCoder& coder = coders.of(info.header.format);
        for_each_frame(info, in, out, [&](auto bits, auto coded) { coder.encode(bits, coded); });
    }

    air::AnyCoder coders;
};

} // namespace

frame_encoder::sptr frame_encoder::make()
{
    return gnuradio::make_block_sptr<StageBlock<frame_encoder, EncodeFrames>>("frame_encoder");
}

} // namespace gr::coop
