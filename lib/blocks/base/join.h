// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <pmt/pmt.h>

#include <optional>

namespace gr::coop {

struct Burst {
    air::BurstInfo info;
    std::span<const std::byte> bytes;
    std::vector<std::byte> storage; ///< of the bytes, unless they are still in the input buffer
    pmt::pmt_t notes;

    template <class T>
    std::span<const T> items() const
    {
        return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
    }
};

/// Lines up the bursts of several branches, with no timer. It gives out times by the first one's
/// clock.
class Join
{
public:
    virtual ~Join() = default;

    virtual bool has_room(std::size_t branch) const = 0;
    virtual void add(std::size_t branch, Burst burst) = 0;

    /// Returns whether that is news.
    virtual bool end(std::size_t branch) = 0;

    /// Moves the next burst of each branch that has it into `bursts`; false if it is too early.
    virtual bool release(std::span<std::optional<Burst>> bursts) = 0;

    /// The time until which all branches were silent, if that is news.
    virtual std::optional<double> silence() = 0;

    virtual bool finished() const = 0;
};

} // namespace gr::coop
