// SPDX-License-Identifier: GPL-3.0-or-later
// Helpers for the tuned kernels. Highway includes this once for each target.
#if defined(COOP_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COOP_VECTORS_INL_H
#undef COOP_VECTORS_INL_H
#else
#define COOP_VECTORS_INL_H
#endif

#include <gnuradio/coop/dsp/types.h>

#include <hwy/highway.h>

#include <algorithm>
#include <cstring>
#include <utility>

/// For a lambda in a kernel's inner loop.
#define COOP_INLINED HWY_ATTR __attribute__((always_inline))

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<float> f32;
inline constexpr hn::ScalableTag<std::int32_t> i32;
inline constexpr hn::ScalableTag<std::uint32_t> u32;
inline constexpr hn::ScalableTag<std::int16_t> i16;
inline constexpr std::size_t lanes = hn::MaxLanes(f32);

using Floats = hn::Vec<decltype(f32)>;
using Ints = hn::Vec<decltype(i32)>;
using Words = hn::Vec<decltype(u32)>;
using Shorts = hn::Vec<decltype(i16)>;

struct Complexes {
    Floats re;
    Floats im;
};

// Loads and stores take the number of items left in the array. A short tail goes through the
// same vector code as the rest, so a result never depends on where an array was cut.

template <class D>
HWY_INLINE hn::Vec<D> load(D tag, const hn::TFromD<D>* from, std::size_t left)
{
    if (HWY_LIKELY(left >= hn::MaxLanes(tag))) {
        return hn::LoadU(tag, from);
    }
#if HWY_MEM_OPS_MIGHT_FAULT
#if HWY_TARGET == HWY_AVX2 && !defined(__SANITIZE_ADDRESS__)
    // A masked load is safe within a page, and much faster than reading back a padded copy.
    if constexpr (sizeof(hn::TFromD<D>) >= 4) {
        if (left > 0 && reinterpret_cast<std::uintptr_t>(from) % 4096 <= 4096 - HWY_MAX_BYTES) {
            return hn::MaskedLoad(hn::FirstN(tag, left), tag, from);
        }
    }
#endif
    std::array<hn::TFromD<D>, hn::MaxLanes(D())> padded{};
    std::copy_n(from, left, padded.data());
    return hn::LoadU(tag, padded.data());
#else
    return hn::MaskedLoad(hn::FirstN(tag, left), tag, from);
#endif
}

template <class D>
HWY_INLINE void store(hn::Vec<D> value, D tag, hn::TFromD<D>* to, std::size_t left)
{
    if (HWY_LIKELY(left >= hn::MaxLanes(tag))) {
        hn::StoreU(value, tag, to);
        return;
    }
    std::array<hn::TFromD<D>, hn::MaxLanes(D())> padded;
    hn::StoreU(value, tag, padded.data());
    std::copy_n(padded.data(), left, to);
}

HWY_INLINE Complexes load(const Complex* from, std::size_t left)
{
    const auto* parts = reinterpret_cast<const float*>(from);
    const Floats low = load(f32, parts, 2 * left);
    const Floats high =
        2 * left > lanes ? load(f32, parts + lanes, 2 * left - lanes) : hn::Zero(f32);
    return {hn::ConcatEven(f32, high, low), hn::ConcatOdd(f32, high, low)};
}

HWY_INLINE void store(const Complexes& value, Complex* to, std::size_t left)
{
    if (HWY_LIKELY(left >= lanes)) {
        hn::StoreInterleaved2(value.re, value.im, f32, reinterpret_cast<float*>(to));
        return;
    }
    std::array<float, 2 * lanes> padded;
    hn::StoreInterleaved2(value.re, value.im, f32, padded.data());
    std::copy_n(padded.data(), 2 * left, reinterpret_cast<float*>(to));
}

/// Calls each(n, the items left) for each vector of floats. Whole ones then need no check.
template <class Each>
HWY_INLINE void for_each_vector(std::size_t size, Each each)
{
    std::size_t n = 0;
#pragma GCC unroll 2
    for (; n + lanes <= size; n += lanes) {
        each(n, lanes);
    }
    if (n < size) {
        each(n, size - n);
    }
}

/// Calls each(n) for n from 0 to Count - 1, with n as a compile-time constant.
template <unsigned Count, class Each>
HWY_INLINE void unrolled(Each each)
{
    [&]<unsigned... N>(std::integer_sequence<unsigned, N...>) COOP_INLINED {
        (each(std::integral_constant<unsigned, N>()), ...);
    }(std::make_integer_sequence<unsigned, Count>());
}

