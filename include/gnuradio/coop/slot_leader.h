// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/slot_follower.h>

namespace gr::coop {

/// The bursts of the first user's `framer` in; a burst or a beacon for every slot out, by which the
/// other users keep time. Its data start at the slot `first_slot`. On a radio, which has a `clock`
/// and a `symbol_rate`, the beacons run only a little ahead of the air.
///
/// After its last burst it goes on with beacons: for ever, or until those that it stays for are
/// done.
class slot_leader : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_leader>;
    static sptr make(burst_framer::sptr framer, int first_slot = 0,
                     std::shared_ptr<conference::RadioClock> clock = nullptr,
                     double symbol_rate = 1e6);

    /// Call these before the flowgraph starts. A node on a link is done once it has come and gone,
    /// or has not come within a minute of the leader's last burst.
    virtual void stay_for(slot_follower::sptr follower) = 0;
    virtual void stay_for(std::shared_ptr<conference::Link> link, int node) = 0;
};

} // namespace gr::coop
