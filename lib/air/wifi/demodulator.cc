// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/demodulator.h"

#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/tiling.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::coop::air::wifi {

std::array<Complex, 4> Demodulator::agreement(std::size_t symbol) const
{
    const Complex near =
        std::polar(1.0F, static_cast<float>(dsp::two_pi * 7 * delay_at(symbol) / fft_points));
    const Complex far = near * near * near;
    std::array turns{std::conj(far), std::conj(near), near, far};
    for (std::size_t n = 0; n < turns.size(); ++n) {
        turns[n] *= heard_[symbol][pilot_tones[n]] * std::conj(expected_[symbol][n]);
    }
    return turns;
}

/// By least squares, one symbol after another, since a long packet turns its pilots by several
/// cycles. It leaves a rough phase for each symbol.
void Demodulator::fit_skew(const Preamble& preamble)
{
    constexpr double usual_skew = 3e-5; // The standard allows each clock 20 or 25 ppm.
    // The errors of the pilots' gains stay through a packet, and so count for more than noise.
    const double noise = preamble.noise_variance + 4 * preamble.gain_errors;
    double information = 1 / (usual_skew * usual_skew);
    float phase = 0;
    float speed = 0;
    skew_ = 0;
    for (std::size_t symbol = 0; symbol < heard_.size(); ++symbol) {
        const auto pilots = agreement(symbol);
        const Complex sum = std::reduce(pilots.begin(), pilots.end());
        const Complex back = std::polar(1.0F, -phase - speed);
        const float error = std::arg(sum * back);
        const float gain = std::max(0.3F, 1 / static_cast<float>(symbol + 1));
        phases_[symbol] = phase += speed + gain * error;
        speed += 0.03F * error;

        double power = 1e-30;
        double centre = 0;
        for (std::size_t n = 0; n < pilots.size(); ++n) {
            power += std::norm(expected_[symbol][n]);
            centre += static_cast<double>(pilot_tones[n]) * std::norm(expected_[symbol][n]);
        }
        const double lever =
            dsp::two_pi * (first_ + period_ * static_cast<double>(symbol)) / fft_points;
        const double size = std::sqrt(double{std::norm(sum)}) + 1e-30;
        double slope = 0;
        for (std::size_t n = 0; n < pilots.size(); ++n) {
            const double arm = lever * (pilot_tones[n] - centre / power);
            information += 2 * arm * arm * std::norm(expected_[symbol][n]) / noise;
            slope += 2 * arm * (pilots[n] * std::conj(sum)).imag() / size / noise;
        }
        skew_ = std::clamp(skew_ - slope / information, -2e-4, 2e-4);
    }
}

/// A straight line for what is left of the carrier offset, and a random walk around that.
void Demodulator::fit_phases(const Preamble& preamble)
{
    const std::size_t count = heard_.size();
    errors_.resize(count);
    weights_.resize(count);
    times_.resize(count);
    // The training is a point at 0, and has measured the slope about as well as five symbols would.
    const double typical =
        8 * dsp::inner_product(preamble.gains[0].bins, preamble.gains[0].bins).real() / 52 /
        preamble.noise_variance;
    double total = typical + 1e-9;
    double moment = 0;
    double squares = 5 * total;
    double sum = 0;
    double product = 0;
    const auto time_of = [this](std::size_t symbol) {
        return first_ / period_ + static_cast<double>(symbol);
    };
    for (std::size_t symbol = 0; symbol < count; ++symbol) {
        const auto pilots = agreement(symbol);
        phases_[symbol] += std::arg(std::reduce(pilots.begin(), pilots.end()) *
                                    std::polar(1.0F, -phases_[symbol]));
        weights_[symbol] = 2 * dsp::inner_product(expected_[symbol], expected_[symbol]).real() /
                           preamble.noise_variance;
        times_[symbol] =
            static_cast<std::uint32_t>(160 * symbol); // so that it allows 3 degrees a symbol
        const double weight = weights_[symbol];
        total += weight;
        moment += weight * time_of(symbol);
        squares += weight * time_of(symbol) * time_of(symbol);
        sum += weight * phases_[symbol];
        product += weight * time_of(symbol) * phases_[symbol];
    }
    const double slope = (total * product - moment * sum) / (total * squares - moment * moment);
    for (std::size_t symbol = 0; symbol < count; ++symbol) {
        const auto line =
            static_cast<float>((sum - slope * moment) / total + slope * time_of(symbol));
        errors_[symbol] = std::exchange(phases_[symbol], line) - line;
    }
    tracker_.smooth(times_, weights_, errors_);
    std::ranges::transform(phases_, errors_, phases_.begin(), [](float line, float error) {
        return std::abs(line + error) < 1e6F ? line + error : 0;
    });
}

