// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/equalize/fde.h>
#include <gnuradio/coop/dsp/linear.h>

#include "dsp/dispatch.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/equalize/fde.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

// With the matrix A of a bin, G = A'A and V the streams' variances, the estimate is
// (G V + noise)^-1 A' y. Its bias is the diagonal of (G V + noise)^-1 G.

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// conj(a) b + conj(c) d
HWY_INLINE Complexes matched(Complexes a, const Complexes& b, Complexes c, const Complexes& d)
{
    return multiply_add({a.re, hn::Neg(a.im)}, b, multiply({c.re, hn::Neg(c.im)}, d));
}

std::array<float, 2> solve_bins(const BinModel& model, std::array<const Complex*, 2> spectra,
                                std::array<Complex*, 2> out, std::size_t size)
{
    Floats bias1 = hn::Zero(f32);
    Floats bias2 = bias1;
    const Floats v1 = all(model.variances[0]);
    const Floats v2 = all(model.variances[1]);
    for (std::size_t k = 0; k < size; k += lanes) {
        const std::size_t left = size - k;
        const auto term = [&](std::size_t row, std::size_t stream) {
            const BinModel::Term& one = model.terms[row][stream];
            return multiply(load(&one.response[k], left), all(one.gain));
        };
        const Complexes a = term(0, 0), b = term(0, 1), c = term(1, 0), d = term(1, 1);
        const Complexes y1 = load(spectra[0] + k, left), y2 = load(spectra[1] + k, left);
        const Floats noise = load(f32, &model.noise[k], left) + all(model.white_noise);
        const Floats g1 = matched(a, a, c, c).re, g2 = matched(b, b, d, d).re;
        const Complexes cross = model.orthogonal ? all(Complex{}) : matched(a, b, c, d);
        const Complexes m1 = matched(a, y1, c, y2), m2 = matched(b, y1, d, y2);

        const Floats leak = cross.re * cross.re + cross.im * cross.im;
        const Floats spare = hn::ZeroIfNegative(g1 * g2 - leak);
        const Floats inverse = all(1.0F) / (spare * v1 * v2 + noise * (g1 * v1 + g2 * v2 + noise));
        const Floats own1 = g2 * v2 + noise, own2 = g1 * v1 + noise;
        const Complexes from2 = multiply(cross, m2);
        const Complexes from1 = multiply({cross.re, hn::Neg(cross.im)}, m1);
        store({(own1 * m1.re - v2 * from2.re) * inverse, (own1 * m1.im - v2 * from2.im) * inverse},
              out[0] + k, left);
        store({(own2 * m2.re - v1 * from1.re) * inverse, (own2 * m2.im - v1 * from1.im) * inverse},
              out[1] + k, left);
        bias1 = hn::MulAdd(spare * v2 + g1 * noise, inverse, bias1);
        bias2 = hn::MulAdd(spare * v1 + g2 * noise, inverse, bias2);
    }
    return {total(bias1), total(bias2)};
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

/// Returns the sums of the biases.
std::array<float, 2> solve_bins(const BinModel& model, std::array<const Complex*, 2> spectra,
                                std::array<Complex*, 2> out, std::size_t size)
{
    std::array<float, 2> biases{};
    const auto [v1, v2] = model.variances;
    for (std::size_t k = 0; k < size; ++k) {
        std::array<float, 2> g{};
        std::array<Complex, 2> m{};
        Complex cross;
        for (std::size_t row = 0; row < 2; ++row) {
            const auto& [first, second] = model.terms[row];
            const Complex a = first.gain * first.response[k];
            const Complex b = second.gain * second.response[k];
            g = {g[0] + std::norm(a), g[1] + std::norm(b)};
            m = {m[0] + std::conj(a) * spectra[row][k], m[1] + std::conj(b) * spectra[row][k]};
            cross += model.orthogonal ? 0 : std::conj(a) * b;
        }
        const float noise = model.noise[k] + model.white_noise;
        const float spare = std::max(g[0] * g[1] - std::norm(cross), 0.0F);
        const float inverse = 1 / (spare * v1 * v2 + noise * (g[0] * v1 + g[1] * v2 + noise));
        out[0][k] = ((g[1] * v2 + noise) * m[0] - v2 * cross * m[1]) * inverse;
        out[1][k] = ((g[0] * v1 + noise) * m[1] - v1 * std::conj(cross) * m[0]) * inverse;
        biases[0] += (spare * v2 + g[0] * noise) * inverse;
        biases[1] += (spare * v1 + g[1] * noise) * inverse;
    }
    return biases;
}

} // namespace plain

