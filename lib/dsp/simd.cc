// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/dispatch.h"

#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

namespace gr::coop::dsp {
namespace {

SimdTarget checked(SimdTarget target)
{
    const auto targets = simd_targets();
    require(std::find(targets.begin(), targets.end(), target) != targets.end(),
            "this CPU lacks the SIMD target " + std::string(name_of(target)));
    return target;
}

SimdTarget first_target()
{
    const char* name = std::getenv("GR_COOP_SIMD");
    return name != nullptr && *name != '\0' ? checked(parse<SimdTarget>(name))
                                            : simd_targets().back();
}

std::atomic<SimdTarget>& current()
{
    static std::atomic<SimdTarget> target{first_target()};
    return target;
}

} // namespace

std::vector<SimdTarget> simd_targets()
{
#ifdef __aarch64__
    return {SimdTarget::plain, SimdTarget::neon};
#else
    static const std::int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
    std::vector<SimdTarget> targets{SimdTarget::plain};
    for (const auto& [flag, target] :
         {std::pair{HWY_SSE4, SimdTarget::sse4}, std::pair{HWY_AVX2, SimdTarget::avx2},
          std::pair{HWY_AVX3, SimdTarget::avx512}}) {
        if ((usable & flag) != 0) {
            targets.push_back(target);
        }
    }
    return targets;
#endif
}

SimdTarget simd_target() { return current().load(std::memory_order_relaxed); }

void set_simd_target(SimdTarget target) { current().store(checked(target)); }

} // namespace gr::coop::dsp
