// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/slot_leader.h>

#include "blocks/transmission/own_bursts.h"

namespace gr::coop {
namespace {

class Leader : public slot_leader, public BufferedBlock
{
public:
    Leader(burst_framer::sptr framer, int first_slot, std::shared_ptr<conference::RadioClock> clock,
           double symbol_rate)
        : gr::block("slot_leader", ports<dsp::Bit>(), ports<dsp::Bit>()),
          own_(std::move(framer), first_slot), clock_(std::move(clock)), symbol_rate_(symbol_rate)
    {
        dsp::require_range("symbol_rate", symbol_rate, 1, 1e10);
    }

    void stay_for(slot_follower::sptr follower) override
    {
        dsp::require(follower != nullptr, "follower must be a slot follower");
        others_.emplace_back([follower](double /*idle*/) { return follower->status().finished; });
    }

    void stay_for(std::shared_ptr<conference::Link> link, int node) override
    {
        dsp::require(link != nullptr, "link must be a conference link");
        others_.emplace_back([link, node](double idle) {
            const conference::PeerStatus peer = link->peer(node);
            return !peer.connected && (peer.connections > 0 || idle > latest_user);
        });
    }

private:
    // In seconds:
    static constexpr double latest_user = 60;
    static constexpr double ahead = 0.08; ///< a little more than a burst_timer's lead

    Step step(std::span<Input> inputs) override
    {
        if (own_.fetch(inputs[0])) {
            return Step::again;
        }
        const double now = conference::host_seconds();
        idle_since_ = own_.finished() ? idle_since_.value_or(now) : std::optional<double>();
        if (idle_since_ && !others_.empty() && std::ranges::all_of(others_, [&](const auto& done) {
                return done(now - *idle_since_);
            })) {
            return Step::done;
        }
        const bool has_come = own_.has_come(slot_);
        if (has_come && own_.awaits(clock_.get())) {
            return Step::pause;
        }
        air::Header header = own_.header();
        header.number = slot_;
        header.beacon = !has_come || own_.bits().empty();
        const double radio_now = clock_ ? clock_->stamp().value_or(0) : 0;
        if (header.beacon && clock_ && clock_->pace().lapse(filled_until_ - radio_now) > ahead) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            return Step::pause;
        }
        // A far time is that of a radio whose clock has been set back.
        filled_until_ = std::clamp(filled_until_, radio_now, radio_now + 1) +
                        static_cast<double>(air::slot_symbols(header.format)) / symbol_rate_;
        // A beacon's bits only keep the stages after this one in step.
        const auto bits =
            reserve<dsp::Bit>(0, header.format.frames * header.format.information_bits());
        std::ranges::fill(bits, 0);
        if (!header.beacon) {
            dsp::require_size("the user's burst", own_.bits().size(), bits.size());
            std::ranges::copy(own_.bits(), bits.begin());
            own_.sent_in(slot_);
        }
        label(0, {.header = header});
        slot_ = (slot_ + 1) % air::burst_numbers;
        return Step::pause;
    }

    OwnBursts own_;
    std::shared_ptr<conference::RadioClock> clock_;
    double symbol_rate_;
    /// Each tells whether another user is done, from the seconds for which this one has been.
    std::vector<std::function<bool(double)>> others_;
    std::optional<double> idle_since_; ///< by the host's clock
    double filled_until_ = 0;          ///< by the radio's
    std::uint32_t slot_ = 0;
};

} // namespace

slot_leader::sptr slot_leader::make(burst_framer::sptr framer, int first_slot,
                                    std::shared_ptr<conference::RadioClock> clock,
                                    double symbol_rate)
{
    return gnuradio::make_block_sptr<Leader>(std::move(framer), first_slot, std::move(clock),
                                             symbol_rate);
}

} // namespace gr::coop
