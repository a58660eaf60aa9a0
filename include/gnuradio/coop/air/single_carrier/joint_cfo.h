// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <optional>

namespace gr::coop::air {

/// How two receivers learn the difference between their oscillators.
enum class ClockSync : std::uint8_t {
    cfo,       ///< from the long-run difference of their own estimates of one transmitter
    shared,    ///< there is none: they share a reference
    timestamps ///< from the two-way exchange over the conference link
};

/// The joint estimate of the carrier frequency offset (CFO) of Jiang et al., as one receiver forms
/// it. It removes from each peer's lag correlations the phase rotation that the difference between
/// their clocks causes, and adds them to its own. This is for one peer.
class JointCfo
{
public:
    /// `sync_error`, in cycles per symbol, is added to the difference, to study its effect.
    JointCfo(ClockSync method, double sync_error);

    void set_sync_error(double sync_error);

    /// The peer's correlations, as if it had our clock. `peer_cfo` is its independent estimate.
    /// `measured` is the difference by timestamps; that method declines while it is still 0.
    std::optional<PilotCorrelations> align(const BurstInfo& info, const PilotCorrelations& own,
                                           const PilotCorrelations& peer, double peer_cfo,
                                           double measured);

    /// The peer's carrier offset minus ours, in cycles per symbol.
    double difference() const { return difference_; }

private:
    ClockSync method_;
    double sync_error_ = 0;
    double difference_ = 0;
    double weight_ = 0;
};

} // namespace gr::coop::air

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::ClockSync> {
    static constexpr auto what = "clock_sync";
    static constexpr std::array names{"cfo", "shared", "timestamps"};
};
