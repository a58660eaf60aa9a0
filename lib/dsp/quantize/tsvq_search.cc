// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/quantize/tsvq.h>

#include "dsp/dispatch.h"

#include <bit>
#include <cstdlib>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/quantize/tsvq_search.cc"
#include <hwy/foreach_target.h>

#include "dsp/quantize/grid-inl.h"

#ifndef COOP_TSVQ_SEARCH_SHARED
#define COOP_TSVQ_SEARCH_SHARED
namespace gr::coop::dsp {
namespace {

constexpr int phase_steps = 4096;

namespace plain {

void search(const TsvqTree& tree, std::span<const GridPoint> points, Index* indices)
{
    const std::size_t size = std::size_t{1} << tree.final_bits;
    for (GridPoint point : points) {
        const unsigned sector = tree.fold(point);
        std::size_t group = 0;
        for (int depth = 0; depth < tree.middle_bits; ++depth) {
            const std::int32_t threshold = tree.thresholds[(std::size_t{1} << depth) + group];
            group = 2 * group + (tree.key(point, depth) < threshold ? 0 : 1);
        }
        std::size_t best = group * size;
        for (std::size_t k = best + 1; k < (group + 1) * size; ++k) {
            if (squared_distance(point, tree.codewords[k]) <
                squared_distance(point, tree.codewords[best])) {
                best = k;
            }
        }
        *indices++ = static_cast<Index>(sector * tree.codewords.size() + best);
    }
}

} // namespace plain
} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

/// Each lane picks its own group's entry from a table that fits one vector.
HWY_INLINE Ints pick(const std::int32_t* table, Ints group)
{
    return hn::TableLookupLanes(hn::LoadU(i32, table), hn::IndicesFromVec(i32, group));
}

void search(const TsvqTree& tree, std::span<const GridPoint> points, Index* indices)
{
    const std::size_t groups = std::size_t{1} << tree.middle_bits;
    const std::size_t size = std::size_t{1} << tree.final_bits;
    if (groups > lanes || size > 128) {
        plain::search(tree, points, indices);
        return;
    }
    std::array<std::int32_t, lanes> thresholds{};
    std::copy(tree.thresholds.begin(), tree.thresholds.end(), thresholds.begin());
    struct Row {
        std::array<std::int32_t, lanes> weight;
        std::array<std::int32_t, lanes> bias;
    };
    std::array<Row, 128> rows;
    for (std::size_t k = 0; k < size; ++k) {
        rows[k] = {};
        for (std::size_t group = 0; group < groups; ++group) {
            const SearchTerm term(tree.codewords[group * size + k], k);
            rows[k].weight[group] = std::bit_cast<std::int32_t>(term.weight);
            rows[k].bias[group] = term.bias;
        }
    }

    const Ints zero = hn::Zero(i32);
    const Ints one = hn::Set(i32, 1);
    for (std::size_t n = 0; n < points.size(); n += lanes) {
        Ints point = load(&points[n], points.size() - n);
        Ints i = hn::ShiftRight<16>(hn::ShiftLeft<16>(point));
        Ints q = hn::ShiftRight<16>(point);
        Ints sector = hn::IfThenElseZero(q < zero, one);
        i = hn::IfThenElse(q < zero, hn::Neg(i), i);
        q = hn::Abs(q);
        if (tree.sector_bits == 2) {
            const auto left = i < zero;
            sector = sector + sector + hn::IfThenElseZero(left, one);
            const Ints turned = hn::IfThenElse(left, q, i);
            q = hn::IfThenElse(left, hn::Neg(i), q);
            i = turned;
        }
        point = hn::Or(hn::And(i, hn::Set(i32, 0xFFFF)), hn::ShiftLeft<16>(q));

        Ints group = zero;
        for (int depth = 0; depth < tree.middle_bits; ++depth) {
            const Ints threshold = pick(thresholds.data(), group + hn::Set(i32, 1 << depth));
            const Ints span = hn::Max(hn::Abs(i) + q, one);
            const auto lower = tree.splits_by_phase(depth)
                                   ? (i + span) * hn::Set(i32, phase_steps) < threshold * span
                                   : dot_add(point, point, zero) < threshold;
            group = group + group + hn::IfThenZeroElse(lower, one);
        }

        const Ints sixteen_points = times_sixteen(point);
        Ints least = hn::Set(i32, std::numeric_limits<std::int32_t>::max());
        for (const Row& row : std::span(rows).first(size)) {
            least = hn::Min(least, dot_add(sixteen_points, pick(row.weight.data(), group),
                                           pick(row.bias.data(), group)));
        }
        const Ints branch = hn::ShiftLeftSame(sector, tree.middle_bits) + group;
        store(hn::ShiftLeftSame(branch, tree.final_bits) + hn::And(least, hn::Set(i32, 127)),
              indices + n, points.size() - n);
    }
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {

unsigned TsvqTree::fold(GridPoint& point) const
{
    const auto minus = [](std::int16_t value) { return static_cast<std::int16_t>(-value); };
    const bool below = point.q < 0;
    point = below ? GridPoint{minus(point.i), minus(point.q)} : point;
    if (sector_bits == 1) {
        return below ? 1 : 0;
    }
    const bool left = point.i < 0;
    point = left ? GridPoint{point.q, minus(point.i)} : point;
    return (below ? 2 : 0) + (left ? 1 : 0);
}

std::int32_t TsvqTree::key(GridPoint folded, int depth) const
{
    if (!splits_by_phase(depth)) {
        return squared_distance(folded, {});
    }
    // 1 + i / (|i| + q) falls steadily from 2 to 0 as the phase goes from 0 to pi.
    const int span = std::max(std::abs(folded.i) + folded.q, 1);
    return (folded.i + span) * phase_steps / span;
}

void TsvqTree::search(std::span<const GridPoint> points, std::span<Index> indices) const
{
    require_size("the indices", indices.size(), points.size());
    COOP_DISPATCH(search)(*this, points, indices.data());
}

} // namespace gr::coop::dsp
#endif
