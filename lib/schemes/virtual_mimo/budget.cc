// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/schemes/virtual_mimo/budget.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::virtual_mimo {
namespace {

constexpr std::size_t memory = 256;
/// A frame with this bound fails about once in a million.
constexpr float lowest_threshold = 0.03F;

} // namespace

Bounds bounds_of(std::span<const dsp::ModuloPlanner::Plan> plans)
{
    Bounds bounds{};
    std::ranges::transform(plans, bounds.begin(), &dsp::ModuloPlanner::Plan::bound);
    return bounds;
}

float threshold_for(std::span<const Bounds> blocks, double mean_bits)
{
    float low = lowest_threshold;
    float high = 1e4F;
    for (int halving = 0; halving < 12; ++halving) {
        const float middle = std::sqrt(low * high);
        double bits = 0;
        for (const Bounds& bounds : blocks) {
            bits += dsp::cheapest_bits(bounds, middle);
        }
        (bits > mean_bits * static_cast<double>(blocks.size()) ? low : high) = middle;
    }
    return high;
}

BitBudget::BitBudget(double mean_bits) : asked_(mean_bits), mean_bits_(mean_bits)
{
    dsp::require_range("conference_bits", mean_bits, 0.5, dsp::max_modulo_bits);
}

int BitBudget::choose(const Bounds& bounds)
{
    recent_.resize(std::min(bursts_ + 1, memory));
    recent_[bursts_ % memory] = bounds;
    if (bursts_ < 16 || bursts_ % 16 == 0) {
        // It aims to be a few bursts' bits in credit, so that a run of peaks stays within the mean.
        threshold_ = threshold_for(recent_, mean_bits_ - side_bits_ - (debt_ + 32) / 128);
    }
    ++bursts_;
    return dsp::cheapest_bits(bounds, threshold_);
}

void BitBudget::spend(double bits, double side_bits)
{
    side_bits_ = side_bits;
    debt_ = std::clamp(debt_ + bits - mean_bits_, -96.0, 512.0);
}

} // namespace gr::coop::virtual_mimo
