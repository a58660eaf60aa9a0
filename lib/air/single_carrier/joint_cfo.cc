// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/estimator.h>
#include <gnuradio/coop/air/single_carrier/joint_cfo.h>

#include <algorithm>

#include "air/waveform.h"

namespace gr::coop::air {
namespace {

/// The difference is a mean over about this many bursts, so that it follows a warming oscillator.
constexpr double memory = 64;

/// Above this |J|, phase noise limits an estimate and noise does not.
constexpr double best_weight = 3000;

} // namespace

JointCfo::JointCfo(ClockSync method, double sync_error) : method_(method)
{
    set_sync_error(sync_error);
}

void JointCfo::set_sync_error(double sync_error)
{
    dsp::require_range("sync_error", sync_error, -0.1, 0.1);
    sync_error_ = sync_error;
}

std::optional<PilotCorrelations> JointCfo::align(const BurstInfo& info,
                                                 const PilotCorrelations& own,
                                                 const PilotCorrelations& peer, double peer_cfo,
                                                 double measured)
{
    if (method_ == ClockSync::timestamps) {
        if (measured == 0 || !(std::abs(measured) < 1)) {
            return std::nullopt;
        }
        difference_ = measured;
    }
    const double ours = std::abs(own.long_lag);
    const double theirs = std::abs(peer.long_lag);
    if (method_ == ClockSync::cfo && ours * theirs > 0) {
        const double weight = std::min(ours * theirs / (ours + theirs), best_weight);
        const double surprise = peer_cfo - info.cfo - difference_;
        // Two sure estimates that are far from the mean tell of a peer that was retuned or
        // replaced.
        const bool jumped = weight > 100 && std::abs(surprise) > 2e-4;
        weight_ = (jumped ? 0 : weight_ * (1 - 1 / memory)) + weight;
        difference_ += surprise * weight / weight_;
    }

    const auto [short_lag, long_lag] =
        info.header.format.waveform->correlation_lags(info.header.format);
    const auto back = [this](double lag) {
        return Complex(std::polar(1.0, -dsp::two_pi * (difference_ + sync_error_) * lag));
    };
    return PilotCorrelations{peer.short_lag * back(short_lag), peer.long_lag * back(long_lag)};
}

} // namespace gr::coop::air
