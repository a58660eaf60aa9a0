// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/burst_join.h"

#include <algorithm>

namespace gr::coop {
namespace {

constexpr std::size_t longest_queue = 256;

/// How far, in symbols, branches' clocks may differ before the join has learnt the difference.
constexpr double clock_slack = 6000;

} // namespace

bool BurstJoin::has_room(std::size_t branch) const
{
    return branches_[branch].queue.size() < longest_queue;
}

void BurstJoin::add(std::size_t branch, Burst burst)
{
    Branch& to = branches_[branch];
    to.heard_until = burst.info.time;
    to.silent = burst.info.absent;
    to.settled = burst.info.settled;
    if (!burst.info.absent) {
        to.queue.push_back(std::move(burst));
    }
}

/// A burst that has gone on without a branch must not come a second time. An old number at a new
/// time is something else: a source that has started again.
void BurstJoin::drop_late_bursts()
{
    for (Branch& branch : branches_) {
        while (last_number_ && !branch.queue.empty()) {
            const air::BurstInfo& head = branch.queue.front().info;
            const int ahead = air::bursts_between(*last_number_, head.header.number);
            if (ahead > 0 || head.time + branch.clock_offset > last_time_ + 100) {
                break;
            }
            branch.queue.pop_front();
        }
    }
}

const BurstJoin::Branch* BurstJoin::earliest() const
{
    // Counting on from the last number puts a restarted source after the rest of its old bursts.
    const auto before = [this](const Branch& a, const Branch& b) {
        const std::uint32_t first = a.queue.front().info.header.number;
        const std::uint32_t second = b.queue.front().info.header.number;
        if (!last_number_) {
            return air::bursts_between(first, second) > 0;
        }
        return (first - *last_number_ - 1) % air::burst_numbers <
               (second - *last_number_ - 1) % air::burst_numbers;
    };
    const Branch* best = nullptr;
    for (const Branch& branch : branches_) {
        if (!branch.queue.empty() && (best == nullptr || before(branch, *best))) {
            best = &branch;
        }
    }
    return best;
}

bool BurstJoin::release(std::span<std::optional<Burst>> bursts)
{
    drop_late_bursts();
    const Branch* lead = earliest();
    if (lead == nullptr) {
        return false;
    }
    const std::uint32_t number = lead->queue.front().info.header.number;
    double time = lead->queue.front().info.time + lead->clock_offset;
    const bool full = lead->queue.size() >= longest_queue;
    for (const Branch& branch : branches_) {
        const bool past =
            branch.settled ? branch.heard_until > time
                           : full || branch.heard_until + branch.clock_offset > time + clock_slack;
        if (branch.queue.empty() && !branch.ended && !(branch.silent && past)) {
            return false;
        }
    }

    for (std::size_t n = 0; n < branches_.size(); ++n) {
        Branch& branch = branches_[n];
        bursts[n].reset();
        if (!branch.queue.empty() && branch.queue.front().info.header.number == number) {
            Burst& burst = bursts[n].emplace(std::move(branch.queue.front()));
            branch.queue.pop_front();
            time = n == 0 ? burst.info.time : time;
            branch.clock_offset = time - burst.info.time;
            burst.info.time = time;
        }
    }
    last_number_ = number;
    last_time_ = time;
    told_until_ = time;
    return true;
}

std::optional<double> BurstJoin::silence()
{
    std::optional<double> until;
    for (const Branch& branch : branches_) {
        if (!branch.queue.empty()) {
            return std::nullopt;
        }
        if (const double time = branch.heard_until + branch.clock_offset; !branch.ended) {
            until = std::min(time, until.value_or(time));
        }
    }
    if (!until || *until < told_until_ + 100) {
        return std::nullopt;
    }
    told_until_ = *until;
    return until;
}

bool BurstJoin::finished() const
{
    return std::all_of(branches_.begin(), branches_.end(),
                       [](const Branch& branch) { return branch.ended && branch.queue.empty(); });
}

} // namespace gr::coop
