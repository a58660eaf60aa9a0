// SPDX-License-Identifier: GPL-3.0-or-later
// What limits every kernel: the bits of simple vector operations that one core does in a second.
#include "measure.h"

#include <gnuradio/coop/dsp/simd.h>

namespace gr::coop::bench {
namespace {

constexpr int rounds = 10000;
constexpr int chains = 12;

/// Additions in independent chains, which the empty asm keeps in registers and apart.
template <int Bytes>
[[gnu::always_inline]] inline void add_in_chains()
{
    typedef std::int16_t Vector __attribute__((vector_size(Bytes)));
    Vector sums[chains]{};
    Vector step{1};
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
        for (Vector& sum : sums) {
            sum += step;
#ifdef __x86_64__
            asm volatile("" : "+v"(sum));
#else
            asm volatile("" : "+w"(sum));
#endif
        }
    }
}

#if defined(__x86_64__) && !defined(__clang__)
[[gnu::target("avx512bw")]] void add_widest() { add_in_chains<64>(); }
[[gnu::target("avx2")]] void add_wide() { add_in_chains<32>(); }
#define COOP_HAS_WIDE_VECTORS
#endif

} // namespace

void peak()
{
    double bits = rate(128.0 * rounds * chains, [] { add_in_chains<16>(); });
#ifdef COOP_HAS_WIDE_VECTORS
    if (dsp::simd_target() == dsp::SimdTarget::avx512) {
        bits = rate(512.0 * rounds * chains, add_widest);
    } else if (dsp::simd_target() == dsp::SimdTarget::avx2) {
        bits = rate(256.0 * rounds * chains, add_wide);
    }
#endif
    std::printf("%g\n", bits);
}

} // namespace gr::coop::bench
