// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/sync/filter.h>

#include "dsp/dispatch.h"

#include <utility>

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sync/filter.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_FILTER_SHARED
#define COOP_FILTER_SHARED
namespace gr::coop::dsp {
namespace {

constexpr std::int64_t phases = 240;

/// The two rows of `width` floats whose dot product is the output at a place.
struct Rows {
    const float* samples;
    const float* taps;
    std::size_t width;

    const float* samples_at(Position place) const
    {
        return samples + (2 * (place >> 32) + 2 - static_cast<std::int64_t>(width / 2));
    }
    const float* taps_at(Position place) const
    {
        return taps + width * (((place & (one_sample - 1)) * phases + one_sample / 2) >> 32);
    }
};

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// Outputs go side by side, and share the work of adding up their lanes.
constexpr std::size_t batch = lanes / 2;

/// rows_of(k) gives the samples and the taps of output k.
template <class RowsOf>
HWY_INLINE Floats dot_batch(std::size_t width, RowsOf rows_of)
{
    std::array<Floats, batch> sums;
    std::array<std::pair<const float*, const float*>, batch> rows;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < batch; ++k) {
        rows[k] = rows_of(static_cast<Position>(k));
        sums[k] = hn::LoadU(f32, rows[k].first) * hn::LoadU(f32, rows[k].second);
    }
    for (std::size_t n = lanes; n < width; n += lanes) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < batch; ++k) {
            sums[k] = hn::MulAdd(hn::LoadU(f32, rows[k].first + n),
                                 hn::LoadU(f32, rows[k].second + n), sums[k]);
        }
    }
    return sum_pairs<batch>(sums.data());
}

/// A `Width` other than 0 lets the compiler unroll the common filters.
template <std::size_t Width>
void resample_with(Rows rows, Position place, Position step, std::span<Complex> out)
{
    rows.width = Width != 0 ? Width : rows.width;
    const auto at = [&rows](Position to) {
        return std::pair(rows.samples_at(to), rows.taps_at(to));
    };
    const Position stride = 2 * ((step + one_sample / 2) >> 32);
    auto* to = reinterpret_cast<float*>(out.data());
    std::size_t left = out.size();
    for (; left >= batch; left -= batch, to += lanes, place += Position{batch} * step) {
        // With a whole step and a little drift, the taps seldom change.
        const auto first = at(place);
        const auto alike = [&](Position k) {
            return std::pair(first.first + k * stride, first.second);
        };
        if (Width != 0 && at(place + Position{batch - 1} * step) == alike(batch - 1)) {
            hn::StoreU(dot_batch(rows.width, alike), f32, to);
        } else {
            hn::StoreU(dot_batch(rows.width, [&](Position k) { return at(place + k * step); }), f32,
                       to);
        }
    }
    if (const auto count = static_cast<Position>(left); count > 0) {
        store(dot_batch(rows.width,
                        [&](Position k) { return at(place + std::min(k, count - 1) * step); }),
              f32, to, 2 * left);
    }
}

void resample(Rows rows, Position place, Position step, std::span<Complex> out)
{
    if (rows.width == 32) {
        resample_with<32>(rows, place, step, out);
    } else if (rows.width == 64) {
        resample_with<64>(rows, place, step, out);
    } else {
        resample_with<0>(rows, place, step, out);
    }
}

void slide(const float* in, std::span<const float> taps, std::size_t stride, std::span<float> out)
{
    std::size_t n = 0;
    for (; n + 4 * lanes <= out.size(); n += 4 * lanes) {
        std::array<Floats, 4> sums{all(0.0F), all(0.0F), all(0.0F), all(0.0F)};
        for (std::size_t k = 0; k < taps.size(); ++k) {
            for (std::size_t v = 0; v < 4; ++v) {
                const Floats values = hn::LoadU(f32, in + n + v * lanes + k * stride);
                sums[v] = hn::MulAdd(all(taps[k]), values, sums[v]);
            }
        }
        for (std::size_t v = 0; v < 4; ++v) {
            hn::StoreU(sums[v], f32, &out[n + v * lanes]);
        }
    }
    for (; n < out.size(); n += lanes) {
        Floats sum = all(0.0F);
        for (std::size_t k = 0; k < taps.size(); ++k) {
            sum = hn::MulAdd(all(taps[k]), load(f32, in + n + k * stride, out.size() - n), sum);
        }
        store(sum, f32, &out[n], out.size() - n);
    }
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

void resample(Rows rows, Position place, Position step, std::span<Complex> out)
{
    for (Complex& value : out) {
        const float* samples = rows.samples_at(place);
        const float* taps = rows.taps_at(place);
        value = 0;
        for (std::size_t n = 0; n < rows.width; n += 2) {
            value += Complex(samples[n], samples[n + 1]) * taps[n];
        }
        place += step;
    }
}

void slide(const float* in, std::span<const float> taps, std::size_t stride, std::span<float> out)
{
    std::fill(out.begin(), out.end(), 0.0F);
    for (std::size_t k = 0; k < taps.size(); ++k) {
        for (std::size_t n = 0; n < out.size(); ++n) {
            out[n] += taps[k] * in[n + k * stride];
        }
    }
}

} // namespace plain

