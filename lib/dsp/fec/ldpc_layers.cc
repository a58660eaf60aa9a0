// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fec/ldpc_layers.h"

#include "dsp/dispatch.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/ldpc_layers.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_LDPC_LAYERS_ONCE
#define COOP_LDPC_LAYERS_ONCE
namespace gr::coop::dsp {
namespace {

constexpr std::size_t most_degree = 19;
constexpr std::uint8_t certain = 127;

/// ln(1 + exp(-x)) in steps, rounded. Two magnitudes a and b give a check min(a, b), less this of
/// their difference, plus this of their sum.
alignas(16) constexpr std::array<std::uint8_t, 16> softening{4, 4, 3, 3, 2, 2, 2, 2,
                                                             1, 1, 1, 1, 1, 1, 1, 0};

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

constexpr hn::ScalableTag<std::int8_t> i8;
constexpr hn::ScalableTag<std::uint8_t> u8;
constexpr std::size_t width = hn::MaxLanes(i8);
using Beliefs = hn::Vec<decltype(i8)>;
using Sizes = hn::Vec<decltype(u8)>;

HWY_INLINE Sizes size_of(Beliefs value) { return hn::BitCast(u8, hn::Abs(value)); }

HWY_INLINE Sizes soften(Sizes table, Sizes x)
{
    return hn::TableLookupBytes(table, hn::Min(x, hn::Set(u8, 15)));
}

HWY_INLINE Sizes join(Sizes table, Sizes a, Sizes b)
{
    const Sizes low = hn::Min(a, b);
    return hn::SaturatedSub(low + soften(table, hn::SaturatedAdd(a, b)),
                            soften(table, hn::Max(a, b) - low));
}

void update_rows(const ldpc::Layers& layers)
{
    const Sizes table = hn::LoadDup128(u8, softening.data());
    const Sizes one = hn::Set(u8, 1);
    const std::size_t lifting = layers.lifting;
    std::int8_t* messages = layers.messages;
    const ldpc::Link* links = layers.links;
    for (const std::size_t degree : layers.degrees) {
        // Downwards, since the last vector spills into the start of a column's second copy.
        for (std::size_t end = (lifting + width - 1) / width * width; end > 0; end -= width) {
            std::int8_t* const columns = layers.columns + end - width;
            std::array<Beliefs, most_degree> others;
            Beliefs signs = hn::Zero(i8);
            Sizes least = hn::Set(u8, certain);
            Sizes second = least;
            Sizes rest = least; // all but the least, joined
            for (std::size_t n = 0; n < degree; ++n) {
                others[n] = hn::SaturatedSub(hn::LoadU(i8, columns + links[n].from),
                                             hn::Load(i8, messages + n * width));
                signs = hn::Xor(signs, others[n]);
                const Sizes larger = hn::Max(least, size_of(others[n]));
                least = hn::Min(least, size_of(others[n]));
                second = hn::Min(second, larger);
                rest = join(table, rest, larger);
            }
            // Rounding must not lose a sign that is known.
            const Sizes all = hn::Max(join(table, least, rest), hn::Min(least, one));
            rest = hn::Max(rest, hn::Min(second, one));
            for (std::size_t n = 0; n < degree; ++n, messages += width) {
                const Beliefs size =
                    hn::BitCast(i8, hn::IfThenElse(size_of(others[n]) == least, rest, all));
                const Beliefs belief =
                    hn::SaturatedAdd(others[n], hn::IfNegativeThenElse(hn::Xor(signs, others[n]),
                                                                       hn::Neg(size), size));
                hn::Store(belief - others[n], i8, messages);
                hn::StoreU(belief, i8, columns + links[n].to);
                hn::StoreU(belief, i8, columns + links[n].to + lifting);
            }
        }
        links += degree;
    }
}

bool rows_hold(const ldpc::Layers& layers)
{
    for (const ldpc::Link* links = layers.links; const std::size_t degree : layers.degrees) {
        for (std::size_t first = 0; first < layers.lifting; first += width) {
            Beliefs signs = hn::Zero(i8);
            for (std::size_t n = 0; n < degree; ++n) {
                signs = hn::Xor(signs, hn::LoadU(i8, layers.columns + links[n].at_rest + first));
            }
            const auto used = hn::FirstN(i8, std::min(layers.lifting - first, width));
            if (!hn::AllFalse(i8, hn::And(signs < hn::Zero(i8), used))) {
                return false;
            }
        }
        links += degree;
    }
    return true;
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

int join(int a, int b)
{
    const auto soften = [](int x) { return softening.at(std::min(x, 15)); };
    return std::max(std::min(a, b) + soften(a + b) - soften(std::abs(a - b)), 0);
}

void update_rows(const ldpc::Layers& layers)
{
    std::int8_t* messages = layers.messages;
    for (const ldpc::Link* links = layers.links; const std::size_t degree : layers.degrees) {
        for (std::size_t check = 0; check < layers.lifting; ++check) {
            std::int8_t* const columns = layers.columns + check;
            std::array<int, most_degree> others{};
            int signs = 0;
            int least = certain;
            int second = certain;
            int rest = certain;
            for (std::size_t n = 0; n < degree; ++n) {
                others[n] = std::clamp(columns[links[n].from] - messages[n], -128, 127);
                signs ^= others[n];
                const int larger = std::max(least, std::abs(others[n]));
                least = std::min(least, std::abs(others[n]));
                second = std::min(second, larger);
                rest = join(rest, larger);
            }
            const int all = std::max(join(least, rest), std::min(least, 1));
            rest = std::max(rest, std::min(second, 1));
            for (std::size_t n = 0; n < degree; ++n) {
                const int size = std::abs(others[n]) == least ? rest : all;
                const int belief =
                    std::clamp(others[n] + ((signs ^ others[n]) < 0 ? -size : size), -128, 127);
                *messages++ = static_cast<std::int8_t>(belief - others[n]);
                columns[links[n].to] = columns[links[n].to + layers.lifting] =
                    static_cast<std::int8_t>(belief);
            }
        }
        links += degree;
    }
}

bool rows_hold(const ldpc::Layers& layers)
{
    for (const ldpc::Link* links = layers.links; const std::size_t degree : layers.degrees) {
        for (std::size_t check = 0; check < layers.lifting; ++check) {
            bool odd = false;
            for (std::size_t n = 0; n < degree; ++n) {
                odd ^= layers.columns[links[n].at_rest + check] < 0;
            }
            if (odd) {
                return false;
            }
        }
        links += degree;
    }
    return true;
}

} // namespace plain
} // namespace

int ldpc::iterate(const Layers& layers, int most_iterations)
{
    int iterations = 0;
    do {
        COOP_DISPATCH(update_rows)(layers);
    } while (++iterations < most_iterations && !COOP_DISPATCH(rows_hold)(layers));
    return iterations;
}

} // namespace gr::coop::dsp
#endif
