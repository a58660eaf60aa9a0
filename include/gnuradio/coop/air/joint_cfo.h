// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

namespace gr::coop::air {

/// How two receivers learn the difference between their oscillators.
enum class ClockSync : std::uint8_t {
    cfo,       ///< from the long-run difference of their own estimates of one transmitter
    shared,    ///< there is none: they share a reference
    timestamps ///< from the two-way exchange over the conference link
};

/// The joint estimate of Jiang et al., as one of the two receivers forms it: it turns the peer's
/// correlations back by the difference between their clocks, and adds them to its own.
class JointCfo
{
public:
    /// `sync_error`, in cycles per symbol, is added to the difference, to study its effect.
    JointCfo(ClockSync method, double sync_error);

    /// Replaces own.cfo by the joint estimate. `peer_cfo` is the peer's independent estimate.
    /// `measured` is the difference by timestamps; that method declines while it is still 0.
    bool combine(BurstInfo& own, const PilotCorrelations& peer, double peer_cfo, double measured);

    /// The peer's carrier offset minus ours, in cycles per symbol.
    double difference() const { return difference_; }

private:
    ClockSync method_;
    double sync_error_;
    double difference_ = 0;
    double weight_ = 0;
};

} // namespace gr::coop::air

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::ClockSync> {
    static constexpr auto what = "clock_sync";
    static constexpr std::array names{"cfo", "shared", "timestamps"};
};
