// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace gr::coop {

/// Counts the bursts that a gap in the numbers shows, as far as the air had time for them. Another
/// source, or a false header, can have any number.
class MissedBursts
{
public:
    /// Those before this burst, if none is shorter than `shortest` symbols.
    std::uint32_t before(const air::BurstInfo& burst, std::size_t shortest)
    {
        const auto last = std::exchange(last_, std::pair(burst.header.number, burst.time));
        if (!last) {
            return 0;
        }
        const double gap = air::bursts_between(last->first, burst.header.number) - 1;
        const double room = std::max(
            std::floor((burst.time - last->second) / static_cast<double>(shortest) - 0.9), 0.0);
        const double most = std::min(longest_drop / static_cast<double>(shortest), 64.0);
        credit_ = gap < 0 ? 0 : std::min(credit_ + 1.0 / 16, most);
        if (gap > room + credit_) {
            return static_cast<std::uint32_t>(room);
        }
        credit_ -= std::max(gap - room, 0.0);
        return static_cast<std::uint32_t>(std::max(gap, 0.0));
    }

private:
    /// Samples that a radio drops without a word take their time with them. So the bursts of so
    /// many symbols are believed without any, and one more for each 16 that follow in order.
    static constexpr double longest_drop = 1 << 16;

    std::optional<std::pair<std::uint32_t, double>> last_; ///< its number and time
    double credit_ = 64;
};

} // namespace gr::coop