constexpr float least_noise = 1e-9F;
constexpr float no_signal = 1e12F;

} // namespace

BinEqualizer::BinEqualizer(std::size_t size) : fft_(size), zeros_(size), solved_{zeros_, zeros_} {}

std::array<float, 2> BinEqualizer::equalize(const BinModel& model,
                                            std::array<std::span<const Complex>, 2> spectra,
                                            std::array<std::span<Complex>, 2> streams)
{
    const std::size_t size = fft_.size();
    const auto or_zeros = [&](std::span<const Complex> values) {
        require_size("a spectrum", values.empty() ? size : values.size(), size);
        return values.empty() ? zeros_ : values;
    };
    BinModel whole = model;
    for (auto& row : whole.terms) {
        row = {
            {{or_zeros(row[0].response), row[0].gain}, {or_zeros(row[1].response), row[1].gain}}};
    }
    whole.noise = model.noise.empty() ? as_floats(zeros_).first(size) : model.noise;
    require_size("the noise variances", whole.noise.size(), size);
    whole.white_noise = std::max(model.white_noise, least_noise);
    const auto biases =
        COOP_DISPATCH(solve_bins)(whole, {or_zeros(spectra[0]).data(), or_zeros(spectra[1]).data()},
                                  {solved_[0].data(), solved_[1].data()}, size);

    std::array<float, 2> variances{no_signal, no_signal};
    for (std::size_t s = 0; s < 2 && !streams[s].empty(); ++s) {
        require_size("the symbols", streams[s].size(), size);
        std::ranges::fill(streams[s], Complex{});
        const auto symbols = fft_.inverse(solved_[s]);
        const float mean_bias = biases[s] / static_cast<float>(size);
        if (mean_bias > 1 / no_signal && inner_product(symbols, symbols).real() < 1e37F) {
            add_scaled(1 / biases[s], symbols, streams[s]);
            variances[s] = std::max(1 / mean_bias - model.variances[s], 1e-7F);
        }
    }
    return variances;
}

float leaked_power(std::span<const Complex> taps, int first, std::size_t prefix,
                   std::size_t block_size)
{
    float power = 0;
    for (const Complex tap : taps) {
        power += std::norm(tap) *
                 static_cast<float>(std::max({-first, first - static_cast<int>(prefix), 0}));
        ++first;
    }
    // As much of the block is missing as there is of its neighbour.
    return 2 * power / static_cast<float>(block_size);
}

CyclicEqualizer::CyclicEqualizer(std::size_t block_size, std::size_t prefix)
    : fft_(block_size), prefix_(prefix), bins_(block_size)
{
    require_range("prefix", static_cast<double>(prefix), 0, static_cast<double>(block_size));
}

void CyclicEqualizer::set_channel(std::span<const std::vector<Complex>> taps, float noise_variance)
{
    require_range("the number of branches", static_cast<double>(taps.size()), 1, 2);
    require_range("noise_variance", noise_variance, 0, 1e12);
    float power = 1e-30F;
    for (const auto& branch : taps) {
        require(branch.size() <= fft_.size(), "the channel is longer than a block: it has " +
                                                  std::to_string(branch.size()) + " taps");
        power += inner_product(branch, branch).real();
        noise_variance +=
            leaked_power(branch, 0, prefix_, fft_.size()) / static_cast<float>(taps.size());
    }
    require(power < 1e30F, "the taps must be finite");
    scale_ = 1 / std::sqrt(power);
    noise_variance_ = std::min(noise_variance / power, no_signal);
    responses_.clear();
    for (const auto& branch : taps) {
        const auto response = fft_.forward(branch);
        responses_.emplace_back(response.begin(), response.end());
    }
}

float CyclicEqualizer::equalize(std::span<const std::span<const Complex>> branches,
                                std::span<Complex> symbols)
{
    require_size("the branches", branches.size(), responses_.size());
    BinModel model{.white_noise = noise_variance_, .variances = {1, 0}};
    for (std::size_t r = 0; r < branches.size(); ++r) {
        require_size("a block with its prefix", branches[r].size(), prefix_ + fft_.size());
        spectra_[r].assign(fft_.size(), {});
        add_scaled(scale_, fft_.forward(branches[r].subspan(prefix_)), spectra_[r]);
        model.terms[r][0] = {responses_[r], scale_};
    }
    return bins_.equalize(model,
                          {spectra_[0], branches.size() > 1 ? spectra_[1] : std::span<Complex>()},
                          {symbols, {}})[0];
}

} // namespace gr::coop::dsp
#endif
