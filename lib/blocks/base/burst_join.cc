// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/burst_join.h"

#include <algorithm>
#include <cstdlib>

namespace gr::coop {
namespace {

constexpr std::size_t longest_queue = 256;

/// How far, in symbols, branches' clocks may differ before the join has learnt the difference.
constexpr double clock_slack = 6000;

/// A branch that has missed more bursts than this may have missed a new start of the source too.
constexpr int longest_fade = 1024;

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
    to.ended = false;
    if (burst.info.absent) {
        return;
    }
    const std::uint32_t number = burst.info.header.number;
    const bool known = to.number.has_value();
    const int step = known ? air::bursts_between(*to.number, number) : 0;
    to.run = known ? to.run : run_;
    to.number = burst.info.predicted ? to.number : number;
    to.queue.push_back({std::move(burst), known && step <= 0, step > 0 && step <= longest_fade});
}

/// Whether the branch's first burst has already gone on without it.
bool BurstJoin::is_late(Branch& branch)
{
    Queued& head = branch.queue.front();
    branch.run += std::exchange(head.steps_back, false) ? 1 : 0;
    if (!last_number_ || branch.run > run_) {
        return false;
    }
    const int ahead = air::bursts_between(*last_number_, head.info.header.number);
    if (branch.run < run_) {
        // Either it is still in the source's last run, or it was deaf while this one began.
        if (std::abs(air::bursts_between(end_of_last_run_, head.info.header.number)) <
            std::abs(ahead)) {
            return true;
        }
        branch.run = run_;
    }
    if (ahead <= 0 && !head.follows && head.info.time + branch.clock_offset > last_time_ + 100) {
        ++branch.run; // An old number at a new time, with nothing else to go by.
        return false;
    }
    return ahead <= 0;
}

void BurstJoin::drop_late_bursts()
{
    for (Branch& branch : branches_) {
        while (!branch.queue.empty() && is_late(branch)) {
            // A branch whose clock has stepped would otherwise be late for ever.
            if (const air::BurstInfo& late = branch.queue.front().info;
                late.header.number == last_number_) {
                branch.clock_offset = last_time_ - late.time;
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

    if (lead->run > run_) {
        run_ = lead->run;
        end_of_last_run_ = last_number_.value_or(number);
    }
    for (std::size_t n = 0; n < branches_.size(); ++n) {
        Branch& branch = branches_[n];
        bursts[n].reset();
        if (!branch.queue.empty() && branch.queue.front().info.header.number == number) {
            Burst& burst = bursts[n].emplace(std::move(branch.queue.front()));
            branch.queue.pop_front();
            branch.run = run_;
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
