// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How a kernel file is laid out: it includes this header, then has Highway compile it again for
// each target. The tuned kernels stand under `#if COOP_TUNED`, in HWY_NAMESPACE. Their plain
// twins stand under `#if HWY_ONCE`, in namespace `plain`. COOP_DISPATCH(name) picks among them.

#include <gnuradio/coop/dsp/simd.h>

#define COOP_TUNED_TARGETS (HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_NEON)
#define HWY_DISABLED_TARGETS (~(COOP_TUNED_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define COOP_TUNED (HWY_TARGET & COOP_TUNED_TARGETS)

#define COOP_DISPATCH(kernel)                                                                      \
    (std::array<decltype(&plain::kernel), 5>{                                                      \
        &plain::kernel, HWY_CHOOSE_SSE4(kernel), HWY_CHOOSE_AVX2(kernel), HWY_CHOOSE_AVX3(kernel), \
        HWY_CHOOSE_NEON(kernel)}[static_cast<std::size_t>(::gr::coop::dsp::simd_target())])
