// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <optional>

namespace gr::coop {

/// Judges by the samples that wait for a node whether it keeps up with its radio.
///
/// A node that does not keeps the start of each tenth of a second, by the time of day, and passes
/// over what it has no time for. So nodes whose hosts agree on the time keep the same bursts.
class BacklogWatch
{
public:
    explicit BacklogWatch(double sample_rate) : sample_rate_(sample_rate) {}

    /// Returns how many of the `waiting` samples to pass over. `now` is in seconds.
    std::size_t look(std::size_t waiting, double now);

    /// Whether the node should leave out the work that gains least.
    bool hurried() const { return hurried_; }

private:
    double sample_rate_;
    std::optional<double> behind_since_;
    std::optional<double> shed_at_;
    bool hurried_ = false;
};

} // namespace gr::coop