HWY_INLINE Floats all(float value) { return hn::Set(f32, value); }

HWY_INLINE Complexes all(Complex value) { return {all(value.real()), all(value.imag())}; }

HWY_INLINE Complexes multiply(const Complexes& a, const Complexes& b)
{
    return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}

HWY_INLINE Complexes multiply_add(const Complexes& a, const Complexes& b, const Complexes& sum)
{
    return {hn::NegMulAdd(a.im, b.im, hn::MulAdd(a.re, b.re, sum.re)),
            hn::MulAdd(a.im, b.re, hn::MulAdd(a.re, b.im, sum.im))};
}

HWY_INLINE float total(Floats value) { return hn::GetLane(hn::SumOfLanes(f32, value)); }

/// Adds up each of so many vectors of complex numbers into 1 / Count of the lanes.
template <std::size_t Count>
HWY_INLINE Floats sum_pairs(const Floats* sums)
{
    const hn::ScalableTag<double> pairs;
    if constexpr (Count == 1) {
        return *sums;
    } else if constexpr (Count == 4 && lanes == 8) {
        // On AVX2, a shuffle that crosses 128 bits costs twice as much.
        const auto halves = [&](Floats a, Floats b) HWY_ATTR {
            return hn::BitCast(f32, hn::InterleaveLower(pairs, hn::BitCast(pairs, a),
                                                        hn::BitCast(pairs, b))) +
                   hn::BitCast(f32, hn::InterleaveUpper(pairs, hn::BitCast(pairs, a),
                                                        hn::BitCast(pairs, b)));
        };
        const Floats low = halves(sums[0], sums[1]);
        const Floats high = halves(sums[2], sums[3]);
        return hn::ConcatUpperLower(f32, high, low) + hn::ConcatLowerUpper(f32, high, low);
    } else {
        const auto low = hn::BitCast(pairs, sum_pairs<Count / 2>(sums));
        const auto high = hn::BitCast(pairs, sum_pairs<Count / 2>(sums + Count / 2));
        return hn::BitCast(f32, hn::ConcatEven(pairs, high, low)) +
               hn::BitCast(f32, hn::ConcatOdd(pairs, high, low));
    }
}

/// exp(x) for x up to 80, to 4 parts in a million. Below -80 it stays at exp(-80).
HWY_INLINE Floats exponential(Floats x)
{
    const Floats twos = hn::Max(x, all(-80.0F)) * all(std::numbers::log2e_v<float>);
    const Ints whole = hn::NearestInt(twos);
    const Floats rest = (twos - hn::ConvertTo(f32, whole)) * all(std::numbers::ln2_v<float>);
    Floats series = hn::MulAdd(rest, all(1.0F / 120), all(1.0F / 24));
    for (const float factor : {1.0F / 6, 0.5F, 1.0F, 1.0F}) {
        series = hn::MulAdd(rest, series, all(factor));
    }
    return hn::BitCast(f32, hn::BitCast(i32, series) + hn::ShiftLeft<23>(whole));
}

/// exp(j angle), where a whole cycle is 2^32: Taylor series around the nearest quarter cycle.
HWY_INLINE Complexes phasor(Words angle)
{
    const Words quarter = hn::ShiftRight<30>(angle + hn::Set(u32, 1U << 29));
    const Floats x = hn::ConvertTo(f32, hn::BitCast(i32, angle - hn::ShiftLeft<30>(quarter))) *
                     all(static_cast<float>(two_pi / 0x1p32));
    const Floats square = x * x;
    Floats sine = hn::MulAdd(square, all(-1.0F / 5040), all(1.0F / 120));
    sine = hn::MulAdd(hn::MulAdd(square, sine, all(-1.0F / 6)), square * x, x);
    Floats cosine = hn::MulAdd(square, all(1.0F / 40320), all(-1.0F / 720));
    cosine = hn::MulAdd(square, hn::MulAdd(square, cosine, all(1.0F / 24)), all(-0.5F));
    cosine = hn::MulAdd(square, cosine, all(1.0F));

    const auto odd = hn::RebindMask(f32, hn::TestBit(quarter, hn::Set(u32, 1)));
    const Floats flip = hn::BitCast(f32, hn::ShiftLeft<31>(hn::ShiftRight<1>(quarter)));
    return {hn::Xor(hn::IfThenElse(odd, hn::Neg(sine), cosine), flip),
            hn::Xor(hn::IfThenElse(odd, cosine, sine), flip)};
}

} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
