// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/estimator.h>
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/joint_cfo_combiner.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/relaying/relay_notes.h"

#include <atomic>

namespace gr::coop {
namespace {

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

    void set_sync_error(double sync_error) override
    {
        peers_.with([=](auto& peers) {
            for (air::JointCfo& peer : peers) {
                peer.set_sync_error(sync_error);
            }
        });
    }

private:
    bool joins_radios() const override { return true; }

    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const auto& own = bursts[0];
        if (!own) {
            emit_absent(0, {.absent = true, .time = first_of(bursts).info.time});
            return;
        }
        air::BurstInfo info = own->info;
        const RelayNotes& keys = RelayNotes::keys();
        const air::PilotCorrelations ours{keys.short_lag.complex(notes_),
                                          keys.long_lag.complex(notes_)};
        air::PilotCorrelations sum = ours;
        bool joined = false;
        for (std::size_t n = 1; n < bursts.size(); ++n) {
            const auto message =
                bursts[n] ? conference::decode(bursts[n]->items<std::uint8_t>()) : std::nullopt;
            const auto* body =
                message ? std::get_if<conference::Correlations>(&message->body) : nullptr;
            const auto aligned = peers_.with([&](auto& peers) {
                return body == nullptr
                           ? std::nullopt
                           : peers[n - 1].align(info, ours, {body->short_lag, body->long_lag},
                                                body->cfo,
                                                keys.cfo_difference.number(bursts[n]->notes));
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

joint_cfo_combiner::sptr joint_cfo_combiner::make(air::ClockSync clock_sync, double sync_error,
                                                  int peers)
{
    dsp::require_range("peers", peers, 1, 7);
    return gnuradio::make_block_sptr<Combiner>(clock_sync, sync_error, peers);
}

} // namespace gr::coop
