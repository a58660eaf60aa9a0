// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/multi_offset_estimator.h>
#include <gnuradio/coop/schemes/alamouti/receiver.h>

#include "air/single_carrier/motion.h"
#include "air/waveform.h"
#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"

#include <atomic>

namespace gr::coop {
namespace {

class OffsetEstimator : public multi_offset_estimator, public BurstBlock
{
public:
    OffsetEstimator(alamouti::Estimator estimator, int node)
        : gr::block("multi_offset_estimator", complex_ports(1), complex_ports(1)),
          node_(static_cast<std::uint8_t>(node))
    {
        dsp::require_range("node", node, 0, 255);
        OffsetEstimator::set_estimator(estimator);
        message_port_register_out(port_);
    }

    void set_estimator(alamouti::Estimator estimator) override
    {
        dsp::require(estimator != alamouti::Estimator::known,
                     "no receiver on a link knows the offsets: use joint-ml");
        estimator_ = estimator;
    }

    std::vector<double> offsets() const override { return offsets_.get(); }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info = burst.info;
        if (!air::has_design(info.header.format)) {
            return; // another system's
        }
        if (const air::Format& format = info.header.format; format.waveform->needs_one_carrier) {
            as_antennas_.of(info).estimate_channel(burst.items<dsp::Complex>(), info,
                                                   reserve<dsp::Complex>(0, format.data_symbols()));
            label(0, info);
            offsets_.with([&](std::vector<double>& all) { all.assign(format.senders, info.cfo); });
            return;
        }
        const alamouti::Estimator estimator = estimator_;
        paths_.estimate(estimator, burst.items<dsp::Complex>(), info);
        if (estimator == alamouti::Estimator::joint_ml) {
            tracker_.follow(burst.items<dsp::Complex>(), info, info.noise_variance);
        }
        emit(0, info, burst.items<dsp::Complex>());
        for (int s = 0; s < info.header.format.senders; ++s) {
            if (const dsp::Path& path = info.paths[s];
                std::norm(path.gain) > 0.5F * info.noise_variance) {
                offsets_.with([&](std::vector<double>& offsets) {
                    offsets.resize(info.header.format.senders);
                    offsets[s] = path.offset;
                });
                const conference::Feedback body{static_cast<std::uint8_t>(s),
                                                static_cast<float>(path.offset)};
                conference::encode(
                    {node_, info.header.number, conference::to_ticks(info.time), body}, message_);
                message_port_pub(port_, pmt::init_u8vector(message_.size(), message_));
            }
        }
    }

    const pmt::pmt_t port_ = pmt::intern("feedback");
    std::uint8_t node_;
    std::atomic<alamouti::Estimator> estimator_;
    alamouti::PathEstimator paths_;
    air::single_carrier::GainTracker tracker_;
    air::AnyEstimator as_antennas_;
    Guarded<std::vector<double>> offsets_;
    std::vector<std::uint8_t> message_;
};

} // namespace

multi_offset_estimator::sptr multi_offset_estimator::make(alamouti::Estimator estimator, int node)
{
    return gnuradio::make_block_sptr<OffsetEstimator>(estimator, node);
}

} // namespace gr::coop
