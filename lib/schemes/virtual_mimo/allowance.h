// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <algorithm>
#include <optional>

namespace gr::coop::virtual_mimo {

/// The bits that a conference link with a rate has room for. What one burst leaves, the next may
/// take, so a relay takes turns between two numbers of bits and fills the link.
class Allowance
{
public:
    /// For this burst's message, at a `rate` in bits for each symbol of the air's time.
    double bits_for(const air::BurstInfo& burst, double rate)
    {
        constexpr double used = 0.99; // A message's size is known only roughly before it is made.
        const auto length = static_cast<double>(air::burst_symbols(burst.header.format));
        const double elapsed = std::abs(burst.time - last_time_.value_or(burst.time - length));
        last_time_ = burst.time;
        return credit_ = std::min(credit_ + used * rate * elapsed, 2 * rate * length);
    }

    /// The link drops what it has no room for, so that leaves no debt.
    void spend(double bits) { credit_ = std::max(credit_ - bits, 0.0); }

private:
    double credit_ = 0;
    std::optional<double> last_time_;
};

} // namespace gr::coop::virtual_mimo
