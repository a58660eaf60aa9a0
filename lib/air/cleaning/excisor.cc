// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleaning/excisor.h"

#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>

#include "dsp/loops.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::coop::air {
namespace {

/// It also moves the lowest frequency to the first bin.
const std::array<float, Excisor::size>& hann_window()
{
    static const auto table = [] {
        std::array<float, Excisor::size> values{};
        for (std::size_t n = 0; n < values.size(); ++n) {
            const double turn = dsp::two_pi * static_cast<double>(n) / Excisor::size;
            values[n] = static_cast<float>((1 - std::cos(turn)) / (n % 2 == 0 ? 2 : -2));
        }
        return values;
    }();
    return table;
}

} // namespace

Excisor::Excisor(double flat, double edge)
    : flat_(static_cast<int>(flat * size)), edge_(static_cast<int>(std::ceil(edge * size)))
{
}

Excisor::Cut Excisor::excise(std::span<dsp::Complex, size> frame, float rise)
{
    // Clean air is looked at in one frame of so many, and whenever its power jumps.
    constexpr std::uint64_t glance = 8;
    const auto first = frame.first<cleaning_hop>();
    ++frames_;
    const bool looks = frames_ < alert_until_ || frames_ % glance == 1 || rise > 1.5F;
    float level = 0;
    if (looks) {
        dsp::widely([&, &window = hann_window()] {
            std::ranges::transform(frame, window, bins_.begin(), std::multiplies());
        });
        dsp::copy(dsp::Fft::at_least(size).forward(bins_), bins_.begin());
        dsp::widely([&] {
            std::ranges::transform(bins_, powers_.begin(),
                                   [](dsp::Complex bin) { return std::norm(bin); });
        });
        std::fill_n(&powers_[cleaning_hop - 1], 3, 0.0F); // DC
        level = mark_groups();
    }
    if (std::exchange(has_tail_, false)) {
        dsp::add_scaled(-1, tail_, first);
    }
    busy_ = false;
    if (!looks || std::ranges::count(marked_, true) == 0) {
        return {};
    }
    alert_until_ = frames_ + 1024;
    const Cut energy = select_bins(level);
    const auto cut = dsp::Fft::at_least(size).inverse(bins_);
    for (std::size_t n = 0; n < cleaning_hop; ++n) {
        const float scale = (n % 2 == 0 ? 1.0F : -1.0F) / size;
        first[n] -= scale * cut[n];
        tail_[n] = scale * cut[cleaning_hop + n];
    }
    has_tail_ = true;
    busy_ = energy.within > 0;
    return energy;
}

float Excisor::mark_groups()
{
    // Against the upper quartile of the groups in the band, which multipath can exceed 8 times.
    constexpr float within = 16;
    constexpr float outside = 5; ///< and where the last frame had something
    constexpr float skirt = 2.5F;

    std::array<float, groups> sums{};
    for (int g = 0; g < groups; ++g) {
        sums[g] = std::reduce(&powers_[stride * g], &powers_[stride * g] + stride);
    }
    const float lowest = sums[0];
    for (int g = 0; g < groups; ++g) {
        sums[g] += g + 1 < groups ? sums[g + 1] : lowest;
    }
    const auto band =
        std::span(sums).subspan(groups / 2 - flat_ / stride, 2 * (flat_ / stride) - 1);
    const float quartile = dsp::ranked(band, band.size() * 3 / 4);
    // Below this lie the transform's own rounding errors.
    const float usual = quartile + 1e-10F * std::norm(bins_[cleaning_hop]) + 1e-30F;

    for (int g = 0; g < groups; ++g) {
        const bool suspect = is_outside(stride * (g + 1)) || (marked_[g] && has_tail_);
        marked_[g] = sums[g] > (suspect ? outside : within) * usual;
    }
    for (int g = 1; g < groups; ++g) {
        marked_[g] |= marked_[g - 1] && sums[g] > skirt * usual;
        marked_[groups - 1 - g] |= marked_[groups - g] && sums[groups - 1 - g] > skirt * usual;
    }
    return usual / (2 * stride);
}

Excisor::Cut Excisor::select_bins(float level)
{
    constexpr int bins = size;
    constexpr int middle = cleaning_hop;
    std::array<bool, size> goes{};
    bool neighbour = false;
    for (int g = 0; g < groups; ++g) {
        neighbour |= marked_[g] && is_outside(stride * (g + 1));
        for (int k = stride * g - 1; marked_[g] && k <= stride * (g + 2); ++k) {
            const auto at = [&](int n) { return powers_[(n + bins) % bins]; };
            goes[(k + bins) % bins] = at(k - 1) + at(k) + at(k + 1) > 6 * level;
        }
    }
    std::fill_n(&goes[middle - 1], 3, goes[middle - 3] && goes[middle + 3]);
    constexpr float scale = 4.0F / 3 / size; // The window keeps 3/8 of the energy of two hops.
    Cut cut;
    for (int k = 0; k < bins; ++k) {
        if (!goes[k] && !(neighbour && is_outside(k))) {
            bins_[k] = 0;
        } else {
            cut.total += scale * powers_[k];
            cut.within += std::abs(k - middle) <= flat_ ? scale * powers_[k] : 0;
        }
    }
    return cut;
}

} // namespace gr::coop::air
