// SPDX-License-Identifier: GPL-3.0-or-later
// With W the inverse noise variances, z = H'Wy and G = H'WH, and up to a constant,
//
//   d(x) = G_aa |x_a|^2 - 2 Re(x_a* z_a) + G_bb |x_b|^2 - 2 Re(x_b* (z_b - G_ba x_a)).
//
// For the bits of stream a we try each x_a, and minimise the last two terms over x_b directly.

#include <gnuradio/coop/dsp/detect/ml_detector.h>

#include "dsp/detect/matched.h"
#include "dsp/dispatch.h"

#include <cmath>
#include <cstring>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/detect/ml_detector.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_ML_DETECTOR_SHARED
#define COOP_ML_DETECTOR_SHARED
namespace gr::coop::dsp {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();

/// What stream a needs of the channel.
struct Stream {
    std::array<Complex, max_receive_antennas> matched_filter{}; ///< row a of H'W
    float gain = 0;                                             ///< G_aa
    Complex leak;                                               ///< G_ba
};

struct Problem {
    Modulation modulation;
    std::span<const Observation> antennas;
    std::array<Stream, 2> streams;
};

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// min over x of gain |x|^2 - 2 Re(x* u), plus `sum`, less a constant. By symmetry only |Re u| and
/// |Im u| matter.
template <Modulation M>
HWY_INLINE Floats add_best_other(const Complexes& u, Floats gain, Floats sum)
{
    const Floats re = hn::Abs(u.re);
    const Floats im = hn::Abs(u.im);
    if constexpr (M == Modulation::bpsk) {
        return hn::MulAdd(re, all(-2.0F), sum);
    } else if constexpr (M == Modulation::psk8) {
        const Floats nearest = hn::Max(hn::Max(re, im), (re + im) * all(0.70710678F));
        return hn::MulAdd(nearest, all(-2.0F), sum);
    } else {
        constexpr int levels = 1 << bits_per_symbol(M) / 2;
        const float unit = std::sqrt(1.5F / (levels * levels - 1));
        Complexes best{re, im};
        for (int odd = 3; odd < levels; odd += 2) {
            const Floats level = all(static_cast<float>(odd));
            const Floats price = gain * all(unit) * all(static_cast<float>(odd * odd - 1) / 2);
            best = {hn::Max(best.re, hn::MulSub(re, level, price)),
                    hn::Max(best.im, hn::MulSub(im, level, price))};
        }
        return hn::MulAdd(best.re + best.im, all(-2 * unit), sum);
    }
}

/// What depends on the channel, for each value x_a of stream a.
template <std::size_t Points>
struct Candidates {
    std::array<float, Points> leak_re; ///< of G_ba x_a
    std::array<float, Points> leak_im;
    std::array<float, Points> energy; ///< G_aa |x_a|^2
};

template <std::size_t Points>
struct Coordinates {
    explicit Coordinates(std::span<const Complex> points)
    {
        for (std::size_t n = 0; n < Points; ++n) {
            re[n] = points[n].real();
            im[n] = points[n].imag();
            norm[n] = std::norm(points[n]);
            minus_twice[n] = -2.0F * points[n];
        }
    }

