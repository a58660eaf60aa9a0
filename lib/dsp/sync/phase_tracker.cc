// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/sync/phase_tracker.h>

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
    State state{{}, {0.1F, 0.1F, 0.1F, 0.1F}};
    std::array<float, models> cost{};
    std::array<double, models> spreads{1, 1, 1, 1};
    filtered_.resize(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
        const auto elapsed = static_cast<float>(k == 0 ? 0 : times[k] - times[k - 1]);
        for (std::size_t m = 0; m < models; ++m) {
            const float predicted = state.variance[m] + wander[m] * elapsed;
            const float spread = 1 + predicted * weights[k];
            const float shrink = 1 / spread;
            const float innovation = phases[k] - state.phase[m];
            state.variance[m] = predicted * shrink;
            state.phase[m] += state.variance[m] * weights[k] * innovation;
            cost[m] += innovation * innovation * weights[k] * shrink;
            spreads[m] *= spread;
        }
        filtered_[k] = state;
        if (k % 32 == 31 || k + 1 == times.size()) {
            for (std::size_t m = 0; m < models; ++m) {
                cost[m] += static_cast<float>(std::log(spreads[m]));
                spreads[m] = 1;
            }
        }
    }

    const auto m =
        static_cast<std::size_t>(std::min_element(cost.begin(), cost.end()) - cost.begin());
    phases.back() = state.phase[m];
    for (std::size_t k = times.size() - 1; k-- > 0;) {
        const float variance = filtered_[k].variance[m];
        const float gain =
            variance / (variance + wander[m] * static_cast<float>(times[k + 1] - times[k]));
        phases[k] = (1 - gain) * filtered_[k].phase[m] + gain * phases[k + 1];
    }
}

} // namespace gr::coop::dsp
