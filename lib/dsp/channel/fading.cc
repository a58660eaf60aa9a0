// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/random.h>

#include <cmath>

namespace gr::coop::dsp {

void rayleigh_gains(std::uint64_t seed, std::uint64_t block, std::size_t receiver,
                    std::span<Complex> gains)
{
    Random(seed, block, Purpose::fading, static_cast<std::uint32_t>(receiver)).gaussian(gains, 1);
}

std::vector<float> tap_powers(Profile profile, double sample_rate)
{
    require_range("sample_rate", sample_rate, 1, 1e9);
    // Nanoseconds and decibels.
    static const std::array<std::vector<std::pair<double, double>>, 4> profiles{{
        {{0, 0}},
        {{0, 0}, {200, -0.9}, {800, -4.9}, {1200, -8}, {2300, -7.8}, {3700, -23.9}},
        {{0, -1},
         {50, -1},
         {120, -1},
         {200, 0},
         {230, 0},
         {500, 0},
         {1600, -3},
         {2300, -5},
         {5000, -7}},
        {{0, -3}, {200, 0}, {500, -2}, {1600, -6}, {2300, -8}, {5000, -10}},
    }};
    std::vector<float> powers;
    float total = 0;
    for (const auto& [delay, decibels] : profiles.at(static_cast<std::size_t>(profile))) {
        powers.resize(std::lround(delay * 1e-9 * sample_rate) + 1);
        powers.back() += static_cast<float>(from_db(decibels));
        total += static_cast<float>(from_db(decibels));
    }
    for (float& power : powers) {
        power /= total;
    }
    return powers;
}

double from_db(double decibels) { return std::pow(10.0, decibels / 10); }

} // namespace gr::coop::dsp
