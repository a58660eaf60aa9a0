// SPDX-License-Identifier: GPL-3.0-or-later
// A terminated codeword can be decoded from either end. We do half from each, and meet in the
// middle, which is still exact and gives the CPU two independent chains of work. Going backwards is
// going forwards with the register mirrored.
//
// States j and j + 32 lead to states 2j and 2j + 1. Both generators tap both ends of the register,
// so the four branches of that butterfly cost +c, -c, -c and +c.
//
// A step's costs are four int16 in a word, indexed by the branch's two output bits. Its decisions
// are a word too: bits 2j and 2j + 1 are set where j + 32 survived.

#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "dsp/dispatch.h"

#include <bit>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/viterbi.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_VITERBI_SHARED
#define COOP_VITERBI_SHARED
namespace gr::coop::dsp {
namespace {

// Two paths from one state differ in at most 11 bits over six steps. So metrics differ by at most
// 22 soft values, and with 2 more for each of five steps they still fit 16 bits.
constexpr float soft_limit = 1023;
constexpr std::size_t renormalise_every = 4;
constexpr std::int16_t unreachable = 30000;

enum Direction : std::uint8_t { forwards, backwards };

using Metrics = std::array<std::int16_t, 64>;

constexpr unsigned mirrored(unsigned value, int bits)
{
    unsigned result = 0;
    for (int bit = 0; bit < bits; ++bit) {
        result = result << 1 | (value >> bit & 1);
    }
    return result;
}

/// Which of a step's four costs belongs to the branch from state / 2 to this state.
constexpr unsigned branch_output(Direction direction, unsigned state)
{
    return convolutional::output(direction == forwards ? state : mirrored(state, 7));
}

/// The sum and the count of the binary exponents of the LLRs that are finite and not zero.
struct Exponents {
    std::int64_t sum = 0;
    std::int64_t count = 0;
};

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

Exponents exponents(std::span<const float> llrs)
{
    Ints sum = hn::Zero(i32);
    Ints count = hn::Zero(i32);
    for_each_vector(llrs.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        // One more makes 0 of the highest exponent, and 1 of the lowest.
        const Words raw = hn::BitCast(u32, load(f32, &llrs[n], left));
        const Ints more = hn::BitCast(i32, hn::ShiftRight<24>(raw + raw + hn::Set(u32, 1U << 24)));
        const auto counts = more > hn::Set(i32, 1);
        sum = sum + hn::IfThenElseZero(counts, more);
        count = count - hn::VecFromMask(i32, counts);
    });
    sum = sum - count;
    return {hn::GetLane(hn::SumOfLanes(i32, sum)), hn::GetLane(hn::SumOfLanes(i32, count))};
}

/// `costs` has room for a whole vector past the last step.
void branch_costs(std::span<const float> llrs, float scale, std::uint64_t* costs)
{
    const auto repeated = [](std::array<std::int16_t, 8> eight)
                              HWY_ATTR { return hn::LoadDup128(i16, eight.data()); };
    const Shorts of_a = repeated({0x100, 0x100, 0x100, 0x100, 0x908, 0x908, 0x908, 0x908});
    const Shorts of_b = of_a + hn::Set(i16, 0x404);
    const Shorts a_signs = repeated({-1, 1, -1, 1, -1, 1, -1, 1});
    const Shorts b_signs = repeated({-1, -1, 1, 1, -1, -1, 1, 1});
    for_each_vector(llrs.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        const Floats llr = load(f32, &llrs[n], left);
        const Floats scaled = hn::IfThenZeroElse(hn::IsNaN(llr), llr) * all(scale);
        // This sum has the nearest integer in its low 16 bits.
        const Shorts soft = hn::BitCast(
            i16, hn::Min(hn::Max(scaled, all(-soft_limit)), all(soft_limit)) + all(0x1.8p23F));
        hn::StoreU(hn::TableLookupBytes(soft, of_a) * a_signs +
                       hn::TableLookupBytes(soft, of_b) * b_signs,
                   i16, reinterpret_cast<std::int16_t*>(costs + n / 2));
    });
}

