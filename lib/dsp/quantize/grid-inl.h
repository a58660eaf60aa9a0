// SPDX-License-Identifier: GPL-3.0-or-later
// Helpers for kernels on GridPoints. Highway includes this once for each target.
#if defined(COOP_GRID_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COOP_GRID_INL_H
#undef COOP_GRID_INL_H
#else
#define COOP_GRID_INL_H
#endif

#include <gnuradio/coop/dsp/quantize/grid.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {

/// A point to a lane: I in the low half, Q in the high half.
HWY_INLINE Ints load(const GridPoint* from, std::size_t left)
{
    return hn::BitCast(i32, load(i16, reinterpret_cast<const std::int16_t*>(from), 2 * left));
}

HWY_INLINE void store(Ints indices, Index* to, std::size_t left)
{
    const hn::Rebind<Index, decltype(i32)> narrow;
    store(hn::DemoteTo(narrow, indices), narrow, to, left);
}

HWY_INLINE Ints times_sixteen(Ints points)
{
    return hn::BitCast(i32, hn::ShiftLeft<4>(hn::BitCast(i16, points)));
}

/// a.i b.i + a.q b.q + sum
HWY_INLINE Ints dot_add(Ints a, Ints b, Ints sum)
{
    Ints rest = hn::Zero(i32);
    const Ints first = hn::ReorderWidenMulAccumulate(i32, hn::BitCast(i16, a), hn::BitCast(i16, b),
                                                     hn::Zero(i32), rest);
    return hn::RearrangeToOddPlusEven(first, rest) + sum;
}

} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
