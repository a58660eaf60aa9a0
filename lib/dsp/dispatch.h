// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How a kernel file is laid out: it includes this header, then has Highway compile it again for
// each target. The tuned kernels stand under `#if COOP_TUNED`, in HWY_NAMESPACE. Their plain
// twins stand under `#if HWY_ONCE`, in namespace `plain`. COOP_DISPATCH(name) picks among them.

#include <gnuradio/coop/dsp/simd.h>

#ifdef __aarch64__
// Every such CPU has NEON. Highway's own test also asks for AES, which a Raspberry Pi 4 lacks.
#define HWY_COMPILE_ONLY_STATIC
#define TOOLCHAIN_MISS_SYS_AUXV_H
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define COOP_TUNED 1
#define COOP_DISPATCH(kernel)                                                                      \
    (::gr::coop::dsp::simd_target() == ::gr::coop::dsp::SimdTarget::neon                           \
         ? &HWY_STATIC_DISPATCH(kernel)                                                            \
         : &plain::kernel)
#else
#define COOP_TUNED_TARGETS (HWY_SSE4 | HWY_AVX2 | HWY_AVX3)
#define HWY_DISABLED_TARGETS (~(COOP_TUNED_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define COOP_TUNED (HWY_TARGET & COOP_TUNED_TARGETS)

#define COOP_DISPATCH(kernel)                                                                      \
    (std::array<decltype(&plain::kernel), 4>{                                                      \
        &plain::kernel, HWY_CHOOSE_SSE4(kernel), HWY_CHOOSE_AVX2(kernel),                          \
        HWY_CHOOSE_AVX3(kernel)}[static_cast<std::size_t>(::gr::coop::dsp::simd_target())])
#endif
