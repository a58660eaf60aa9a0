// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/sync/phase_tracker.h>

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace gr::coop::dsp {

void PhaseTracker::smooth(std::span<const std::uint32_t> times, std::span<const float> weights,
                          std::span<float> phases)
{
    require_size("the weights", weights.size(), times.size());
    require_size("the phases", phases.size(), times.size());
    if (times.empty()) {
        return;
    }
    constexpr std::array<float, models> wander{1e-7F, 1e-6F, 1e-5F, 1e-4F}; // rad^2 a symbol

    // A model's cost is its normalised squared innovations plus the log of their variances.
    using Lanes = Eigen::Array<float, models, 1>;
    Lanes phase = Lanes::Zero();
    Lanes variance = Lanes::Constant(0.1F);
    Lanes cost = Lanes::Zero();
    Eigen::Array<double, models, 1> spreads = Eigen::Array<double, models, 1>::Ones();
    filtered_.resize(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
        const auto elapsed = static_cast<float>(k == 0 ? 0 : times[k] - times[k - 1]);
        const Lanes predicted = variance + Lanes::Map(wander.data()) * elapsed;
        const Lanes spread = 1 + predicted * weights[k];
        const Lanes shrink = 1 / spread;
        const Lanes innovation = phases[k] - phase;
        variance = predicted * shrink;
        phase += variance * weights[k] * innovation;
        cost += innovation * innovation * weights[k] * shrink;
        spreads *= spread.cast<double>();
        Lanes::Map(filtered_[k].phase.data()) = phase;
        Lanes::Map(filtered_[k].variance.data()) = variance;
        if (k % 32 == 31 || k + 1 == times.size()) {
            cost += spreads.log().cast<float>();
            spreads.setOnes();
        }
    }

    const auto m =
        static_cast<std::size_t>(std::min_element(cost.begin(), cost.end()) - cost.begin());
    phases.back() = filtered_.back().phase[m];
    for (std::size_t k = times.size() - 1; k-- > 0;) {
        const float variance = filtered_[k].variance[m];
        const float gain =
            variance / (variance + wander[m] * static_cast<float>(times[k + 1] - times[k]));
        phases[k] = (1 - gain) * filtered_[k].phase[m] + gain * phases[k + 1];
    }
}

} // namespace gr::coop::dsp
