// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/quantize/grid.h>

#include "dsp/dispatch.h"

#include <bit>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/quantize/grid_search.cc"
#include <hwy/foreach_target.h>

#include "dsp/quantize/grid-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

void snap(std::span<const float> values, float scale, std::int16_t* coordinates)
{
    const hn::Rebind<std::int16_t, decltype(i32)> narrow;
    const Floats limit = all(static_cast<float>(grid_limit));
    for (std::size_t n = 0; n < values.size(); n += lanes) {
        const Floats value = load(f32, &values[n], values.size() - n);
        const Floats scaled = hn::IfThenZeroElse(hn::IsNaN(value), value) * all(scale);
        const Ints rounded = hn::NearestInt(hn::Min(hn::Max(scaled, hn::Neg(limit)), limit));
        store(hn::DemoteTo(narrow, rounded), narrow, coordinates + n, values.size() - n);
    }
}

/// So many vectors of points share the loading of each term. Only the last may be part full.
template <std::size_t Count>
HWY_INLINE void search(std::span<const GridPoint> points, std::span<const SearchTerm> terms,
                       Index* indices)
{
    const Ints most = hn::Set(i32, std::numeric_limits<std::int32_t>::max());
    std::array<Ints, Count> sixteen_points, best, index, least;
    for (std::size_t v = 0; v < Count; ++v) {
        sixteen_points[v] = times_sixteen(load(&points[v * lanes], points.size() - v * lanes));
        best[v] = most;
        index[v] = hn::Zero(i32);
    }
    for (std::size_t first = 0; first < terms.size(); first += 128) {
        least.fill(most);
#pragma GCC unroll 2
        for (const SearchTerm& term :
             terms.subspan(first, std::min<std::size_t>(128, terms.size() - first))) {
            const Ints weight = hn::Set(i32, std::bit_cast<std::int32_t>(term.weight));
#pragma GCC unroll 4
            for (std::size_t v = 0; v < Count; ++v) {
                least[v] =
                    hn::Min(least[v], dot_add(sixteen_points[v], weight, hn::Set(i32, term.bias)));
            }
        }
        for (std::size_t v = 0; v < Count; ++v) {
            const Ints found = hn::And(least[v], hn::Set(i32, 127)) +
                               hn::Set(i32, static_cast<std::int32_t>(first));
            index[v] = hn::IfThenElse(hn::ShiftRight<7>(least[v]) < best[v], found, index[v]);
            best[v] = hn::Min(best[v], hn::ShiftRight<7>(least[v]));
        }
    }
    for (std::size_t v = 0; v < Count; ++v) {
        store(index[v], indices + v * lanes, points.size() - v * lanes);
    }
}

void nearest(std::span<const GridPoint> points, std::span<const GridPoint> codebook, Index* indices)
{
    thread_local std::vector<SearchTerm> storage;
    storage.resize(std::max(storage.size(), codebook.size()));
    const std::span terms(storage.data(), codebook.size());
    for (std::size_t k = 0; k < codebook.size(); ++k) {
        terms[k] = {codebook[k], k};
    }

    std::size_t n = 0;
    for (; n + 4 * lanes <= points.size(); n += 4 * lanes) {
        search<4>(points.subspan(n, 4 * lanes), terms, indices + n);
    }
    for (; n < points.size(); n += lanes) {
        search<1>(points.subspan(n), terms, indices + n);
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

void snap(std::span<const float> values, float scale, std::int16_t* coordinates)
{
    for (const float value : values) {
        const float scaled = std::isnan(value) ? 0 : value * scale;
        *coordinates++ = static_cast<std::int16_t>(
            std::lrint(std::clamp<float>(scaled, -grid_limit, grid_limit)));
    }
}

void nearest(std::span<const GridPoint> points, std::span<const GridPoint> codebook, Index* indices)
{
    for (const GridPoint point : points) {
        const auto best =
            std::min_element(codebook.begin(), codebook.end(), [point](GridPoint a, GridPoint b) {
                return squared_distance(a, point) < squared_distance(b, point);
            });
        *indices++ = static_cast<Index>(best - codebook.begin());
    }
}

} // namespace plain
} // namespace

void Grid::snap(std::span<const Complex> samples, std::span<GridPoint> points) const
{
    require_size("the grid points", points.size(), samples.size());
    COOP_DISPATCH(snap)(as_floats(samples), scale_, reinterpret_cast<std::int16_t*>(points.data()));
}

void nearest_codewords(std::span<const GridPoint> points, std::span<const GridPoint> codebook,
                       std::span<Index> indices)
{
    require(!codebook.empty(), "the codebook is empty");
    require_size("the indices", indices.size(), points.size());
    COOP_DISPATCH(nearest)(points, codebook, indices.data());
}

} // namespace gr::coop::dsp
#endif
