// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/base/join.h"

#include <deque>
#include <limits>
#include <utility>

namespace gr::coop {

/// Lines bursts up by their numbers.
///
/// A burst goes on without a branch once that branch has ended, has a later burst, or has reported
/// silence until well after the burst's time. Each branch has its own clock; the join learns the
/// differences from the bursts that they share.
/// A branch whose silence is `settled` is taken at its word, and is waited for however long it
/// takes.
///
/// No number goes on twice unless the source has started again. Times can be wrong, so a branch
/// shows such a start by its own numbers stepping back.
///
/// The first branch decides which source is ours. Another whose numbers get in its way is a
/// stranger, and gives no burst by itself until the two share one.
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
    struct Queued : Burst {
        bool steps_back = false; ///< from the number before it on its branch
        bool follows = false;    ///< that number closely
    };

    struct Branch {
        std::deque<Queued> queue;
        std::optional<std::uint32_t> number; ///< the last that it has read from a header
        int run = 0;                         ///< how often it has seen the source start again
        double heard_until = -std::numeric_limits<double>::infinity();
        bool silent = false;
        bool settled = false;
        bool ended = false;
        double clock_offset = 0;
        bool linked = false;                 ///< It has shared a burst, and so shown that offset.
        std::optional<double> awaited_until; ///< until then, by its own clock
        bool stranger = false;
    };

    struct Released {
        std::uint32_t number;
        double time;
        unsigned readers; ///< a bit for each branch that read its header
    };

    void drop_late_bursts();
    bool is_late(Branch& branch);
    bool has_gone(std::size_t branch);
    Branch* earliest();
    bool must_wait(Branch& lead);
    void make_room(double time);
    void take(const Branch& lead, std::span<std::optional<Burst>> bursts);

    std::vector<Branch> branches_;
    bool apart_;
    std::deque<Released> released_; ///< the latest first
    std::optional<std::uint32_t> last_number_;
    int run_ = 0;                       ///< of the source, to which that number belongs
    std::uint32_t end_of_last_run_ = 0; ///< a number
    double last_time_ = 0;              ///< of the last burst released
    double told_until_ = 0;
};

} // namespace gr::coop
