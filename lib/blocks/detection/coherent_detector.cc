// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/coherent_detector.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class CoherentDetector : public coherent_detector, public BurstBlock
{
public:
    CoherentDetector()
        : gr::block("coherent_detector", complex_ports(1), ports<float, dsp::Complex>(1))
    {
    }

private:
    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        layout_.set(burst.info.header);
        air::pick(burst.items<dsp::Complex>(), layout_.data_times(), symbols_);
        gains_.assign(symbols_.size(), {});
        tone_.resize(symbols_.size());
        for (const dsp::Path& path : std::span(burst.info.paths).first(format.senders)) {
            dsp::make_tone(layout_.data_times(), dsp::to_angle(path.offset), tone_);
            dsp::add_scaled(path.gain, tone_, gains_);
        }
        variances_.resize(symbols_.size());
        for (std::size_t n = 0; n < symbols_.size(); ++n) {
            const float inverse = 1 / (std::norm(gains_[n]) + 1e-12F);
            symbols_[n] *= std::conj(gains_[n]) * inverse;
            variances_[n] = burst.info.noise_variance * inverse;
        }
        dsp::demap(format.modulation, symbols_, variances_,
                   reserve<float>(0, format.frames * format.coded_bits()));
        const air::BurstInfo info{
            .time = burst.info.time, .header = burst.info.header, .rewound = burst.info.rewound};
        label(0, info);
        if (connected_outputs() > 1) {
            emit<dsp::Complex>(1, info, symbols_);
        }
    }

    air::GroupLayout layout_;
    std::vector<dsp::Complex> symbols_;
    std::vector<dsp::Complex> gains_;
    std::vector<dsp::Complex> tone_;
    std::vector<float> variances_;
};

} // namespace

coherent_detector::sptr coherent_detector::make()
{
    return gnuradio::make_block_sptr<CoherentDetector>();
}

} // namespace gr::coop
