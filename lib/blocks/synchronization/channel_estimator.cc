// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/channel_estimator.h>

#include "air/waveform.h"
#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

struct EstimateChannel {
    using In = dsp::Complex;
    using Out = dsp::Complex;

    static std::size_t output_size(const air::Format& format) { return format.data_symbols(); }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        estimator.of(info).estimate_channel(in, info, out);
    }

    air::AnyEstimator estimator;
};

} // namespace

channel_estimator::sptr channel_estimator::make()
{
    return gnuradio::make_block_sptr<StageBlock<channel_estimator, EstimateChannel>>(
        "channel_estimator");
}

} // namespace gr::coop
