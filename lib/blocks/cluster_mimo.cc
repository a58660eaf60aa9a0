// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/group_layout.h>
#include <gnuradio/coop/air/preamble_search.h>
#include <gnuradio/coop/cluster_mimo.h>

#include "blocks/burst_block.h"

namespace gr::coop {
namespace {

namespace cm = cluster_mimo;

class ClusterDetector : public cluster_detector, public BurstBlock
{
public:
    explicit ClusterDetector(cm::Estimator estimator)
        : gr::block("cluster_detector", complex_ports(1), ports<float, dsp::Complex>(1)),
          estimator_(estimator)
    {
        dsp::require(estimator != cm::Estimator::known,
                     "no receiver on a link knows the offsets: use tracking");
    }

private:
    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        if (format.modulation != dsp::Modulation::bpsk) {
            return; // another system's
        }
        if (format != layout_.format()) {
            receiver_.emplace(air::design_of(format));
        }
        layout_.set(burst.info.header);
        const auto symbols = burst.items<dsp::Complex>();
        air::pick(symbols, layout_.known_times(), known_);
        auto all = burst.info.paths;
        const auto paths = std::span(all).first(format.senders);
        if (estimator_ == cm::Estimator::tracking) {
            receiver_->refit(symbols, layout_.known(known_), layout_.data_times(),
                             burst.info.noise_variance, paths);
        } else {
            receiver_->find_offsets(estimator_, layout_.known(known_), air::max_cfo, paths);
        }
        receiver_->detect(symbols, layout_.data_times(), paths, burst.info.noise_variance,
                          reserve<float>(0, format.data_symbols()));
        const air::BurstInfo info{.time = burst.info.time, .header = burst.info.header};
        label(0, info);
        if (connected_outputs() > 1) {
            emit(1, info, receiver_->symbols());
        }
    }

    cm::Estimator estimator_;
    air::GroupLayout layout_;
    std::optional<cm::GroupReceiver> receiver_;
    std::vector<dsp::Complex> known_;
};

class CopyCombiner : public copy_combiner, public JoinBlock
{
public:
    CopyCombiner(cm::Combining combining, int inputs)
        : gr::block("copy_combiner", gr::io_signature::make(inputs, inputs, sizeof(float)),
                    ports<float>()),
          combining_(combining)
    {
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const Burst& lead = first_of(bursts);
        const auto sum = reserve<float>(0, lead.items<float>().size());
        std::ranges::fill(sum, 0);
        for (const auto& burst : bursts) {
            if (burst && burst->bytes.size() == lead.bytes.size()) {
                llrs_.assign(burst->items<float>().begin(), burst->items<float>().end());
                if (&burst != bursts.data()) {
                    cm::make_copy(combining_, llrs_);
                }
                cm::add_copy(combining_, llrs_, sum);
            }
        }
        cm::close_sum(combining_, sum);
        label(0, lead.info);
    }

    cm::Combining combining_;
    std::vector<float> llrs_;
};

} // namespace

cluster_detector::sptr cluster_detector::make(cm::Estimator estimator)
{
    return gnuradio::make_block_sptr<ClusterDetector>(estimator);
}

copy_combiner::sptr copy_combiner::make(cm::Combining combining, int inputs)
{
    dsp::require_range("inputs", inputs, 1, dsp::max_senders);
    return gnuradio::make_block_sptr<CopyCombiner>(combining, inputs);
}

} // namespace gr::coop