    std::array<float, Points> re;
    std::array<float, Points> im;
    std::array<float, Points> norm;
    std::array<Complex, Points> minus_twice;
};

/// What a value x_a of stream a leads to.
struct Attempt {
    Complexes rest; ///< z_b - G_ba x_a
    Floats energy;  ///< G_aa |x_a|^2
};

/// Writes one vector of LLRs for each bit of stream a. try_label(label) returns a Attempt.
template <Modulation M, std::size_t Points, class Try>
HWY_INLINE void stream_llrs(const Coordinates<Points>& points, Try try_label, const Complexes& own,
                            const Complexes& other, Floats other_gain, float* planes)
{
    constexpr std::size_t bits = bits_per_symbol(M);
    // With the labels in a table, each bit needs only the best of each row, or of each column.
    constexpr std::size_t columns = 1U << bits / 2;
    std::array<Floats, (1U << bits) / columns> by_row;
    std::array<Floats, columns> by_column;
#pragma GCC unroll 64
    for (std::size_t label = 0; label < 1U << bits; ++label) {
        const Attempt trial = try_label(label);
        const Floats metric = add_best_other<M>(
            trial.rest, other_gain,
            hn::MulAdd(own.re, all(points.minus_twice[label].real()),
                       hn::MulAdd(own.im, all(points.minus_twice[label].imag()), trial.energy)));
        const std::size_t row = label / columns;
        const std::size_t column = label % columns;
        by_row[row] = column == 0 ? metric : hn::Min(by_row[row], metric);
        by_column[column] = row == 0 ? metric : hn::Min(by_column[column], metric);
    }
    const auto usable = hn::IsFinite(own.re + own.im + other.re + other.im);
    const auto write = [&](const auto& metrics) COOP_INLINED {
#pragma GCC unroll 3
        for (std::size_t bit = metrics.size() / 2; bit > 0; bit /= 2, planes += lanes) {
            std::array<Floats, 2> best{metrics[0], metrics[bit]};
#pragma GCC unroll 8
            for (std::size_t n = 1; n < metrics.size(); ++n) {
                Floats& slot = best[(n & bit) == 0 ? 0 : 1];
                slot = n == bit ? slot : hn::Min(slot, metrics[n]);
            }
            hn::StoreU(hn::IfThenElseZero(usable, best[1] - best[0]), f32, planes);
        }
    };
    write(by_row);
    write(by_column);
}

/// From a vector for each bit to one period after another.
template <std::size_t Bits>
HWY_INLINE void write_periods(std::array<float, 2 * Bits * lanes>& planes, std::size_t periods,
                              float* llrs)
{
    if constexpr (Bits == 2 || Bits == 4) {
        // A period's LLRs move in groups of four. Shuffles stay within 128 bits.
        constexpr std::size_t groups = Bits / 2;
        std::array<float, 2 * Bits * lanes> fours;
        const hn::ScalableTag<double> pairs;
        for (std::size_t first = 0; first < planes.size(); first += 2 * lanes) {
            const Floats a = hn::LoadU(f32, &planes[first]);
            const Floats b = hn::LoadU(f32, &planes[first + lanes]);
            hn::StoreU(hn::InterleaveLower(f32, a, b), f32, &planes[first]);
            hn::StoreU(hn::InterleaveUpper(f32, a, b), f32, &planes[first + lanes]);
        }
        for (std::size_t n = 0; n < 2 * groups; ++n) {
            const float* from = &planes[(n / 2 * 4 + n % 2) * lanes];
            const auto a = hn::BitCast(pairs, hn::LoadU(f32, from));
            const auto b = hn::BitCast(pairs, hn::LoadU(f32, from + 2 * lanes));
            hn::StoreU(hn::BitCast(f32, hn::InterleaveLower(pairs, a, b)), f32,
                       &fours[2 * n * lanes]);
            hn::StoreU(hn::BitCast(f32, hn::InterleaveUpper(pairs, a, b)), f32,
                       &fours[(2 * n + 1) * lanes]);
        }
        const std::size_t wanted = groups * periods;
#pragma GCC unroll 32
        for (std::size_t n = 0; n < groups * lanes; ++n) {
            if (const std::size_t period = n / groups; n < wanted) {
                std::memcpy(llrs + 4 * n,
                            &fours[(n % groups * 4 + period % 4) * lanes + period / 4 * 4],
                            4 * sizeof(float));
            }
        }
        return;
    }
    for (std::size_t lane = 0; lane < periods; ++lane) {
        for (std::size_t plane = 0; plane < 2 * Bits; ++plane) {
            *llrs++ = planes[plane * lanes + lane];
        }
    }
}

template <Modulation M>
void detect_with(const Problem& problem, float* llrs)
{
    constexpr std::size_t bits = bits_per_symbol(M);
    static const Coordinates<1U << bits> points(constellation(M));
    std::array<Candidates<1U << bits>, 2> candidates;
    for (std::size_t a = 0; a < 2; ++a) {
        const Complex leak = problem.streams[a].leak;
        const float gain = problem.streams[a].gain;
#pragma GCC unroll 1
        for (std::size_t n = 0; n < 1U << bits; ++n) {
            candidates[a].leak_re[n] = leak.real() * points.re[n] - leak.imag() * points.im[n];
            candidates[a].leak_im[n] = leak.real() * points.im[n] + leak.imag() * points.re[n];
            candidates[a].energy[n] = gain * points.norm[n];
        }
    }

    const std::size_t periods = problem.antennas[0].samples.size();
    for (std::size_t t = 0; t < periods; t += lanes) {
        std::array<Complexes, 2> z{all(Complex{}), all(Complex{})};
        for (std::size_t r = 0; r < problem.antennas.size(); ++r) {
            const Complexes y = load(&problem.antennas[r].samples[t], periods - t);
            z[0] = multiply_add(all(problem.streams[0].matched_filter[r]), y, z[0]);
            z[1] = multiply_add(all(problem.streams[1].matched_filter[r]), y, z[1]);
        }
        std::array<float, 2 * bits * lanes> planes;
#pragma GCC unroll 1
        for (std::size_t a = 0; a < 2; ++a) {
            // GCC would copy this in halves, and a load of the whole must then wait for both.
            const Complexes& other = z[1 - a];
            const auto& own = candidates[a];
            const auto try_label = [&](std::size_t label) COOP_INLINED {
                return Attempt{
                    {other.re - all(own.leak_re[label]), other.im - all(own.leak_im[label])},
                    all(own.energy[label])};
            };
            stream_llrs<M>(points, try_label, z[a], other, all(problem.streams[1 - a].gain),
                           &planes[a * bits * lanes]);
        }
        write_periods<bits>(planes, std::min(lanes, periods - t), llrs + 2 * bits * t);
    }
}

template <Modulation M>
void detect_matched_with(const Matched& matched, float* llrs)
{
    constexpr std::size_t bits = bits_per_symbol(M);
    static const Coordinates<1U << bits> points(constellation(M));
    for (std::size_t t = 0; t < matched.periods; t += lanes) {
        const auto at = [&](const Matched::Plane& plane)
                            COOP_INLINED { return hn::Load(f32, &plane[t]); };
        std::array<float, 2 * bits * lanes> planes;
#pragma GCC unroll 1
        for (std::size_t a = 0; a < 2; ++a) {
            const Complexes other{at(matched.re[1 - a]), at(matched.im[1 - a])};
            const Complexes minus_leak{hn::Neg(at(matched.leak_re)),
                                       at(matched.leak_im) * all(a == 0 ? 1.0F : -1.0F)};
            const Floats gain = at(matched.gain[a]);
            const auto try_label = [&](std::size_t label) COOP_INLINED {
                const Complexes point{all(points.re[label]), all(points.im[label])};
                return Attempt{multiply_add(minus_leak, point, other),
                               gain * all(points.norm[label])};
            };
            stream_llrs<M>(points, try_label, {at(matched.re[a]), at(matched.im[a])}, other,
                           at(matched.gain[1 - a]), &planes[a * bits * lanes]);
        }
        write_periods<bits>(planes, std::min(lanes, matched.periods - t), llrs + 2 * bits * t);
    }
}

void detect_matched(Modulation modulation, const Matched& matched, float* llrs)
{
    using enum Modulation;
    constexpr std::array detectors{detect_matched_with<bpsk>, detect_matched_with<qpsk>,
                                   detect_matched_with<psk8>, detect_matched_with<qam16>,
                                   detect_matched_with<qam64>};
    detectors.at(static_cast<std::size_t>(modulation))(matched, llrs);
}

void detect(const Problem& problem, float* llrs)
{
    using enum Modulation;
    constexpr std::array detectors{detect_with<bpsk>, detect_with<qpsk>, detect_with<psk8>,
                                   detect_with<qam16>, detect_with<qam64>};
    detectors.at(static_cast<std::size_t>(problem.modulation))(problem, llrs);
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

float cost(Complex x, Complex z, float gain)
{
    return gain * std::norm(x) - 2 * (std::conj(x) * z).real();
}

void stream_llrs(const Problem& problem, std::size_t a, const ChannelRow& z, std::span<float> llrs)
{
    const auto points = constellation(problem.modulation);
    std::array<std::array<float, 2>, 6> best{};
    best.fill({infinity, infinity});
    for (std::size_t label = 0; label < points.size(); ++label) {
        const Complex u = z[1 - a] - problem.streams[a].leak * points[label];
        float other = infinity;
        for (const Complex x : points) {
            if (x.real() >= 0 && x.imag() >= 0) {
                other = std::min(other, cost(x, {std::abs(u.real()), std::abs(u.imag())},
                                             problem.streams[1 - a].gain));
            }
        }
        const float metric = cost(points[label], z[a], problem.streams[a].gain) + other;
        for (std::size_t b = 0; b < llrs.size(); ++b) {
            float& slot = best[b][label >> (llrs.size() - 1 - b) & 1];
            slot = std::min(slot, metric);
        }
    }
    const bool usable = std::isfinite(z[0].real() + z[0].imag() + z[1].real() + z[1].imag());
    for (std::size_t b = 0; b < llrs.size(); ++b) {
        llrs[b] = usable ? best[b][1] - best[b][0] : 0;
    }
}

void detect(const Problem& problem, float* llrs)
{
    const std::size_t bits = bits_per_symbol(problem.modulation);
    for (std::size_t t = 0; t < problem.antennas[0].samples.size(); ++t) {
        ChannelRow z{};
        for (std::size_t r = 0; r < problem.antennas.size(); ++r) {
            z[0] += problem.streams[0].matched_filter[r] * problem.antennas[r].samples[t];
            z[1] += problem.streams[1].matched_filter[r] * problem.antennas[r].samples[t];
        }
        stream_llrs(problem, 0, z, {llrs + 2 * t * bits, bits});
        stream_llrs(problem, 1, z, {llrs + (2 * t + 1) * bits, bits});
    }
}

void detect_matched(Modulation modulation, const Matched& matched, float* llrs)
{
    const std::size_t bits = bits_per_symbol(modulation);
    for (std::size_t t = 0; t < matched.periods; ++t) {
        const Complex leak(matched.leak_re[t], matched.leak_im[t]);
        const Problem problem{
            modulation,
            {},
            {{{{}, matched.gain[0][t], std::conj(leak)}, {{}, matched.gain[1][t], leak}}}};
        const ChannelRow z{Complex(matched.re[0][t], matched.im[0][t]),
                           Complex(matched.re[1][t], matched.im[1][t])};
        stream_llrs(problem, 0, z, {llrs + 2 * t * bits, bits});
        stream_llrs(problem, 1, z, {llrs + (2 * t + 1) * bits, bits});
    }
}

} // namespace plain
} // namespace

