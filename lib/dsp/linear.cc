// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>

#include "dsp/dispatch.h"
#include "dsp/loops.h"

#include <numeric>
#include <utility>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/linear.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

// These work on I and Q as they lie in memory: I in the even lanes and Q in the odd ones.

Complex add_up(std::span<const Complex> values)
{
    const auto parts = as_floats(values);
    Floats running = hn::Zero(f32);
    Floats other = running; // Each sum waits for its last step.
    for_each_vector(parts.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        const Floats next = other + load(f32, &parts[n], left);
        other = running;
        running = next;
    });
    running = running + other;
    return {total(hn::OddEven(hn::Zero(f32), running)), total(hn::OddEven(running, hn::Zero(f32)))};
}

Complex conjugate_dot(std::span<const Complex> a, std::span<const Complex> b)
{
    const auto left = as_floats(a);
    const auto right = as_floats(b);
    // Each sum waits for its last step, so there are two of each.
    std::array<Floats, 2> straight{hn::Zero(f32), hn::Zero(f32)};
    std::array<Floats, 2> crossed = straight;
    const auto add = [&](std::size_t way, Floats x, Floats y) HWY_ATTR {
        straight[way] = hn::MulAdd(x, y, straight[way]);
        crossed[way] = hn::MulAdd(x, hn::Reverse2(f32, y), crossed[way]);
    };
    std::size_t n = 0;
    for (; n + 2 * lanes <= left.size(); n += 2 * lanes) {
        add(0, hn::LoadU(f32, &left[n]), hn::LoadU(f32, &right[n]));
        add(1, hn::LoadU(f32, &left[n + lanes]), hn::LoadU(f32, &right[n + lanes]));
    }
    for (; n < left.size(); n += lanes) {
        add(0, load(f32, &left[n], left.size() - n), load(f32, &right[n], left.size() - n));
    }
    const Floats both = crossed[0] + crossed[1];
    return {total(straight[0] + straight[1]), total(hn::OddEven(hn::Neg(both), both))};
}

void add_up_pieces(const Complex* values, std::size_t size, std::size_t lag,
                   std::span<PieceSums> pieces)
{
    constexpr std::size_t batch = lanes / 2; // Pieces share the work of adding up their lanes.
    for (std::size_t first = 0; first < pieces.size(); first += batch) {
        std::array<std::array<Floats, batch>, 3> running;
        for (std::size_t k = 0; k < batch; ++k) {
            const auto* const early = reinterpret_cast<const float*>(
                values + std::min(first + k, pieces.size() - 1) * size);
            std::array<Floats, 4> sums{all(0.0F), all(0.0F), all(0.0F), all(0.0F)};
            for_each_vector(2 * size, [&](std::size_t n, std::size_t left) COOP_INLINED {
                const Floats x = load(f32, early + n, left);
                const Floats y = load(f32, early + 2 * lag + n, left);
                sums = {sums[0] + x, hn::MulAdd(x, x, sums[1]), hn::MulAdd(x, y, sums[2]),
                        hn::MulAdd(x, hn::Reverse2(f32, y), sums[3])};
            });
            running[0][k] = sums[0];
            running[1][k] = sums[1];
            running[2][k] = hn::OddEven(hn::Reverse2(f32, sums[3]) - sums[3],
                                        sums[2] + hn::Reverse2(f32, sums[2]));
        }
        std::array<std::array<float, lanes>, 3> totals;
        for (std::size_t n = 0; n < totals.size(); ++n) {
            hn::StoreU(sum_pairs<batch>(running[n].data()), f32, totals[n].data());
        }
        for (std::size_t k = 0; k < std::min(batch, pieces.size() - first); ++k) {
            pieces[first + k] = {{totals[0][2 * k], totals[0][2 * k + 1]},
                                 {totals[2][2 * k], totals[2][2 * k + 1]},
                                 totals[1][2 * k] + totals[1][2 * k + 1]};
        }
    }
}

bool below(std::span<const float> parts, float limit)
{
    // As integers, sizes sort as they do as floats, and NaN is the largest.
    Ints largest = hn::Zero(i32);
    for_each_vector(parts.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        largest = hn::Max(largest, hn::BitCast(i32, hn::Abs(load(f32, &parts[n], left))));
    });
    return hn::AllTrue(i32, largest < hn::BitCast(i32, all(limit)));
}

void shift(Complex offset, float scale, std::span<float> parts)
{
    const Floats offsets = hn::OddEven(all(offset.imag()), all(offset.real()));
    for_each_vector(parts.size(), [=](std::size_t n, std::size_t left) COOP_INLINED {
        store((load(f32, &parts[n], left) - offsets) * all(scale), f32, &parts[n], left);
    });
}

void scale_and_add(Complex gain, std::span<const Complex> values, std::span<Complex> sums)
{
    const auto in = as_floats(values);
    const auto out = as_writable_floats(sums);
    const Floats across = hn::OddEven(all(gain.imag()), all(-gain.imag()));
    for_each_vector(in.size(), [=](std::size_t n, std::size_t left) COOP_INLINED {
        const Floats x = load(f32, &in[n], left);
        const Floats partial = hn::MulAdd(all(gain.real()), x, load(f32, &out[n], left));
        store(hn::MulAdd(across, hn::Reverse2(f32, x), partial), f32, &out[n], left);
    });
}

