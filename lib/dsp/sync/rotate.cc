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
    for (std::size_t n = 0; n < in.size(); n += lanes) {
        const std::size_t left = in.size() - n;
        store(multiply(load(&in[n], left), phasor(load(u32, angles + n, left))), out + n, left);
    }
}

void rotate_steadily(std::span<const Complex> in, Angle start, Angle step, Complex* out)
{
    Words angles = hn::Set(u32, start) + hn::Iota(u32, 0) * hn::Set(u32, step);
    for (std::size_t n = 0; n < in.size(); n += lanes) {
        store(multiply(load(&in[n], in.size() - n), phasor(angles)), out + n, in.size() - n);
        angles = angles + hn::Set(u32, static_cast<Angle>(lanes * step));
    }
}

void tone(std::span<const std::uint32_t> times, Angle frequency, Complex* out)
{
    for (std::size_t n = 0; n < times.size(); n += lanes) {
        const std::size_t left = times.size() - n;
        store(phasor(load(u32, &times[n], left) * hn::Set(u32, frequency)), out + n, left);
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
