// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/schemes/alamouti/estimators.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::alamouti {
namespace {

using Wide = std::complex<double>;
using Matrix = std::array<std::array<Wide, 2>, 2>;

/// Eq. 8: (y[k], y*[k + 1]) is this times (x[k], x*[k + 1]).
Matrix equivalent_channel(std::span<const dsp::Path, 2> paths, double time)
{
    const auto gain = [&](std::size_t sender, double at) {
        return Wide(paths[sender].gain) * std::polar(1.0, dsp::two_pi * paths[sender].offset * at);
    };
    return {{{gain(0, time), -gain(1, time)},
             {std::conj(gain(1, time + 1)), std::conj(gain(0, time + 1))}}};
}

} // namespace

double mean_turn(std::span<const Complex> gains)
{
    double radians = 0;
    for (std::size_t k = 1; k < gains.size(); ++k) {
        radians += std::arg(gains[k] * std::conj(gains[k - 1]));
    }
    return gains.size() > 1 && std::isfinite(radians)
               ? radians / (2 * dsp::two_pi * static_cast<double>(gains.size() - 1))
               : 0;
}

std::array<double, 2> offsets_from_training(std::span<const Complex> received)
{
    dsp::require_multiple("the training", received.size(), 2);
    std::array<std::vector<Complex>, 2> gains;
    for (std::size_t k = 0; k < received.size(); k += 2) {
        gains[0].push_back(received[k + 1] + received[k]);
        gains[1].push_back(received[k + 1] - received[k]);
    }
    return {mean_turn(gains[0]), mean_turn(gains[1])};
}

void BlindEstimator::add(std::span<const Complex> block, float keep)
{
    dsp::require_size("a block", block.size(), block_symbols);
    std::array<Complex, block_symbols> fourth;
    std::ranges::transform(block, fourth.begin(),
                           [](Complex y) { return std::norm(y) < 1e6F ? y * y * (y * y) : 0; });
    const auto lines = dsp::Fft::at_least(bins).forward(fourth);
    for (std::size_t bin = 0; bin < bins; ++bin) {
        spectrum_[bin] = keep * spectrum_[bin] + std::sqrt(std::norm(lines[bin]));
    }
}

std::array<double, 2> BlindEstimator::lines(double reach) const
{
    dsp::require_range("reach", reach, 0, 0.125);
    const auto height = [this](int bin) { return spectrum_[bin & (bins - 1)]; };
    const auto widest = static_cast<int>(4 * reach * bins);
    const auto highest = [&](int avoided) {
        int best = 0;
        float peak = 0;
        for (int bin = -widest; bin <= widest; ++bin) {
            if (height(bin) > peak &&
                std::abs(bin - avoided) >= static_cast<int>(bins / block_symbols)) {
                best = bin;
                peak = height(bin);
            }
        }
        return best;
    };
    const int first = highest(2 * bins);
    return {first / (4.0 * bins), highest(first) / (4.0 * bins)};
}

std::array<std::array<double, 2>, 4> BlindEstimator::candidates(double reach) const
{
    const auto [high, low] = lines(reach);
    return {{{high, low}, {low, high}, {high, high}, {low, low}}};
}

double bit_error_probability(dsp::StbcDetection detection, std::span<const dsp::Path, 2> actual,
                             std::span<const dsp::Path, 2> assumed, double noise_variance,
                             std::size_t symbols)
{
    using enum dsp::StbcDetection;
    dsp::require(detection == conventional || detection == zf,
                 "the formula is for the conventional and zf detectors");
    dsp::require(symbols > 0 && symbols % 2 == 0, "the symbols must be whole pairs");
    const auto points = dsp::constellation(dsp::Modulation::qpsk);
    double total = 0;
    for (std::size_t time = 0; time < symbols; time += 2) {
        const Matrix real = equivalent_channel(actual, static_cast<double>(time));
        const Matrix h = equivalent_channel(assumed, static_cast<double>(time));
        // The inverse, but for a positive factor.
        const Wide back = std::conj(h[0][0] * h[1][1] - h[0][1] * h[1][0]);
        const Matrix filter =
            detection == zf
                ? Matrix{{{back * h[1][1], -back * h[0][1]}, {-back * h[1][0], back * h[0][0]}}}
                : Matrix{{{std::conj(h[0][0]), std::conj(h[1][0])},
                          {std::conj(h[0][1]), std::conj(h[1][1])}}};
        for (std::size_t own = 0; own < 2; ++own) {
            const auto& row = filter[own];
            const double deviation =
                std::sqrt(noise_variance * (std::norm(row[0]) + std::norm(row[1]))) + 1e-300;
            // Turning both symbols by a quarter changes nothing, so one may be the first point.
            const Wide wanted = (row[0] * real[0][own] + row[1] * real[1][own]) * Wide(points[0]);
            const Wide leak = row[0] * real[0][1 - own] + row[1] * real[1][1 - own];
            for (const Complex other : points) {
                const Wide distance = (wanted + leak * Wide(other)) / deviation;
                total += std::erfc(distance.real()) + std::erfc(distance.imag());
            }
        }
    }
    return total / (16 * static_cast<double>(symbols));
}

std::array<std::size_t, 2> select_two(std::span<const Complex> gains)
{
    dsp::require_range("the transmitters", static_cast<double>(gains.size()), 2, dsp::max_senders);
    std::array<std::size_t, 2> best{0, 1};
    for (std::size_t n = 2; n < gains.size(); ++n) {
        std::size_t& weaker = best[std::norm(gains[best[0]]) < std::norm(gains[best[1]]) ? 0 : 1];
        weaker = std::norm(gains[n]) > std::norm(gains[weaker]) ? n : weaker;
    }
    return {std::min(best[0], best[1]), std::max(best[0], best[1])};
}

} // namespace gr::coop::alamouti
