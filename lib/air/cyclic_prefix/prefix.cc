// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/cyclic_prefix/prefix.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/dispersion.h"

#include <algorithm>

namespace gr::coop::air::cyclic_prefix {
namespace {

using Period = std::array<Complex, prefix_period>;

/// Where two whole periods of each part are read, clear of echoes.
constexpr std::array<std::size_t, 2> readings{160, 544};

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

const std::vector<Complex>& known_period()
{
    static const std::vector<Complex> period = zadoff_chu(prefix_period, 29);
    return period;
}

/// The bins of a prefix's two parts.
std::array<Period, 2> bins_of(const Header& header)
{
    std::array<Complex, header_symbols> words;
    encode_header(header, words);
    std::array<Period, 2> bins;
    std::ranges::copy(dsp::Fft::at_least(prefix_period).forward(known_period()), bins[0].begin());
    for (std::size_t k = 0, n = 0; k < prefix_period; ++k) {
        bins[1][k] = bins[0][k] * (pilots()[k] == Complex{} ? words[n++] : pilots()[k]);
    }
    return bins;
}

/// From the bins that are clear of the pulses' aliases. A second sender comes half a period later,
/// and so looks the same in every other bin.
Dispersion dispersion_in(const std::array<Period, 2>& spectra, const Header& header, int cycles,
                         float noise)
{
    constexpr std::size_t count = 82;
    const auto sent = bins_of(header);
    std::array<std::array<Complex, count>, 2> responses;
    for (std::size_t n = 0; n < 2 * count; ++n) {
        const std::size_t k = (n % count - count / 2) % prefix_period;
        responses[n / count][n % count] =
            spectra[n / count][(k + cycles) % prefix_period] * std::conj(sent[n / count][k]);
    }
    DispersionMeter meter(2, 2.0 / prefix_period);
    meter.add(responses[0], responses[1], noise * prefix_period);
    meter.end_look(readings[1] - readings[0]);
    return meter.result();
}

} // namespace

std::vector<Complex> zadoff_chu(std::size_t size, std::size_t root)
{
    std::vector<Complex> sequence;
    for (std::size_t n = 0; n < size; ++n) {
        const auto half_turns = static_cast<double>(root * n * (n + size % 2) % (2 * size));
        sequence.emplace_back(
            std::polar(1.0, -std::numbers::pi * half_turns / static_cast<double>(size)));
    }
    return sequence;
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
                                         dsp::ViterbiDecoder& decoder, std::uint16_t network)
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
    for (int reach = max_cfo * prefix_period + 1, shift = -reach; shift <= reach; ++shift) {
        const Complex fit = dsp::inner_product(
            pilots(), std::span(ratios).subspan(prefix_period + shift, prefix_period));
        if (std::norm(fit) > std::norm(best)) {
            best = fit;
            cycles = shift;
        }
    }
    std::array<Complex, header_symbols> soft;
    for (std::size_t k = 0, n = 0; k < prefix_period; ++k) {
        if (pilots()[k] == Complex{}) {
            soft[n++] = ratios[prefix_period + cycles + k] * std::conj(best);
        }
    }
    const auto header = decode_header(soft, "cyclic-prefix", decoder, network);
    if (!header) {
        return std::nullopt;
    }
    return PrefixReading{*header,
                         static_cast<double>(cycles) / prefix_period +
                             std::arg(best) / (dsp::two_pi * (readings[1] - readings[0])),
                         std::clamp((energies[0] / (energies[1] + 1e-30F) - 1) / 2, 1e-3F, 1e7F),
                         dispersion_in(spectra, *header, cycles, energies[1])};
}

void write_prefix(const Header& header, std::size_t shift, float amplitude,
                  std::span<Complex> symbols)
{
    dsp::require_size("the prefix", symbols.size(), prefix_length);
    const std::span<const Complex> known = known_period();
    Period bins = bins_of(header)[1];
    dsp::shift_and_scale(0, 1.0F / prefix_period, bins);
    const auto second = dsp::Fft::at_least(prefix_period).inverse(bins);
    for (std::size_t n = 0; n < prefix_length; ++n) {
        symbols[n] = amplitude * (n < second_part ? known : second)[(n + shift) % prefix_period];
    }
}

} // namespace gr::coop::air::cyclic_prefix
