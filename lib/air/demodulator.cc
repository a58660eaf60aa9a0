// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/demodulator.h>
#include <gnuradio/coop/dsp/stbc/alamouti.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>

namespace gr::coop::air {
namespace {

constexpr double max_delay = 1.5;
constexpr double max_drift = 200e-6;

// Priors, which matter when a burst is weak.
constexpr double delay_deviation = 0.15;
constexpr double drift_deviation = 20e-6;

/// The prefix alone tells the carrier offset better than the sighting did from this evidence up.
constexpr float strong_prefix = 60;

dsp::PolyphaseFilter receive_filter(std::size_t samples_per_symbol, double (*pulse)(double))
{
    const auto rate = static_cast<double>(samples_per_symbol);
    return {[=](double time) { return pulse(time / rate) / rate; },
            pulse_reach * samples_per_symbol};
}

double pulse(double time) { return dsp::root_raised_cosine(time, roll_off); }

double pulse_slope(double time) { return (pulse(time + 0.005) - pulse(time - 0.005)) / 0.01; }

} // namespace

BurstDemodulator::BurstDemodulator(int samples_per_symbol)
    : samples_per_symbol_(samples_per_symbol),
      matched_(receive_filter(checked_samples_per_symbol(samples_per_symbol), pulse)),
      slope_(receive_filter(samples_per_symbol, pulse_slope))
{
}

std::size_t BurstDemodulator::samples_before() const
{
    return static_cast<std::size_t>((pulse_reach + max_delay + 1) * samples_per_symbol_);
}

std::size_t BurstDemodulator::samples_from_start(std::size_t symbols) const
{
    const double longest = static_cast<double>(symbols) * (1 + max_drift) * samples_per_symbol_;
    return static_cast<std::size_t>(longest) + samples_before() + 1;
}

void BurstDemodulator::load(std::span<const Complex> samples, Sighting sighting)
{
    sighted_ = sighting;
    delay_ = 0;
    drift_ = 0;
    centred_.resize(samples.size());
    dsp::rotate(samples, 0, dsp::to_angle(-sighting.cfo / samples_per_symbol_), centred_);
}

/// Symbols first, first + spacing, ..., with the offset put back that load() took out.
void BurstDemodulator::sample(const dsp::PolyphaseFilter& filter, std::size_t first,
                              std::size_t spacing, std::span<Complex> out) const
{
    const double period = (1 + drift_) * samples_per_symbol_;
    const double start =
        sighted_.start + delay_ * samples_per_symbol_ + static_cast<double>(first) * period;
    const double step = static_cast<double>(spacing) * period;
    filter.sample(centred_, dsp::to_position(start), dsp::to_position(step), out);
    const double frequency = sighted_.cfo / samples_per_symbol_;
    dsp::rotate(out, dsp::to_angle(frequency * start), dsp::to_angle(frequency * step), out);
}

void BurstDemodulator::sample_known(const dsp::PolyphaseFilter& filter, std::size_t count,
                                    std::vector<Complex>& out) const
{
    out.resize(count);
    sample(filter, 0, 1, std::span(out).first(prefix_symbols));
    sample(filter, prefix_symbols, pilot_spacing, std::span(out).subspan(prefix_symbols));
}

std::optional<Header> BurstDemodulator::read_header(std::span<const Complex> samples,
                                                    Sighting sighting, bool rough)
{
    load(samples, sighting);
    sample_known(matched_, prefix_symbols, known_);
    for (const double error : {0.0, 0.0012, -0.0012, 0.0024, -0.0024}) {
        const double cfo = sighting.cfo + error;
        const auto fit = fitter_.fit(std::span(known_).first(preamble_symbols), preamble(), cfo);
        std::array<Complex, header_symbols> symbols;
        for (std::size_t n = 0; n < header_symbols; ++n) {
            symbols[n] = known_[preamble_symbols + n] - fit.dc_offset;
        }
        dsp::rotate(symbols, dsp::to_angle(-cfo * preamble_symbols), dsp::to_angle(-cfo), symbols);
        dsp::alamouti_combine(symbols, fit.channel, symbols);
        if (const auto header = decode_header(symbols, decoder_); header || !rough) {
            return header;
        }
    }
    return std::nullopt;
}

dsp::ChannelFit BurstDemodulator::demodulate(std::span<const Complex> samples, const Layout& layout,
                                             Sighting& sighting, std::span<Complex> symbols)
{
    dsp::require_size("the burst", symbols.size(), layout.symbols());
    load(samples, sighting);
    const dsp::Training known = layout.known();

    double cfo = sighting.cfo;
    if (refine(known.first(prefix_symbols), 0.005, cfo).evidence < strong_prefix) {
        cfo = sighting.cfo;
        delay_ = 0;
        drift_ = 0;
    }
    dsp::ChannelFit fit;
    for (std::size_t done = prefix_symbols, pilots = 160; done < known.size(); pilots *= 4) {
        const double reach = 0.3 / known.times[done - 1];
        done = std::min(known.size(), prefix_symbols + pilots);
        fit = refine(known.first(done), reach, cfo);
    }
    sighting = {sighting.start + delay_ * samples_per_symbol_, cfo};

    const float power = dsp::power_gain(fit.channel) + fit.noise_variance;
    if (!(power > 1e-30F && fit.evidence > 0)) {
        return {};
    }
    sample(matched_, 0, 1, symbols);
    const float scale = 1 / std::sqrt(power);
    for (Complex& symbol : symbols) {
        symbol = (symbol - fit.dc_offset) * scale;
    }
    return {{fit.channel[0] * scale, fit.channel[1] * scale},
            {},
            fit.noise_variance / power,
            fit.evidence};
}

dsp::ChannelFit BurstDemodulator::refine(const dsp::Training& training, double reach, double& cfo)
{
    sample_known(matched_, training.size(), known_);
    cfo = fitter_.find_cfo(known_, training, std::clamp(cfo, -0.5, 0.5), reach);
    for (int pass = 1;; ++pass) {
        const dsp::ChannelFit fit = fitter_.fit(known_, training, cfo);
        if (!(fit.evidence > 0) || correct_timing(training, fit.noise_variance) < 0.01 ||
            pass == 4) {
            return fit;
        }
        sample_known(matched_, training.size(), known_);
    }
}

/// One Gauss-Newton step on delay and drift. Returns the most that a symbol moved.
double BurstDemodulator::correct_timing(const dsp::Training& training, float noise_variance)
{
    sample_known(slope_, training.size(), slopes_);
    const auto residual = fitter_.residual();
    double weight = noise_variance / (2 * delay_deviation * delay_deviation);
    double weight_tt = noise_variance / (2 * drift_deviation * drift_deviation);
    double weight_t = 0;
    double pull = -weight * delay_;
    double pull_t = -weight_tt * drift_;
    for (std::size_t k = 0; k < training.size(); ++k) {
        const double time = training.times[k];
        const double energy = std::norm(slopes_[k]);
        const double error = -(residual[k] * std::conj(slopes_[k])).real();
        weight += energy;
        weight_t += energy * time;
        weight_tt += energy * time * time;
        pull += error;
        pull_t += error * time;
    }
    const double determinant = weight * weight_tt - weight_t * weight_t;
    const double delay_step = (weight_tt * pull - weight_t * pull_t) / determinant;
    const double drift_step = (weight * pull_t - weight_t * pull) / determinant;
    if (!std::isfinite(delay_step + drift_step)) {
        return 0;
    }
    delay_ = std::clamp(delay_ + delay_step, -max_delay, max_delay);
    drift_ = std::clamp(drift_ + drift_step, -max_drift, max_drift);
    return std::max(std::abs(delay_step),
                    std::abs(delay_step + drift_step * training.times.back()));
}

} // namespace gr::coop::air
