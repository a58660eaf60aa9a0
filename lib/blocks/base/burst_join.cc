// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/burst_join.h"

#include <algorithm>
#include <cstdlib>

namespace gr::coop {
namespace {

constexpr std::size_t longest_queue = 256;

/// How far, in symbols, branches' clocks may differ from what the join has learnt.
constexpr double clock_slack = 6000;

/// How far apart streams may start, in symbols.
constexpr double widest_start = 1 << 21;

/// A branch that has missed more bursts than this may have missed a new start of the source too.
constexpr int longest_fade = 1024;

} // namespace

bool BurstJoin::has_room(std::size_t branch) const
{
    // Until it is known whether its bursts are for later or for nobody, they must not hold up a
    // channel that all branches share.
    const Branch& own = branches_[branch];
    return own.queue.size() < longest_queue ||
           (apart_ && branch > 0 && !own.linked && own.queue.size() < 64 * longest_queue &&
            own.queue.back().info.time - own.queue.front().info.time < 1.5 * widest_start);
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
    if (!known && !to.linked) {
        std::ranges::for_each(branches_, [](Branch& each) { each.awaited_until.reset(); });
    }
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

/// Whether a burst that is late by its number has really gone on. If not, its turn is now.
bool BurstJoin::has_gone(std::size_t branch)
{
    Branch& own = branches_[branch];
    const air::BurstInfo& head = own.queue.front().info;
    const auto gone = std::ranges::find(released_, head.header.number, &Released::number);
    const bool read = gone != released_.end() && gone->readers != 0;
    const bool later = head.time + own.clock_offset > last_time_ + 100;
    const bool guessed = gone != released_.end() && !read;
    if (branch == 0 && !head.predicted) {
        for (std::size_t n = 1; n < branches_.size(); ++n) {
            branches_[n].stranger |= (released_.front().readers >> n & 1) != 0;
        }
    }
    if (!head.predicted && own.run == run_ && (guessed ? later : !read && branch == 0)) {
        last_number_ = (head.header.number - 1) % air::burst_numbers;
        return false;
    }
    // A branch whose clock has stepped would otherwise be late for ever.
    own.clock_offset = gone != released_.end() ? gone->time - head.time : own.clock_offset;
    return true;
}

void BurstJoin::drop_late_bursts()
{
    for (std::size_t n = 0; Branch & branch : branches_) {
        while (!branch.queue.empty() && is_late(branch) && has_gone(n)) {
            branch.queue.pop_front();
        }
        ++n;
    }
}

BurstJoin::Branch* BurstJoin::earliest()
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
    Branch* best = nullptr;
    for (Branch& branch : branches_) {
        if (!branch.queue.empty() && (best == nullptr || before(branch, *best))) {
            best = &branch;
        }
    }
    return best;
}

bool BurstJoin::must_wait(Branch& lead)
{
    const double time = lead.queue.front().info.time + lead.clock_offset;
    const bool full = lead.queue.size() >= longest_queue;
    return std::ranges::any_of(branches_, [&](Branch& branch) {
        if (!branch.queue.empty() || branch.ended) {
            return false;
        }
        if (!branch.silent || branch.settled) {
            return !branch.silent || branch.heard_until <= time;
        }
        if (apart_ && !(lead.linked && branch.linked) && !full) {
            branch.awaited_until =
                branch.awaited_until.value_or(std::max(time, branch.heard_until) + widest_start);
            if (branch.heard_until <= *branch.awaited_until) {
                return true;
            }
        }
        return !full && branch.heard_until + branch.clock_offset <= time + clock_slack;
    });
}

/// A burst whose number is still to come, though its time has passed, is of another source.
void BurstJoin::make_room(double time)
{
    for (Branch& branch : std::span(branches_).subspan(1)) {
        const double slack = apart_ && !branch.linked ? widest_start : clock_slack;
        while (branch.queue.size() >= longest_queue &&
               branch.queue.front().info.time + branch.clock_offset < time - slack) {
            branch.queue.pop_front();
            branch.stranger = true;
        }
    }
}

bool BurstJoin::release(std::span<std::optional<Burst>> bursts)
{
    for (;;) {
        drop_late_bursts();
        Branch* lead = earliest();
        if (lead == nullptr || must_wait(*lead)) {
            return false;
        }
        const auto vouches = [number =
                                  lead->queue.front().info.header.number](const Branch& branch) {
            return !branch.stranger && !branch.queue.empty() &&
                   branch.queue.front().info.header.number == number;
        };
        if (std::ranges::any_of(branches_, vouches)) {
            take(*lead, bursts);
            return true;
        }
        lead->queue.pop_front();
    }
}

void BurstJoin::take(const Branch& lead, std::span<std::optional<Burst>> bursts)
{
    const std::uint32_t number = lead.queue.front().info.header.number;
    double time = lead.queue.front().info.time + lead.clock_offset;
    unsigned readers = 0;
    if (lead.run > run_) {
        run_ = lead.run;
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
            readers |= burst.info.predicted ? 0 : 1U << n;
        }
    }
    const bool shared =
        std::ranges::count_if(bursts, [](const auto& burst) { return burst.has_value(); }) > 1;
    for (std::size_t n = 0; n < branches_.size() && shared; ++n) {
        branches_[n].linked |= bursts[n].has_value();
        branches_[n].stranger &= !bursts[n];
    }
    released_.push_front({number, time, readers});
    released_.resize(std::min<std::size_t>(released_.size(), longest_fade));
    last_number_ = number;
    last_time_ = time;
    told_until_ = time;
    if (bursts[0]) {
        make_room(time);
    }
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