/// The sums stay in registers while all the taps pass.
void filter_and_add(std::span<const Complex> taps, std::span<const Complex> values,
                    std::span<Complex> sums)
{
    constexpr unsigned ways = lanes == 16 ? 8 : 6;
    const std::size_t before = taps.size() - 1;
    thread_local std::vector<Complex> padded;
    assign_zeros(padded, before + sums.size() + ways * lanes / 2);
    dsp::copy(values, &padded[before]);
    const auto out = as_writable_floats(sums);
    const Floats signs = hn::OddEven(all(1.0F), all(-1.0F));
    for (std::size_t n = 0; n < out.size(); n += ways * lanes) {
        const auto left = [&](unsigned way) {
            return out.size() - std::min(n + way * lanes, out.size());
        };
        std::array<Floats, ways> along;  // by the taps' real parts
        std::array<Floats, ways> across; // and by their imaginary ones
        unrolled<ways>([&](unsigned way) COOP_INLINED {
            along[way] = left(way) > 0 ? load(f32, &out[n + way * lanes], left(way)) : signs;
            across[way] = hn::Zero(f32);
        });
        const float* in = as_floats(padded).data() + 2 * before + n;
        for (std::size_t delay = 0; delay <= before; ++delay) {
            const Complexes tap = all(taps[delay]);
            unrolled<ways>([&](unsigned way) COOP_INLINED {
                Floats x = hn::LoadU(f32, in - 2 * delay + way * lanes);
#ifdef __x86_64__
                asm("" : "+v"(x.raw)); // The compiler would load it twice.
#endif
                along[way] = hn::MulAdd(tap.re, x, along[way]);
                across[way] = hn::MulAdd(tap.im, x, across[way]);
            });
        }
        unrolled<ways>([&](unsigned way) COOP_INLINED {
            if (left(way) > 0) {
                store(hn::MulAdd(signs, hn::Reverse2(f32, across[way]), along[way]), f32,
                      &out[n + way * lanes], left(way));
            }
        });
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

Complex add_up(std::span<const Complex> values)
{
    return std::accumulate(values.begin(), values.end(), Complex{});
}

Complex conjugate_dot(std::span<const Complex> a, std::span<const Complex> b)
{
    Complex result;
    for (std::size_t n = 0; n < a.size(); ++n) {
        result += std::conj(a[n]) * b[n];
    }
    return result;
}

void add_up_pieces(const Complex* values, std::size_t size, std::size_t lag,
                   std::span<PieceSums> pieces)
{
    for (PieceSums& piece : pieces) {
        const std::span own(std::exchange(values, values + size), size);
        piece = {add_up(own), conjugate_dot(own, {own.data() + lag, size}),
                 conjugate_dot(own, own).real()};
    }
}

bool below(std::span<const float> parts, float limit)
{
    return std::all_of(parts.begin(), parts.end(),
                       [limit](float part) { return std::abs(part) < limit; });
}

void shift(Complex offset, float scale, std::span<float> parts)
{
    for (std::size_t n = 0; n < parts.size(); ++n) {
        parts[n] = (parts[n] - (n % 2 == 0 ? offset.real() : offset.imag())) * scale;
    }
}

void scale_and_add(Complex gain, std::span<const Complex> values, std::span<Complex> sums)
{
    for (std::size_t n = 0; n < values.size(); ++n) {
        sums[n] += gain * values[n];
    }
}

void filter_and_add(std::span<const Complex> taps, std::span<const Complex> values,
                    std::span<Complex> sums)
{
    for (std::size_t delay = 0; delay < taps.size(); ++delay) {
        scale_and_add(taps[delay], values, sums.subspan(delay, values.size()));
    }
}

} // namespace plain
} // namespace

Complex sum(std::span<const Complex> values) { return COOP_DISPATCH(add_up)(values); }

Complex inner_product(std::span<const Complex> a, std::span<const Complex> b)
{
    require_size("the second vector", b.size(), a.size());
    return COOP_DISPATCH(conjugate_dot)(a, b);
}

void sum_pieces(std::span<const Complex> values, std::size_t size, std::size_t lag,
                std::span<PieceSums> pieces)
{
    require_size("the values", values.size(), size * pieces.size() + lag);
    COOP_DISPATCH(add_up_pieces)(values.data(), size, lag, pieces);
}

bool all_below(std::span<const Complex> values, float limit)
{
    return COOP_DISPATCH(below)(as_floats(values), limit);
}

void shift_and_scale(Complex offset, float scale, std::span<Complex> values)
{
    COOP_DISPATCH(shift)(offset, scale, as_writable_floats(values));
}

void add_scaled(Complex gain, std::span<const Complex> values, std::span<Complex> total)
{
    require_size("the total", total.size(), values.size());
    COOP_DISPATCH(scale_and_add)(gain, values, total);
}

void add_filtered(std::span<const Complex> taps, std::span<const Complex> values,
                  std::span<Complex> total)
{
    require(!taps.empty(), "a filter needs a tap");
    require_size("the total", total.size(), values.size() + taps.size() - 1);
    if (taps.size() == 1) {
        add_scaled(taps[0], values, total);
    } else {
        COOP_DISPATCH(filter_and_add)(taps, values, total);
    }
}

} // namespace gr::coop::dsp
#endif
