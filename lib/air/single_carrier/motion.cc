// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/single_carrier/motion.h"

#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/tiling.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::coop::air::single_carrier {
namespace {

constexpr std::size_t most_runs = 48;
constexpr int furthest_echo = 4; ///< in symbols

/// A pulse that is e symbols off leaves about 3 e^2 of its power as an error.
constexpr float echo_per_square_symbol = 3;

float energy(std::span<const Complex> values) { return dsp::inner_product(values, values).real(); }

/// The fit of a burst's timing, or of its carrier, takes one of the real dimensions in which the
/// gains of an oscillator's antennas can change. So it leaves this share.
float share_left(const Format& format) { return format.sending_antennas() > 1 ? 0.75F : 0.5F; }

} // namespace

void GainSeries::cut(std::size_t prefixes)
{
    // A source's two antennas are orthogonal over each pair of pilots.
    const std::size_t pilots = known_times_.size() - prefixes;
    const std::size_t length = std::max(format_.role == Role::antennas ? 8 : 6 * ports_,
                                        2 * (pilots / (2 * most_runs) + 1));
    edges_ = {0, prefixes};
    while (edges_.back() + 2 * length <= known_times_.size()) {
        edges_.push_back(edges_.back() + length);
    }
    edges_.resize(pilots < length ? 1 : edges_.size());
    edges_.push_back(known_times_.size());
    for (std::size_t port = 0; port < ports_; ++port) {
        times_[port].assign(runs(), 0);
        weights_[port].assign(runs(), 0);
        for (std::size_t run = 0; run < runs(); ++run) {
            for (std::size_t k = edges_[run]; k < edges_[run + 1]; ++k) {
                weights_[port][run] += std::norm(columns_[port][k]);
                times_[port][run] +=
                    std::norm(columns_[port][k]) * static_cast<float>(known_times_[k]);
            }
            times_[port][run] /= weights_[port][run];
        }
    }
}

void GainSeries::load(std::span<const Complex> burst, const BurstInfo& info, double cfo)
{
    const Format& format = info.header.format;
    const bool source = format.role == Role::antennas;
    source ? source_.set(info.header) : group_.set(info.header);
    ports_ = source ? std::min(format.sending_antennas(), dsp::pilot_antennas) : group_.senders();
    known_times_ = source ? source_.known().times : group_.known_times();
    for (std::size_t port = 0; port < ports_; ++port) {
        const auto sent = source ? source_.known().symbols.at(port) : group_.sent(port);
        residual_.assign(sent.begin(), sent.end());
        if (source && ports_ == 1) { // A single antenna sends the known symbols of both.
            dsp::add_scaled(1, source_.known().symbols[1], residual_);
        }
        columns_[port].resize(sent.size());
        dsp::make_tone(known_times_, dsp::to_angle(source ? cfo : info.paths[port].offset),
                       columns_[port]);
        std::ranges::transform(columns_[port], residual_, columns_[port].begin(),
                               std::multiplies());
    }
    if (std::exchange(format_, format) != format) {
        cut(source ? prefix_symbols : group_.prefixes());
    }
    pick(burst, known_times_, residual_);
}

/// Fits each port in turn to what the others leave.
void GainSeries::sweep()
{
    for (std::size_t run = 0; run < runs(); ++run) {
        const std::size_t count = edges_[run + 1] - edges_[run];
        const auto rest = std::span(residual_).subspan(edges_[run], count);
        for (std::size_t port = 0; port < ports_; ++port) {
            const auto column = std::span(columns_[port]).subspan(edges_[run], count);
            const Complex step = dsp::inner_product(column, rest) / weights_[port][run];
            dsp::add_scaled(-step, column, rest);
            gains_[port][run] += step;
        }
    }
    noise_ = energy(residual_) / static_cast<float>(residual_.size() - ports_ * runs()) + 1e-20F;
}

