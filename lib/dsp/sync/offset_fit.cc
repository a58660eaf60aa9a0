// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/cfo.h>
#include <gnuradio/coop/dsp/sync/offset_fit.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <Eigen/Cholesky>

#include <algorithm>

namespace gr::coop::dsp {
namespace {

constexpr int most_unknowns = 3 * max_senders;
using Matrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most_unknowns, most_unknowns>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, most_unknowns, 1>;

double middle_of(std::span<const std::uint32_t> times)
{
    return (times.front() + times.back()) / 2.0;
}
double duration_of(std::span<const std::uint32_t> times)
{
    return times.back() - times.front() + 1.0;
}

void check(const KnownSymbols& known, std::span<const Path> paths)
{
    require_range("senders", static_cast<double>(paths.size()), 1, max_senders);
    require(!known.times.empty() && std::ranges::is_sorted(known.times),
            "there must be known symbols, at times that ascend");
    require_size("the received symbols", known.received.size(), known.times.size());
    for (std::size_t s = 0; s < paths.size(); ++s) {
        require_size("a sender's known symbols", known.sent[s].size(), known.times.size());
        require_range("a path's offset", paths[s].offset, -1, 1);
    }
}

} // namespace

double strongest_tone(std::span<const Complex> samples, std::span<const std::uint32_t> times,
                      double centre, double reach)
{
    require_size("the times", times.size(), samples.size());
    const double duration = times.empty() ? 0 : duration_of(times);
    if (reach * static_cast<double>(samples.size()) > 6 && reach * duration > 16 && reach <= 0.5) {
        require(std::ranges::is_sorted(times) && duration < 1 << 22,
                "times must ascend, over at most 4 million symbols");
        thread_local std::vector<Complex> spread;
        spread.assign(static_cast<std::size_t>(duration), {});
        for (std::size_t k = 0; k < samples.size(); ++k) {
            spread[times[k] - times[0]] += samples[k];
        }
        const auto bins = Fft::at_least(spread.size() * 3 / 2).forward(spread);
        const auto size = static_cast<double>(bins.size());
        std::int64_t best = std::llround(centre * size);
        const auto power = [&](std::int64_t bin) {
            return std::norm(bins[bin & (bins.size() - 1)]);
        };
        for (std::int64_t bin = std::llround((centre - reach) * size);
             bin <= std::llround((centre + reach) * size); ++bin) {
            best = power(bin) > power(best) ? bin : best;
        }
        centre = static_cast<double>(best) / size;
        reach = 0.5 / size;
    }
    return periodogram_cfo({&samples, 1}, times, std::clamp(centre, -1.0, 1.0), reach);
}

/// For each sender, the unknowns are the gain's two parts at the middle of the times, and the
/// radians that it turns by over all of them, times |gain|.
struct OffsetFitter::Equations {
    Matrix curvature;
    Vector gradient;
};

void OffsetFitter::turn(const KnownSymbols& known, std::size_t sender, double offset)
{
    std::vector<Complex>& column = columns_[sender];
    column.resize(known.times.size());
    make_tone(known.times, to_angle(offset), column);
    const Complex* sent = known.sent[sender].data();
    for (std::size_t k = 0; k < column.size(); ++k) {
        column[k] *= sent[k];
    }
}

void OffsetFitter::load(const KnownSymbols& known, std::span<const Path> paths)
{
    residual_.assign(known.received.begin(), known.received.end());
    for (std::size_t s = 0; s < paths.size(); ++s) {
        turn(known, s, paths[s].offset);
        add_scaled(-paths[s].gain, columns_[s], residual_);
    }
}

void OffsetFitter::improve(const KnownSymbols& known, double centre, double reach,
                           std::size_t sender, Path& path)
{
    add_scaled(path.gain, columns_[sender], residual_);
    tone_.resize(residual_.size());
    for (std::size_t k = 0; k < tone_.size(); ++k) {
        tone_[k] = residual_[k] * std::conj(known.sent[sender][k]);
    }
    const double offset = strongest_tone(tone_, known.times, centre, reach);
    path.offset = std::abs(offset) <= 0.5 ? offset : 0;
    turn(known, sender, path.offset);
    const Complex gain = inner_product(columns_[sender], residual_) /
                         inner_product(columns_[sender], columns_[sender]).real();
    path.gain = std::norm(gain) < 1e30F ? gain : 0;
    add_scaled(-path.gain, columns_[sender], residual_);
}

void OffsetFitter::search(const KnownSymbols& known, double reach, bool afresh,
                          std::span<Path> paths)
{
    check(known, paths);
    load(known, paths);
    for (std::size_t s = 0; s < paths.size(); ++s) {
        improve(known, afresh ? 0 : paths[s].offset, reach, s, paths[s]);
    }
}

void OffsetFitter::search(const KnownSymbols& known, double centre, double reach,
                          std::size_t sender, std::span<Path> paths)
{
    check(known, paths);
    load(known, paths);
    improve(known, centre, reach, sender, paths[sender]);
}

OffsetFitter::Equations OffsetFitter::linearize(const KnownSymbols& known,
                                                std::span<const Path> paths, bool with_offsets)
{
    const auto middle = static_cast<float>(middle_of(known.times));
    const auto per_duration = static_cast<float>(1 / duration_of(known.times));
    const Eigen::Index each = with_offsets ? 3 : 2;
    const Eigen::Index size = each * std::ssize(paths);
    Equations equations{Matrix::Zero(size, size), Vector::Zero(size)};
    Matrix& curvature = equations.curvature;
    for (Eigen::Index s = 0; s < std::ssize(paths); ++s) {
        const Eigen::Index row = each * s;
        const Complex pull = inner_product(columns_[s], residual_);
        equations.gradient.segment<2>(row) << pull.real(), pull.imag();
        if (with_offsets) {
            const Complex direction =
                std::polar(per_duration, std::arg(paths[s].gain)) * Complex(0, 1);
            slopes_[s].resize(known.times.size());
            for (std::size_t k = 0; k < slopes_[s].size(); ++k) {
                slopes_[s][k] =
                    columns_[s][k] * direction *
                    (static_cast<float>(static_cast<std::int32_t>(known.times[k])) - middle);
            }
            equations.gradient(row + 2) = inner_product(slopes_[s], residual_).real();
        }
        for (Eigen::Index r = 0; r <= s; ++r) {
            const Eigen::Index column = each * r;
            const Complex gains = inner_product(columns_[s], columns_[r]);
            curvature.block<2, 2>(row, column) << gains.real(), -gains.imag(), gains.imag(),
                gains.real();
            if (with_offsets) {
                const Complex across = inner_product(columns_[s], slopes_[r]);
                const Complex down = inner_product(slopes_[s], columns_[r]);
                curvature.block<2, 1>(row, column + 2) << across.real(), across.imag();
                curvature.block<1, 3>(row + 2, column) << down.real(), -down.imag(),
                    inner_product(slopes_[s], slopes_[r]).real();
            }
        }
    }
    curvature.diagonal().array() += 1e-7 * curvature.diagonal().maxCoeff() + 1e-30;
    return equations;
}

float OffsetFitter::descend(const KnownSymbols& known, int steps, bool with_offsets,
                            std::span<Path> paths)
{
    check(known, paths);
    load(known, paths);
    const std::size_t each = with_offsets ? 3 : 2;
    for (int step = 0; step < steps; ++step) {
        const Equations equations = linearize(known, paths, with_offsets);
        const Vector change = equations.curvature.llt().solve(equations.gradient);
        if (!(change.norm() < 1e15)) {
            std::ranges::fill(paths, Path{});
            return 1;
        }
        for (std::size_t s = 0; s < paths.size(); ++s) {
            const double* own = change.data() + each * s;
            // Beyond a radian or so the linear model is no guide, as for a sender in a fade.
            const double radians =
                with_offsets ? std::clamp(own[2] / (std::abs(paths[s].gain) + 1e-30), -1.5, 1.5)
                             : 0;
            const double shift = radians / two_pi / duration_of(known.times);
            paths[s].gain += Complex(static_cast<float>(own[0]), static_cast<float>(own[1]));
            paths[s].gain *= Complex(std::polar(1.0, -two_pi * shift * middle_of(known.times)));
            paths[s].offset = std::clamp(paths[s].offset + shift, -0.5, 0.5);
        }
        load(known, paths);
    }
    const double freedom = std::max(static_cast<double>(residual_.size()) -
                                        0.5 * static_cast<double>(each * paths.size()),
                                    1.0);
    const auto variance = static_cast<float>(inner_product(residual_, residual_).real() / freedom);
    return variance < 1e30F ? std::max(variance, 1e-7F * power_gain(paths) + 1e-30F) : 1;
}

float OffsetFitter::refine(const KnownSymbols& known, int steps, std::span<Path> paths)
{
    return descend(known, steps, true, paths);
}

float OffsetFitter::fit_gains(const KnownSymbols& known, std::span<Path> paths)
{
    return descend(known, 1, false, paths);
}

std::array<double, max_senders>
OffsetFitter::bounds(const KnownSymbols& known, std::span<const Path> paths, double noise_variance)
{
    check(known, paths);
    load(known, paths);
    const auto factors = linearize(known, paths, true).curvature.llt();
    std::array<double, max_senders> result{};
    for (Eigen::Index s = 0; s < std::ssize(paths); ++s) {
        const Vector column = factors.solve(Vector(Vector::Unit(factors.rows(), 3 * s + 2)));
        result[s] =
            noise_variance / 2 * column(3 * s + 2) / std::pow(two_pi * duration_of(known.times), 2);
    }
    return result;
}

} // namespace gr::coop::dsp
