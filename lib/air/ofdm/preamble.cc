// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ofdm/preamble.h"

#include <gnuradio/coop/air/cyclic_prefix/prefix.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/dispersion.h"
#include "air/ofdm/layout.h"
#include "dsp/loops.h"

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
    return std::min<std::size_t>(format.sending_antennas() / format.users, 2);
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

using Spectrum = std::array<Complex, period>;

/// An echo that outlasts the guard brings the known tones into the header's part. They show as a
/// path that the header does not modulate, and this takes the strongest out for each antenna.
void remove_known_tones(Spectrum& spectrum, int cycles)
{
    constexpr std::size_t delays = 4 * period;
    const auto turn_of = [](std::size_t tone, std::size_t delay) {
        const std::size_t bin = tone + (tone < tones / 2 ? 0 : 1);
        return std::polar(
            1.0F, static_cast<float>(-dsp::two_pi * static_cast<double>(bin * delay) / delays));
    };
    const Tones response = response_in(spectrum, cycles, known_tones());
    for (std::size_t antenna = 0; antenna < 2; ++antenna) {
        std::array<Complex, tones + 1> own{};
        for (std::size_t n = antenna; n < tones; n += 2) {
            own[n + (n < tones / 2 ? 0 : 1)] = response[n];
        }
        const auto taps = dsp::Fft::at_least(delays).inverse(own);
        const auto peak =
            std::ranges::max_element(taps, {}, [](Complex tap) { return std::norm(tap); });
        // The header's own peak has about a tenth of the energy.
        const Complex gain = *peak / (tones / 2.0F);
        if (std::norm(gain) * tones / 2 > 0.2F * dsp::inner_product(own, own).real()) {
            for (std::size_t n = antenna; n < tones; n += 2) {
                spectrum[bin_of(n, cycles)] -=
                    gain * turn_of(n, peak - taps.begin()) * known_tones()[n];
            }
        }
    }
}

/// Of so many whole periods in each part.
std::array<Spectrum, 2> spectra_of(std::span<const Complex> samples, std::size_t periods)
{
    std::array<Spectrum, 2> spectra;
    for (std::size_t p = 0; p < 2; ++p) {
        Spectrum folded{};
        for (std::size_t k = 0; k < periods; ++k) {
            dsp::add_scaled(1, samples.subspan(p * part + k * period, period), folded);
        }
        dsp::copy(dsp::Fft::at_least(period).forward(folded), spectra[p].begin());
    }
    return spectra;
}

Tones header_symbols_in(const std::array<Spectrum, 2>& spectra, int cycles)
{
    const float sign = cycles % 2 == 0 ? 1 : -1; // The parts are 2.5 periods apart.
    Tones soft;
    for (std::size_t n = 0; n < tones; ++n) {
        const std::size_t bin = bin_of(tone_of(n), cycles);
        soft[n] = sign * spectra[1][bin] * std::conj(spectra[0][bin]);
    }
    return soft;
}

/// Where an echo ends within the periods, a stretch of them may be clear of it. An echo of whole
/// periods also falsifies the carrier offset, so the phase comes from the symbols' fourth power.
std::optional<Header> header_beside_echo(std::span<const Complex> samples, int cycles,
                                         dsp::ViterbiDecoder& decoder, std::uint16_t network)
{
    for (const auto& [first, periods] :
         {std::array<std::size_t, 2>{0, 2}, {period, 1}, {period / 2, 1}, {0, 1}}) {
        auto spectra = spectra_of(samples.subspan(first), periods);
        remove_known_tones(spectra[1], cycles);
        Tones soft = header_symbols_in(spectra, cycles);
        Complex fourth;
        for (const Complex symbol : soft) {
            const Complex square = symbol * symbol / (std::abs(symbol) + 1e-20F);
            fourth -= square * square;
        }
        dsp::rotate(soft, dsp::to_angle(-std::arg(fourth) / (4 * dsp::two_pi)), 0, soft);
        for (int quarter = 0; quarter < 4; ++quarter) {
            if (const auto header = decode_header(soft, "ofdm", decoder, network)) {
                return header;
            }
            dsp::rotate(soft, dsp::to_angle(0.25), 0, soft);
        }
    }
    return std::nullopt;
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
    const auto periods = std::span(centred_).subspan(skipped);
    const auto spectra = spectra_of(periods, 2);
    float noise = 0; // of a bin
    for (std::size_t n = 0; n < 2 * period; ++n) {
        const std::size_t place = n / period * part + n % period;
        noise += std::norm(periods[place] - periods[place + period]) / 2;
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
        auto header = decode_header(header_symbols_in(spectra, cycles), "ofdm", decoder_, network);
        if (!header && cycles == ranked[0].second) {
            header = header_beside_echo(periods, cycles, decoder_, network);
        }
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
        const Complex kept = (cycles % 2 == 0 ? 1.0F : -1.0F) * dsp::inner_product(early, late);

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
