// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/schemes/af_scfde/estimator.h>

#include <algorithm>

namespace gr::coop::af_scfde {
namespace {

constexpr std::size_t references = reference_blocks.size();
constexpr std::size_t spacing = reference_blocks[1] - reference_blocks[0];
/// Of a block's phase about what the references give, in square radians.
constexpr float phase_variance = 2e-3F;

float energy(std::span<const Complex> values) { return dsp::inner_product(values, values).real(); }

} // namespace

std::array<Taps, 2> sound(std::span<const Complex> spectrum)
{
    dsp::Fft& fft = dsp::Fft::at_least(block_size);
    static const auto inverse = [&fft] {
        std::array<Complex, block_size> bins;
        std::ranges::transform(fft.forward(reference()), bins.begin(), [](Complex bin) {
            return std::conj(bin) / float{block_size * block_size};
        });
        return bins;
    }();
    std::array<Complex, block_size> response;
    std::ranges::transform(spectrum, inverse, response.begin(), std::multiplies());
    const auto both = fft.inverse(response);
    std::array<Taps, 2> taps;
    for (std::size_t n = 0; n < block_size; ++n) {
        taps[n / tap_count][n % tap_count] = both[(n + block_size + earliest_tap) % block_size];
    }
    return taps;
}

void ChannelEstimator::acquire(std::span<const Complex> received, FrameModel& model)
{
    model.guess.clear();
    for (PathModel& path : model.channel.paths) {
        path.taps.clear();
        path.first = 0;
    }
    model.update();
    // The second pass is free of what the offsets and the short prefix did to the first.
    for (int pass = 0; pass < 2; ++pass) {
        measure(received, model);
        for (std::size_t p = 0; p < 2; ++p) {
            fit_phases(p, model.channel.paths[p]);
        }
        fit_taps(model);
    }
}

void ChannelEstimator::refine(std::span<const Complex> received, FrameModel& model)
{
    for (std::size_t block = 0; block < blocks; ++block) {
        const auto rest = model.explain(received, block, true);
        const float doubt = energy(rest) / (2 * block_size * phase_variance) + 1e-20F;
        for (std::size_t p = 0; p < 2; ++p) {
            const Complex pull =
                std::conj(model.gain(p, block)) * dsp::inner_product(model.wanted(p), rest);
            model.channel.paths[p].phases[block] +=
                pull.imag() / (energy(model.wanted(p)) + doubt) / dsp::two_pi;
        }
    }
    measure(received, model);
    fit_taps(model);
}

/// Sets seen_ and the noise.
void ChannelEstimator::measure(std::span<const Complex> received, FrameModel& model)
{
    std::array<float, 2 * tap_count> powers{};
    float middles = 0;
    for (std::size_t r = 0; r < references; ++r) {
        seen_[r] = sound(model.explain(received, reference_blocks[r], true));
        middles += energy(model.residual().subspan(160, 256));
        for (std::size_t p = 0; p < 2; ++p) {
            const PathModel& path = model.channel.paths[p];
            dsp::add_scaled(
                model.gain(p, reference_blocks[r]), path.taps,
                std::span(seen_[r][p]).subspan(path.first - earliest_tap, path.taps.size()));
            for (std::size_t n = 0; n < tap_count; ++n) {
                powers[p * tap_count + n] += std::norm(seen_[r][p][n]) / references;
            }
        }
    }
    // Most taps are empty. The median of a mean of four exponentials is 0.92 of their mean.
    std::ranges::nth_element(powers, powers.begin() + tap_count);
    tap_noise_ = powers[tap_count] / 0.92F + 1e-20F;
    std::ranges::fill(model.channel.noise, middles / (256 * references) + 1e-5F);
}

void ChannelEstimator::fit_phases(std::size_t path, PathModel& model) const
{
    std::array<Complex, references - 1> steps{};
    for (std::size_t n = 0; n < tap_count; ++n) {
        if (std::norm(seen_[1][path][n]) + std::norm(seen_[2][path][n]) > 10 * tap_noise_) {
            for (std::size_t r = 0; r < steps.size(); ++r) {
                steps[r] += std::conj(seen_[r][path][n]) * seen_[r + 1][path][n];
            }
        }
    }
    const Complex mean = dsp::sum(steps);
    model.offset = std::arg(mean) / (dsp::two_pi * spacing * block_period);
    model.phases[0] = 0;
    for (std::size_t block = 1; block < blocks; ++block) {
        double step = std::arg(mean);
        if (block > reference_blocks.front() && block <= reference_blocks.back()) {
            step +=
                std::arg(steps[(block - reference_blocks.front() - 1) / spacing] * std::conj(mean));
        }
        model.phases[block] = model.phases[block - 1] + step / (dsp::two_pi * spacing);
    }
}

/// The mean of the references, with each tap shrunk by how sure it is to be more than noise.
void ChannelEstimator::fit_taps(FrameModel& model) const
{
    const float noise = tap_noise_ / references;
    for (std::size_t p = 0; p < 2; ++p) {
        Taps mean{};
        for (std::size_t r = 0; r < references; ++r) {
            dsp::add_scaled(1.0F / (float{references} * model.gain(p, reference_blocks[r])),
                            seen_[r][p], mean);
        }
        PathModel& path = model.channel.paths[p];
        path.taps.assign(tap_count, {});
        for (std::size_t n = 1; n + 1 < tap_count; ++n) {
            const float nearby =
                (std::norm(mean[n - 1]) + 2 * std::norm(mean[n]) + std::norm(mean[n + 1])) / 4;
            path.taps[n] = nearby > 3 * noise ? mean[n] * (1 - noise / nearby) : 0;
        }
        path.first = earliest_tap;
    }
    model.update();
}

} // namespace gr::coop::af_scfde
