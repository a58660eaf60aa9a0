// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_framer.h>
#include <gnuradio/coop/conference/clocks.h>

#include "blocks/base/burst_block.h"

#include <thread>

namespace gr::coop {

/// A user's bursts on their way from its framer into the slots.
class OwnBursts
{
public:
    /// The user comes at the slot with the number `first_slot`.
    OwnBursts(burst_framer::sptr framer, int first_slot)
        : framer_(std::move(framer)), first_slot_(first_slot)
    {
        dsp::require(framer_ && framer_->header().format.users > 1,
                     "framer must be that of one of several users");
        dsp::require_range("first_slot", first_slot, 0, air::burst_numbers - 1);
    }

    /// Reads on, unless it has a burst. Returns whether it has taken anything.
    bool fetch(Input& input)
    {
        ended_ = input.ended();
        if (burst_ || input.size() == 0) {
            return false;
        }
        burst_ = gatherer_.gather(input, false);
        return true;
    }

    air::Header header() const { return framer_->header(); }
    bool finished() const { return ended_ && !burst_; }
    bool has_come(std::uint32_t slot) { return come_ |= slot >= first_slot_; }

    /// Of the burst in hand; empty if there is none.
    std::span<const dsp::Bit> bits() const
    {
        return burst_ ? burst_->items<dsp::Bit>() : std::span<const dsp::Bit>();
    }

    /// Naps if the next burst is worth holding the air for, and returns whether it did. Only air
    /// that does not follow the wall can be held, and an idle user does not hold it.
    bool awaits(const conference::RadioClock* clock)
    {
        constexpr double longest_wait = 1; // in seconds
        const double now = conference::host_seconds();
        const conference::Pace& pace = clock ? clock->pace() : conference::virtual_pace();
        waiting_since_ = waiting_since_.value_or(now);
        if (burst_ || ended_ || idle_ || now >= *waiting_since_ + pace.patience(0, longest_wait)) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return true;
    }

    /// The burst in hand has gone out in this slot.
    void sent_in(std::uint32_t slot)
    {
        framer_->note_slot(burst_.value().info.header.number, slot);
        idle_ = burst_.value().info.flush;
        gatherer_.recycle(burst_.value());
        burst_.reset();
        waiting_since_.reset();
    }

private:
    burst_framer::sptr framer_;
    std::uint32_t first_slot_;
    BurstGatherer gatherer_;
    std::optional<Burst> burst_;
    std::optional<double> waiting_since_; ///< by the host's clock
    bool come_ = false;
    bool idle_ = false;
    bool ended_ = false;
};

} // namespace gr::coop
