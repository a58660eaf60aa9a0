// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How an `auto` relay keeps to a mean number of bits: by the threshold of dsp::cheapest_bits().
#include <gnuradio/coop/dsp/quantize/modulo.h>

#include <deque>

namespace gr::coop::virtual_mimo {

/// The most iterations between detector and decoder. It is our own limit, four times a link's
/// default.
inline constexpr int max_iterations = 16;

/// A block's bound for each number of bits.
using Bounds = std::array<float, dsp::max_modulo_bits + 1>;
Bounds bounds_of(std::span<const dsp::ModuloPlanner::Plan> plans);

/// The lowest threshold at which these blocks take at most `mean_bits`. It is never so low that
/// bits would be spent on blocks that cannot fail.
float threshold_for(std::span<const Bounds> blocks, double mean_bits);

/// On a link, where the channel's statistics are unknown and may change. It sets the threshold from
/// the last few hundred bursts, and corrects it for what it has overspent.
class BitBudget
{
public:
    explicit BitBudget(double mean_bits);

    int choose(const Bounds& bounds);
    /// All that a burst cost, in bits a sample, of which `side_bits` went on anything but indices.
    void spend(double bits, double side_bits);
    /// Lowers the mean to what a link can carry, or raises it again as far as was asked for.
    void limit_to(double mean_bits) { mean_bits_ = std::min(asked_, mean_bits); }
    double mean_bits() const { return mean_bits_; }

private:
    double asked_;
    double mean_bits_;
    double side_bits_ = 0;
    double debt_ = 0;
    float threshold_ = 1;
    std::vector<Bounds> recent_;
    std::size_t bursts_ = 0;
};

} // namespace gr::coop::virtual_mimo
