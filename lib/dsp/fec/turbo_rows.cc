// SPDX-License-Identifier: GPL-3.0-or-later
// What the turbo decoder does to whole rows between its passes.
#include "dsp/dispatch.h"
#include "dsp/fec/turbo_trellis.h"

#include <bit>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/turbo_rows.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

using namespace turbo;
constexpr std::size_t width = hn::MaxLanes(i16);

HWY_INLINE Shorts pick(const Row& row, Shorts wanted)
{
#if HWY_TARGET == HWY_AVX3
    return Shorts{_mm512_permutexvar_epi16(wanted.raw, hn::Load(i16, row.at.data()).raw)};
#else
    // A byte shuffle reaches 16 bytes, so each quarter of the row is shuffled, and one is chosen.
    const hn::ScalableTag<std::int8_t> i8;
    const Shorts bytes = wanted * hn::Set(i16, 0x0202) + hn::Set(i16, 0x0100);
    const auto places = hn::And(hn::BitCast(i8, bytes), hn::Set(i8, 15));
    const auto quarter = [&](int first) HWY_ATTR {
        return hn::TableLookupBytes(
            hn::LoadDup128(i8, reinterpret_cast<const std::int8_t*>(&row) + first), places);
    };
    const auto odd = hn::BitCast(i8, hn::ShiftLeft<3>(bytes));
    const auto upper = hn::BitCast(i8, hn::ShiftLeft<2>(bytes));
    return hn::BitCast(
        i16, hn::IfNegativeThenElse(upper, hn::IfNegativeThenElse(odd, quarter(48), quarter(32)),
                                    hn::IfNegativeThenElse(odd, quarter(16), quarter(0))));
#endif
}

void permute_rows(std::span<const Shuffle> shuffles, const Row* in, Row* out)
{
    const hn::Rebind<std::uint8_t, decltype(i16)> narrow;
    for (const Shuffle& shuffle : shuffles) {
        for (std::size_t lane = 0; lane < windows; lane += width) {
            const Shorts wanted = hn::PromoteTo(i16, hn::LoadU(narrow, &shuffle.lanes[lane]));
            hn::Store(pick(in[shuffle.row], wanted), i16, &out->at[lane]);
        }
        ++out;
    }
}

void add_scaled_prior(std::span<const Row> systematic, const Row* extrinsic, std::int16_t limit,
                      Row* out)
{
    const Shorts top = hn::Set(i16, limit);
    for (std::size_t n = 0; n < systematic.size(); ++n) {
        for (std::size_t lane = 0; lane < windows; lane += width) {
            const Shorts sum =
                hn::Load(i16, &systematic[n].at[lane]) +
                hn::MulFixedPoint15(hn::Load(i16, &extrinsic[n].at[lane]), hn::Set(i16, 24576));
            hn::Store(hn::Min(hn::Max(sum, hn::Neg(top)), top), i16, &out[n].at[lane]);
        }
    }
}

void round_all(std::span<const float> llrs, float scale, std::int16_t* out)
{
    const hn::Rebind<std::int16_t, decltype(i32)> narrow;
    const Floats rounder = all(0x1.8p23F); // a float this large has no fraction
    const Floats limit = all(static_cast<float>(channel_limit));
    for_each_vector(llrs.size(), [=](std::size_t n, std::size_t left) COOP_INLINED {
        Floats value = load(f32, &llrs[n], left) * all(scale);
        value =
            hn::Min(hn::Max(hn::IfThenZeroElse(hn::IsNaN(value), value), hn::Neg(limit)), limit);
        store(hn::DemoteTo(narrow, hn::BitCast(i32, value + rounder) - hn::BitCast(i32, rounder)),
              narrow, out + n, left);
    });
}

/// Eight LLRs of eight windows at a time. Three perfect shuffles transpose them.
void arrange_rows(const std::int16_t* llrs, std::size_t steps, Row* out)
{
    const hn::Full128<std::int16_t> eight;
    const std::size_t length = 3 * steps;
    for (std::size_t first = 0; first < length; first += 8) {
        const std::size_t start = std::min(first, length - 8);
        std::array<Row*, 8> rows;
        for (std::size_t n = 0; n < 8; ++n) {
            rows[n] = out + (start + n) % 3 * steps + (start + n) / 3;
        }
        for (std::size_t lane = 0; lane < windows; lane += 8) {
            std::array<hn::Vec<decltype(eight)>, 8> block;
#pragma GCC unroll 8
            for (std::size_t n = 0; n < 8; ++n) {
                block[n] = hn::LoadU(eight, llrs + (lane + n) * length + start);
            }
#pragma GCC unroll 3
            for (int round = 0; round < 3; ++round) {
                const auto old = block;
#pragma GCC unroll 4
                for (std::size_t n = 0; n < 4; ++n) {
                    block[2 * n] = hn::InterleaveLower(eight, old[n], old[n + 4]);
                    block[2 * n + 1] = hn::InterleaveUpper(eight, old[n], old[n + 4]);
                }
            }
#pragma GCC unroll 8
            for (std::size_t n = 0; n < 8; ++n) {
                hn::Store(block[n], eight, &rows[n]->at[lane]);
            }
        }
    }
}

