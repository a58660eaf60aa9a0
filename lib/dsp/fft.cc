// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fft.h>

#include "dsp/loops.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

namespace gr::coop::dsp {
namespace {

std::size_t checked_size(std::size_t size)
{
    require_range("the transform's size", static_cast<double>(size), 1, 1 << 24);
    // Other code in the process, such as GNU Radio's, plans too.
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);
    return size;
}

std::size_t aligned(std::size_t size) { return (size + 7) / 8 * 8; }

} // namespace

Fft::Fft(std::size_t size)
    : size_(checked_size(size)),
      buffers_(reinterpret_cast<Complex*>(fftwf_alloc_complex(2 * aligned(size))), fftwf_free),
      forward_(plan(FFTW_FORWARD)), inverse_(plan(FFTW_BACKWARD))
{
}

Fft& Fft::at_least(std::size_t size)
{
    thread_local std::map<std::size_t, Fft> transforms;
    return transforms.try_emplace(std::bit_ceil(size), std::bit_ceil(size)).first->second;
}

Fft::Plan Fft::plan(int sign)
{
    auto* in = reinterpret_cast<fftwf_complex*>(buffers_.get());
    // A plan that is chosen by timing could round differently from one run to the next.
    return {
        fftwf_plan_dft_1d(static_cast<int>(size_), in, in + aligned(size_), sign, FFTW_ESTIMATE),
        [](void* plan) { fftwf_destroy_plan(static_cast<fftwf_plan>(plan)); }};
}

std::span<const Complex> Fft::run(const Plan& plan, std::span<const Complex> in)
{
    require(in.size() <= size_, "the input is longer than the transform");
    set_zeros({dsp::copy(in, buffers_.get()), buffers_.get() + size_});
    fftwf_execute(static_cast<fftwf_plan>(plan.get()));
    return {buffers_.get() + aligned(size_), size_};
}

} // namespace gr::coop::dsp