std::span<const Complex> Demodulator::demodulate(const SampleStore& store, const Preamble& preamble,
                                                 BurstInfo& info)
{
    const Packet& packet = preamble.packet;
    const std::size_t count = packet.symbols();
    const std::int64_t first = packet.data_start() + packet.period() - std::int64_t{fft_points};
    period_ = static_cast<double>(packet.period());
    first_ = packet.ht ? period_ + 40.0 * static_cast<double>(packet.streams() - 1)
                       : static_cast<double>(first - long_training_start - 32);
    heard_.resize(count);
    phases_.resize(count);
    expected_.assign(count, {});
    for (std::size_t symbol = 0; symbol < count; ++symbol) {
        heard_[symbol] =
            preamble.onset.tones(store, first + static_cast<std::int64_t>(symbol) * packet.period(),
                                 window_lead(packet));
        for (std::size_t s = 0; s < packet.streams(); ++s) {
            for (std::size_t n = 0; const float pilot : data_pilots(packet, s, symbol)) {
                expected_[symbol][n] += pilot * preamble.gains.at(s)[pilot_tones[n]];
                ++n;
            }
        }
    }
    fit_skew(preamble);
    fit_phases(preamble);

    const auto tones = data_tones(packet.ht);
    symbols_.resize(tones.size() * count);
    float errors = 52 * (preamble.noise_variance + preamble.gain_errors);
    for (std::size_t symbol = 0; symbol < count; ++symbol) {
        Tones& own = heard_[symbol];
        const dsp::Angle step = dsp::to_angle(delay_at(symbol) / fft_points);
        const dsp::Angle phase = dsp::to_angle(-phases_[symbol] / dsp::two_pi);
        const auto upper = std::span(own.bins).first(fft_points / 2);
        const auto lower = std::span(own.bins).last(fft_points / 2);
        dsp::rotate(upper, phase, step, upper);
        dsp::rotate(lower, phase - step * dsp::Angle{fft_points / 2}, step, lower);
        for (std::size_t n = 0; n < tones.size(); ++n) {
            symbols_[n * count + symbol] = own[tones[n]];
        }
        for (std::size_t n = 0; n < pilot_tones.size(); ++n) {
            errors += std::norm(own[pilot_tones[n]] - expected_[symbol][n]);
        }
    }

    // The pilots also show a sender's distortion. Wi-Fi's points are ours with the opposite sign.
    info.tiles.assign(
        tones.size(),
        {static_cast<std::uint32_t>(count), {}, errors / static_cast<float>(52 + 4 * count)});
    for (std::size_t n = 0; n < tones.size(); ++n) {
        info.tiles[n].channel = {-preamble.gains[0][tones[n]], -preamble.gains[1][tones[n]]};
    }
    const Powers powers = powers_of(info.tiles);
    info.level = std::clamp(powers.signal + powers.noise, 1e-30F, 1e30F);
    const float scale = 1 / std::sqrt(info.level);
    for (dsp::Tile& tile : info.tiles) {
        tile.channel = {scale * tile.channel[0], scale * tile.channel[1]};
        tile.noise_variance = std::clamp(tile.noise_variance / info.level, 1e-6F, 1.0F);
    }
    dsp::shift_and_scale(0, scale, symbols_);
    summarize_tiles(info);
    // The burst's own gain is not that of one tone.
    info.channel = {std::sqrt(powers.signal / info.level)};
    return symbols_;
}

} // namespace gr::coop::air::wifi
