// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/sync/cfo.h>
#include <gnuradio/coop/dsp/sync/channel_fit.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::dsp {
namespace {

Complex mean(std::span<const Complex> values)
{
    return std::accumulate(values.begin(), values.end(), Complex{}) /
           static_cast<float>(values.size());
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
    for (std::size_t a = 0; a < transmit_antennas; ++a) {
        columns_[a].resize(received.size());
        for (std::size_t k = 0; k < received.size(); ++k) {
            columns_[a][k] = (received[k] - dc_offset) * std::conj(training.symbols[a][k]);
        }
    }
    const std::array<std::span<const Complex>, 2> branches{columns_[0], columns_[1]};
    return periodogram_cfo(branches, training.times, centre, reach);
}

ChannelFit ChannelFitter::fit(std::span<const Complex> received, const Training& training, double cfo)
{
    check(received, training);
    const std::size_t count = received.size();
    angles_.resize(count);
    std::transform(training.times.begin(), training.times.end(), angles_.begin(),
                   [step = to_angle(cfo)](std::uint32_t time) { return time * step; });
    for (std::size_t a = 0; a < transmit_antennas; ++a) {
        columns_[a].resize(count);
        rotate(training.symbols[a], angles_, columns_[a]);
    }

    // Taking the means out removes the DC offset from the problem, and leaves two unknowns.
    const Complex mean_y = mean(received);
    const Complex mean_u = mean(columns_[0]);
    const Complex mean_v = mean(columns_[1]);
    float uu = 0;
    float vv = 0;
    Complex uv;
    Complex uy;
    Complex vy;
    for (std::size_t k = 0; k < count; ++k) {
        const Complex u = columns_[0][k] - mean_u;
        const Complex v = columns_[1][k] - mean_v;
        const Complex y = received[k] - mean_y;
        uu += std::norm(u);
        vv += std::norm(v);
        uv += std::conj(u) * v;
        uy += std::conj(u) * y;
        vy += std::conj(v) * y;
    }
    const float determinant = uu * vv - std::norm(uv);
    require(determinant > 0, "the known symbols do not tell the antennas apart");

    ChannelFit result;
    auto& channel = result.channel;
    channel = {(vv * uy - uv * vy) / determinant, (uu * vy - std::conj(uv) * uy) / determinant};
    result.dc_offset = mean_y - channel[0] * mean_u - channel[1] * mean_v;

    residual_.resize(count);
    float error = 0;
    for (std::size_t k = 0; k < count; ++k) {
        residual_[k] = received[k] - result.dc_offset - channel[0] * columns_[0][k] -
                       channel[1] * columns_[1][k];
        error += std::norm(residual_[k]);
    }
    result.noise_variance =
        std::max(error / static_cast<float>(count - 3), 1e-7F * power_gain(channel));
    if (result.noise_variance > 0) {
        result.evidence =
            (std::conj(channel[0]) * uy + std::conj(channel[1]) * vy).real() / result.noise_variance;
    }
    return result;
}

} // namespace gr::coop::dsp
