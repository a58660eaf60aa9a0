// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/waveform.h"

#include <gnuradio/coop/dsp/sync/cfo.h>

namespace gr::coop::air {

dsp::Registry<const Waveform*>& Waveform::all()
{
    static auto* const registry = new dsp::Registry<const Waveform*>("waveform");
    return *registry;
}

void Waveform::lacks(const char* part) const
{
    throw std::invalid_argument("the waveform " + name + " has no " + part);
}

void Waveform::require_no_sizes(const Format& format)
{
    dsp::require(format.fft_size == 0 && format.cyclic_prefix == 0 && format.detail == 0,
                 "fft_size and cyclic_prefix must be 0 for a single carrier");
}

void Waveform::size_frames(int /*bits*/, Format& /*format*/) const { lacks("rate control"); }

std::unique_ptr<WaveformShaper> Waveform::make_shaper(Role /*role*/,
                                                      int /*samples_per_symbol*/) const
{
    lacks("sender in this block");
}

std::unique_ptr<WaveformReceiver> Waveform::make_receiver(Hearing /*hearing*/,
                                                          int /*samples_per_symbol*/) const
{
    lacks("receiver for these bursts");
}

std::unique_ptr<WaveformEstimator> Waveform::make_estimator() const
{
    lacks("estimator in this block");
}

std::array<double, 2> Waveform::correlation_lags(const Format& /*format*/) const
{
    lacks("lag correlations");
}

double Waveform::time_variance(const BurstInfo& /*info*/) const { lacks("groups"); }

double cfo_from(const PilotCorrelations& correlations, const Format& format, double expected)
{
    const auto [short_lag, long_lag] = format.waveform->correlation_lags(format);
    return dsp::mckeown_cfo(correlations.long_lag, long_lag,
                            dsp::mckeown_cfo(correlations.short_lag, short_lag, expected));
}

AnyShaper::AnyShaper(int samples_per_symbol)
    : samples_per_symbol_(static_cast<int>(checked_samples_per_symbol(samples_per_symbol)))
{
}

WaveformShaper& AnyShaper::of(const Format& format)
{
    if (!shaper_ || format.waveform != format_.waveform || format.role != format_.role) {
        shaper_ = format.waveform->make_shaper(format.role, samples_per_symbol_);
        format_ = format;
    }
    return *shaper_;
}

double AnyShaper::first_sample(double time) const
{
    return std::floor((time - padding_symbols) * samples_per_symbol_);
}

WaveformEstimator& AnyEstimator::of(const BurstInfo& info)
{
    if (const Named<Waveform> waveform = info.header.format.waveform;
        !estimator_ || waveform != waveform_) {
        estimator_ = waveform->make_estimator();
        waveform_ = waveform;
    }
    return *estimator_;
}

} // namespace gr::coop::air