void GainSeries::fit(std::span<const Complex> burst, const BurstInfo& info, double cfo)
{
    load(burst, info, cfo);
    const bool orthogonal = format_.role == Role::antennas || ports_ == 1;
    for (std::size_t port = 0; port < ports_; ++port) {
        gains_[port].assign(runs(), orthogonal ? 0 : info.paths[port].gain);
        if (!orthogonal) {
            dsp::add_scaled(-info.paths[port].gain, columns_[port], residual_);
        }
    }
    for (int pass = 0; pass < (orthogonal ? 1 : 3); ++pass) {
        sweep();
    }
}

Complex GainSeries::refit_without_dc()
{
    const Complex mean = dsp::sum(residual_) / static_cast<float>(residual_.size());
    dsp::shift_and_scale(mean, 1, residual_);
    sweep();
    return mean;
}

float GainSeries::power() const
{
    float total = 1e-20F;
    for (std::size_t port = 0; port < ports_; ++port) {
        total += energy(gains_[port]) / static_cast<float>(runs());
    }
    return total;
}

float GainSeries::motion() const
{
    float total = 0;
    for (std::size_t port = 0; port < ports_; ++port) {
        const auto& weights = weights_[port];
        const float weight = std::reduce(weights.begin(), weights.end());
        const Complex mean = std::inner_product(gains_[port].begin(), gains_[port].end(),
                                                weights.begin(), Complex{}) /
                             weight;
        float spread = -noise_ * static_cast<float>(runs() - 1);
        for (std::size_t run = 0; run < runs(); ++run) {
            spread += weights[run] * std::norm(gains_[port][run] - mean);
        }
        total += spread / weight;
    }
    return total;
}

float GainSeries::rate_squared(std::size_t lag) const
{
    float change = 0;
    float squares = 1e-20F;
    for (std::size_t port = 0; port < ports_; ++port) {
        for (std::size_t run = lag; run < runs(); ++run) {
            change += std::norm(gains_[port][run] - gains_[port][run - lag]) -
                      noise_ * (1 / weights_[port][run] + 1 / weights_[port][run - lag]);
            squares += std::pow(times_[port][run] - times_[port][run - lag], 2.0F);
        }
    }
    return change * static_cast<float>(ports_) / squares;
}

float GainSeries::echoes() const
{
    constexpr std::size_t count = prefix_symbols - 2 * furthest_echo;
    float total = 0;
    for (std::size_t port = 0; port < ports_; ++port) {
        const std::size_t start = format_.role == Role::antennas ? 0 : port * prefix_symbols;
        const auto rest = std::span(residual_).subspan(start + furthest_echo, count);
        const float noise = energy(rest) / count;
        for (std::size_t shift = 0; shift <= 2 * std::size_t{furthest_echo}; ++shift) {
            const auto column = std::span(columns_[port]).subspan(start + shift, count);
            if (const float sent = energy(column); shift != furthest_echo) {
                total += (std::norm(dsp::inner_product(column, rest)) / sent - noise) / sent;
            }
        }
    }
    return total;
}

bool follows_motion(const Format& format)
{
    // A packet of one frame is too short for it, and its receivers hold their gains.
    return format.role == Role::antennas
               ? format.sending_antennas() <= dsp::pilot_antennas
               : format.role == Role::together && format.senders <= 2 && format.frames > 1;
}

