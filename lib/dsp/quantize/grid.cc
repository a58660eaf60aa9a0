// SPDX-License-Identifier: GPL-3.0-or-later
// Nothing here may differ between machines: it uses only +, -, *, / and sqrt, and the build
// forbids the compiler to fuse them.

#include <gnuradio/coop/dsp/quantize/grid.h>
#include <gnuradio/coop/dsp/random.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::dsp {
namespace {

constexpr std::size_t noisy_samples_per_codeword = 8;

double magnitude(Complex value)
{
    const double re = value.real();
    const double im = value.imag();
    return std::sqrt(re * re + im * im);
}

/// Nearly Gaussian values of unit variance: each axis is the sum of four uniform integers.
std::span<const Complex> training_noise()
{
    static const auto table = [] {
        Random random(0, 0, Purpose::codebook_training);
        const auto axis = [&random] {
            const std::uint64_t word = random.next();
            const auto sum = static_cast<float>((word & 0xFFFF) + (word >> 16 & 0xFFFF) +
                                                (word >> 32 & 0xFFFF) + (word >> 48));
            return (sum - 2 * 65535.0F) * (std::sqrt(1.5F) / 65536);
        };
        std::vector<Complex> values(noisy_samples_per_codeword << max_quantizer_bits);
        for (Complex& value : values) {
            value.real(axis());
            value.imag(axis());
        }
        return values;
    }();
    return table;
}

bool represents_its_turns(Complex symbol, int symmetry)
{
    return symmetry == 1 || (symbol.real() > 0 && (symmetry == 2 || symbol.imag() >= 0));
}

} // namespace

Grid::Grid(const SignalModel& model)
{
    double peak = 0;
    for (const Complex point : constellation(model.modulation)) {
        peak = std::max(peak, magnitude(point));
    }
    fit(1.1 * peak *
            (magnitude(model.channel[0]) + magnitude(model.channel[1]) +
             magnitude(model.channel[2]) + magnitude(model.channel[3])) +
        3 * std::sqrt(static_cast<double>(model.noise_variance)));
}

Grid::Grid(std::span<const Complex> points)
{
    double peak = 0;
    for (const Complex point : points) {
        require(std::isfinite(magnitude(point)), "training points must be finite");
        peak = std::max(peak, magnitude(point));
    }
    fit(1.5 * peak);
}

void Grid::fit(double radius)
{
    radius = std::max(radius, 1e-30);
    scale_ = static_cast<float>(grid_limit / radius);
    spacing_ = static_cast<float>(radius / grid_limit);
}

void Grid::training_set(const SignalModel& model, int bits, int symmetry, bool as_in_paper,
                        std::vector<GridPoint>& points) const
{
    const auto symbols = constellation(model.modulation);
    const std::size_t codewords = std::size_t{1} << bits;
    // What the antennas after the first add. Of more than 256 such sums, a random 256 serve.
    const std::size_t each = bits_per_symbol(model.modulation);
    const std::size_t other_bits = each * (model.antennas - 1);
    std::array<Complex, 256> storage;
    const auto others =
        std::span(storage).first(std::size_t{1} << std::min<std::size_t>(other_bits, 8));
    for (std::size_t n = 0; n < others.size(); ++n) {
        std::uint64_t labels = other_bits > 8 ? Random(1, n, Purpose::codebook_training).next() : n;
        others[n] = 0;
        for (int a = 1; a < model.antennas; ++a, labels >>= each) {
            others[n] += model.channel[a] * symbols[labels & (symbols.size() - 1)];
        }
    }
    const std::size_t clean = symbols.size() * others.size();
    const bool noisy = codewords > clean ||
                       (!as_in_paper && 16 * model.noise_variance > power_gain(model.channel));
    const std::size_t copies =
        noisy ? std::max<std::size_t>(noisy_samples_per_codeword * codewords / clean, 1) : 1;
    const float deviation = noisy ? std::sqrt(model.noise_variance) : 0;
    const auto noise = training_noise();
    std::size_t drawn = 0;

    std::array<Complex, 256> row;
    points.clear();
    for (std::size_t copy = 0; copy < copies; ++copy) {
        for (const Complex first : symbols) {
            if (!represents_its_turns(first, symmetry)) {
                continue;
            }
            for (std::size_t n = 0; n < others.size(); ++n) {
                row[n] = model.channel[0] * first + others[n] +
                         deviation * noise[drawn++ & (noise.size() - 1)];
            }
            points.resize(points.size() + others.size());
            snap({row.data(), others.size()}, std::span(points).last(others.size()));
        }
    }
}

} // namespace gr::coop::dsp
