// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/cfo.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>

namespace gr::coop::dsp {

Complex lag_correlation(std::span<const Complex> first, std::span<const Complex> second)
{
    require_size("the second reception", second.size(), first.size());
    return inner_product(first, second);
}

double mckeown_cfo(Complex correlation, double lag, double expected)
{
    require_range("lag", lag, 1e-9, 1e9);
    if (correlation == Complex{} || !std::isfinite(std::abs(correlation))) {
        return expected;
    }
    const double cycles = std::arg(std::complex<double>(correlation)) / two_pi;
    return expected + std::remainder(cycles - expected * lag, 1.0) / lag;
}

double joint_cfo(std::span<const Complex> correlations, double lag, double expected)
{
    return mckeown_cfo(sum(correlations), lag, expected);
}

double periodogram_cfo(std::span<const std::span<const Complex>> branches,
                       std::span<const std::uint32_t> times, double centre, double reach)
{
    require_range("centre", centre, -1, 1);
    require_range("reach", reach, 0, 0.5);
    require(std::is_sorted(times.begin(), times.end()), "times must ascend");
    if (times.empty() || times.back() == times.front()) {
        return centre;
    }
    const double duration = times.back() - times.front();
    require_range("reach times the span of the times", reach * duration, 0, 1e6);

    thread_local std::vector<Complex> tone;
    tone.resize(times.size());
    const auto power = [&](double frequency) {
        make_tone(times, to_angle(frequency), tone);
        double total = 0;
        for (const auto branch : branches) {
            total += std::norm(std::complex<double>(inner_product(tone, branch)));
        }
        return total;
    };

    // A grid with four points across the main lobe finds it; parabolas then climb it.
    const double spacing = 0.5 / duration;
    double best = centre;
    double peak = power(centre);
    for (int n = 1; (n - 0.5) * spacing < reach; ++n) {
        for (const double frequency : {centre - n * spacing, centre + n * spacing}) {
            if (const double value = power(frequency); value > peak) {
                peak = value;
                best = frequency;
            }
        }
    }
    for (const double step : {spacing / 2, spacing / 8}) {
        const double below = power(best - step);
        const double above = power(best + step);
        peak = step < spacing / 2 ? power(best) : peak;
        if (const double bend = 2 * peak - below - above; bend > 0) {
            best += step * std::clamp((above - below) / (2 * bend), -2.0, 2.0);
        }
    }
    return std::clamp(best, centre - reach, centre + reach);
}

} // namespace gr::coop::dsp
