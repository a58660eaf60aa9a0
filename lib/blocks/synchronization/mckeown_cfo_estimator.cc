// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/mckeown_cfo_estimator.h>

#include "air/waveform.h"
#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"

#include <atomic>

namespace gr::coop {
namespace {

class McKeown : public mckeown_cfo_estimator, public BurstBlock
{
public:
    explicit McKeown(int node)
        : gr::block("mckeown_cfo_estimator", ports<dsp::Complex>(),
                    ports<dsp::Complex, std::uint8_t>(1)),
          node_(static_cast<std::uint8_t>(node))
    {
        dsp::require_range("node", node, 0, 255);
    }

    std::uint64_t message_bytes() const override { return message_bytes_; }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info = burst.info;
        const auto [short_lag, long_lag] =
            estimator_.of(info).correlate(burst.items<dsp::Complex>(), info);
        RelayNotes::keys().short_lag.set(notes_, pmt::from_complex(short_lag));
        RelayNotes::keys().long_lag.set(notes_, pmt::from_complex(long_lag));
        emit(0, info, burst.items<dsp::Complex>());
        if (connected_outputs() > 1) {
            const conference::Correlations body{short_lag, long_lag, static_cast<float>(info.cfo)};
            conference::encode(conference::about(info, node_, body), message_);
            emit<std::uint8_t>(
                1, {.time = info.time, .header = info.header, .predicted = info.predicted},
                message_);
            message_bytes_ += message_.size();
        }
    }

    std::uint8_t node_;
    air::AnyEstimator estimator_;
    std::vector<std::uint8_t> message_;
    std::atomic<std::uint64_t> message_bytes_ = 0;
};

} // namespace

mckeown_cfo_estimator::sptr mckeown_cfo_estimator::make(int node)
{
    return gnuradio::make_block_sptr<McKeown>(node);
}

} // namespace gr::coop
