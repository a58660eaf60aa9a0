// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/pulse.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/schemes/scene.h>

#include "air/tiling.h"

#include <algorithm>
#include <utility>

namespace gr::coop {
namespace {

using dsp::Complex;

constexpr double samples_per_symbol = 2;

/// A single carrier's moving gains hold for so many symbols.
constexpr std::size_t moving_step = 14;

/// The pulse after its matched filter, at a time in symbols.
double raised_cosine(double time)
{
    const auto sinc = [](double x) {
        return std::abs(x) < 1e-9 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
    };
    const double scaled = air::roll_off * time;
    return sinc(time) * std::numbers::pi / 4 * (sinc(scaled + 0.5) + sinc(scaled - 0.5));
}

} // namespace

float PathGains::amplitude(std::size_t receiver, std::size_t sender) const
{
    if (db.empty()) {
        return 1;
    }
    dsp::require(receiver < db.size() && !db[receiver].empty(), "gains_db lacks a receiver");
    const double gain_db = db[receiver][std::min(sender, db[receiver].size() - 1)];
    dsp::require_range("gains_db", gain_db, -200, 60);
    return static_cast<float>(std::sqrt(dsp::from_db(gain_db)));
}

bool Scene::has_subcarriers() const { return air::column_count(format) > 1; }

SymbolChannel::SymbolChannel(const Scene& scene, std::size_t symbols, std::size_t block)
    : scene_(scene), on_subcarriers_(scene.has_subcarriers()),
      model_(scene.propagation, scene.sample_rate), symbols_(symbols), block_(block),
      step_(on_subcarriers_  ? 1
            : model_.moves() ? moving_step
                             : symbols)
{
    if (on_subcarriers_) {
        scene.format.check();
        const double band = scene.format.waveform->band(scene.format, 2);
        std::vector<double> frequencies(symbols / block);
        for (double place = 0.5; double& frequency : frequencies) {
            frequency = band * (place++ / static_cast<double>(frequencies.size()) - 0.5);
        }
        model_.set_frequencies(frequencies);
    } else if (const auto delays = model_.delays(); delays.size() > 1) {
        const auto [earliest, latest] = std::ranges::minmax(delays);
        reach_ = std::min(5 + static_cast<std::size_t>((latest - earliest) / samples_per_symbol),
                          (symbols - 1) / 2);
    }
}

float SymbolChannel::path_power(dsp::PathKey key) const
{
    return std::norm(scene_.gains.amplitude(key.receiver, key.antenna));
}

double SymbolChannel::mean_delay(dsp::PathKey key, double time)
{
    double power = 1e-30;
    double moment = 0;
    for (key.antenna = 0; key.antenna < gains_.size(); ++key.antenna) {
        for (auto delay = model_.delays().begin(); const Complex gain : model_.gains(key, time)) {
            power += std::norm(gain);
            moment += std::norm(gain) * *delay++;
        }
    }
    return moment / power;
}

void SymbolChannel::draw(std::uint64_t seed, std::uint64_t frame, std::uint32_t receiver,
                         std::size_t antennas, float amplitude)
{
    const double length =
        on_subcarriers_
            ? static_cast<double>(block_) * (scene_.format.fft_size + scene_.format.cyclic_prefix)
            : static_cast<double>(symbols_) * samples_per_symbol;
    const double time =
        static_cast<double>((frame - dsp::block_of(scene_.fading, frame)) % (1ULL << 40)) * length;
    const dsp::PathKey key{seed, dsp::block_of(scene_.fading, frame), receiver};
    gains_.resize(antennas);
    unwanted_ = 0;
    on_subcarriers_ ? draw_subcarriers(key, time) : draw_pulses(key, time);
    unwanted_ *= amplitude * amplitude;
    for (std::size_t antenna = 0; antenna < antennas; ++antenna) {
        const float own = amplitude * scene_.gains.amplitude(receiver, antenna);
        std::ranges::for_each(gains_[antenna], [own](Complex& gain) { gain *= own; });
    }
}

void SymbolChannel::draw_subcarriers(dsp::PathKey key, double time)
{
    const double size = scene_.format.fft_size;
    const double prefix = scene_.format.cyclic_prefix;
    const double first =
        std::max(std::ranges::min(model_.delays()), mean_delay(key, time) - prefix / 2);
    const double cycles = scene_.propagation.doppler_hz / scene_.sample_rate * size;
    const double moved = std::min(std::pow(std::numbers::pi * cycles, 2) / 6, 1.0);
    for (key.antenna = 0; key.antenna < gains_.size(); ++key.antenna) {
        const float power = path_power(key);
        for (auto delay = model_.delays().begin(); const Complex gain : model_.gains(key, time)) {
            const double late = *delay++ - first;
            const double outside = std::min(std::max({late - prefix, -late, 0.0}) / size, 1.0);
            unwanted_ +=
                power * std::norm(gain) * static_cast<float>(outside * (2 - outside) + moved);
        }
        auto& gains = gains_[key.antenna];
        gains.resize(symbols_);
        for (std::size_t period = 0; period < block_; ++period) {
            const double now = time + static_cast<double>(period) * (size + prefix);
            for (std::size_t n = period; const Complex gain : model_.response(key, now)) {
                gains[std::exchange(n, n + block_)] = gain;
            }
        }
    }
}

void SymbolChannel::draw_pulses(dsp::PathKey key, double time)
{
    const std::size_t echoes = 2 * reach_ + 1;
    const std::size_t steps = (symbols_ + step_ - 1) / step_;
    pulses_.assign(reach_ == 0 ? 1 : 0, 1);
    if (reach_ > 0) {
        const double sampled = mean_delay(key, time);
        for (const double delay : model_.delays()) {
            for (std::size_t n = 0; n < echoes; ++n) {
                const double lag = static_cast<double>(n) - static_cast<double>(reach_);
                pulses_.push_back(static_cast<float>(
                    raised_cosine(lag - (delay - sampled) / samples_per_symbol)));
            }
        }
    }
    for (key.antenna = 0; key.antenna < gains_.size(); ++key.antenna) {
        auto& gains = gains_[key.antenna];
        const float power = path_power(key);
        gains.assign(steps * echoes, {});
        for (std::size_t step = 0; step < steps; ++step) {
            const auto own = std::span(gains).subspan(step * echoes, echoes);
            const double now = time + static_cast<double>(step * step_) * samples_per_symbol;
            for (auto pulse = pulses_.begin(); const Complex gain : model_.gains(key, now)) {
                std::ranges::for_each(own, [&](Complex& echo) { echo += gain * *pulse++; });
            }
            for (std::size_t n = 0; n < echoes; ++n) {
                unwanted_ +=
                    n == reach_ ? 0 : power * std::norm(own[n]) / static_cast<float>(steps);
            }
        }
    }
}

void SymbolChannel::tiles(float noise_variance, std::vector<dsp::Tile>& tiles) const
{
    tiles.clear();
    for (std::size_t first = 0, n = reach_; first < symbols_; first += step_, n += 2 * reach_ + 1) {
        dsp::Tile& tile = tiles.emplace_back();
        tile.symbols = static_cast<std::uint32_t>(std::min(step_, symbols_ - first));
        tile.noise_variance = noise_variance + unwanted_;
        for (std::size_t a = 0; a < gains_.size(); ++a) {
            tile.channel.at(a) = gains_[a][n];
        }
    }
}

void SymbolChannel::pass(std::size_t antenna, std::span<const Complex> sent,
                         std::span<Complex> received) const
{
    const std::size_t size = sent.size();
    dsp::require(size <= symbols_ && size == received.size(), "the frame has another length");
    const auto& gains = gains_.at(antenna);
    if (step_ == 1) {
        for (std::size_t n = 0; n < size; ++n) {
            received[n] += gains[n] * sent[n];
        }
        return;
    }
    // The frame's other end stands in for the frames beside it.
    for (std::size_t first = 0, n = 0; first < size; first += step_) {
        const auto out = received.subspan(first, std::min(step_, size - first));
        for (std::size_t echo = 0; echo <= 2 * reach_; ++echo, ++n) {
            const std::size_t from = (first + reach_ * size + reach_ - echo) % size;
            const std::size_t count = std::min(out.size(), size - from);
            dsp::add_scaled(gains[n], sent.subspan(from, count), out.first(count));
            dsp::add_scaled(gains[n], sent.first(out.size() - count), out.subspan(count));
        }
    }
}

} // namespace gr::coop
