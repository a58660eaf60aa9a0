// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>

#include <array>
#include <cstdint>
#include <vector>

namespace gr::coop::dsp {

/// The instruction sets that kernels are tuned for. `plain` is ordinary C++, and runs anywhere.
enum class SimdTarget : std::uint8_t { plain, sse4, avx2, avx512, neon };

template <>
struct Spelling<SimdTarget> {
    static constexpr auto what = "SIMD target";
    static constexpr std::array names{"plain", "sse4", "avx2", "avx512", "neon"};
};

/// The targets that this build and this CPU both have, slowest first.
std::vector<SimdTarget> simd_targets();

/// The target in use: at first the one that GR_COOP_SIMD names, or else the fastest.
SimdTarget simd_target();

/// Switches every kernel in the process. Throws if the target is not among simd_targets().
void set_simd_target(SimdTarget target);

} // namespace gr::coop::dsp