std::pair<int, int> sum_logarithms(std::span<const float> llrs)
{
    Ints sum = hn::Zero(i32);
    Ints count = sum;
    for_each_vector(llrs.size(), [&](std::size_t n, std::size_t left) COOP_INLINED {
        // This is the first look at the LLRs, and the CPU does not read ahead into the next page.
        __builtin_prefetch(&llrs[std::min(n + 1024, llrs.size() - 1)]);
        const Ints size = hn::ShiftRight<15>(hn::BitCast(i32, hn::Abs(load(f32, &llrs[n], left))));
        const Ints usable =
            hn::VecFromMask(i32, hn::And(size > hn::Set(i32, 0x1000), size < hn::Set(i32, 0xF000)));
        sum = sum + hn::And(size, usable);
        count = count - usable;
    });
    return {hn::GetLane(hn::SumOfLanes(i32, sum)), hn::GetLane(hn::SumOfLanes(i32, count))};
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

using namespace turbo;

void permute_rows(std::span<const Shuffle> shuffles, const Row* in, Row* out)
{
    for (std::size_t n = 0; n < shuffles.size(); ++n) {
        for (std::size_t lane = 0; lane < windows; ++lane) {
            out[n].at[lane] = in[shuffles[n].row].at[shuffles[n].lanes[lane]];
        }
    }
}

void add_scaled_prior(std::span<const Row> systematic, const Row* extrinsic, std::int16_t limit,
                      Row* out)
{
    for (std::size_t n = 0; n < systematic.size(); ++n) {
        for (std::size_t lane = 0; lane < windows; ++lane) {
            const int sum = systematic[n].at[lane] + ((3 * extrinsic[n].at[lane] + 2) >> 2);
            out[n].at[lane] = static_cast<std::int16_t>(std::clamp<int>(sum, -limit, limit));
        }
    }
}

void round_all(std::span<const float> llrs, float scale, std::int16_t* out)
{
    std::ranges::transform(llrs, out, [scale](float llr) {
        return static_cast<std::int16_t>(
            std::isnan(llr)
                ? 0
                : std::lrint(std::clamp<float>(llr * scale, -channel_limit, channel_limit)));
    });
}

void arrange_rows(const std::int16_t* llrs, std::size_t steps, Row* out)
{
    for (std::size_t lane = 0; lane < windows; ++lane) {
        for (std::size_t n = 0; n < 3 * steps; ++n) {
            out[n % 3 * steps + n / 3].at[lane] = *llrs++;
        }
    }
}

/// And how many it counted.
std::pair<int, int> sum_logarithms(std::span<const float> llrs)
{
    std::pair<int, int> total;
    for (const float llr : llrs) {
        if (const int size = std::bit_cast<std::int32_t>(llr) >> 15 & 0xFFFF;
            size > 0x1000 && size < 0xF000) {
            total = {total.first + size, total.second + 1};
        }
    }
    return total;
}

} // namespace plain
} // namespace

void turbo::round_llrs(std::span<const float> llrs, float scale, std::int16_t* out)
{
    COOP_DISPATCH(round_all)(llrs, scale, out);
}

void turbo::arrange(const std::int16_t* llrs, std::size_t steps, Row* out)
{
    COOP_DISPATCH(arrange_rows)(llrs, steps, out);
}

float turbo::typical_size(std::span<const float> llrs)
{
    const auto [sum, count] =
        COOP_DISPATCH(sum_logarithms)(llrs.first(std::min<std::size_t>(llrs.size(), 32000)));
    return count == 0 ? 1 : std::bit_cast<float>(sum / count << 15);
}

void turbo::permute(std::span<const Shuffle> shuffles, const Row* in, Row* out)
{
    COOP_DISPATCH(permute_rows)(shuffles, in, out);
}

void turbo::add_prior(std::span<const Row> systematic, const Row* extrinsic, std::int16_t limit,
                      Row* out)
{
    COOP_DISPATCH(add_scaled_prior)(systematic, extrinsic, limit, out);
}

} // namespace gr::coop::dsp
#endif
