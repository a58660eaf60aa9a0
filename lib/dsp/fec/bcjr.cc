// SPDX-License-Identifier: GPL-3.0-or-later
// States j and j + 32 lead to states 2j and 2j + 1, by branches that cost +c, -c, -c and +c.
// Metrics are twice the costs, since c is the sum of the two LLRs with their signs.
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "dsp/dispatch.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/bcjr.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// Of each output bit on the branch from j to 2j: 1 if it is set, and else -1.
constexpr auto signs = [] {
    std::array<std::array<float, 32>, 2> table{};
    for (unsigned n = 0; n < 64; ++n) {
        table[n / 32][n % 32] = (convolutional::output(2 * (n % 32)) >> n / 32 & 1) != 0 ? 1 : -1;
    }
    return table;
}();

HWY_INLINE Floats cost_of(const float* llrs, std::size_t j)
{
    return hn::LoadU(f32, &signs[0][j]) * all(llrs[0]) +
           hn::LoadU(f32, &signs[1][j]) * all(llrs[1]);
}

void sweep(std::span<const float> llrs, float* forward, float* posteriors)
{
    for (std::size_t n = 0; n < llrs.size(); n += 2, forward += 64) {
        for (std::size_t j = 0; j < 32; j += lanes) {
            const Floats cost = cost_of(&llrs[n], j);
            const Floats low = hn::LoadU(f32, forward + j) - all(forward[0]);
            const Floats high = hn::LoadU(f32, forward + 32 + j) - all(forward[0]);
            hn::StoreInterleaved2(hn::Min(low + cost, high - cost),
                                  hn::Min(low - cost, high + cost), f32, forward + 64 + 2 * j);
        }
    }
    std::array<std::array<float, 64>, 2> backward;
    backward[0].fill(1e30F);
    backward[0][0] = 0;
    for (std::size_t n = llrs.size(), now = 0; n > 0; now ^= 1) {
        n -= 2;
        forward -= 64;
        std::array<Floats, 4> best{all(1e30F), all(1e30F), all(1e30F), all(1e30F)};
        for (std::size_t j = 0; j < 32; j += lanes) {
            const Floats cost = cost_of(&llrs[n], j);
            const Complexes after =
                load(reinterpret_cast<const Complex*>(&backward[now][2 * j]), lanes);
            const Floats even = after.re - all(backward[now][0]),
                         odd = after.im - all(backward[now][0]);
            hn::StoreU(hn::Min(even + cost, odd - cost), f32, &backward[now ^ 1][j]);
            hn::StoreU(hn::Min(even - cost, odd + cost), f32, &backward[now ^ 1][32 + j]);
            const Floats low = hn::LoadU(f32, forward + j), high = hn::LoadU(f32, forward + 32 + j);
            const Floats same = hn::Min(low + even, high + odd) + cost;
            const Floats opposite = hn::Min(high + even, low + odd) - cost;
            for (std::size_t bit = 0; bit < 2; ++bit) {
                const auto set = hn::LoadU(f32, &signs[bit][j]) > hn::Zero(f32);
                best[2 * bit] = hn::Min(best[2 * bit], hn::IfThenElse(set, opposite, same));
                best[2 * bit + 1] = hn::Min(best[2 * bit + 1], hn::IfThenElse(set, same, opposite));
            }
        }
        for (std::size_t bit = 0; bit < 2; ++bit) {
            posteriors[n + bit] = hn::GetLane(hn::MinOfLanes(f32, best[2 * bit + 1]) -
                                              hn::MinOfLanes(f32, best[2 * bit])) /
                                  2;
        }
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

/// A branch is the shift register's seven bits: its lower six are the next state.
float cost_of(const float* llrs, unsigned branch)
{
    const unsigned output = convolutional::output(branch);
    return ((output & 1) != 0 ? llrs[0] : -llrs[0]) + ((output & 2) != 0 ? llrs[1] : -llrs[1]);
}

void sweep(std::span<const float> llrs, float* forward, float* posteriors)
{
    for (std::size_t n = 0; n < llrs.size(); n += 2, forward += 64) {
        for (unsigned state = 0; state < 64; ++state) {
            forward[64 + state] =
                std::min(forward[state / 2] - forward[0] + cost_of(&llrs[n], state),
                         forward[state / 2 + 32] - forward[0] + cost_of(&llrs[n], state + 64));
        }
    }
    std::array<float, 64> after;
    after.fill(1e30F);
    after[0] = 0;
    for (std::size_t n = llrs.size(); n > 0;) {
        n -= 2;
        forward -= 64;
        std::array<float, 64> before;
        before.fill(2e30F);
        std::array<float, 4> best{1e30F, 1e30F, 1e30F, 1e30F};
        for (unsigned branch = 0; branch < 128; ++branch) {
            const float rest = after[branch % 64] - after[0] + cost_of(&llrs[n], branch);
            before[branch / 2] = std::min(before[branch / 2], rest);
            for (unsigned bit = 0; bit < 2; ++bit) {
                float& kept = best[2 * bit + (convolutional::output(branch) >> bit & 1)];
                kept = std::min(kept, forward[branch / 2] + rest);
            }
        }
        posteriors[n] = (best[1] - best[0]) / 2;
        posteriors[n + 1] = (best[3] - best[2]) / 2;
        after = before;
    }
}

} // namespace plain
} // namespace

void BcjrDecoder::extrinsics(std::span<const float> llrs, std::span<float> out)
{
    convolutional::information_size(llrs.size());
    require_range("the number of LLRs", static_cast<double>(llrs.size()), 0, 1 << 20);
    require_size("the extrinsic LLRs", out.size(), llrs.size());
    llrs_.resize(llrs.size());
    std::ranges::transform(llrs, llrs_.begin(), [](float llr) {
        return std::isnan(llr) ? 0 : std::clamp(llr, -limit, limit);
    });
    forward_.resize(64 * (llrs.size() / 2 + 1));
    std::fill_n(forward_.begin(), 64, 1e30F);
    forward_[0] = 0;
    COOP_DISPATCH(sweep)(llrs_, forward_.data(), out.data());
    for (std::size_t n = 0; n < out.size(); ++n) {
        out[n] = std::clamp(out[n] - llrs_[n], -limit, limit);
    }
}

} // namespace gr::coop::dsp
#endif
