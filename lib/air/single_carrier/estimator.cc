// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/estimator.h>
#include <gnuradio/coop/dsp/sync/cfo.h>

#include "dsp/loops.h"

#include <algorithm>
#include <cstring>

namespace gr::coop::air {
namespace {

dsp::Angle back_by(float radians)
{
    // In 2^-24 of a turn, which vector instructions can convert.
    const float bounded = std::abs(radians) < 500 ? radians : 0;
    return static_cast<dsp::Angle>(
               static_cast<std::int32_t>(bounded * static_cast<float>(-0x1p24 / dsp::two_pi)))
           << 8;
}

} // namespace

std::array<std::size_t, 2> lags_in_pilots(const Format& format)
{
    const std::size_t pilots = pilot_count(format);
    return {std::clamp<std::size_t>(pilots / 4, 1, 12), std::max<std::size_t>(pilots / 2, 1)};
}

dsp::Training BurstEstimator::load(std::span<const Complex> burst, const BurstInfo& info)
{
    dsp::require_range("the burst's cfo", info.cfo, -1, 1);
    layout_.set(info.header);
    known_.resize(layout_.known().size());
    layout_.gather_known(burst, known_);
    return layout_.known();
}

void BurstEstimator::periodogram(std::span<const Complex> burst, BurstInfo& info)
{
    const dsp::Training training = load(burst, info);
    info.cfo = fitter_.find_cfo(known_, training, info.cfo, 1.0 / training.times.back());
}

PilotCorrelations BurstEstimator::correlate(std::span<const Complex> burst, BurstInfo& info)
{
    load(burst, info);
    const auto [short_lag, long_lag] = lags_in_pilots(info.header.format);
    const float weight = 1 / std::max(info.noise_variance, 1e-7F);
    const PilotCorrelations correlations{correlate_pilots(short_lag) * weight,
                                         correlate_pilots(long_lag) * weight};
    info.cfo = cfo_from(correlations, info.header.format, info.cfo);
    return correlations;
}

/// Two pilots are the same one, but for a known factor, if the second antenna negates both or
/// neither.
Complex BurstEstimator::correlate_pilots(std::size_t lag)
{
    const auto sent = layout_.known().symbols;
    first_.clear();
    second_.clear();
    for (std::size_t k = prefix_symbols; k + lag < known_.size(); ++k) {
        if ((sent[0][k] == sent[1][k]) == (sent[0][k + lag] == sent[1][k + lag])) {
            first_.push_back(known_[k] * std::conj(sent[0][k]));
            second_.push_back(known_[k + lag] * std::conj(sent[0][k + lag]));
        }
    }
    return dsp::lag_correlation(first_, second_);
}

void BurstEstimator::estimate_channel(std::span<const Complex> burst, BurstInfo& info,
                                      std::span<Complex> data)
{
    const dsp::Training training = load(burst, info);
    dsp::require_size("the data symbols", data.size(), info.header.format.data_symbols());
    const dsp::Angle carrier = dsp::to_angle(-info.cfo);

    // Channel and phase are estimated in turn, each with the other removed.
    phases_.assign(training.size(), 0);
    steadied_.resize(training.size());
    angles_.resize(training.size());
    dsp::ChannelFit fit;
    for (int pass = 0; pass < 3; ++pass) {
        if (pass > 0) {
            track_phase(training, fit.channel);
        }
        for (std::size_t k = 0; k < training.size(); ++k) {
            angles_[k] = training.times[k] * carrier + back_by(phases_[k]);
        }
        dsp::rotate(known_, angles_, steadied_);
        fit = fitter_.fit(steadied_, training, 0);
    }
    const bool usable = dsp::power_gain(fit.channel) + fit.noise_variance < 1e20F;
    info.channel = usable ? fit.channel : dsp::ChannelRow{};
    info.noise_variance = usable ? std::max(fit.noise_variance, 1e-20F) : 1;

    const air::Format& format = info.header.format;
    const std::size_t extra = training_symbols(format);
    carried_.resize(extra > 0 ? extra + data.size() : 0);
    const auto carried = extra > 0 ? std::span(carried_) : data;
    angles_.resize(carried.size());
    layout_.for_each_run([&](std::size_t pilot, std::size_t first, std::size_t count) {
        const float change = phases_[std::min(pilot + 1, training.size() - 1)] - phases_[pilot];
        const dsp::Angle step = carrier + back_by(change / pilot_spacing);
        dsp::Angle angle = training.times[pilot] * carrier + back_by(phases_[pilot]);
        const auto fill = [&](std::size_t length) {
            std::memcpy(&carried[first], &burst[training.times[pilot] + 1],
                        length * sizeof(Complex));
            for (dsp::Angle& each : std::span(&angles_[first], length)) {
                each = angle += step;
            }
        };
        count == data_per_pilot ? fill(data_per_pilot)
                                : fill(count); // A fixed length is much faster.
    });
    dsp::rotate(carried, angles_, carried);

    dsp::ChannelRow& channel = info.channel;
    if (format.antennas == 1) {
        channel = {(channel[0] + channel[1]) / 2.0F};
    } else if (extra > 0) {
        dsp::copy(carried.subspan(extra), data.begin());
        for (int a = dsp::pilot_antennas; a < format.antennas && usable; ++a) {
            for (std::size_t n = 0; n < extra; ++n) {
                channel[a] +=
                    carried[n] * std::conj(training_symbol(a, n)) / static_cast<float>(extra);
            }
            channel[a] = std::norm(channel[a]) < 1e20F ? channel[a] : 0;
        }
    }
    for (Complex& gain : channel) {
        gain *= data_amplitude(format);
    }
}

void BurstEstimator::track_phase(const dsp::Training& training, const dsp::ChannelRow& channel)
{
    // A small phase error moves a symbol sideways, so the error along the symbol is all noise.
    const float floor = 1e-7F * dsp::power_gain(channel) + 1e-20F;
    float radial = 0;
    weights_.resize(training.size());
    for (std::size_t k = 0; k < training.size(); ++k) {
        const Complex expected =
            channel[0] * training.symbols[0][k] + channel[1] * training.symbols[1][k];
        const Complex error = (steadied_[k] - expected) * std::conj(expected);
        weights_[k] = std::norm(expected) + floor;
        phases_[k] += error.imag() / weights_[k];
        radial += error.real() * error.real() / weights_[k];
    }
    const float per_variance = 1 / std::max(radial / static_cast<float>(training.size()), floor);
    for (float& weight : weights_) {
        weight *= per_variance;
    }

    // The prefix's symbols are so close that each run of them may count as one.
    constexpr std::size_t runs = prefix_symbols / data_per_pilot;
    constexpr std::size_t first = prefix_symbols - runs;
    times_.assign(training.times.begin() + first, training.times.end());
    for (std::size_t run = runs; run-- > 0;) {
        float weight = 0;
        float moment = 0;
        for (std::size_t k = run * data_per_pilot; k < (run + 1) * data_per_pilot; ++k) {
            weight += weights_[k];
            moment += weights_[k] * phases_[k];
        }
        times_[run] = static_cast<std::uint32_t>(run * data_per_pilot + data_per_pilot / 2);
        weights_[first + run] = weight;
        phases_[first + run] = moment / (weight + 1e-30F);
    }
    tracker_.smooth(times_, std::span(weights_).subspan(first), std::span(phases_).subspan(first));
    for (std::size_t run = 0; run < runs; ++run) {
        std::fill_n(&phases_[run * data_per_pilot], data_per_pilot, float{phases_[first + run]});
    }
}

} // namespace gr::coop::air
