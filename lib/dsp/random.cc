// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/random.h>

#include "dsp/dispatch.h"

#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/random.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_RANDOM_SHARED
#define COOP_RANDOM_SHARED
namespace gr::coop::dsp {
namespace {

constexpr std::array<int, 8> rotations{13, 15, 26, 6, 17, 29, 16, 24};

std::array<std::uint32_t, 3> key_schedule(std::uint64_t key)
{
    const auto low = static_cast<std::uint32_t>(key);
    const auto high = static_cast<std::uint32_t>(key >> 32);
    return {low, high, low ^ high ^ 0x1BD11BDAU};
}

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// One round waits for the last, so several vectors of counters go side by side.
template <std::size_t Ways, int Round = 0>
HWY_INLINE void threefry(const std::array<std::uint32_t, 3>& keys, std::array<Words, Ways>& x0,
                         std::array<Words, Ways>& x1)
{
#pragma GCC unroll 4
    for (std::size_t way = 0; way < Ways; ++way) {
        if constexpr (Round % 4 == 0) {
            x0[way] = x0[way] + hn::Set(u32, keys[Round / 4 % 3]);
            x1[way] = x1[way] + hn::Set(u32, keys[(Round / 4 + 1) % 3] + Round / 4);
        }
        if constexpr (Round < 20) {
            x0[way] = x0[way] + x1[way];
            x1[way] = hn::Xor(hn::RotateRight<32 - rotations[Round % 8]>(x1[way]), x0[way]);
        }
    }
    if constexpr (Round < 20) {
        threefry<Ways, Round + 1>(keys, x0, x1);
    }
}

/// ln x = e ln 2 + 2 atanh((m - 1) / (m + 1)), where x = m 2^e and m is near 1.
HWY_INLINE Floats logarithm(Floats x)
{
    const Ints raw = hn::BitCast(i32, x);
    const Ints exponent = hn::ShiftRight<23>(raw - hn::BitCast(i32, all(0.70710678F)));
    const Floats mantissa = hn::BitCast(f32, raw - hn::ShiftLeft<23>(exponent));
    const Floats ratio = (mantissa - all(1.0F)) / (mantissa + all(1.0F));
    const Floats square = ratio * ratio;
    Floats series = hn::MulAdd(square, all(2.0F / 7), all(2.0F / 5));
    series = hn::MulAdd(square, hn::MulAdd(square, series, all(2.0F / 3)), all(2.0F));
    return hn::MulAdd(hn::ConvertTo(f32, exponent), all(std::numbers::ln2_v<float>),
                      ratio * series);
}

template <std::size_t Ways>
HWY_INLINE void add_vectors(const std::array<std::uint32_t, 3>& keys, std::uint64_t counter,
                            float variance, Complex* sum, std::size_t left)
{
    const Words base = hn::Set(u32, static_cast<std::uint32_t>(counter));
    std::array<Words, Ways> x0;
    std::array<Words, Ways> x1;
#pragma GCC unroll 4
    for (std::size_t way = 0; way < Ways; ++way) {
        x0[way] = base + hn::Iota(u32, static_cast<std::uint32_t>(way * lanes));
        x1[way] = hn::Set(u32, static_cast<std::uint32_t>(counter >> 32)) -
                  hn::VecFromMask(u32, x0[way] < base);
    }
    threefry(keys, x0, x1);

    std::array<Floats, Ways> radii;
#pragma GCC unroll 4
    for (std::size_t way = 0; way < Ways; ++way) {
        const Floats whole = hn::ConvertTo(f32, hn::BitCast(i32, hn::ShiftRight<1>(x0[way])));
        radii[way] = hn::Sqrt(logarithm((whole + all(0.5F)) * all(0x1p-31F)) * all(-variance));
    }
#pragma GCC unroll 4
    for (std::size_t way = 0; way < Ways; ++way, sum += lanes, left -= lanes) {
        const Complexes direction = phasor(x1[way]);
        const Complexes old = load(sum, left);
        store({hn::MulAdd(radii[way], direction.re, old.re),
               hn::MulAdd(radii[way], direction.im, old.im)},
              sum, left);
    }
}

void add_gaussian(std::uint64_t key, std::uint64_t counter, float variance, std::span<Complex> sum)
{
    const auto keys = key_schedule(key);
    std::size_t n = 0;
    for (; n + 4 * lanes <= sum.size(); n += 4 * lanes) {
        add_vectors<4>(keys, counter + n, variance, &sum[n], 4 * lanes);
    }
    for (; n < sum.size(); n += lanes) {
        add_vectors<1>(keys, counter + n, variance, &sum[n], sum.size() - n);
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

std::array<std::uint32_t, 2> threefry(std::uint64_t key, std::uint64_t counter)
{
    const auto keys = key_schedule(key);
    std::uint32_t x0 = static_cast<std::uint32_t>(counter) + keys[0];
    std::uint32_t x1 = static_cast<std::uint32_t>(counter >> 32) + keys[1];
    for (std::uint32_t group = 1; group <= 5; ++group) {
        for (std::uint32_t round = 4 * group - 4; round < 4 * group; ++round) {
            x0 += x1;
            x1 = std::rotl(x1, rotations[round % 8]) ^ x0;
        }
        x0 += keys[group % 3];
        x1 += keys[(group + 1) % 3] + group;
    }
    return {x0, x1};
}

/// Box-Muller: the first word gives the radius, the second the angle.
void add_gaussian(std::uint64_t key, std::uint64_t counter, float variance, std::span<Complex> sum)
{
    for (Complex& value : sum) {
        const auto [x0, x1] = threefry(key, counter++);
        const float uniform = (static_cast<float>(x0 >> 1) + 0.5F) * 0x1p-31F;
        value += std::polar(std::sqrt(-variance * std::log(uniform)),
                            static_cast<float>(static_cast<std::int32_t>(x1) * two_pi / 0x1p32));
    }
}

} // namespace plain

/// The SplitMix64 finaliser: a bijection in which every input bit moves every output bit.
std::uint64_t mix(std::uint64_t x)
{
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

} // namespace

Random::Random(std::uint64_t seed, std::uint64_t frame, Purpose purpose, std::uint32_t node)
    : key_(mix(mix(mix(seed) + frame) + (static_cast<std::uint64_t>(purpose) << 32 | node)))
{
}

std::uint64_t Random::next()
{
    const auto [low, high] = plain::threefry(key_, counter_++);
    return static_cast<std::uint64_t>(high) << 32 | low;
}

double Random::uniform(double low, double high)
{
    return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
}

void Random::bits(std::span<Bit> out)
{
    for (std::size_t first = 0; first < out.size(); first += 64) {
        std::uint64_t word = next();
        for (Bit& bit : out.subspan(first, std::min<std::size_t>(64, out.size() - first))) {
            bit = word & 1;
            word >>= 1;
        }
    }
}

void Random::gaussian(std::span<Complex> out, float variance)
{
    std::fill(out.begin(), out.end(), Complex{});
    add_gaussian(out, variance);
}

void Random::add_gaussian(std::span<Complex> signal, float variance)
{
    require_range("variance", variance, 0, 1e30);
    COOP_DISPATCH(add_gaussian)(key_, counter_, variance, signal);
    counter_ += signal.size();
}

} // namespace gr::coop::dsp
#endif