/// Writes even[0], odd[0], even[1], ... across two vectors, which Highway 1.0 cannot do for us.
HWY_INLINE void interleave(Shorts even, Shorts odd, Shorts* out)
{
#if HWY_TARGET == HWY_AVX3
    const Shorts lane = hn::Iota(i16, 0);
    const Shorts order = hn::ShiftRight<1>(lane) + hn::ShiftLeft<5>(hn::And(lane, hn::Set(i16, 1)));
    out[0] = Shorts{_mm512_permutex2var_epi16(even.raw, order.raw, odd.raw)};
    out[1] = Shorts{_mm512_permutex2var_epi16(even.raw, (order + hn::Set(i16, 16)).raw, odd.raw)};
#elif HWY_TARGET == HWY_AVX2
    const Shorts lower = hn::InterleaveLower(i16, even, odd);
    const Shorts upper = hn::InterleaveUpper(i16, even, odd);
    out[0] = hn::ConcatLowerLower(i16, upper, lower);
    out[1] = hn::ConcatUpperUpper(i16, upper, lower);
#else
    out[0] = hn::InterleaveLower(i16, even, odd);
    out[1] = hn::InterleaveUpper(i16, even, odd);
#endif
}

/// Writes the bits of even[0], odd[0], even[1], ...
HWY_INLINE void interleave(hn::Mask<decltype(i16)> even, hn::Mask<decltype(i16)> odd,
                           std::uint8_t* out)
{
#if HWY_TARGET == HWY_AVX3
    constexpr std::uint64_t every_other = 0x5555555555555555U;
    const std::uint64_t bits = _pdep_u64(even.raw, every_other) | _pdep_u64(odd.raw, ~every_other);
    std::memcpy(out, &bits, sizeof bits);
#else
    const hn::ScalableTag<std::uint8_t> u8;
    const auto bytes = [&](auto mask)
                           HWY_ATTR { return hn::BitCast(u8, hn::VecFromMask(i16, mask)); };
    const auto low = hn::MaskFromVec(hn::BitCast(u8, hn::Set(i16, 0xFF)));
    hn::StoreMaskBits(u8, hn::MaskFromVec(hn::IfThenElse(low, bytes(even), bytes(odd))), out);
#endif
}

constexpr std::size_t width = 2 * lanes;
constexpr std::size_t half = 32 / width;
using Column = std::array<Shorts, 2 * half>;

/// Only the first steps have states that cannot be reached. Sums that may wrap are faster.
template <Direction Way, bool First>
HWY_INLINE void advance(Column& metrics, std::uint64_t costs, bool renormalise,
                        std::uint64_t& decisions)
{
    static constexpr auto cost_bytes = [] {
        std::array<std::int16_t, 32> bytes{};
        for (unsigned j = 0; j < 32; ++j) {
            bytes[j] = static_cast<std::int16_t>(0x0100 + 0x0202 * branch_output(Way, 2 * j));
        }
        return bytes;
    }();
    const Shorts four = hn::BitCast(i16, hn::Set(hn::ScalableTag<std::uint64_t>(), costs));
    auto* decided = reinterpret_cast<std::uint8_t*>(&decisions);
    const auto plus = [](Shorts a, Shorts b)
                          COOP_INLINED { return First ? hn::SaturatedAdd(a, b) : a + b; };
    const auto minus = [](Shorts a, Shorts b)
                           COOP_INLINED { return First ? hn::SaturatedSub(a, b) : a - b; };
    Column next;
#pragma GCC unroll 4
    for (std::size_t v = 0; v < half; ++v) {
        const Shorts cost = hn::TableLookupBytes(four, hn::LoadU(i16, &cost_bytes[v * width]));
        const Shorts even_low = plus(metrics[v], cost);
        const Shorts even_high = minus(metrics[half + v], cost);
        const Shorts odd_low = minus(metrics[v], cost);
        const Shorts odd_high = plus(metrics[half + v], cost);
        interleave(even_high < even_low, odd_high < odd_low, decided + v * width / 4);
        interleave(hn::Min(even_low, even_high), hn::Min(odd_low, odd_high), &next[2 * v]);
    }
    if (renormalise) {
        const Shorts reference = hn::Set(i16, hn::GetLane(metrics[0]));
#pragma GCC unroll 8
        for (Shorts& metric : next) {
            metric = minus(metric, reference);
        }
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < 2 * half; ++v) {
        metrics[v] = next[v];
    }
}

