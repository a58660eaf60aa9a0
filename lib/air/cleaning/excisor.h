// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/cleaning/click_blanker.h"

namespace gr::coop::air {

/// Cuts what stands out of a stream's short-time spectrum: anything outside the band that is above
/// the level within it, and anything narrow within it that is about as strong as the whole signal.
/// Its frames have a Hann window and overlap by half. Where it cuts nothing, no sample changes.
class Excisor
{
public:
    static constexpr std::size_t size = 2 * cleaning_hop;

    /// The energy that it took out of a hop.
    struct Cut {
        float within = 0; ///< the band
        float total = 0;
    };

    /// The signal is flat up to `flat` from the carrier, and ends before `edge`, in cycles per
    /// sample.
    Excisor(double flat, double edge);

    /// Takes a frame, whose first hop was the last frame's second, and cleans that hop. `rise` is
    /// the power of the second against the first.
    Cut excise(std::span<dsp::Complex, size> frame, float rise);

    /// Whether it has just cut something within the band.
    bool busy() const { return busy_; }

private:
    /// Bins count from the lowest frequency. A group has eight, and one starts at every fourth.
    static constexpr int stride = 4;
    static constexpr int groups = size / stride;

    /// Sets marked_ from powers_, and returns the mean power of a bin in the signal.
    float mark_groups();
    /// Leaves in bins_ what is to go.
    Cut select_bins(float level);
    bool is_outside(int bin) const { return std::abs(bin - int{cleaning_hop}) > edge_; }

    int flat_; ///< in bins, like the next
    int edge_;
    std::array<dsp::Complex, size> bins_{};
    std::array<float, size> powers_{};
    std::array<bool, groups> marked_{};
    std::array<dsp::Complex, cleaning_hop> tail_{}; ///< of what the last frame cut
    bool has_tail_ = false;
    bool busy_ = false;
    std::uint64_t frames_ = 0;
    std::uint64_t alert_until_ = 0;
};

} // namespace gr::coop::air
