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
    Combiner(air::ClockSync clock_sync, double sync_error, int peers)
        : gr::block("joint_cfo_combiner",
                    gr::io_signature::make2(1 + peers, 1 + peers, sizeof(dsp::Complex), 1),
                    ports<dsp::Complex>()),
          peers_(std::vector(peers, air::JointCfo(clock_sync, sync_error)))
    {
    }

    double difference() const override { return peers_.get()[0].difference(); }
    std::uint64_t combined() const override { return combined_; }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const auto& own = bursts[0];
        if (!own) {
            emit_absent(0, {.absent = true, .time = first_of(bursts).info.time});
            return;
        }
        air::BurstInfo info = own->info;
        air::PilotCorrelations sum = info.correlations;
        bool joined = false;
        for (std::size_t n = 1; n < bursts.size(); ++n) {
            const auto message =
                bursts[n] ? conference::decode(bursts[n]->items<std::uint8_t>()) : std::nullopt;
            const auto* body =
                message ? std::get_if<conference::Correlations>(&message->body) : nullptr;
            const auto aligned = peers_.with([&](auto& peers) {
                return body == nullptr
                           ? std::nullopt
                           : peers[n - 1].align(info, {body->short_lag, body->long_lag}, body->cfo,
                                                bursts[n]->info.cfo_difference);
            });
            if (aligned) {
                sum = {sum.short_lag + aligned->short_lag, sum.long_lag + aligned->long_lag};
                joined = true;
            }
        }
        if (joined) {
            info.cfo = air::cfo_from(sum, info.header.format, info.cfo);
            ++combined_;
        }
        emit(0, info, own->items<dsp::Complex>());
    }

    Guarded<std::vector<air::JointCfo>> peers_;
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

joint_cfo_combiner::sptr joint_cfo_combiner::make(air::ClockSync clock_sync, double sync_error,
                                                  int peers)
{
    dsp::require_range("peers", peers, 1, 7);
    return gnuradio::make_block_sptr<Combiner>(clock_sync, sync_error, peers);
}

} // namespace gr::coop
