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
class BurstJoin : public Join
{
public:
    explicit BurstJoin(std::size_t branches) : branches_(branches) {}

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
    };

    void drop_late_bursts();
    bool is_late(Branch& branch);
    const Branch* earliest() const;

    std::vector<Branch> branches_;
    std::optional<std::uint32_t> last_number_;
    int run_ = 0;                       ///< of the source, to which that number belongs
    std::uint32_t end_of_last_run_ = 0; ///< a number
    double last_time_ = 0;              ///< of the last burst released
    double told_until_ = 0;
};

} // namespace gr::coop
