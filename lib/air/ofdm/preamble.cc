// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ofdm/preamble.h"

#include <gnuradio/coop/air/cyclic_prefix/prefix.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>

#include "air/dispersion.h"
#include "air/ofdm/layout.h"

#include <algorithm>
#include <numeric>

namespace gr::coop::air::ofdm {
namespace {

constexpr std::size_t period = 128;
constexpr std::size_t part = preamble_samples / 2;
constexpr std::size_t guard = part - 2 * period;
constexpr std::size_t tones = long_header_symbols;
constexpr std::int64_t stride = 16;

/// Whole cycles of carrier offset in a period that it tries, either way.
constexpr int most_cycles = 4;

using Tones = std::array<Complex, tones>;

/// The tones lie either side of an empty bin.
std::size_t bin_of(std::size_t tone, int cycles = 0)
{
    return (tone + (tone < tones / 2 ? 0 : 1) - tones / 2 + cycles) % period;
}

/// Neighbouring tones fade together, so the header's neighbouring symbols are far apart.
std::size_t tone_of(std::size_t symbol) { return symbol * 37 % tones; }

const Tones& known_tones()
{
    static const Tones table = [] {
        Tones values;
        dsp::map_symbols(dsp::Modulation::qpsk, dsp::pseudo_noise().subspan(7000, 2 * tones),
                         values);
        return values;
    }();
    return table;
}

Tones second_tones(const Header& header)
{
    Tones values = known_tones();
    Tones symbols;
    encode_header(header, symbols);
    for (std::size_t n = 0; const Complex symbol : symbols) {
        values[tone_of(n++)] *= symbol;
    }
    return values;
}

/// The first two antennas of a source take the tones in turn.
std::size_t sharers(const Format& format)
{
    return std::min<std::size_t>(format.sending_antennas(), 2);
}

Tones response_in(std::span<const Complex> spectrum, int cycles, const Tones& sent)
{
    Tones response;
    for (std::size_t n = 0; n < tones; ++n) {
        response[n] = spectrum[bin_of(n, cycles)] * std::conj(sent[n]);
    }
    return response;
}

/// The correlation of each tone with the one `lag` above it, within each half of the band.
Complex turn_across(const Tones& response, std::size_t lag)
{
    Complex turn;
    for (const auto half :
         {std::span(response).first(tones / 2), std::span(response).last(tones / 2)}) {
        turn += dsp::inner_product(half.first(half.size() - lag), half.subspan(lag));
    }
    return turn;
}

} // namespace

void write_preamble(const Header& header, std::size_t antenna, float amplitude,
                    std::span<Complex> out)
{
    const std::array sent{known_tones(), second_tones(header)};
    const std::size_t step = sharers(header.format);
    for (std::size_t p = 0; p < 2 && antenna < step; ++p) {
        std::array<Complex, period> bins{};
        for (std::size_t n = antenna; n < tones; n += step) {
            bins[bin_of(n)] = sent[p][n] * amplitude / std::sqrt(float{tones});
        }
        const auto samples = dsp::Fft::at_least(period).inverse(bins);
        for (std::size_t n = 0; n < part; ++n) {
            out[p * part + n] += samples[(n + period - guard) % period];
        }
    }
}

PreambleFinder::PreambleFinder()
    : screen_(stride, period / stride, part / stride, preamble_samples / stride)
{
}

std::optional<PreambleReading> PreambleFinder::find(const SampleStore& store, std::int64_t scan,
                                                    std::int64_t limit, std::uint16_t network)
{
    std::optional<PreambleReading> reading;
    screen_.search(store, scan, limit, [&](std::int64_t start, std::complex<double> turn) {
        reading = read(store, start, std::arg(turn) / (dsp::two_pi * period), network);
        return reading.has_value();
    });
    return reading;
}

std::optional<PreambleReading> PreambleFinder::read(const SampleStore& store, std::int64_t start,
                                                    double fraction, std::uint16_t network)
{
    // The window leaves three eighths of the guard for paths that come before the mean.
    constexpr std::size_t skipped = guard * 5 / 8;
    cyclic_prefix::centre(store.at(start, preamble_samples), fraction, centred_);
    std::array<std::array<Complex, period>, 2> spectra;
    float noise = 0; // of a bin
    for (std::size_t p = 0; p < 2; ++p) {
        std::array<Complex, period> folded;
        for (std::size_t n = 0, first = p * part + skipped; n < period; ++n) {
            folded[n] = centred_[first + n] + centred_[first + period + n];
            noise += std::norm(centred_[first + n] - centred_[first + period + n]) / 2;
        }
        std::ranges::copy(dsp::Fft::at_least(period).forward(folded), spectra[p].begin());
    }

    // Whole cycles move the bins. With the right number, the known tones leave a smooth response.
    std::array<std::pair<float, int>, 2 * most_cycles + 1> ranked;
    for (int cycles = -most_cycles; cycles <= most_cycles; ++cycles) {
        const Tones response = response_in(spectra[0], cycles, known_tones());
        float smoothness = 0;
        for (const std::size_t lag : {2, 4, 6}) { // Two equal paths can cancel at any one.
            smoothness += std::norm(turn_across(response, lag));
        }
        ranked.at(cycles + most_cycles) = {-smoothness, cycles};
    }
    std::ranges::sort(ranked);
    for (const auto& [rank, cycles] : std::span(ranked).first(3)) {
        const float sign = cycles % 2 == 0 ? 1 : -1; // The parts are 2.5 periods apart.
        Tones soft;
        for (std::size_t n = 0; n < tones; ++n) {
            const std::size_t bin = bin_of(tone_of(n), cycles);
            soft[n] = sign * spectra[1][bin] * std::conj(spectra[0][bin]);
        }
        const auto header = decode_header(soft, "ofdm", decoder_, network);
        if (!header) {
            continue;
        }
        const Tones early = response_in(spectra[0], cycles, known_tones());
        const Tones late = response_in(spectra[1], cycles, second_tones(*header));
        const std::size_t lag = sharers(header->format);
        const double cycles_a_sample = static_cast<double>(lag) / period;
        const Complex turn =
            (turn_across(early, lag) + turn_across(late, lag)) *
            Complex(std::polar(1.0, dsp::two_pi * cycles_a_sample * (guard - skipped)));
        const Complex kept = sign * dsp::inner_product(early, late);

        DispersionMeter meter(2, 2.0 * samples_per_symbol / period);
        meter.add(std::span(early).first(tones / 2), std::span(late).first(tones / 2), noise);
        meter.add(std::span(early).last(tones / 2), std::span(late).last(tones / 2), noise);
        meter.end_look(double{part} / samples_per_symbol);
        return PreambleReading{
            *header, static_cast<double>(start) - std::arg(turn) / (dsp::two_pi * cycles_a_sample),
            fraction + static_cast<double>(cycles) / period + std::arg(kept) / (dsp::two_pi * part),
            std::clamp(std::abs(kept) / (2 * tones * noise + 1e-30F), 1e-3F, 1e7F), meter.result()};
    }
    return std::nullopt;
}

} // namespace gr::coop::air::ofdm