std::optional<Complex> GainTracker::follow(std::span<const Complex> burst, BurstInfo& info,
                                           float still_noise)
{
    const Format& format = info.header.format;
    const float still_power = dsp::power_gain(info.channel) + dsp::power_gain(info.paths);
    if (!follows_motion(format) || !(still_noise > harmless_noise(format) * still_power / 4)) {
        return std::nullopt;
    }
    series_.fit(burst, info, info.cfo);
    if (series_.runs() < 3) {
        return std::nullopt;
    }
    // Noise alone gives a difference of about this deviation.
    const auto freedom = static_cast<float>(series_.ports() * series_.runs());
    const auto weights = series_.weights(0);
    const float doubt =
        series_.noise() * std::sqrt(freedom) / std::reduce(weights.begin(), weights.end());
    if (!(still_noise - series_.noise() >
          std::max(3 * doubt, harmless_noise(format) * still_power / 8))) {
        return std::nullopt;
    }
    const Complex dc_offset = series_.refit_without_dc();
    const float power = series_.power();
    const float noise = series_.noise();
    const auto length = static_cast<float>(format.data_symbols()) * pilot_spacing / data_per_pilot;
    const float drift = std::max(series_.rate_squared(2) * length * length / 12, series_.motion());
    const std::size_t rows = rows_for(format, drift / power, noise / power,
                                      std::max<std::size_t>(format.data_symbols() / 24, 1));
    info.tiles.clear();
    cut_into_tiles(format, rows, info.tiles);
    times_.clear();
    for (float done = 0; const dsp::Tile& tile : info.tiles) {
        const float middle = done + static_cast<float>(tile.symbols) / 2;
        times_.push_back(static_cast<float>(format.senders * prefix_symbols) +
                         middle * pilot_spacing / data_per_pilot);
        done += static_cast<float>(tile.symbols);
    }

    // The antennas of a source have the same times, and so share a filter.
    const auto filter_of = [&](std::size_t port) -> auto& {
        return filters_.at(port % format.senders);
    };
    const float each = power / static_cast<float>(series_.ports());
    for (std::size_t port = 0; port < series_.ports(); ++port) {
        if (std::cmp_less(port, format.senders)) {
            filter_of(port).set_times(series_.times(port), series_.weights(port));
        }
        filter_of(port).weigh(series_.gains(port), each, noise);
    }
    float variance = noise + drift / static_cast<float>(rows * rows);
    gains_.resize(rows);
    for (std::size_t port = 0; port < series_.ports(); ++port) {
        if (std::cmp_less(port, format.senders)) {
            filter_of(port).choose();
        }
        variance += filter_of(port).smooth(series_.gains(port), each, noise, times_, gains_);
        const float scale = format.role == Role::antennas ? data_amplitude(format) : 1;
        for (std::size_t row = 0; row < rows; ++row) {
            info.tiles[row].channel[port] = scale * gains_[row];
        }
    }
    std::ranges::for_each(info.tiles, [=](dsp::Tile& tile) { tile.noise_variance = variance; });
    return dc_offset;
}

Dispersion DispersionProbe::measure(std::span<const Complex> burst, const BurstInfo& info,
                                    double cfo)
{
    const Format& format = info.header.format;
    series_.fit(burst, info, cfo);
    const float power = dsp::power_gain(info.channel) + dsp::power_gain(info.paths) + 1e-20F;
    const float left = share_left(format);
    Dispersion dispersion{.echoes = series_.echoes() / power};
    dispersion.delay_variance = dispersion.echoes / (echo_per_square_symbol * left);
    if (series_.runs() < 4) {
        return dispersion;
    }
    // With a Jakes spectrum, a gain's mean squared rate of change is 2 (pi doppler)^2.
    const float run = series_.times(0)[2] - series_.times(0)[1];
    // Runs further apart show slow motion better, but have nothing in common in fast motion.
    const float step = series_.rate_squared(1) * run * run / series_.power();
    const float rate = step > 0.1F
                           ? step / (run * run)
                           : series_.rate_squared(series_.runs() > 8 ? 3 : 2) / series_.power();
    // A single antenna's carrier is not fitted to each burst alone, and so takes nothing.
    dispersion.doppler_squared = rate / (2 * std::numbers::pi_v<float> * std::numbers::pi_v<float> *
                                         (format.sending_antennas() > 1 ? left : 1));
    const float between_runs = std::max(info.noise_variance - series_.noise(), 0.0F) / power;
    // If neighbouring runs are unlike, the pilots have lost the channel.
    dispersion.motion = (step > 0.8F ? 1e3F : rate * run * run / 12) * series_.power() / power;
    if (between_runs > info.noise_variance / power / 3) {
        (follows_motion(format) ? dispersion.followed : dispersion.motion) += between_runs;
    }
    return dispersion;
}

} // namespace gr::coop::air::single_carrier
