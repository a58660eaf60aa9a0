// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/conference_receiver.h>

#include "blocks/base/buffered_block.h"
#include "blocks/base/guarded.h"
#include "blocks/relaying/relay_notes.h"

#include <atomic>
#include <limits>

namespace gr::coop {
namespace {

/// The input that is at hand beside each topic's consumer: data symbols, or our own correlations.
gr::io_signature::sptr own_bursts(conference::Topic topic)
{
    return topic == conference::Topic::correlations ? ports<std::uint8_t>() : ports<dsp::Complex>();
}

class LinkReceiver : public conference_receiver, public BufferedBlock
{
public:
    LinkReceiver(std::shared_ptr<conference::Link> link, conference::Topic topic, int node,
                 double deadline, double carrier_per_symbol_rate)
        : gr::block("conference_receiver", own_bursts(topic), ports<std::uint8_t>()),
          link_(std::move(link)), topic_(topic), node_(node),
          carrier_per_symbol_rate_(carrier_per_symbol_rate), matcher_(deadline)
    {
        dsp::require_range("node", node, 0, 255);
        LinkReceiver::set_deadline(deadline);
        dsp::require_range("carrier_per_symbol_rate", carrier_per_symbol_rate, 0, 1e6);
        link_->subscribe(topic, node);
    }

    conference::MatchCounts counts() const override { return counts_.get(); }

    void set_deadline(double deadline) override
    {
        dsp::require_range("deadline", deadline, 0, 60);
        deadline_ = deadline;
    }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        matcher_.set_deadline(deadline_);
        matcher_.set_pace(link_->pace());
        // Each deadline runs from when its burst came, so the input is read ahead.
        while (input.size() > 0 && matcher_.waiting() < conference::most_queued_messages) {
            if (const pmt::pmt_t tag = input.tag(burst_key())) {
                const air::BurstInfo info = burst_tag_from(tag).info;
                // No relay forwards a burst in Alamouti's code, so that is heard as silence.
                const bool unaided = topic_ == conference::Topic::forward && !info.absent &&
                                     info.header.format.alamouti;
                by_time_ |= !info.header.numbered;
                matcher_.hear(info.time + (unaided ? 2 * conference::tick_symbols : 0),
                              info.absent || unaided ? std::nullopt
                                                     : std::optional(info.header.number),
                              conference::host_seconds());
                last_ = {info.time, conference::host_seconds()};
                shed_until_ = info.absent && info.hurried ? info.time : shed_until_;
            }
            input.take(input.items_before_tag(burst_key(), input.size()));
        }
        if (matcher_.waiting() == 0) {
            return input.ended() ? await_last_messages() : Step::starved;
        }
        if (!decide()) {
            link_->wait(topic_, node_, 0.005);
            decide();
        }
        return Step::pause;
    }

    /// A slower peer may still be at bursts that this node did not hear.
    Step await_last_messages()
    {
        if (!last_ || !link_->peer(node_).streaming ||
            !matcher_.peer_is_behind(last_->time, last_->heard_at, conference::host_seconds())) {
            last_.reset();
            return Step::done;
        }
        link_->wait(topic_, node_, 0.005);
        matcher_.hear(last_->time, std::nullopt, conference::host_seconds());
        decide();
        return Step::pause;
    }

    /// Returns whether anything was decided.
    bool decide()
    {
        const conference::PeerStatus peer = link_->peer(node_);
        for (conference::Delivery& delivery : link_->take(topic_, node_)) {
            by_time_ |= !delivery.numbered;
            if (by_time_) {
                pass_on(delivery);
            }
            matcher_.receive(std::move(delivery));
        }
        bool decided = false;
        while (const auto verdict = matcher_.next(peer.streaming, conference::host_seconds())) {
            decided = true;
            // What the node had no time for would cost still more with the peer's samples alone.
            if (!verdict->message || (verdict->unheard && verdict->time < shed_until_)) {
                settled_until_ = verdict->time;
                emit_absent(0, {.absent = true, .settled = true, .time = verdict->time});
                continue;
            }
            notes_ = nullptr;
            const air::BurstInfo info{.time = verdict->time,
                                      .header = {verdict->message->burst},
                                      .predicted = verdict->message->predicted};
            if (peer.skew && peer.skew->standard_error * carrier_per_symbol_rate_ < 1e-4) {
                RelayNotes::keys().cfo_difference.add(
                    notes_, pmt::from_double(-peer.skew->value * carrier_per_symbol_rate_));
            }
            emit<std::uint8_t>(0, info, verdict->message->bytes);
        }
        counts_.with([this](conference::MatchCounts& counts) {
            counts = matcher_.counts();
            counts.used += passed_on_;
            counts.missed -= std::min(counts.missed, passed_on_);
        });
        return decided;
    }

    /// Bursts without numbers are paired by the join, which gets the peer's messages and silences
    /// at the peer's times. The matcher sees only those times, and so settles how long it waits.
    void pass_on(conference::Delivery& delivery)
    {
        constexpr double tick = conference::tick_symbols;
        // The join must know that this branch has a deadline before it has the first burst.
        emit_absent(0, {.absent = true, .settled = true, .time = settled_until_});
        const double near = peer_time_.value_or(last_ ? last_->time : 0);
        const double time = near + std::remainder(delivery.ticks * tick - near, 0x1p24 * tick);
        peer_time_ = time;
        if (delivery.bytes.empty()) {
            emit_absent(0, {.absent = true, .time = time});
            return;
        }
        notes_ = nullptr;
        emit<std::uint8_t>(0, {.time = time}, std::exchange(delivery.bytes, {}));
        ++passed_on_;
    }

    /// The newest burst or silence of the input.
    struct Last {
        double time;     ///< in symbols
        double heard_at; ///< by the host's clock
    };

    std::optional<Last> last_;
    bool by_time_ = false;
    double settled_until_ = 0;
    double shed_until_ = -std::numeric_limits<double>::infinity();
    std::optional<double> peer_time_; ///< in symbols, by the peer's clock
    std::uint64_t passed_on_ = 0;
    std::shared_ptr<conference::Link> link_;
    conference::Topic topic_;
    int node_;
    double carrier_per_symbol_rate_;
    std::atomic<double> deadline_;
    conference::Matcher matcher_;
    Guarded<conference::MatchCounts> counts_;
};

} // namespace

conference_receiver::sptr conference_receiver::make(std::shared_ptr<conference::Link> link,
                                                    conference::Topic topic, int node,
                                                    double deadline, double carrier_per_symbol_rate)
{
    dsp::require(link != nullptr, "link must be a conference link");
    return gnuradio::make_block_sptr<LinkReceiver>(std::move(link), topic, node, deadline,
                                                   carrier_per_symbol_rate);
}

} // namespace gr::coop