/// Takes both directions' metrics to the middle.
void add_compare_select(std::span<const std::uint64_t> costs, std::uint64_t* decisions,
                        std::array<Metrics, 2>& metrics)
{
    Column front;
    Column back;
    for (std::size_t v = 0; v < 2 * half; ++v) {
        front[v] = hn::LoadU(i16, &metrics[forwards][v * width]);
        back[v] = hn::LoadU(i16, &metrics[backwards][v * width]);
    }
    const std::size_t middle = costs.size() / 2;
    const auto both_ways = [&]<bool First>(std::bool_constant<First>, std::size_t step,
                                           bool renormalise) COOP_INLINED {
        const std::size_t last = costs.size() - 1 - step;
        advance<forwards, First>(front, costs[step], renormalise, decisions[step]);
        advance<backwards, First>(back, costs[last], renormalise, decisions[last]);
    };
    std::size_t step = 0;
    const auto carefully_until = [&](std::size_t end) COOP_INLINED {
        for (; step < end; ++step) {
            both_ways(std::true_type(), step, step % renormalise_every == 0);
        }
    };
    carefully_until(std::min(middle, 3 * renormalise_every));
    for (; step + renormalise_every <= middle; step += renormalise_every) {
#pragma GCC unroll 4
        for (std::size_t n = 0; n < renormalise_every; ++n) {
            both_ways(std::false_type(), step + n, n == 0);
        }
    }
    carefully_until(middle);
    if (costs.size() % 2 == 1) {
        advance<forwards, true>(front, costs[middle], middle % renormalise_every == 0,
                                decisions[middle]);
    }
    for (std::size_t v = 0; v < 2 * half; ++v) {
        hn::StoreU(front[v], i16, &metrics[forwards][v * width]);
        hn::StoreU(back[v], i16, &metrics[backwards][v * width]);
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

Exponents exponents(std::span<const float> llrs)
{
    Exponents result;
    for (const float llr : llrs) {
        if (std::isnormal(llr)) {
            result.sum += std::bit_cast<std::uint32_t>(llr) >> 23 & 255;
            ++result.count;
        }
    }
    return result;
}

int saturate(int value) { return std::clamp(value, -32768, 32767); }

void branch_costs(std::span<const float> llrs, float scale, std::uint64_t* costs)
{
    const auto soft_value = [scale](float llr) {
        return std::isnan(llr) ? 0 : std::lrint(std::clamp(llr * scale, -soft_limit, soft_limit));
    };
    for (std::size_t step = 0; step < llrs.size() / 2; ++step) {
        const long a = soft_value(llrs[2 * step]);
        const long b = soft_value(llrs[2 * step + 1]);
        costs[step] = 0;
        for (const long cost : {a + b, b - a, a - b, -a - b}) {
            costs[step] = costs[step] << 16 | static_cast<std::uint16_t>(cost);
        }
    }
}

template <Direction Way>
std::uint64_t advance(Metrics& metrics, std::uint64_t costs, bool renormalise)
{
    const Metrics old = metrics;
    std::uint64_t decisions = 0;
#pragma GCC unroll 64
    for (unsigned state = 0; state < 64; ++state) {
        const auto cost = static_cast<std::int16_t>(costs >> 16 * branch_output(Way, state));
        const int low = saturate(old[state / 2] + cost);
        const int high = saturate(old[state / 2 + 32] - cost);
        decisions |= static_cast<std::uint64_t>(high < low) << state;
        metrics[state] =
            static_cast<std::int16_t>(saturate(std::min(low, high) - (renormalise ? old[0] : 0)));
    }
    return decisions;
}

void add_compare_select(std::span<const std::uint64_t> costs, std::uint64_t* decisions,
                        std::array<Metrics, 2>& metrics)
{
    for (std::size_t step = 0; 2 * step < costs.size(); ++step) {
        const bool renormalise = step % renormalise_every == 0;
        decisions[step] = advance<forwards>(metrics[forwards], costs[step], renormalise);
        if (const std::size_t last = costs.size() - 1 - step; last > step) {
            decisions[last] = advance<backwards>(metrics[backwards], costs[last], renormalise);
        }
    }
}

} // namespace plain

/// The power of two that brings the LLRs' geometric mean to about 200.
float soft_scale(std::span<const float> llrs)
{
    const auto [sum, count] = COOP_DISPATCH(exponents)(llrs);
    const std::int64_t mean = count == 0 ? 0 : (sum + count / 2) / count - 127;
    return std::ldexp(1.0F, static_cast<int>(std::min<std::int64_t>(7 - mean, 127)));
}

constexpr auto mirrored_states = [] {
    std::array<std::uint8_t, 64> table{};
    for (unsigned state = 0; state < 64; ++state) {
        table[state] = static_cast<std::uint8_t>(mirrored(state, 6));
    }
    return table;
}();

unsigned best_meeting_state(const std::array<Metrics, 2>& metrics)
{
    int best = std::numeric_limits<int>::max();
    for (int state = 0; state < 64; ++state) {
        best = std::min(
            best,
            64 * (metrics[forwards][state] + metrics[backwards][mirrored_states[state]]) + state);
    }
    return best & 63;
}

/// Follows the surviving path away from a state. A decision is the bit that left the register.
struct Survivor {
    unsigned state;

    Bit step(std::uint64_t decisions)
    {
        // The first rotation need not wait for the state.
        const auto top =
            static_cast<unsigned>(std::rotr(std::rotl(decisions, 5), static_cast<int>(state)) & 32);
        state = state >> 1 | top;
        return static_cast<Bit>(top >> 5);
    }
};

} // namespace

