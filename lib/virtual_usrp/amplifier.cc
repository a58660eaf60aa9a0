// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/amplifier.h"
#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::virtual_usrp {
namespace {

/// The data sheet's figure holds near the top of the gain's range. We assume that it worsens by
/// 18 dB from there down to a third of the range.
double lo_leakage_db(const Radio& radio, double gain)
{
    const double share = gain / radio.settings.product->transmit_gains.stop();
    return radio.settings.lo_leakage_db.value_or(
        -50 + 18 * std::clamp((0.8 - share) / (0.8 - 1.0 / 3), 0.0, 1.0));
}

void add_mixer_products(const Radio& radio, double gain, std::int64_t first,
                        std::span<dsp::Complex> samples)
{
    const Settings& settings = radio.settings;
    const double lo = -radio.sending.shift / radio.sending.rate; // in cycles a sample
    const auto amplitude = [](double decibels, double frequency) {
        return decibels > -200 && std::abs(frequency) < 0.5
                   ? static_cast<float>(std::sqrt(dsp::from_db(decibels)))
                   : 0.0F;
    };
    const float leakage = amplitude(lo_leakage_db(radio, gain), lo) *
                          static_cast<float>(std::sqrt(settings.signal_power));
    const float image = amplitude(settings.image_db, 2 * lo);
    if (leakage == 0 && image == 0) {
        return;
    }
    const dsp::Angle step = dsp::to_angle(lo);
    thread_local std::vector<dsp::Complex> tone;
    tone.resize(samples.size());
    dsp::widely([] { std::ranges::fill(tone, dsp::Complex(1)); });
    if (step != 0) {
        dsp::rotate(tone, static_cast<dsp::Angle>(first) * step, step, tone);
    }
    dsp::widely([=, tone = tone.data()] {
        for (std::size_t n = 0; n < samples.size(); ++n) {
            samples[n] += tone[n] * (leakage + image * tone[n] * std::conj(samples[n]));
        }
    });
}

/// Rapp's model of a solid-state amplifier, with smoothness 2. At the compression gain a sample at
/// full scale loses 1 dB.
void compress(double gain_above_compression, std::span<dsp::Complex> samples)
{
    const auto strength =
        static_cast<float>((dsp::from_db(2) - 1) * dsp::from_db(2 * gain_above_compression));
    if (strength < 1e-4F) {
        return;
    }
    dsp::widely([=] {
        for (dsp::Complex& sample : samples) {
            const float power = std::norm(sample);
            sample /= std::sqrt(std::sqrt(1 + strength * power * power));
        }
    });
}

} // namespace

void amplify(const Radio& radio, std::size_t channel, std::int64_t samples_since_switch_on,
             std::span<dsp::Complex> samples)
{
    const double gain = radio.sending.gains.at(channel);
    add_mixer_products(radio, gain, samples_since_switch_on, samples);
    compress(gain - radio.settings.compression_gain, samples);

    const double time_constant = radio.settings.switch_on * radio.sending.rate; // in samples
    auto age = static_cast<double>(samples_since_switch_on);
    for (auto sample = samples.begin(); sample != samples.end() && ++age < 12 * time_constant;) {
        *sample++ *= static_cast<float>(-std::expm1(-age / time_constant));
    }
}

} // namespace gr::coop::virtual_usrp
