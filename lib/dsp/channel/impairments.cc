// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/channel/impairments.h>
#include <gnuradio/coop/dsp/checks.h>

#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::dsp {

void Impairments::check() const
{
    require_range("oscillator_ppm", oscillator_ppm, 0, 100);
    require_range("carrier_per_symbol_rate", carrier_per_symbol_rate, 0, 1e6);
    require_range("start_delay_symbols", start_delay_symbols, 0, 4000);
    require_range("level_range_db", level_range_db, 0, 120);
    require_range("dc_offset_db", dc_offset_db, -200, 20);
    require_range("iq_image_db", iq_image_db, -200, 0);
    require_range("phase_noise_degrees", phase_noise_degrees, 0, 30);
    require_range("converter_bits", converter_bits, 0, 16);
    require_range("evm_db", evm_db, -200, 0);
}

Carrier::Carrier(const Impairments& impairments, double samples_per_symbol, Random random)
    : random_(random),
      // A walk of N steps of variance q has the variance q N / 6 about its own mean.
      step_deviation_(static_cast<float>(impairments.phase_noise_degrees / 360 * 0x1p32 *
                                         std::sqrt(6 / (1843 * samples_per_symbol))))
{
}

void Carrier::apply(std::span<Complex> samples, double cycles_per_sample)
{
    const Angle step = to_angle(cycles_per_sample);
    // Each sample gets its own angle, so that no rounding depends on how the stream is cut.
    draws_.resize(samples.size());
    angles_.resize(samples.size());
    if (step_deviation_ > 0) {
        random_.gaussian(draws_, 2 * step_deviation_ * step_deviation_);
    }
    Angle phase = phase_;
    for (std::size_t n = 0; n < samples.size(); ++n) {
        angles_[n] = phase;
        phase += step + static_cast<Angle>(static_cast<std::int32_t>(draws_[n].real()));
    }
    phase_ = phase;
    rotate(samples, angles_, samples);
}

void distort(double evm_db, double band, Random& random, std::span<Complex> samples)
{
    if (evm_db <= -200) {
        return;
    }
    std::vector<Complex> errors(samples.size());
    random.gaussian(errors, static_cast<float>(from_db(evm_db) / band));
    for (std::size_t n = 0; n < samples.size(); ++n) {
        samples[n] += samples[n] * errors[n];
    }
}

FrontEnd::FrontEnd(const Impairments& impairments, std::uint64_t seed, std::uint32_t node)
    : noise_(seed, 0, Purpose::noise, node), converter_bits_(impairments.converter_bits)
{
    Random random(seed, 0, Purpose::front_end, node);
    const auto at_any_phase = [&random](double decibels) {
        return Complex(std::polar(std::sqrt(from_db(decibels)), random.uniform(0, two_pi)));
    };
    level_ = from_db(-15 - random.uniform(0, impairments.level_range_db));
    image_ = at_any_phase(impairments.iq_image_db);
    dc_offset_ = at_any_phase(impairments.dc_offset_db);
}

void FrontEnd::set_level_db(double level_db) { level_ = from_db(level_db); }

void FrontEnd::apply(std::span<Complex> samples, double signal_power, double noise_power)
{
    noise_.add_gaussian(samples, static_cast<float>(noise_power));
    const auto gain = static_cast<float>(std::sqrt(level_ / (signal_power + noise_power)));
    const Complex image = gain * image_;
    const Complex dc_offset = gain * static_cast<float>(std::sqrt(signal_power)) * dc_offset_;
    widely([=, bits = converter_bits_] {
        for (Complex& sample : samples) {
            sample = gain * sample + image * std::conj(sample) + dc_offset;
        }
        if (bits > 0) {
            // Adding and removing `big` rounds to the converter's step.
            const float big = std::ldexp(1.5F, 24 - bits);
            const float top = 1 - std::ldexp(1.0F, 1 - bits);
            for (float& value : as_writable_floats(samples)) {
                value = (std::min(std::max(value, -1.0F), top) + big) - big;
            }
        }
    });
}

} // namespace gr::coop::dsp