void ViterbiDecoder::decode(std::span<const float> llrs, std::span<Bit> information)
{
    require_range("the number of LLRs", static_cast<double>(llrs.size()), 0, 1 << 23);
    require_size("the decoded frame", information.size(),
                 convolutional::information_size(llrs.size()));
    const std::size_t steps = llrs.size() / 2;
    costs_.resize(steps + 16); // the lanes of the widest vector
    decisions_.resize(steps);
    COOP_DISPATCH(branch_costs)(llrs, soft_scale(llrs), costs_.data());
    std::array<Metrics, 2> metrics{};
    for (Metrics& column : metrics) {
        std::fill(column.begin() + 1, column.end(), unreachable);
    }
    COOP_DISPATCH(add_compare_select)({costs_.data(), steps}, decisions_.data(), metrics);

    // The meeting state is the six bits before the middle. The decisions give the others.
    constexpr std::size_t memory = convolutional::tail_bits;
    const std::size_t middle = steps - steps / 2;
    const unsigned state = best_meeting_state(metrics);
    for (std::size_t age = 0; age < std::min(memory, middle); ++age) {
        if (middle - 1 - age < information.size()) {
            information[middle - 1 - age] = state >> age & 1;
        }
    }
    Survivor earlier{state};
    Survivor later{mirrored_states[state]};
    const std::uint64_t* decisions = decisions_.data();
    const std::size_t pairs = information.size() - std::min(middle, information.size());
#pragma GCC unroll 4
    for (std::size_t n = 0; n < pairs; ++n) {
        information[middle - 1 - n - memory] = earlier.step(decisions[middle - 1 - n]);
        information[middle + n] = later.step(decisions[middle + n]);
    }
    if (middle > pairs + memory) {
        information[0] = earlier.step(decisions[memory]);
    }
}

} // namespace gr::coop::dsp
#endif
