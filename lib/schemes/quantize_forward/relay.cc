// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/offset_fit.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/quantize_forward/relay.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::quantize_forward {
namespace {

constexpr double pi = std::numbers::pi;

std::size_t cell_count(int bits)
{
    dsp::require_range("relay_bits", bits, 1, max_relay_bits);
    return std::size_t{1} << bits;
}

/// Eq. 7: the density of the phase of a unit carrier in noise.
double phase_density(double angle, double snr)
{
    const double along = std::sqrt(snr) * std::cos(angle);
    return (std::exp(-snr) +
            std::sqrt(pi) * along * std::exp(along * along - snr) * std::erfc(-along)) /
           (2 * pi);
}

/// The mean cosine of that phase.
double coherence_at(double snr)
{
    return std::sqrt(pi * snr) / 2 * std::exp(-snr / 2) *
           (std::cyl_bessel_i(0, snr / 2) + std::cyl_bessel_i(1, snr / 2));
}

} // namespace

void quantize_phases(int bits, std::span<const Complex> samples, std::span<std::uint8_t> indices)
{
    const auto cells = static_cast<float>(cell_count(bits));
    dsp::require_size("the indices", indices.size(), samples.size());
    std::ranges::transform(samples, indices.begin(), [&](Complex sample) {
        const float place = std::arg(sample) * (cells / static_cast<float>(2 * pi)) + cells + 0.5F;
        return static_cast<std::uint8_t>(
            place > 0 ? static_cast<unsigned>(place) & ((1U << bits) - 1) : 0);
    });
}

void phase_symbols(int bits, std::span<const std::uint8_t> indices, std::span<Complex> symbols)
{
    cell_count(bits);
    dsp::require_size("the symbols", symbols.size(), indices.size());
    thread_local std::vector<std::uint32_t> steps;
    steps.assign(indices.begin(), indices.end());
    dsp::make_tone(steps, dsp::Angle{1} << (32 - bits), symbols);
}

ExactLikelihood::ExactLikelihood(dsp::Modulation modulation, int bits)
    : modulation_(modulation), bits_(bits), cells_(cell_count(bits))
{
    dsp::require(modulation <= dsp::Modulation::psk8,
                 "a relay that keeps only the phase needs BPSK, QPSK or 8PSK");
    std::vector<std::uint8_t> indices(cells_.size());
    std::iota(indices.begin(), indices.end(), 0);
    phase_symbols(bits, indices, cells_);
}

/// By the angle from the noise-free phase to the cell's middle.
const std::vector<float>& ExactLikelihood::cell_chances(float snr)
{
    const auto step =
        static_cast<int>(std::lround(40 * std::log10(snr > 1e-3F ? std::min(snr, 5e3F) : 1e-3F)));
    std::vector<float>& table = tables_[step];
    if (table.empty()) {
        std::vector<double> density(angles);
        for (std::size_t n = 0; n < angles; ++n) {
            density[n] = phase_density((static_cast<double>(n) + 0.5) * 2 * pi / angles,
                                       std::pow(10.0, step / 40.0));
        }
        const std::size_t half = angles / cells_.size() / 2;
        for (std::size_t middle = angles; middle < 2 * angles; ++middle) {
            double chance = 1e-9;
            for (std::size_t n = middle - half; n < middle + half; ++n) {
                chance += std::max(density[n % angles], 0.0) * 2 * pi / angles;
            }
            table.push_back(static_cast<float>(chance));
        }
    }
    return table;
}

