// SPDX-License-Identifier: GPL-3.0-or-later
// The filter's output is (G + I)^-1 z. With Gray labels, an axis's first bit is the sign of that.
// Each further bit is the sign of the last value's size less the next decision boundary.

#include "dsp/detect/coarse_mmse.h"

#include "dsp/dispatch.h"
#include "dsp/fec/viterbi_batch.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/detect/coarse_mmse.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_COARSE_MMSE_SHARED
#define COOP_COARSE_MMSE_SHARED
namespace gr::coop::dsp {
namespace {

/// Above this d^2 SINR a bit is almost never wrong, so its soft value grows no further.
constexpr float sure = 3;
constexpr float soft_scale = ViterbiBatch::largest_soft / 2.5F / sure;
constexpr float least_sinr = 1e-6F;

/// d^2, for points of unit mean power.
float spacing_of(std::size_t axis_bits)
{
    return 1.5F / static_cast<float>((1 << 2 * axis_bits) - 1);
}

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

float slice(const Matched& matched, std::size_t axis_bits, std::size_t stride, std::int8_t* planes)
{
    const hn::Rebind<std::int8_t, decltype(f32)> narrow;
    const Floats limit = all(ViterbiBatch::largest_soft);
    const Floats one = all(1.0F);
    const float spacing = spacing_of(axis_bits);
    const Floats most_scale = all(soft_scale * std::sqrt(spacing));
    const Floats first_boundary = all(soft_scale * static_cast<float>(1 << (axis_bits - 1)));
    Floats doubts = hn::Zero(f32);
    for (std::size_t t = 0, periods = matched.periods; t < periods; t += lanes) {
        const auto at = [&](const Matched::Plane& plane)
                            COOP_INLINED { return hn::Load(f32, &plane[t]); };
        const Complexes leak{at(matched.leak_re), at(matched.leak_im)};
        const Floats leaked = hn::MulAdd(leak.re, leak.re, leak.im * leak.im);
        Floats least{};
#pragma GCC unroll 2
        for (std::size_t a = 0; a < 2; ++a) {
            const Floats share = all(-1.0F) / (at(matched.gain[1 - a]) + one);
            const Floats sinr =
                hn::Max(hn::MulAdd(leaked, share, at(matched.gain[a])), all(least_sinr));
            const Floats margin = sinr * all(spacing);
            const Floats capped = hn::Min(margin, all(sure));
            least = a == 0 ? margin : hn::Min(least, margin);
            const Floats scale = most_scale * capped / margin;
            Complexes x =
                multiply_add({leak.re * share, leak.im * (a == 0 ? share : hn::Neg(share))},
                             {at(matched.re[1 - a]), at(matched.im[1 - a])},
                             {at(matched.re[a]), at(matched.im[a])});
            x = {x.re * scale, x.im * scale};

            std::int8_t* const out = planes + 2 * a * axis_bits * stride + t;
            const auto write = [&](Floats soft, std::size_t plane) COOP_INLINED {
                const Floats within = hn::Min(hn::Max(soft, hn::Neg(limit)), limit);
                hn::StoreU(hn::DemoteTo(narrow, hn::NearestInt(within)), narrow,
                           out + plane * stride);
            };
            Floats boundary = first_boundary * capped;
            for (std::size_t bit = 0; bit < axis_bits; ++bit, boundary = boundary * all(0.5F)) {
                write(x.re, bit);
                write(x.im, axis_bits + bit);
                x = {hn::Abs(x.re) - boundary, hn::Abs(x.im) - boundary};
            }
        }
        const Floats series = hn::MulAdd(least, hn::MulAdd(least, all(1.0F / 6), all(0.5F)), one);
        doubts = doubts + hn::IfThenElseZero(hn::FirstN(f32, std::min(lanes, periods - t)),
                                             one / hn::MulAdd(least, series, one));
    }
    return total(doubts);
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

float slice(const Matched& matched, std::size_t axis_bits, std::size_t stride, std::int8_t* planes)
{
    const float spacing = spacing_of(axis_bits);
    float doubts = 0;
    for (std::size_t t = 0; t < matched.periods; ++t) {
        const Complex leak(matched.leak_re[t], matched.leak_im[t]);
        std::array<float, 2> margins{};
        for (std::size_t a = 0, plane = 0; a < 2; ++a) {
            const float share = -1 / (matched.gain[1 - a][t] + 1);
            margins[a] =
                spacing * std::max(matched.gain[a][t] + std::norm(leak) * share, least_sinr);
            const float unit = soft_scale * std::min(margins[a], sure); // the soft value of d
            const Complex x = (Complex(matched.re[a][t], matched.im[a][t]) +
                               (a == 0 ? leak : std::conj(leak)) * share *
                                   Complex(matched.re[1 - a][t], matched.im[1 - a][t])) *
                              (unit * std::sqrt(spacing) / margins[a]);
            for (float soft : {x.real(), x.imag()}) {
                for (std::size_t left = axis_bits; left > 0; --left) {
                    round_to_bytes({&soft, 1}, 1, ViterbiBatch::largest_soft,
                                   &planes[plane++ * stride + t]);
                    soft = std::abs(soft) - unit * static_cast<float>(1 << (left - 1));
                }
            }
        }
        const float least = std::min(margins[0], margins[1]);
        doubts += 1 / (1 + least * (1 + least * (0.5F + least / 6)));
    }
    return doubts;
}

} // namespace plain
} // namespace

float coarse_mmse(Modulation modulation, const Matched& matched, std::size_t stride,
                  std::int8_t* planes)
{
    return COOP_DISPATCH(slice)(matched, bits_per_symbol(modulation) / 2, stride, planes);
}

} // namespace gr::coop::dsp
#endif
