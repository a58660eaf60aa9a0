// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/quantize/lbg.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

namespace gr::coop::dsp {
namespace {

constexpr int max_iterations = 8;

GridPoint moved(GridPoint point, int i, int q)
{
    return {static_cast<std::int16_t>(std::clamp(point.i + i, -grid_limit, grid_limit)),
            static_cast<std::int16_t>(std::clamp(point.q + q, -grid_limit, grid_limit))};
}

/// sum / count, rounded half up. The shift keeps the dividend positive. Doubles divide faster, and
/// at these sizes never round across a whole number.
std::int16_t mean(std::int64_t sum, std::int64_t count)
{
    const std::int64_t dividend = sum + count * grid_limit + count / 2;
    return static_cast<std::int16_t>(
        static_cast<int>(static_cast<double>(dividend) / static_cast<double>(count)) - grid_limit);
}

} // namespace

void LbgDesigner::design(std::span<const GridPoint> points, std::span<GridPoint> codebook)
{
    require(!points.empty(), "a codebook needs at least one training point");
    require(std::has_single_bit(codebook.size()), "a codebook's size must be a power of two");
    if (points.size() <= codebook.size()) {
        std::fill(std::copy(points.begin(), points.end(), codebook.begin()), codebook.end(),
                  points.back());
        return;
    }

    owners_.assign(points.size(), 0);
    move_to_centroids(points, codebook.first(1));
    // Each offset is at right angles to the last, so that cells do not turn into strips.
    int offset_i = 2;
    int offset_q = 1;
    for (std::size_t size = 1; size < codebook.size(); size *= 2) {
        for (std::size_t k = 0; k < size; ++k) {
            codebook[size + k] = moved(codebook[k], offset_i, offset_q);
            codebook[k] = moved(codebook[k], -offset_i, -offset_q);
        }
        offset_i = -std::exchange(offset_q, offset_i);
        improve(points, codebook.first(2 * size));
    }
}

void LbgDesigner::improve(std::span<const GridPoint> points, std::span<GridPoint> codebook)
{
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
        nearest_codewords(points, codebook, owners_);
        operations.distortions += points.size() * codebook.size();
        operations.comparisons += points.size() * (codebook.size() - 1);
        const bool centred = move_to_centroids(points, codebook);
        if (!refill_empty_cells(points, codebook) && !centred) {
            return;
        }
    }
}

/// Returns whether a codeword moved.
bool LbgDesigner::move_to_centroids(std::span<const GridPoint> points,
                                    std::span<GridPoint> codebook)
{
    cells_.assign(codebook.size(), {});
    for (std::size_t n = 0; n < points.size(); ++n) {
        Cell& cell = cells_[owners_[n]];
        cell.sum_i += points[n].i;
        cell.sum_q += points[n].q;
        ++cell.count;
    }
    bool changed = false;
    for (std::size_t k = 0; k < codebook.size(); ++k) {
        if (const Cell& cell = cells_[k]; cell.count > 0) {
            const GridPoint centroid{mean(cell.sum_i, cell.count), mean(cell.sum_q, cell.count)};
            changed |= centroid != codebook[k];
            codebook[k] = centroid;
        }
    }
    return changed;
}

/// Returns whether a codeword moved. A cell gives up one point at most, since its others get
/// nearer once that one has gone.
bool LbgDesigner::refill_empty_cells(std::span<const GridPoint> points,
                                     std::span<GridPoint> codebook)
{
    const auto empty = std::count_if(cells_.begin(), cells_.end(),
                                     [](const Cell& cell) { return cell.count == 0; });
    if (empty == 0) {
        return false;
    }
    // Each cell's worst error, with the point's number below it so that no two are equal.
    worst_.assign(codebook.size(), 0);
    for (std::size_t n = 0; n < points.size(); ++n) {
        const auto error =
            static_cast<std::uint64_t>(squared_distance(points[n], codebook[owners_[n]]));
        worst_[owners_[n]] = std::max(worst_[owners_[n]], error << 32 | n);
    }
    std::partial_sort(worst_.begin(), worst_.begin() + empty, worst_.end(), std::greater{});

    std::size_t refilled = 0;
    for (std::size_t k = 0; k < codebook.size(); ++k) {
        if (cells_[k].count == 0 && worst_[refilled] >> 32 > 0) {
            codebook[k] = points[worst_[refilled++] & 0xFFFFFFFF];
        }
    }
    return refilled > 0;
}

void VectorQuantizer::encode(std::span<const Complex> samples, std::span<Index> indices) const
{
    check(samples, indices);
    thread_local std::array<GridPoint, 1024> points; // A tiled burst makes hundreds of calls.
    for (std::size_t first = 0; first < samples.size(); first += points.size()) {
        const std::size_t count = std::min(points.size(), samples.size() - first);
        grid_.snap(samples.subspan(first, count), {points.data(), count});
        search({points.data(), count}, indices.subspan(first, count));
    }
}

void VectorQuantizer::take_training_points(std::span<const Complex> points)
{
    require_range("the number of training points", static_cast<double>(points.size()), 1, 1 << 24);
    grid_ = Grid(points);
    training_.resize(points.size());
    grid_.snap(points, training_);
}

} // namespace gr::coop::dsp