void ExactLikelihood::add(std::span<const Complex> samples, const Hop& first, const Hop& second,
                          std::span<float> metrics)
{
    const auto points = dsp::constellation(modulation_);
    dsp::require_size("the metrics", metrics.size(), samples.size() * points.size());
    const std::vector<float>& chances = cell_chances(first.snr());
    turned_.resize(samples.size());
    dsp::rotate(samples, 0, dsp::to_angle(-second.path.offset), turned_);
    const Complex weight = std::conj(second.path.gain) * (2 / second.noise_variance);
    const auto angle_of = [](Complex value) {
        return std::norm(value) > 0 ? dsp::to_angle(std::arg(value) / (2 * pi)) : 0;
    };
    std::array<dsp::Angle, 8> point_angles{};
    std::ranges::transform(points, point_angles.begin(), angle_of);

    constexpr int shift = 22; // from an Angle to a place in the table
    dsp::Angle phase = angle_of(first.path.gain) - (1U << (shift - 1));
    const dsp::Angle step = dsp::to_angle(first.path.offset);
    std::array<float, 1 << max_relay_bits> fits;
    for (std::size_t k = 0; k < samples.size(); ++k, phase += step) {
        const Complex sample = turned_[k] * weight;
        float best = 0;
        for (std::size_t q = 0; q < cells_.size(); ++q) {
            fits[q] = sample.real() * cells_[q].real() + sample.imag() * cells_[q].imag();
            best = std::max(best, fits[q]);
        }
        std::array<float, 8> sums{};
        for (std::uint32_t q = 0; q < cells_.size(); ++q) {
            if (fits[q] > best - 20) {
                const float likelihood = std::exp(fits[q] - best);
                for (std::size_t m = 0; m < points.size(); ++m) {
                    sums[m] += likelihood *
                               chances[((q << (32 - bits_)) - phase - point_angles[m]) >> shift];
                }
            }
        }
        for (std::size_t m = 0; m < points.size(); ++m) {
            metrics[k * points.size() + m] += std::log(sums[m] + 1e-30F);
        }
    }
}

float ExactLikelihood::snr_for_coherence(float coherence) const
{
    // Past 15 dB the mean says little, and a cautious SNR does no harm.
    static const auto table = [] {
        std::array<double, 101> means{};
        for (std::size_t n = 0; n < means.size(); ++n) {
            means[n] = coherence_at(std::pow(10.0, (static_cast<double>(n) / 100 * 35 - 20) / 10));
        }
        return means;
    }();
    const double half_cell = pi / static_cast<double>(cells_.size());
    const auto place = std::lower_bound(table.begin(), table.end() - 1,
                                        coherence * half_cell / std::sin(half_cell)) -
                       table.begin();
    return std::pow(10.0F, (static_cast<float>(place) / 100 * 35 - 20) / 10);
}

Hop estimate_second_hop(int bits, std::span<const Complex> samples, double reach)
{
    const auto cells = static_cast<double>(cell_count(bits));
    thread_local std::vector<Complex> raised;
    thread_local std::vector<std::uint32_t> times;
    raised.resize(samples.size());
    times.resize(samples.size());
    std::iota(times.begin(), times.end(), 0);
    double second = 0;
    double fourth = 0;
    for (std::size_t k = 0; k < samples.size(); ++k) {
        const float power = std::norm(samples[k]);
        second += power;
        fourth += power * power;
        Complex unit = samples[k] / std::sqrt(power + 1e-30F);
        for (int n = 0; n < bits; ++n) {
            unit *= unit;
        }
        raised[k] = power * unit;
    }
    const double line = dsp::strongest_tone(raised, times, 0, std::min(cells * reach, 0.5));
    dsp::rotate(raised, 0, dsp::to_angle(-line), raised);
    const Complex peak = dsp::sum(raised);
    if (!(std::norm(peak) > 30 * fourth)) {
        return {};
    }
    // The second and fourth moments part a signal of constant size from Gaussian noise.
    second /= static_cast<double>(samples.size());
    const double signal = std::sqrt(
        std::max(2 * second * second - fourth / static_cast<double>(samples.size()), 0.0));
    return {{Complex(std::polar(std::sqrt(signal), std::arg(peak) / cells)), line / cells},
            static_cast<float>(std::max(second - signal, 1e-6 * second))};
}

} // namespace gr::coop::quantize_forward
