// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/smoother.h"

#include <Eigen/Eigenvalues>

namespace gr::coop::air::wifi {
namespace {

constexpr int most_tones = 56;
/// Gains with their real and imaginary parts in two columns.
using Parts = Eigen::Matrix<float, most_tones, 2>;

/// The eigenvectors of the gains' covariance that matter, for Gaussian delays around 0.
struct Spread {
    Eigen::Matrix<float, most_tones, Eigen::Dynamic> shapes; ///< with zeros for further tones
    Eigen::VectorXf powers;                                  ///< for a mean gain of 1
};

std::vector<Spread> spreads_of(std::span<const int> tones)
{
    std::vector<Spread> spreads;
    const auto size = std::ssize(tones);
    for (const double deviation : {0.4, 0.9, 1.7, 3.2}) { // in samples
        const Eigen::MatrixXd covariance =
            Eigen::MatrixXd::NullaryExpr(size, size, [&](Eigen::Index k, Eigen::Index l) {
                return std::exp(
                    -std::pow(dsp::two_pi * deviation * (tones[k] - tones[l]) / fft_points, 2) / 2);
            });
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(covariance);
        const auto kept = (solver.eigenvalues().array() > 1e-4).count();
        spreads.push_back({Eigen::MatrixXf::Zero(most_tones, kept),
                           solver.eigenvalues().tail(kept).cast<float>()});
        spreads.back().shapes.topRows(size) = solver.eigenvectors().rightCols(kept).cast<float>();
    }
    return spreads;
}

} // namespace

float smooth(bool ht, float noise_variance, Tones& gains)
{
    static const std::array all{spreads_of(used_tones(false)), spreads_of(used_tones(true))};
    const auto tones = used_tones(ht);
    const auto size = static_cast<float>(tones.size());

    // The mean delay turns each tone against the one below it.
    Complex step;
    for (const int tone : tones) {
        step += gains[tone + 1] * std::conj(gains[tone]);
    }
    step = std::norm(step) > 1e-30F ? step / std::abs(step) : 1;
    Tones turns;
    turns[0] = 1;
    for (int tone = 1; tone <= tones.back(); ++tone) {
        turns[tone] = turns[tone - 1] * step;
        turns[-tone] = std::conj(turns[tone]);
    }
    Parts parts = Parts::Zero();
    const float deviation = std::sqrt(noise_variance);
    for (Eigen::Index n = 0; const int tone : tones) {
        const Complex gain = gains[tone] * std::conj(turns[tone]) * (1 / deviation);
        parts.row(n++) << gain.real(), gain.imag();
    }

    // A cost is minus the log-likelihood. Gains that are not smooth at all have this one.
    const float energy = parts.squaredNorm();
    const float snr = std::max(energy / size - 1, 0.1F);
    float least = size * std::log(1 + snr) + energy / (1 + snr);
    float left = 1;
    Parts kept = Parts::Zero();
    const Spread* likeliest = nullptr;
    for (const Spread& spread : all[ht ? 1 : 0]) {
        Parts terms = Parts::Zero();
        double cost = energy;
        float freedom = 0;
        for (Eigen::Index n = 0; n < spread.shapes.cols(); ++n) {
            const Complex term(spread.shapes.col(n).dot(parts.col(0)),
                               spread.shapes.col(n).dot(parts.col(1)));
            const float variance = 1 + snr * spread.powers[n];
            const float share = 1 - 1 / variance;
            cost += std::log(variance) - double{std::norm(term)} * share;
            terms.row(n) << share * term.real(), share * term.imag();
            freedom += share;
        }
        if (cost < least) {
            least = static_cast<float>(cost);
            left = freedom / size;
            kept = terms;
            likeliest = &spread;
        }
    }
    if (likeliest == nullptr) {
        return left;
    }
    Parts best = Parts::Zero();
    for (Eigen::Index n = 0; n < likeliest->shapes.cols(); ++n) {
        best.col(0) += kept(n, 0) * likeliest->shapes.col(n);
        best.col(1) += kept(n, 1) * likeliest->shapes.col(n);
    }
    for (Eigen::Index n = 0; const int tone : tones) {
        gains[tone] = Complex(best(n, 0), best(n, 1)) * turns[tone] * deviation;
        ++n;
    }
    return left;
}

} // namespace gr::coop::air::wifi