void detect_ml(Modulation modulation, std::span<const Observation> antennas, std::span<float> llrs)
{
    require_range("the number of receive antennas", static_cast<double>(antennas.size()), 1,
                  max_receive_antennas);
    require(modulation != Modulation::qam256, "two streams take 64QAM at most");
    const std::size_t periods = antennas[0].samples.size();
    require_size("the LLRs", llrs.size(), periods * 2 * bits_per_symbol(modulation));

    Problem problem{modulation, antennas, {}};
    for (std::size_t r = 0; r < antennas.size(); ++r) {
        const Observation& antenna = antennas[r];
        require_size("each antenna's samples", antenna.samples.size(), periods);
        require_range("noise_variance", antenna.noise_variance, 1e-30, 1e30);
        for (std::size_t a = 0; a < 2; ++a) {
            Stream& stream = problem.streams[a];
            stream.matched_filter[r] = std::conj(antenna.channel[a]) / antenna.noise_variance;
            stream.gain += std::norm(antenna.channel[a]) / antenna.noise_variance;
            stream.leak +=
                std::conj(antenna.channel[1 - a]) * antenna.channel[a] / antenna.noise_variance;
        }
    }
    COOP_DISPATCH(detect)(problem, llrs.data());
}

void detect_ml(Modulation modulation, const Matched& matched, std::span<float> llrs)
{
    require(modulation != Modulation::qam256, "two streams take 64QAM at most");
    require_size("the LLRs", llrs.size(), matched.periods * 2 * bits_per_symbol(modulation));
    COOP_DISPATCH(detect_matched)(modulation, matched, llrs.data());
}

} // namespace gr::coop::dsp
#endif
