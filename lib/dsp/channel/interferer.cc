// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/interferer.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/filter.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::dsp {
namespace {

constexpr std::size_t interferer_period = 1 << 18;
constexpr double noise_width = 0.78;

void fill_with_noise(double width, Random& random, std::vector<Complex>& samples)
{
    const auto half = static_cast<std::size_t>(width / 2 * interferer_period);
    for (const auto bins : {std::span(samples).first(half), std::span(samples).last(half)}) {
        random.gaussian(bins, 0.5F / static_cast<float>(half));
    }
    dsp::copy(Fft(interferer_period).inverse(samples), samples.begin());
}

/// As Bluetooth is at 10 Msample/s, but at half its rate.
void fill_with_hops(Random& random, std::vector<Complex>& samples)
{
    constexpr std::size_t slot = 6250;
    constexpr std::size_t dwell = 3660;
    constexpr std::size_t bit = 20;
    for (std::size_t first = 0; first + slot <= samples.size(); first += slot) {
        if (random.next() % 3 != 0) {
            continue;
        }
        const double carrier = random.uniform(-0.3, 0.3);
        double phase = 0;
        double deviation = 0;
        double wanted = 0;
        for (std::size_t n = 0; n < dwell; ++n) {
            wanted = n % bit != 0 ? wanted : random.next() % 2 == 0 ? 0.16 / bit : -0.16 / bit;
            deviation += (wanted - deviation) * 4 / bit;
            phase += carrier + deviation;
            const double ramp = static_cast<double>(std::min({n, dwell - n, bit})) / bit;
            samples[first + n] = std::polar(ramp, two_pi * phase);
        }
    }
}

} // namespace

Interferer::Interferer(Interference kind, std::uint64_t seed)
    : kind_(kind), seed_(seed), samples_(interferer_period)
{
    require(kind < Interference::single_carrier, "a source's samples must be given");
    Random random(seed, 0, Purpose::interference);
    if (kind == Interference::neighbour || kind == Interference::noise) {
        fill_with_noise(kind == Interference::noise ? noise_width : 0.07, random, samples_);
        frequency_ = kind == Interference::noise ? 0 : 0.465;
    } else if (kind == Interference::tone) {
        std::ranges::fill(samples_, 1);
        frequency_ = 0.1137;
    } else if (kind == Interference::hopper) {
        fill_with_hops(random, samples_);
    } else if (kind == Interference::clicks) {
        for (std::size_t first = 0; first + 2500 <= samples_.size(); first += 2500) {
            random.gaussian(std::span(samples_).subspan(first + random.next() % 2000, 10), 1);
        }
    }
}

Interferer::Interferer(std::vector<Complex> samples) : samples_(std::move(samples))
{
    require(!samples_.empty(), "an interferer needs samples");
}

void Interferer::add(const Sampling& sampling, std::uint32_t receiver, double power, double band,
                     std::span<Complex> out)
{
    const PolyphaseFilter& filter = PolyphaseFilter::interpolator();
    const auto reach = static_cast<std::int64_t>(filter.reach());
    const std::int64_t period = std::ssize(samples_);
    const double whole = std::floor(sampling.first);
    piece_.resize(static_cast<std::size_t>(sampling.step * static_cast<double>(out.size())) +
                  2 * reach + 3);
    std::int64_t place = (static_cast<std::int64_t>(whole) - reach) % period + period;
    for (Complex& sample : piece_) {
        place -= place >= period ? period : 0;
        sample = samples_[place++];
    }
    heard_.resize(out.size());
    filter.sample(piece_, to_position(sampling.first - whole) + reach * one_sample,
                  to_position(sampling.step), heard_);

    const double frequency = frequency_ + sampling.offset;
    const double phase = Random(seed_, 1, Purpose::interference, receiver).uniform(0, 1) +
                         std::fmod(frequency * sampling.first, 1.0);
    rotate(heard_, to_angle(phase), to_angle(frequency * sampling.step), heard_);
    power *= kind_ == Interference::noise ? std::max(noise_width / band, 1.0) : 1;
    add_scaled(static_cast<float>(std::sqrt(power)), heard_, out);
}

} // namespace gr::coop::dsp
