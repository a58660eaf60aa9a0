// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/likeness.h"
#include "blocks/base/join.h"

#include <deque>
#include <limits>
#include <utility>

namespace gr::coop {

/// Lines up bursts that have no numbers, by their times, and numbers them as they go on.
///
/// The first branch leads, unless it hears nothing. Each other branch has its own clock, which is
/// taken to be the leader's at first. A burst's partner is the one of its format that comes at its
/// time, unless their samples are too unlike. Without such a one, the join looks for a new offset
/// between the clocks: by the one burst whose samples are alike, or else by the pattern of the
/// times. Only then do a branch's earlier bursts go on, which the leader has missed.
///
/// Within one flowgraph it waits for all that a branch has, so its results do not depend on the
/// scheduler. A branch from another host is `settled` by the leader's clock when its time is up.
///
/// On a crowded channel misses are common, and no burst may be lost. There it looks for a new
/// offset only after several misses, and waits for a limited time. A burst that the leader lacks
/// goes on once a later pair confirms the offset, even if that is out of order. Without such a pair
/// it goes on as `predicted`, since the leader may have had it. Only the leader's bursts keep their
/// numbers.
class TimeJoin : public Join
{
public:
    /// `origins` has the time at which each branch began, if it has.
    explicit TimeJoin(std::span<const std::optional<double>> origins);

    bool has_room(std::size_t branch) const override { return !branches_[branch].is_full(); }
    void add(std::size_t branch, Burst burst) override;
    bool end(std::size_t branch) override { return !std::exchange(branches_[branch].ended, true); }
    bool release(std::span<std::optional<Burst>> bursts) override;
    std::optional<double> silence() override;
    bool finished() const override;

private:
    static constexpr double never = -std::numeric_limits<double>::infinity();

    struct Branch {
        std::deque<Burst> queue;
        std::deque<double> arrivals; ///< for each of those, how far the first branch had come
        std::size_t bytes = 0;       ///< in the queue
        std::optional<double> origin;
        double heard_until = never;   ///< by its own clock
        double settled_until = never; ///< by the leader's
        bool ended = false;

        double offset = 0;               ///< the leader's clock minus its own
        std::optional<double> paired_at; ///< when that was measured
        int misses = 0;                  ///< of the leader's bursts since then

        bool stepped = false;                ///< The offset changed when it was last measured.
        std::optional<double> awaited_until; ///< by the leader's clock, while it has had no pair

        // Of the leader's next burst:
        std::vector<std::optional<air::Likeness>> likeness; ///< to those in the queue, once known
        bool decided = false;
        std::optional<double> partner; ///< its time, by this branch's clock

        bool is_full() const;
        bool is_remote() const { return settled_until > never; }
        double tolerance(double time) const;
        /// The place in the queue of the burst of this format at `own_time`.
        std::optional<std::size_t> find(const air::Format& format, double own_time,
                                        double tolerance) const;
        air::Likeness compare(const Burst& burst, std::size_t place);
        Burst take(std::size_t place);
    };

    Branch& leader() { return branches_[leader_]; }
    const Branch& leader() const { return branches_[leader_]; }
    static bool has_caught_up(const Branch& branch, const Branch& with);
    bool leader_may_change() const;
    void choose_leader();
    bool has_all_come(Branch& branch, bool is_past);
    void decide(Branch& branch);
    std::optional<std::size_t> search(Branch& branch);
    std::size_t votes(const Branch& branch, double offset) const;
    void drop_stale_bursts();
    const Branch* earliest_without_leader() const;
    bool release_without_leader(const Branch& first, std::span<std::optional<Burst>> bursts);
    bool release_orphan(std::span<std::optional<Burst>> bursts);
    /// Whether the branch's first burst is surely one that the leader lacks; nothing if it must
    /// wait.
    std::optional<bool> is_orphan(const Branch& branch) const;
    void hand_out(double time, std::span<std::optional<Burst>> bursts);

    std::vector<Branch> branches_;
    std::size_t leader_ = 0;
    bool crowded_ = false;
    std::deque<std::pair<double, air::Format>> gone_; ///< on a crowded channel, those released last
    std::deque<std::pair<double, air::Format>> past_; ///< the leader's last bursts
    double last_time_ = never;                        ///< of the last burst released
    double told_until_ = 0;
    std::uint32_t number_ = 0;
};

} // namespace gr::coop
