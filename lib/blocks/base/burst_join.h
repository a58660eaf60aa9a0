// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/base/join.h"

#include <deque>
#include <limits>
#include <utility>

namespace gr::coop {

/// Lines up bursts that have numbers. They go on in the order of their times, and those with the
/// same number go together.
///
/// Each branch has its own clock, whose offset the join learns from the bursts that it shares with
/// the first. A source may start again, and a receiver may hear another source, so a number at an
/// unexpected time counts only once no nearer one can come. A burst goes on without a branch once
/// that has ended, or has been heard until well after the burst's time. A branch whose silence is
/// `settled` is taken at its word, and is waited for however long it takes.
///
/// The first branch decides which source is ours. A burst that it lacks goes on only if the number
/// fits between its own, or if it has long heard nothing.
class BurstJoin : public Join
{
public:
    /// If the streams may start `apart`, it waits longer for a branch whose clock is unknown.
    BurstJoin(std::size_t branches, bool apart) : branches_(branches), apart_(apart) {}

    bool has_room(std::size_t branch) const override;
    void add(std::size_t branch, Burst burst) override;
    bool end(std::size_t branch) override { return !std::exchange(branches_[branch].ended, true); }
    bool release(std::span<std::optional<Burst>> bursts) override;
    std::optional<double> silence() override;
    bool finished() const override;

private:
    struct Branch {
        std::deque<Burst> queue;
        /// So many at its front cannot go on by themselves, but may yet find a partner.
        std::size_t passed = 0;
        std::optional<double> origin;
        double heard_until = -std::numeric_limits<double>::infinity(); ///< by its own clock
        bool has_heard = false;
        bool silent = false;
        bool settled = false;
        bool ended = false;

        double offset = 0;                   ///< the first branch's clock minus its own
        std::optional<double> linked_at;     ///< when that was measured
        std::optional<double> awaited_until; ///< while it is unknown, by its own clock
        int unconfirmed = 0; ///< its bursts since the first branch last read a header
        std::optional<std::size_t> partner; ///< of the burst in hand, in the queue

        double time(std::size_t place) const { return queue[place].info.time + offset; }
        /// The place of the burst with this number that is nearest to a time.
        std::optional<std::size_t> nearest(std::uint32_t number, double to) const;
    };

    struct Released {
        std::uint32_t number;
        double time;
        bool by_first; ///< The first branch had it.
    };

    enum class Outcome : std::uint8_t { decided, wait, changed };

    Branch& first() { return branches_[0]; }
    bool may_lead(const Branch& branch) const;
    Branch* choose_lead();
    bool fills_gap(const air::BurstInfo& burst);
    bool is_due(const Branch& branch, std::size_t place);
    bool link_roughly(Branch& branch);
    Outcome find_partner(Branch& lead, Branch& other);
    bool has_come(const Branch& branch, double time, const Branch& waiting) const;
    bool is_past(Branch& branch, const Branch& lead);
    void catch_lag(Branch& branch);
    bool fits(const Branch& lead);
    bool is_repeat();
    void take(Branch& lead, std::span<std::optional<Burst>> bursts);
    bool is_stale(const Branch& branch);
    /// Takes up or drops the bursts that were passed over.
    void review();

    std::vector<Branch> branches_;
    bool apart_;
    /// Those with a header that was read, the latest first, since the numbers last stepped back.
    std::deque<Released> released_;
    double last_time_ = -std::numeric_limits<double>::infinity(); ///< of any that was released
    double told_until_ = 0;
};

} // namespace gr::coop
