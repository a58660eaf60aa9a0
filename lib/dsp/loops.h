// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Forms of plain loops that compilers make fast.

#include <gnuradio/coop/dsp/simd.h>
#include <gnuradio/coop/dsp/types.h>

#include <algorithm>

namespace gr::coop::dsp {

#ifdef __x86_64__
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(Work& work)
{
    work();
}
#endif

/// Runs plain loops that the compiler can vectorise, with AVX2 if that is in use. No operations are
/// fused, so the result is the same on every CPU.
template <class Work>
void widely(Work work)
{
#ifdef __x86_64__
    if (simd_target() >= SimdTarget::avx2) {
        with_avx2(work);
        return;
    }
#endif
    work();
}

/// Up to g++ 14, std::ranges::copy() moves constant complex numbers one float at a time.
template <class Range, class Out>
Out copy(const Range& from, Out to)
{
    return std::copy(std::begin(from), std::end(from), to);
}

/// Nor does it see that a complex 0 is all zero bytes.
inline void set_zeros(std::span<Complex> values)
{
    std::ranges::fill(as_writable_floats(values), 0.0F);
}

inline void assign_zeros(std::vector<Complex>& values, std::size_t count)
{
    values.resize(count);
    set_zeros(values);
}

/// Of values from 0 up, the one at `place` if they were sorted. For a few dozen, this beats a
/// selection, whose branches cannot be predicted.
inline float ranked(std::span<const float> values, std::size_t place)
{
    float found = 0;
    widely([&] {
        for (const float value : values) {
            unsigned below = 0;
            for (const float other : values) {
                below += other < value ? 1 : 0;
            }
            found = std::max(found, below <= place ? value : 0);
        }
    });
    return found;
}

} // namespace gr::coop::dsp
