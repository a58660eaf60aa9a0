// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/periodogram_cfo_estimator.h>

#include "air/waveform.h"
#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class Periodogram : public periodogram_cfo_estimator, public BurstBlock
{
public:
    Periodogram() : gr::block("periodogram_cfo_estimator", complex_ports(1), complex_ports(1)) {}

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info = burst.info;
        estimator_.of(info).periodogram(burst.items<dsp::Complex>(), info);
        emit(0, info, burst.items<dsp::Complex>());
    }

    air::AnyEstimator estimator_;
};

} // namespace

periodogram_cfo_estimator::sptr periodogram_cfo_estimator::make()
{
    return gnuradio::make_block_sptr<Periodogram>();
}

} // namespace gr::coop
