// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/estimator.h>
#include <gnuradio/coop/cfo.h>
#include <gnuradio/coop/conference/wire.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <atomic>

namespace gr::coop {
namespace {

struct Periodogram {
    using In = dsp::Complex;
    using Out = dsp::Complex;

    static std::size_t output_size(const air::Format& format) { return air::burst_symbols(format); }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        estimator.periodogram(in, info);
        std::copy(in.begin(), in.end(), out.begin());
    }

    air::BurstEstimator estimator;
};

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
        estimator_.mckeown(burst.items<dsp::Complex>(), info);
        emit(0, info, burst.items<dsp::Complex>());
        if (connected_outputs() > 1) {
            const conference::Correlations body{info.correlations.short_lag,
                                                info.correlations.long_lag,
                                                static_cast<float>(info.cfo)};
            conference::encode({node_, info.header.number, conference::to_ticks(info.time), body},
                               message_);
            emit<std::uint8_t>(1, {.time = info.time, .header = info.header}, message_);
            message_bytes_ += message_.size();
        }
    }

    std::uint8_t node_;
    air::BurstEstimator estimator_;
    std::vector<std::uint8_t> message_;
    std::atomic<std::uint64_t> message_bytes_ = 0;
};

class Combiner : public joint_cfo_combiner, public JoinBlock
{
public:
    Combiner(air::ClockSync clock_sync, double sync_error)
        : gr::block("joint_cfo_combiner", ports<dsp::Complex, std::uint8_t>(),
                    ports<dsp::Complex>()),
          joint_(air::JointCfo(clock_sync, sync_error))
    {
    }

    double difference() const override { return joint_.get().difference(); }
    std::uint64_t combined() const override { return combined_; }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const auto& own = bursts[0];
        const auto& peer = bursts[1];
        if (!own) {
            emit_absent(0, {.absent = true, .time = peer.value().info.time});
            return;
        }
        air::BurstInfo info = own->info;
        const auto message = peer ? conference::decode(peer->items<std::uint8_t>()) : std::nullopt;
        if (const auto* body =
                message ? std::get_if<conference::Correlations>(&message->body) : nullptr) {
            combined_ += joint_.with([&](air::JointCfo& joint) {
                return joint.combine(info, {body->short_lag, body->long_lag}, body->cfo,
                                     peer->info.cfo_difference)
                           ? 1
                           : 0;
            });
        }
        emit(0, info, own->items<dsp::Complex>());
    }

    Guarded<air::JointCfo> joint_;
    std::atomic<std::uint64_t> combined_ = 0;
};

} // namespace

periodogram_cfo_estimator::sptr periodogram_cfo_estimator::make()
{
    return gnuradio::make_block_sptr<StageBlock<periodogram_cfo_estimator, Periodogram>>(
        "periodogram_cfo_estimator");
}

mckeown_cfo_estimator::sptr mckeown_cfo_estimator::make(int node)
{
    return gnuradio::make_block_sptr<McKeown>(node);
}

joint_cfo_combiner::sptr joint_cfo_combiner::make(air::ClockSync clock_sync, double sync_error)
{
    return gnuradio::make_block_sptr<Combiner>(clock_sync, sync_error);
}

} // namespace gr::coop
