// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/cfo.h>
#include <gnuradio/coop/dsp/sync/channel_fit.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>

namespace gr::coop::dsp {
namespace {

Complex mean(std::span<const Complex> values)
{
    return sum(values) / static_cast<float>(values.size());
}

/// Returns the mean that it took out.
Complex centre(std::span<Complex> values)
{
    const Complex middle = mean(values);
    shift_and_scale(middle, 1, values);
    return middle;
}

void check(std::span<const Complex> received, const Training& training)
{
    require(training.size() > 3, "a channel fit needs more than three known symbols");
    require_size("the received symbols", received.size(), training.size());
    for (const auto symbols : training.symbols) {
        require_size("the known symbols", symbols.size(), training.size());
    }
}

} // namespace

double ChannelFitter::find_cfo(std::span<const Complex> received, const Training& training,
                               double centre, double reach)
{
    check(received, training);
    const Complex dc_offset = mean(received);
    for (std::size_t a = 0; a < pilot_antennas; ++a) {
        columns_[a].resize(received.size());
        for (std::size_t k = 0; k < received.size(); ++k) {
            columns_[a][k] = (received[k] - dc_offset) * std::conj(training.symbols[a][k]);
        }
    }
    const std::array<std::span<const Complex>, 2> branches{columns_[0], columns_[1]};
    return periodogram_cfo(branches, training.times, centre, reach);
}

ChannelFit ChannelFitter::fit(std::span<const Complex> received, const Training& training,
                              double cfo)
{
    check(received, training);
    const std::size_t count = received.size();
    angles_.resize(cfo == 0 ? 0 : count);
    std::transform(training.times.begin(), training.times.begin() + std::ssize(angles_),
                   angles_.begin(),
                   [step = to_angle(cfo)](std::uint32_t time) { return time * step; });
    for (std::size_t a = 0; a < pilot_antennas; ++a) {
        columns_[a].assign(training.symbols[a].begin(), training.symbols[a].end());
        if (cfo != 0) {
            rotate(columns_[a], angles_, columns_[a]);
        }
    }

    // Taking the means out removes the DC offset from the problem, and leaves two unknowns.
    residual_.assign(received.begin(), received.end());
    auto& [u, v] = columns_;
    const Complex mean_y = centre(residual_);
    const Complex mean_u = centre(u);
    const Complex mean_v = centre(v);
    const float uu = inner_product(u, u).real();
    const float vv = inner_product(v, v).real();
    const Complex uv = inner_product(u, v);
    const Complex uy = inner_product(u, residual_);
    const Complex vy = inner_product(v, residual_);
    const float determinant = uu * vv - std::norm(uv);
    require(determinant > 0, "the known symbols do not tell the antennas apart");

    ChannelFit result;
    auto& channel = result.channel;
    channel = {(vv * uy - uv * vy) / determinant, (uu * vy - std::conj(uv) * uy) / determinant};
    result.dc_offset = mean_y - channel[0] * mean_u - channel[1] * mean_v;

    add_scaled(-channel[0], u, residual_);
    add_scaled(-channel[1], v, residual_);
    const float error = inner_product(residual_, residual_).real();
    result.noise_variance =
        std::max(error / static_cast<float>(count - 3), 1e-7F * power_gain(channel));
    if (result.noise_variance > 0) {
        result.evidence = (std::conj(channel[0]) * uy + std::conj(channel[1]) * vy).real() /
                          result.noise_variance;
    }
    return result;
}

} // namespace gr::coop::dsp
