// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/reception.h>
#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/dsp/linear.h>

#include "air/waveform.h"

#include <algorithm>

namespace gr::coop::air {
namespace {

/// How many recent bursts count.
constexpr double memory = 200;

/// A radio's own filters and oscillator spread a burst by less than this share of its power.
constexpr float least_spread = 0.003F;

/// The power of the errors that senders make by arriving apart, at unit received power.
double misalignment_power(const BurstInfo& info)
{
    const auto power_of = [&](int s) {
        const Arrival& arrival = info.arrivals.at(s);
        return arrival.heard() && !arrival.probe ? std::norm(info.paths.at(s).gain) + 1e-9 : 0;
    };
    const Format& format = info.header.format;
    double total = 0;
    for (int s = 0; s < info.header.format.senders; ++s) {
        for (int other = 0; other < s && power_of(s) > 0; ++other) {
            const double apart = info.arrivals.at(s).late - info.arrivals.at(other).late;
            const auto power = format.waveform->misalignment_power(format, apart);
            if (power_of(other) > 0 && !power) {
                return 1;
            }
            total += power.value_or(0) * power_of(s) * power_of(other);
        }
    }
    return total;
}

Limit limit_of(const BurstInfo& info, const Reception& reception, const Dispersion& dispersion)
{
    // Clipping a share p of a nearly Gaussian signal's samples adds errors of about p / 10.
    if (reception.clipped / 10 > info.noise_variance / 2 || reception.clipped > 0.1) {
        return Limit::clipping;
    }
    if (misalignment_power(info) > info.noise_variance / 2) {
        return Limit::misalignment;
    }
    if (reception.leakage > 0.5) {
        return Limit::leakage;
    }
    // Taking it out leaves errors, which a fault of less than the noise's power would hide.
    if (reception.removed > std::max(info.noise_variance, 0.01F) * reception.level) {
        return Limit::interference;
    }
    const float noise =
        info.noise_variance / (1 - info.noise_variance + 1e-6F) - dispersion.followed;
    if (std::max(dispersion.echoes, dispersion.motion) > least_spread &&
        dispersion.echoes + dispersion.motion > noise / 2) {
        return dispersion.echoes > dispersion.motion ? Limit::multipath : Limit::motion;
    }
    return Limit::noise;
}

} // namespace

const char* mend_for(Limit limit, const Format& format)
{
    return limit == Limit::multipath ? format.waveform->against_multipath
           : limit == Limit::motion  ? format.waveform->against_motion
                                     : "";
}

Reception Reception::of(std::span<const Complex> samples, bool may_clip)
{
    const auto start = samples.first(std::min<std::size_t>(samples.size(), 256));
    Reception reception{dsp::inner_product(start, start).real() / static_cast<float>(start.size())};
    if (may_clip && !dsp::all_below(samples, full_scale)) {
        reception.clipped = static_cast<float>(std::ranges::count_if(samples, is_clipped)) /
                            static_cast<float>(samples.size());
    }
    return reception;
}

void ReceptionMonitor::add(const BurstInfo& info, const Reception& reception)
{
    bursts_ = std::min(bursts_ + 1, memory);
    const auto average = [this](double& mean, double value) { mean += (value - mean) / bursts_; };
    const float signal = dsp::power_gain(info.channel) + dsp::power_gain(info.paths);
    if (reception.dispersion) {
        last_ = *reception.dispersion;
        const double weight = reception.level * signal * signal;
        const auto fade = [weight](double& sum, double value) {
            sum = sum * (1 - 1 / memory) + weight * value;
        };
        fade(weight_, 1);
        fade(delay_variance_, last_.delay_variance);
        fade(doppler_squared_, last_.doppler_squared);
    }
    // Where motion makes much of the noise, only a burst that was measured for it shows the SNR.
    const float followed = std::min(last_.followed * signal, 0.9999F * info.noise_variance);
    if (reception.dispersion || followed == 0) {
        snr_bursts_ = std::min(snr_bursts_ + 1, memory);
        snr_ += ((signal + followed) / (info.noise_variance - followed) - snr_) / snr_bursts_;
    }
    average(level_, reception.level);
    // A burst that was not measured is taken to be like the last one that was.
    const Limit own = limit_of(info, reception, reception.dispersion.value_or(Dispersion{}));
    if (reception.dispersion) {
        spread_limit_ = own >= Limit::multipath ? own : Limit::noise;
    }
    const auto limit = static_cast<std::size_t>(own == Limit::noise ? spread_limit_ : own);
    for (std::size_t n = 0; n < shares_.size(); ++n) {
        average(shares_[n], n == limit ? 1 : 0);
    }
    if (info.header.format.radios() > 1) {
        follow_alignment(info);
    }
}

double ReceptionMonitor::delay_spread() const
{
    return delay_variance_ > 0 ? std::sqrt(delay_variance_ / weight_) : 0;
}

double ReceptionMonitor::doppler() const
{
    return doppler_squared_ > 0 ? std::sqrt(doppler_squared_ / weight_) : 0;
}

void ReceptionMonitor::follow_alignment(const BurstInfo& info)
{
    const Arrivals& arrivals = info.arrivals;
    const Arrival& leader = arrivals[0];
    double earliest = 0;
    double latest = 0;
    for (std::size_t s = 1; s < arrivals.size() && leader.heard(); ++s) {
        if (!arrivals[s].heard() || arrivals[s].probe) {
            continue;
        }
        DelayFilter& filter = lateness_[s];
        filter.add(arrivals[s].late - leader.late, arrivals[s].variance + leader.variance);
        if (const double late = *filter.value(); filter.known_within(
                std::max(info.header.format.waveform->timing_tolerance(info.header.format) / 2,
                         std::abs(late) / 20))) {
            earliest = std::min(earliest, late);
            latest = std::max(latest, late);
            misalignment_ = std::max(misalignment_.value_or(0), latest - earliest);
        }
    }
}

Limit ReceptionMonitor::limit() const
{
    const auto* const worst = std::max_element(shares_.begin() + 1, shares_.end());
    return *worst >= 0.25 ? static_cast<Limit>(worst - shares_.begin()) : Limit::noise;
}

} // namespace gr::coop::air
