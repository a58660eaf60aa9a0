// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "dsp/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sync/rotate.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

void rotate_each(std::span<const Complex> in, const Angle* angles, Complex* out)
{
    for_each_vector(in.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        store(multiply(load(&in[n], left), phasor(load(u32, angles + n, left))), out + n, left);
    });
}

/// A phasor is that of the start of its run, times that of its place in the run.
void rotate_steadily(std::span<const Complex> in, Angle start, Angle step, Complex* out)
{
    constexpr std::size_t run = 2 * lanes;
    const Words places = hn::ShiftRight<1>(hn::Iota(u32, 0));
    std::array<Complexes, 4> within; // in the lanes of both I and Q
    for (std::size_t v = 0; v < within.size(); ++v) {
        within[v] = phasor((places + hn::Set(u32, v * lanes / 2)) * hn::Set(u32, step));
    }
    const Floats signs = hn::OddEven(all(0.0F), all(-0.0F));
    std::array<Complex, lanes> starts;
    for (std::size_t n = 0; n < in.size(); n += run) {
        if (n / run % lanes == 0) {
            const Words firsts = hn::Iota(u32, 0) * hn::Set(u32, run) + hn::Set(u32, n);
            store(phasor(firsts * hn::Set(u32, step) + hn::Set(u32, start)), starts.data(), lanes);
        }
        const Complexes first = all(starts[n / run % lanes]);
        const auto turn = [&](std::size_t count) COOP_INLINED {
#pragma GCC unroll 4
            for (std::size_t at = 0; at < count; at += lanes) {
                const Complexes by = multiply(first, within[at / lanes]);
                const Floats x = load(f32, reinterpret_cast<const float*>(&in[n]) + at, count - at);
                store(hn::MulAdd(x, by.re, hn::Reverse2(f32, x) * hn::Xor(by.im, signs)), f32,
                      reinterpret_cast<float*>(out + n) + at, count - at);
            }
        };
        in.size() - n >= run ? turn(2 * run) : turn(2 * (in.size() - n));
    }
}

void tone(std::span<const std::uint32_t> times, Angle frequency, Complex* out)
{
    for_each_vector(times.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        store(phasor(load(u32, &times[n], left) * hn::Set(u32, frequency)), out + n, left);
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

Complex phasor(Angle angle)
{
    return std::polar(1.0F, static_cast<float>(static_cast<std::int32_t>(angle) * two_pi / 0x1p32));
}

void rotate_each(std::span<const Complex> in, const Angle* angles, Complex* out)
{
    for (const Complex value : in) {
        *out++ = value * phasor(*angles++);
    }
}

void rotate_steadily(std::span<const Complex> in, Angle start, Angle step, Complex* out)
{
    for (const Complex value : in) {
        *out++ = value * phasor(start);
        start += step;
    }
}

void tone(std::span<const std::uint32_t> times, Angle frequency, Complex* out)
{
    for (const std::uint32_t time : times) {
        *out++ = phasor(time * frequency);
    }
}

} // namespace plain
} // namespace

void rotate(std::span<const Complex> in, std::span<const Angle> angles, std::span<Complex> out)
{
    require_size("the angles", angles.size(), in.size());
    require_size("the output", out.size(), in.size());
    COOP_DISPATCH(rotate_each)(in, angles.data(), out.data());
}

void rotate(std::span<const Complex> in, Angle start, Angle step, std::span<Complex> out)
{
    require_size("the output", out.size(), in.size());
    COOP_DISPATCH(rotate_steadily)(in, start, step, out.data());
}

void make_tone(std::span<const std::uint32_t> times, Angle frequency, std::span<Complex> out)
{
    require_size("the output", out.size(), times.size());
    COOP_DISPATCH(tone)(times, frequency, out.data());
}

} // namespace gr::coop::dsp
#endif
