// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fec/byte_lanes.h"

#include "dsp/dispatch.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/byte_lanes.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

void round_bytes(std::span<const float> llrs, float scale, float limit, std::int8_t* out)
{
    const hn::Rebind<std::int8_t, decltype(f32)> narrow;
    const Floats rounder = all(0x1.8p23F); // a float this large has no fraction
    for_each_vector(llrs.size(), [=](std::size_t n, std::size_t left) COOP_INLINED {
        const Floats llr = load(f32, &llrs[n], left) * all(scale);
        const Floats within =
            hn::Min(hn::Max(hn::IfThenZeroElse(hn::IsNaN(llr), llr), all(-limit)), all(limit));
        store(hn::DemoteTo(narrow, hn::BitCast(i32, within + rounder) - hn::BitCast(i32, rounder)),
              narrow, out + n, left);
    });
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

void round_bytes(std::span<const float> llrs, float scale, float limit, std::int8_t* out)
{
    std::ranges::transform(llrs, out, [=](float llr) {
        return std::isnan(llr * scale) ? 0 : std::lrint(std::clamp(llr * scale, -limit, limit));
    });
}

} // namespace plain
} // namespace

void round_to_bytes(std::span<const float> llrs, float scale, float limit, std::int8_t* out)
{
    COOP_DISPATCH(round_bytes)(llrs, scale, limit, out);
}

} // namespace gr::coop::dsp
#endif
