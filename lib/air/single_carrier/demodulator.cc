// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/demodulator.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>
#include <utility>

namespace gr::coop::air {
namespace {

/// The prefix alone tells the carrier offset better than the sighting did from this evidence up.
constexpr float strong_prefix = 60;

} // namespace

std::optional<Header> BurstDemodulator::read_header(std::span<const Complex> samples,
                                                    Sighting sighting, bool rough,
                                                    std::uint16_t network)
{
    sampler_.load(samples, sighting);
    sampler_.sample_known(prefix_symbols, prefix_symbols, known_);
    for (const double error : {0.0, 0.0012, -0.0012, 0.0024, -0.0024}) {
        const double cfo = sighting.cfo + error;
        const auto fit = fitter_.fit(std::span(known_).first(preamble_symbols), preamble(), cfo);
        std::array<Complex, header_symbols> symbols;
        for (std::size_t n = 0; n < header_symbols; ++n) {
            symbols[n] = known_[preamble_symbols + n] - fit.dc_offset;
        }
        dsp::rotate(symbols, dsp::to_angle(-cfo * preamble_symbols), dsp::to_angle(-cfo), symbols);
        dsp::alamouti_combine(symbols, fit.channel, symbols);
        if (const auto header = decode_header(symbols, {}, decoder_, network); header || !rough) {
            return header;
        }
    }
    return std::nullopt;
}

float BurstDemodulator::demodulate(std::span<const Complex> samples, Sighting& sighting,
                                   BurstInfo& info, std::span<Complex> symbols)
{
    layout_.set(info.header);
    dsp::require_size("the burst", symbols.size(), layout_.symbols());
    sampler_.load(samples, sighting);
    const dsp::Training known = layout_.known();

    double cfo = sighting.cfo;
    const float evidence = refine(known.first(prefix_symbols), 0.005, cfo).evidence;
    if (evidence < strong_prefix) {
        cfo = sighting.cfo;
        sampler_.forget_timing();
    }
    // In cycles over the known symbols: eight deviations of the prefix's estimate, within bounds.
    double doubt = evidence > 100 ? std::max(3 / std::sqrt(double{evidence}), 0.1) : 0.3;
    dsp::ChannelFit fit;
    for (std::size_t done = prefix_symbols, pilots = 160; done < known.size(); pilots *= 4) {
        const double reach = std::exchange(doubt, 0.3) / known.times[done - 1];
        done = std::min(known.size(), prefix_symbols + pilots);
        fit = refine(known.first(done), reach, cfo);
    }
    sighting = {sampler_.start(), cfo};

    const float power = dsp::power_gain(fit.channel) + fit.noise_variance;
    if (!(power > 1e-30F && fit.evidence > 0)) {
        return 0;
    }
    leakage_ = tone_share(fitter_.residual(), known.times, cfo);
    sampler_.sample_all(symbols);
    const float scale = 1 / std::sqrt(power);
    dsp::shift_and_scale(fit.dc_offset, scale, symbols);
    info.channel = {fit.channel[0] * scale, fit.channel[1] * scale};
    info.noise_variance = fit.noise_variance / power;
    info.level = power;
    return fit.evidence;
}

float BurstDemodulator::measure_prefix(std::span<const Complex> samples, Sighting& sighting,
                                       BurstInfo& info, std::size_t symbols)
{
    static const Layout any;
    const auto sent = prefix_of(info.header);
    sampler_.load(samples, sighting);
    const auto clear = dsp::Training{any.known().times, {sent[0], sent[1]}}.first(symbols);
    const dsp::ChannelFit fit = refine(clear, 0.005, sighting.cfo);
    leakage_ = tone_share(fitter_.residual(), clear.times, sighting.cfo);
    sighting.start = sampler_.start();
    const float power = dsp::power_gain(fit.channel) + fit.noise_variance;
    info.channel = {fit.channel[0] / std::sqrt(power), fit.channel[1] / std::sqrt(power)};
    info.noise_variance = fit.noise_variance / power;
    info.level = power;
    return power > 1e-30F ? fit.evidence : 0;
}

float BurstDemodulator::tone_share(std::span<const Complex> residual,
                                   std::span<const std::uint32_t> times, double frequency)
{
    tone_.resize(times.size());
    dsp::make_tone(times, dsp::to_angle(frequency), tone_);
    // The fit has taken what it could of the tone for DC.
    dsp::shift_and_scale(dsp::sum(tone_) / static_cast<float>(tone_.size()), 1, tone_);
    const float energy = dsp::inner_product(tone_, tone_).real() + 1e-2F;
    return std::norm(dsp::inner_product(tone_, residual)) /
           (energy * dsp::inner_product(residual, residual).real() + 1e-37F);
}

dsp::ChannelFit BurstDemodulator::refine(const dsp::Training& training, double reach, double& cfo)
{
    const std::size_t prefix = std::min(prefix_symbols, training.size());
    sampler_.sample_known(prefix, training.size(), known_);
    cfo = fitter_.find_cfo(known_, training, std::clamp(cfo, -0.5, 0.5), reach);
    for (int pass = 1;; ++pass) {
        const dsp::ChannelFit fit = fitter_.fit(known_, training, cfo);
        if (!(fit.evidence > 0) ||
            sampler_.correct_timing(prefix, training.times, fitter_.residual(),
                                    fit.noise_variance) < 0.01 ||
            pass == 4) {
            return fit;
        }
        sampler_.sample_known(prefix, training.size(), known_);
    }
}

} // namespace gr::coop::air