/// Over the interpolator's 16 samples.
double kaiser_window(double time)
{
    constexpr double beta = 6.2;
    const double taper = std::sqrt(std::max(0.0, 1 - time * time / 64));
    return std::cyl_bessel_i(0.0, beta * taper) / std::cyl_bessel_i(0.0, beta);
}

} // namespace

PolyphaseFilter::PolyphaseFilter(const std::function<double(double)>& pulse, std::size_t reach)
    : reach_(reach)
{
    require(reach > 0 && reach % 4 == 0, "a filter's reach must be a multiple of 4");
    taps_.resize((phases + 1) * reach / 4);
    auto* tap = reinterpret_cast<float*>(taps_.data());
    for (std::int64_t phase = 0; phase <= phases; ++phase) {
        const double first = static_cast<double>(phase) / phases + static_cast<double>(reach) - 1;
        for (std::size_t n = 0; n < 2 * reach; ++n) {
            tap = std::fill_n(tap, 2, static_cast<float>(pulse(first - static_cast<double>(n))));
        }
    }
}

const PolyphaseFilter& PolyphaseFilter::interpolator()
{
    static const PolyphaseFilter filter(
        [](double time) {
            const double angle = std::numbers::pi * time;
            return (time == 0 ? 1 : std::sin(angle) / angle) * kaiser_window(time);
        },
        8);
    return filter;
}

PolyphaseFilter PolyphaseFilter::interpolator(const std::function<double(double)>& response)
{
    // The pulse is the response's inverse Fourier transform, by the midpoint rule.
    constexpr std::size_t points = 256;
    const auto frequency = [](std::size_t k) {
        return (static_cast<double>(k) + 0.5) / points / 2;
    };
    std::array<double, points> gains{};
    for (std::size_t k = 0; k < points; ++k) {
        gains[k] = response(frequency(k));
    }
    const auto pulse = [&](double time) {
        double sum = 0;
        std::complex<double> wave = std::polar(1.0, two_pi * frequency(0) * time);
        const std::complex<double> step = wave * wave;
        for (const double gain : gains) {
            sum += gain * std::exchange(wave, wave * step).real();
        }
        return sum / points * kaiser_window(time);
    };
    // The window lowers the response a little, which this takes back.
    double at_zero = 0;
    for (int time = -7; time <= 7; ++time) {
        at_zero += pulse(time);
    }
    const double scale = response(0) / at_zero;
    return {[&](double time) { return scale * pulse(time); }, 8};
}

void PolyphaseFilter::sample(std::span<const Complex> in, Position first, Position step,
                             std::span<Complex> out) const
{
    if (out.empty()) {
        return;
    }
    const auto reach = static_cast<std::int64_t>(reach_);
    const Position last = first + step * (std::ssize(out) - 1);
    require(step >= 0 && (first >> 32) + 1 >= reach && (last >> 32) + reach < std::ssize(in),
            "the filter reaches beyond its input");
    COOP_DISPATCH(resample)(
        {as_floats(in).data(), reinterpret_cast<const float*>(taps_.data()), 4 * reach_}, first,
        step, out);
}

double root_raised_cosine(double time, double roll_off)
{
    using std::numbers::pi;
    const double edge = 4 * roll_off * time;
    if (std::abs(time) < 1e-9) {
        return 1 + roll_off * (4 / pi - 1);
    }
    if (std::abs(edge * edge - 1) < 1e-9) {
        const double angle = pi / (4 * roll_off);
        return roll_off / std::numbers::sqrt2 *
               ((1 + 2 / pi) * std::sin(angle) + (1 - 2 / pi) * std::cos(angle));
    }
    return (std::sin(pi * time * (1 - roll_off)) + edge * std::cos(pi * time * (1 + roll_off))) /
           (pi * time * (1 - edge * edge));
}

void correlate(std::span<const float> in, std::span<const float> taps, std::size_t stride,
               std::span<float> out)
{
    require(!taps.empty() && out.size() + (taps.size() - 1) * stride <= in.size(),
            "the taps reach beyond the input");
    COOP_DISPATCH(slide)(in.data(), taps, stride, out);
}

} // namespace gr::coop::dsp
#endif
