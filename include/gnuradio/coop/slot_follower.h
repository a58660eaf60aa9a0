// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/burst_framer.h>
#include <gnuradio/coop/conference/clocks.h>
#include <gnuradio/coop/loop_delay.h>

namespace gr::coop {

struct FollowerStatus {
    std::uint64_t bursts = 0; ///< that it joined
    double skew = 0;          ///< the length of the leader's symbol in ours, minus 1
    std::uint64_t probes = 0; ///< that it sent instead, to learn its loop delay
    bool finished = false;    ///< A user has sent its last burst.
};

/// The leader's preambles and headers into input 0, from a burst_synchronizer, and its payload
/// messages into input 1. It gives the information bits of each burst, with the time of its slot,
/// once that is `turnaround` symbols after what it has heard. Slots are `slot` symbols apart.
///
/// Without a radio's `clock`, it waits for each payload. With one, it skips a slot that has none.
/// Without input 1 it takes its payloads from offer().
///
/// With a `loop_delay` it sends so much earlier, and sends probes in place of data until it is
/// aligned. If the leader sends so many `beacons` before each burst, it joins only a burst of which
/// it has heard one. Behind an OFDM leader, it takes that one's sizes and carrier.
class slot_follower : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_follower>;
    static sptr make(double slot, double turnaround,
                     std::shared_ptr<conference::RadioClock> clock = nullptr,
                     std::shared_ptr<LoopDelay> loop_delay = nullptr, int beacons = 0);

    virtual FollowerStatus status() const = 0;

    /// Makes it this sender of the code, whichever the payload messages name. One message then
    /// serves every follower of a group.
    virtual void set_sender(int sender) = 0;
    /// Makes it a user, whose input 1 has the bursts of its own `framer`. Those take the next free
    /// slots, from `first_slot` on. On a radio it then ends after the last. Call it before the
    /// flowgraph starts.
    virtual void send_own(burst_framer::sptr framer, int first_slot) = 0;
    /// A burst's information bits, from any thread. The header says which sender it is.
    virtual void offer(const air::Header& header, std::span<const dsp::Bit> bits) = 0;
    /// While an offer is awaited, it skips no slot. That holds unpaced virtual time back.
    virtual void await_offer(bool awaited) = 0;
};

} // namespace gr::coop
