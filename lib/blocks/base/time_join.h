// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/base/join.h"

#include <deque>
#include <limits>
#include <utility>

namespace gr::coop {

/// Lines up bursts that have no numbers, by their times, and numbers them as they go on.
///
/// Each branch has its own clock, which is taken to be the first branch's until it shows otherwise.
/// Two bursts of one format are the same if their times agree, unless their samples are too unlike.
/// While a branch's clock is not known, bursts at any time are the same if their samples are alike.
/// A burst that the first branch lacks goes on only from branches whose clocks are known.
///
/// A burst waits for a branch until that has ended, has gone past it, or is `settled` past it by
/// the first branch's clock.
class TimeJoin : public Join
{
public:
    explicit TimeJoin(std::size_t branches);

    bool has_room(std::size_t branch) const override;
    void add(std::size_t branch, Burst burst) override;
    bool end(std::size_t branch) override { return !std::exchange(branches_[branch].ended, true); }
    bool release(std::span<std::optional<Burst>> bursts) override;
    std::optional<double> silence() override;
    bool finished() const override;

private:
    static constexpr double never = -std::numeric_limits<double>::infinity();

    struct Branch {
        std::deque<Burst> queue;
        double heard_until = never;   ///< by its own clock
        double settled_until = never; ///< by the first branch's
        bool ended = false;

        double offset = 0;               ///< the first branch's clock minus its own
        std::optional<double> paired_at; ///< when that was measured
        int misses = 0;                  ///< of the first branch's bursts since then

        // For the burst that is to go on next:
        std::size_t examined = 0; ///< so many of the queue are not that burst
        bool has_partner = false; ///< and the one after them is

        bool clock_is_known() const;
        double tolerance(double time) const;
    };

    void drop_stale_bursts();
    const Branch* earliest() const;
    void seek(Branch& branch, const Burst& lead, double time, bool any_time) const;
    bool has_passed(const Branch& branch, double time) const;

    std::vector<Branch> branches_;
    std::pair<const Branch*, double> sought_{}; ///< the next burst's branch and time
    double last_time_ = never;                  ///< of the last burst released
    double told_until_ = 0;
    std::uint32_t number_ = 0;
};

} // namespace gr::coop
