// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/pilot_sums.h"

#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <Eigen/Cholesky>

#include <numeric>

namespace gr::coop::air {
namespace {

constexpr std::size_t most_stretches = 8;

/// A start, a steady drift, and a bend that is 1 in the middle.
Eigen::Vector3d drift_shapes(double time) { return {1, time, 4 * time * (1 - time)}; }

/// The deviations that we expect of those terms, in radians. They only decide what the pilots leave
/// open, such as whether senders or receivers have turned.
constexpr std::array sender_doubt{0.1, 0.5, 0.05};
constexpr std::array receiver_doubt{0.05, 0.5, 0.03};

std::size_t stretches_in(std::span<const Complex> sums, std::size_t streams)
{
    return sums.empty() ? 0 : sums.size() / streams - streams;
}

} // namespace

double common_drift(const PilotRows& pilots, std::size_t streams, float noise_variance)
{
    constexpr double step = 0.1;
    constexpr double doubt = 3; // Pilots that cancel at this receiver then leave it near 0.
    const auto rows = static_cast<double>(pilots.rows);
    std::vector<Complex> turns(pilots.rows);
    for (std::size_t n = 0; n < pilots.received.size(); ++n) {
        const Complex* const gains = &pilots.gains[n * streams];
        turns[n * pilots.rows / pilots.received.size()] +=
            pilots.received[n] * std::conj(std::reduce(gains, gains + streams)) / noise_variance;
    }
    std::vector<Complex> turned(turns.size());
    // A drift must be so much likelier than none.
    std::pair best{2 * dsp::sum(turns).real() + 5.0, 0.0};
    const auto reach = static_cast<int>(std::min(rows / 2, 5.0) * dsp::two_pi / step);
    for (int n = -reach; n <= reach && pilots.rows > 0; ++n) {
        const double drift = n * step;
        const double cycles = -drift / dsp::two_pi / rows;
        dsp::rotate(turns, dsp::to_angle(cycles / 2), dsp::to_angle(cycles), turned);
        best =
            std::max(best, {2 * dsp::sum(turned).real() - std::pow(drift / doubt, 2) / 2, drift});
    }
    return best.second;
}

std::vector<Complex> sum_pilots(const PilotRows& pilots, std::size_t streams, float noise_variance)
{
    const std::size_t stretches = std::min(pilots.rows, most_stretches);
    std::vector<Complex> sums(stretches == 0 ? 0 : (stretches + streams) * streams);
    for (std::size_t n = 0; n < pilots.received.size(); ++n) {
        const Complex* const gains = &pilots.gains[n * streams];
        const Complex change = pilots.received[n] - std::reduce(gains, gains + streams);
        for (std::size_t s = 0; s < streams; ++s) {
            const Complex filter = std::conj(gains[s]) / noise_variance;
            sums[n * stretches / pilots.received.size() * streams + s] += filter * change;
            for (std::size_t u = 0; u < streams; ++u) {
                sums[(stretches + s) * streams + u] +=
                    filter * gains[u] / static_cast<float>(stretches);
            }
        }
    }
    for (std::size_t n = 0; n < stretches * streams; ++n) {
        const Complex* const row = &sums[(stretches + n % streams) * streams];
        sums[n] += std::reduce(row, row + streams);
    }
    return sums;
}

void check_pilot_sums(std::span<const Complex> sums, std::size_t streams)
{
    dsp::require(sums.empty() ||
                     (sums.size() % streams == 0 && sums.size() / streams > streams &&
                      stretches_in(sums, streams) <= most_stretches && dsp::all_below(sums, 1e15F)),
                 "the sums of a burst's pilots cannot be");
}

float Drifts::at(std::size_t branch, std::size_t stream, double time) const
{
    using Terms = Eigen::Map<const Eigen::Vector3d>;
    return static_cast<float>(drift_shapes(time).dot(Terms(&terms_[stream * terms]) +
                                                     Terms(&terms_[(streams_ + branch) * terms])));
}

/// By Gauss and Newton. Each step takes in one more stretch, so no phase is ever far off.
void Drifts::fit(std::span<const Branch> branches, std::size_t streams)
{
    streams_ = streams;
    terms_ = {};
    const auto size = static_cast<Eigen::Index>((streams + branches.size()) * terms);
    Eigen::Map<Eigen::VectorXd> fitted(terms_.data(), size);
    Eigen::VectorXd prior(size);
    for (std::size_t n = 0; std::cmp_less(n, size); ++n) {
        const auto& doubt = n / terms < streams ? sender_doubt : receiver_doubt;
        prior[static_cast<Eigen::Index>(n)] = std::pow(doubt.at(n % terms), -2);
    }
    Eigen::MatrixXd curvature;
    Eigen::VectorXd slope;
    const auto add_stretch = [&](std::size_t r, std::size_t stretch, std::size_t stretches) {
        const double time = (static_cast<double>(stretch) + 0.5) / static_cast<double>(stretches);
        const Eigen::Vector3d shapes = drift_shapes(time);
        const auto places = [&](std::size_t stream) {
            return std::array{static_cast<Eigen::Index>(stream * terms),
                              static_cast<Eigen::Index>((streams + r) * terms)};
        };
        for (std::size_t s = 0; s < streams; ++s) {
            const Complex back = std::polar(1.0F, -at(r, s, time));
            Complex error = back * branches[r].pilots[stretch * streams + s];
            for (std::size_t u = 0; u < streams; ++u) {
                const Complex expected = back * branches[r].pilots[(stretches + s) * streams + u] *
                                         std::polar(1.0F, at(r, u, time));
                error -= expected;
                for (const Eigen::Index row : places(s)) {
                    for (const Eigen::Index column : places(u)) {
                        curvature.block<3, 3>(row, column) +=
                            2.0 * expected.real() * shapes * shapes.transpose();
                    }
                }
            }
            for (const Eigen::Index row : places(s)) {
                slope.segment<3>(row) += 2.0 * error.imag() * shapes;
            }
        }
    };
    for (std::size_t step = 1; step <= most_stretches + 2; ++step) {
        curvature = prior.asDiagonal();
        slope = -prior.cwiseProduct(fitted);
        for (std::size_t r = 0; r < branches.size(); ++r) {
            const std::size_t stretches = stretches_in(branches[r].pilots, streams);
            for (std::size_t stretch = 0; stretch < std::min(step, stretches); ++stretch) {
                add_stretch(r, stretch, stretches);
            }
        }
        if (const Eigen::VectorXd change = curvature.llt().solve(slope); change.norm() < 1e3) {
            fitted += change;
        }
    }
    // Without any drift, this has the mean `size` at most, and about twice that variance.
    if (const auto count = static_cast<double>(size);
        fitted.dot(curvature * fitted) < count + 3 * std::sqrt(2 * count)) {
        fitted.setZero();
    }
}

} // namespace gr::coop::air
