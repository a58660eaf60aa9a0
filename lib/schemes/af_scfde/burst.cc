// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/preamble_search.h>
#include <gnuradio/coop/air/shaper.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/af_scfde/burst.h>

#include <algorithm>

namespace gr::coop::af_scfde {
namespace {

using Period = std::array<Complex, prefix_period>;

/// Where two whole periods of each part are read, clear of echoes.
constexpr std::array<std::size_t, 2> readings{160, 544};
/// The symbols of a burst that a relay sends on.
constexpr std::size_t forwarded_from = frame_start - 48;
constexpr std::size_t forwarded_to = burst_length + 96;

/// 48 of the bins have a pilot, and the header's have 0.
const Period& pilots()
{
    static const Period table = [] {
        std::array<Bit, 2 * prefix_period> bits{};
        dsp::scramble(bits, 1024);
        Period bins;
        dsp::map_symbols(dsp::Modulation::qpsk, bits, bins);
        for (std::size_t k = 0; k < prefix_period; ++k) {
            bins[k] = k % 8 == 0 || k % 8 == 3 || k % 8 == 5 ? bins[k] : 0;
        }
        return bins;
    }();
    return table;
}

} // namespace

air::Format format_of(dsp::Modulation modulation)
{
    const auto bits = static_cast<int>(dsp::bits_per_symbol(modulation));
    return {modulation, bits, static_cast<int>(data_symbols) / bits, air::Structure::listen};
}

bool centre(std::span<const Complex> samples, double offset, std::vector<Complex>& out)
{
    const auto count = static_cast<float>(samples.size());
    const Complex mean = dsp::sum(samples) / count;
    const float power = dsp::inner_product(samples, samples).real() / count - std::norm(mean);
    const bool heard = power > 1e-30F && power < 1e30F;
    const float scale = heard ? 1 / std::sqrt(power) : 0;
    out.assign(samples.size(), -scale * mean);
    dsp::add_scaled(scale, samples, out);
    dsp::rotate(out, 0, dsp::to_angle(-offset), out);
    return heard;
}

std::optional<PrefixReading> read_prefix(std::span<const Complex> symbols,
                                         dsp::ViterbiDecoder& decoder)
{
    dsp::require_size("the prefix", symbols.size(), prefix_length);
    dsp::Fft& fft = dsp::Fft::at_least(prefix_period);
    std::array<Period, 2> spectra;
    std::array<float, 2>
        energies{}; // of the first part's two periods: their sum, and their difference
    for (std::size_t part = 0; part < 2; ++part) {
        Period folded;
        for (std::size_t n = 0; n < prefix_period; ++n) {
            const Complex early = symbols[readings[part] + n];
            const Complex late = symbols[readings[part] + prefix_period + n];
            folded[n] = early + late;
            energies[0] += part == 0 ? std::norm(early + late) : 0;
            energies[1] += part == 0 ? std::norm(early - late) : 0;
        }
        std::ranges::copy(fft.forward(folded), spectra[part].begin());
    }
    std::array<Complex, 3 * prefix_period> ratios;
    for (std::size_t k = 0; k < ratios.size(); ++k) {
        ratios[k] = spectra[1][k % prefix_period] * std::conj(spectra[0][k % prefix_period]) /
                    (energies[0] + 1e-30F);
    }

    // The whole cycles move the bins.
    int cycles = 0;
    Complex best;
    for (int reach = air::max_cfo * prefix_period + 1, shift = -reach; shift <= reach; ++shift) {
        const Complex fit = dsp::inner_product(
            pilots(), std::span(ratios).subspan(prefix_period + shift, prefix_period));
        if (std::norm(fit) > std::norm(best)) {
            best = fit;
            cycles = shift;
        }
    }
    std::array<Complex, air::header_symbols> soft;
    for (std::size_t k = 0, n = 0; k < prefix_period; ++k) {
        if (pilots()[k] == Complex{}) {
            soft[n++] = ratios[prefix_period + cycles + k] * std::conj(best);
        }
    }
    const auto header = air::decode_header(soft, decoder);
    if (!header) {
        return std::nullopt;
    }
    return PrefixReading{*header,
                         static_cast<double>(cycles) / prefix_period +
                             std::arg(best) / (dsp::two_pi * (readings[1] - readings[0])),
                         std::clamp((energies[0] / (energies[1] + 1e-30F) - 1) / 2, 1e-3F, 1e7F)};
}

Transmitter::Transmitter(int samples_per_symbol)
    : samples_per_symbol_(air::checked_samples_per_symbol(samples_per_symbol)),
      pulse_(air::transmit_filter())
{
}

std::size_t Transmitter::samples() const
{
    return (burst_length + 2 * air::padding_symbols) * samples_per_symbol_;
}

std::size_t Transmitter::forwarded_samples() const
{
    return (air::padding_symbols + forwarded_to) * samples_per_symbol_;
}

void Transmitter::shape(const air::Header& header, std::size_t shift, std::span<const Complex> half,
                        std::span<Complex> out)
{
    static const std::vector<Complex> known = zadoff_chu(prefix_period, 29);
    dsp::Fft& fft = dsp::Fft::at_least(prefix_period);
    const auto words = air::encode_header(header);
    const auto spectrum = fft.forward(known);
    Period bins;
    for (std::size_t k = 0, n = 0; k < prefix_period; ++k) {
        bins[k] = spectrum[k] * (pilots()[k] == Complex{} ? words[n++] : pilots()[k]) /
                  float{prefix_period};
    }
    const auto second = fft.inverse(bins);

    constexpr std::size_t lead = air::padding_symbols + air::pulse_reach;
    const auto amplitude = static_cast<float>(std::sqrt(air::transmit_power));
    symbols_.assign(frame_start + half.size() + 2 * lead, {});
    for (std::size_t n = 0; n < prefix_length; ++n) {
        symbols_[lead + n] =
            amplitude * (n < second_part ? known : second)[(n + shift) % prefix_period];
    }
    dsp::add_scaled(amplitude, half, std::span(symbols_).subspan(lead + frame_start, half.size()));
    pulse_.sample(symbols_, dsp::to_position(air::pulse_reach),
                  dsp::to_position(1.0 / static_cast<double>(samples_per_symbol_)), out);
}

void Transmitter::send(const air::Header& header, std::span<const Complex> half,
                       std::span<Complex> out)
{
    dsp::require_size("a frame's half", half.size(), frame_length);
    dsp::require_size("the burst's samples", out.size(), samples());
    // The relay sends the same prefix. Half a period apart, the two cannot cancel in every bin.
    shape(header, header.format.structure == air::Structure::cooperate ? prefix_period / 2 : 0,
          half, out);
}

void Transmitter::forward(const air::BurstInfo& heard, std::span<const Complex> kept,
                          std::span<Complex> out)
{
    dsp::require_size("the kept samples", kept.size(), kept_length * samples_per_symbol_);
    dsp::require_size("the burst's samples", out.size(), forwarded_samples());
    dsp::require_range("the burst's offset", heard.cfo, -1, 1);
    air::Header header = heard.header;
    header.format.structure = air::Structure::cooperate;
    // What it stored is turning at the source's offset, and so must its prefix be.
    const auto prefix = out.first((air::padding_symbols + forwarded_from) * samples_per_symbol_);
    shape(header, 0, {}, prefix);
    dsp::rotate(prefix, 0, dsp::to_angle(heard.cfo / static_cast<double>(samples_per_symbol_)),
                prefix);

    const auto rest = out.subspan(prefix.size());
    const auto stored = kept.subspan(forwarded_from * samples_per_symbol_, rest.size());
    std::ranges::fill(rest, Complex{});
    if (centre(stored, 0, symbols_)) {
        dsp::add_scaled(static_cast<float>(std::sqrt(air::transmit_power)), symbols_, rest);
    }
}

} // namespace gr::coop::af_scfde
