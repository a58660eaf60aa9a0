// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/synchronization/backlog_watch.h"

#include <cmath>

namespace gr::coop {

std::size_t BacklogWatch::look(std::size_t waiting, double now)
{
    // All are in seconds. A radio may deliver in lumps, and a host may stall, so what counts is how
    // long a backlog lasts.
    constexpr double least_backlog = 0.005;
    constexpr double before_hurry = 0.03;
    constexpr double before_shedding = 0.3;
    constexpr double memory = 0.5; // of the last shedding
    constexpr double cycle = 0.1;

    const double backlog = static_cast<double>(waiting) / sample_rate_;
    const bool overloaded = shed_at_ && std::abs(now - *shed_at_) < memory;
    behind_since_ =
        backlog > least_backlog ? std::optional(behind_since_.value_or(now)) : std::nullopt;
    const double behind_for = now - behind_since_.value_or(now);
    hurried_ = overloaded || behind_for > before_hurry;

    const double of_this_cycle = std::fmod(now, cycle);
    const bool sheds = overloaded ? backlog > 2 * least_backlog
                                  : behind_for > before_shedding && backlog > 4 * least_backlog;
    if (!sheds || backlog < of_this_cycle + least_backlog) {
        return 0;
    }
    shed_at_ = now;
    return static_cast<std::size_t>((backlog - of_this_cycle) * sample_rate_);
}

} // namespace gr::coop
