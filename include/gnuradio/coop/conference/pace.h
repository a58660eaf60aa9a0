// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::coop::conference {

/// How the air's time relates to the host's. On real radios both run alike. Unpaced virtual air
/// stands while a node computes, and so has no deadlines. All times are in seconds.
class Pace
{
public:
    virtual ~Pace() = default;

    /// The air's time that passes while a node spends `host` seconds, and sends `sent` seconds.
    virtual double lapse(double host, double sent = 0) const = 0;

    /// How long to wait for a peer, by the host's clock. The air allows `deadline`, and a peer that
    /// is silent for `limit` has died.
    virtual double patience(double deadline, double limit) const = 0;

    /// The first time for which samples can still be handed to the radio, if they need `transit` to
    /// get there. It is minus infinity if the air waits for them.
    virtual double soonest(double now, double transit) const = 0;

    /// Whether all nodes share one time, which goes on only as far as each has promised. A node
    /// then uses what its peers said up to a fixed time and no more, so that runs repeat exactly.
    virtual bool lockstep() const = 0;
};

const Pace& real_pace();
const Pace& virtual_pace();

} // namespace gr::coop::conference
