// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/burst_join.h"

#include <algorithm>
#include <cmath>

namespace gr::coop {
namespace {

constexpr std::size_t longest_queue = 256;

// Times are in symbols.

/// Two receivers place one burst less than this apart, beside what their clocks drift.
constexpr double same_time = 100;
constexpr double worst_drift = 2e-4;
/// How far a branch's clock may be from what the join has learnt, and still lose no partner.
constexpr double clock_slack = 6000;
/// How far apart streams may start.
constexpr double widest_start = 1 << 21;
/// The most that a receiver may drop without a word and lose no other burst by it, and those
/// bursts.
constexpr double longest_drop = 1 << 16;
constexpr int most_skipped = 64;
constexpr double shortest_burst = 150;

/// After so many bursts of another branch, the first counts as deaf.
constexpr int deafness = 16;

} // namespace

std::optional<std::size_t> BurstJoin::Branch::nearest(std::uint32_t number, double to) const
{
    std::optional<std::size_t> best;
    for (std::size_t place = 0; place < queue.size() && !(best && time(*best) >= to - same_time);
         ++place) {
        if (queue[place].info.header.number == number &&
            (!best || std::abs(time(place) - to) < std::abs(time(*best) - to))) {
            best = place;
        }
    }
    return best;
}

bool BurstJoin::has_room(std::size_t branch) const
{
    // Until it is known whether its bursts are for later or for nobody, they must not hold up a
    // channel that all branches share.
    const Branch& own = branches_[branch];
    return own.queue.size() < longest_queue ||
           (apart_ && !may_lead(own) && own.queue.size() < 64 * longest_queue &&
            own.time(own.queue.size() - 1) - own.time(0) < 1.5 * widest_start);
}

void BurstJoin::add(std::size_t branch, Burst burst)
{
    Branch& to = branches_[branch];
    to.origin = to.origin.value_or(burst.info.time);
    to.heard_until = burst.info.time;
    to.silent = burst.info.absent;
    to.settled = burst.info.settled;
    to.ended = false;
    if (burst.info.absent) {
        return;
    }
    if (!std::exchange(to.has_heard, true)) {
        std::ranges::for_each(branches_, [](Branch& each) { each.awaited_until.reset(); });
    }
    to.queue.push_back(std::move(burst));
}

bool BurstJoin::may_lead(const Branch& branch) const
{
    return &branch == branches_.data() || branch.linked_at || !apart_ || !branches_[0].has_heard;
}

BurstJoin::Branch* BurstJoin::choose_lead()
{
    Branch* best = nullptr;
    for (Branch& branch : branches_) {
        if (branch.passed < branch.queue.size() && may_lead(branch) &&
            (best == nullptr ||
             branch.time(branch.passed) < best->time(best->passed) - same_time)) {
            best = &branch;
        }
    }
    // After the first branch has dropped samples, the bursts in them seem to come later.
    for (Branch& branch : std::span(branches_).subspan(1)) {
        if (best == &first() && !released_.empty() && branch.passed < branch.queue.size() &&
            may_lead(branch) && branch.time(branch.passed) < best->time(0) + longest_drop &&
            fills_gap(branch.queue[branch.passed].info)) {
            // Or else the first branch's next is a stray, and the burst is still to come there too.
            const double time = branch.time(branch.passed);
            if (!first().nearest(branch.queue[branch.passed].info.header.number, time)) {
                return has_come(first(), time + same_time, branch) ? &branch : nullptr;
            }
        }
    }
    return best;
}

/// Whether its number lies between that of the last burst and that of the first branch's next.
bool BurstJoin::fills_gap(const air::BurstInfo& burst)
{
    const air::BurstInfo& next = first().queue[0].info;
    const int before = air::bursts_between(burst.header.number, next.header.number);
    return !burst.predicted && !next.predicted && before > 0 && before < most_skipped &&
           air::bursts_between(released_[0].number, burst.header.number) > 0;
}

/// Whether a burst that came too early for its number is next after all, as after a drop.
bool BurstJoin::is_due(const Branch& branch, std::size_t place)
{
    const air::BurstInfo& burst = branch.queue[place].info;
    if (released_.empty() || burst.predicted || branch.time(place) < last_time_ - longest_drop) {
        return false;
    }
    const int after = air::bursts_between(released_[0].number, burst.header.number);
    return first().queue.empty() ? first().ended && after > 0 && after < most_skipped
           : first().queue[0].info.predicted
               ? after == 1 && burst.header.number != first().queue[0].info.header.number
               : fills_gap(burst);
}

/// A branch that has missed the first one's next burst shows its clock roughly by those around it.
bool BurstJoin::link_roughly(Branch& branch)
{
    const air::BurstInfo& next = first().queue[0].info;
    for (std::size_t place = 1; place < branch.queue.size(); ++place) {
        const int after =
            air::bursts_between(branch.queue[place - 1].info.header.number, next.header.number);
        const int before =
            air::bursts_between(next.header.number, branch.queue[place].info.header.number);
        if (after > 0 && before > 0 && after + before < most_skipped) {
            branch.offset += next.time - (branch.time(place - 1) + branch.time(place)) / 2;
            branch.linked_at = next.time;
            return true;
        }
    }
    return false;
}

/// Whether the branch has given all that it has up to a time, or cannot while the other is waiting.
bool BurstJoin::has_come(const Branch& branch, double time, const Branch& waiting) const
{
    const auto elapsed = [](const Branch& own) { return own.heard_until - own.origin.value_or(0); };
    return branch.ended || branch.heard_until + branch.offset > time ||
           !has_room(&branch - branches_.data()) ||
           (!has_room(&waiting - branches_.data()) && !branch.settled &&
            (branch.silent || elapsed(branch) > elapsed(waiting) - 2 * clock_slack));
}

/// Whether a branch that lacks the lead's next burst will not give it any more.
bool BurstJoin::is_past(Branch& branch, const Branch& lead)
{
    const double time = lead.time(lead.passed);
    const bool known = !apart_ || ((branch.linked_at || &branch == &first()) &&
                                   (lead.linked_at || &lead == &first()));
    if (branch.settled) {
        return branch.ended || branch.heard_until > time;
    }
    if (!branch.queue.empty() &&
        (!known || branch.time(branch.queue.size() - 1) > time - same_time) &&
        air::bursts_between(lead.queue[lead.passed].info.header.number,
                            branch.queue.back().info.header.number) > 0) {
        return true;
    }
    if (!known && branch.origin) {
        branch.awaited_until = branch.awaited_until.value_or(
            std::max(time - branch.offset, branch.heard_until) + widest_start);
    }
    const double until =
        known ? time : std::max(time, branch.awaited_until.value_or(time) + branch.offset);
    // If it is giving the bursts just before, the lead has dropped samples.
    const int behind = branch.queue.empty()
                           ? 0
                           : air::bursts_between(branch.queue.back().info.header.number,
                                                 lead.queue[lead.passed].info.header.number);
    const bool follows = behind > 0 && behind < most_skipped &&
                         branch.time(branch.queue.size() - 1) > time - same_time &&
                         !branch.queue.back().info.predicted;
    return has_come(branch, until + (follows ? longest_drop : clock_slack), lead);
}

/// A branch whose clock has stepped ahead seems always to be past, and its bursts come late.
void BurstJoin::catch_lag(Branch& branch)
{
    if (branch.queue.size() <= branch.passed || branch.queue.back().info.predicted) {
        return;
    }
    const air::BurstInfo& last = branch.queue.back().info;
    const auto gone = std::ranges::find(released_, last.header.number, &Released::number);
    if (gone != released_.end() && gone->by_first &&
        last.time + branch.offset > gone->time + clock_slack &&
        air::bursts_between(released_[0].number, first().queue[0].info.header.number) > 0) {
        branch.offset = gone->time - last.time;
        branch.linked_at = gone->time;
        branch.passed = branch.queue.size();
    }
}

BurstJoin::Outcome BurstJoin::find_partner(Branch& lead, Branch& other)
{
    const air::BurstInfo& next = lead.queue[lead.passed].info;
    const double time = lead.time(lead.passed);
    Branch& moved = &other == &first() ? lead : other; // whose clock is in question
    other.partner = other.nearest(next.header.number, time);
    if (other.partner) {
        const std::size_t place = *other.partner;
        const double then = other.time(place);
        const double tolerance = moved.linked_at
                                     ? same_time + worst_drift * std::abs(time - *moved.linked_at)
                                     : clock_slack;
        const bool read = !next.predicted && !other.queue[place].info.predicted;
        // After a drop, a guess may be decoded although its time is off.
        const auto guessed = static_cast<double>(read ? 0 : air::burst_symbols(next.header.format));
        const bool near = std::abs(then - time) <= std::max(tolerance, guessed / 2);
        if (!near && read &&
            !(then > time ? has_come(lead, then, other) : has_come(other, time, lead))) {
            return Outcome::wait;
        }
        if (near || (read && lead.nearest(next.header.number, then) == lead.passed)) {
            const bool was_leading = may_lead(moved);
            moved.offset += &moved == &lead ? then - time : time - then;
            if (&lead == &first() || &other == &first() || lead.linked_at) {
                moved.linked_at = &moved == &lead ? then : time;
            }
            // Other bursts may now come first.
            const bool moves = std::abs(then - time) > same_time || was_leading != may_lead(moved);
            if (moves || &other != &first() || place == 0) {
                return moves ? Outcome::changed : Outcome::decided;
            }
        }
        other.partner.reset();
    }
    if (&lead == &first()) {
        if (!may_lead(other) && link_roughly(other)) {
            return Outcome::changed;
        }
        catch_lag(other);
    }
    return is_past(other, lead) ? Outcome::decided : Outcome::wait;
}

/// Whether a burst that the first branch lacks can be of its source.
bool BurstJoin::fits(const Branch& lead)
{
    const double time = lead.time(lead.passed);
    const std::uint32_t number = lead.queue[lead.passed].info.header.number;
    if ((!first().has_heard || lead.unconfirmed >= deafness) && time >= last_time_ - same_time) {
        return true;
    }
    if (is_due(lead, lead.passed)) {
        return true;
    }
    const auto next = std::ranges::find(first().queue, false,
                                        [](const Burst& own) { return own.info.predicted; });
    const auto leads_to = [](std::uint32_t from, std::uint32_t to, double elapsed) {
        const int bursts = air::bursts_between(from, to);
        return bursts > 0 && bursts <= 2 + (elapsed + same_time) / shortest_burst;
    };
    if (next != first().queue.end() &&
        leads_to(number, next->info.header.number, next->info.time - time + clock_slack)) {
        // Samples that the first branch has dropped leave no time for the bursts in them.
        return released_.empty() || air::bursts_between(released_[0].number, number) > 0 ||
               (air::bursts_between(released_[0].number, next->info.header.number) <= 0 &&
                time > last_time_);
    }
    return !released_.empty() && leads_to(released_[0].number, number, time - released_[0].time) &&
           (next == first().queue.end() ||
            air::bursts_between(released_[0].number, next->info.header.number) <= 0);
}

/// Whether the first branch's next burst has gone on without it, by a wrong clock.
bool BurstJoin::is_repeat()
{
    const air::BurstInfo& next = first().queue[0].info;
    const auto lone = std::ranges::find(released_, true, &Released::by_first);
    const auto gone =
        std::ranges::find(released_.begin(), lone, next.header.number, &Released::number);
    const bool linked =
        std::ranges::any_of(branches_, [](const Branch& own) { return own.linked_at.has_value(); });
    return gone != lone && next.time < gone->time + (linked ? widest_start / 16 : 2 * widest_start);
}

bool BurstJoin::release(std::span<std::optional<Burst>> bursts)
{
    for (;;) {
        review();
        Branch* const lead = choose_lead();
        if (lead == nullptr) {
            return false;
        }
        Outcome outcome = Outcome::decided;
        for (Branch& other : branches_) {
            other.partner = lead->passed;
            outcome = &other == lead || outcome != Outcome::decided ? outcome
                                                                    : find_partner(*lead, other);
        }
        if (outcome == Outcome::wait) {
            return false;
        }
        if (outcome == Outcome::changed) {
            continue;
        }
        const auto has_it = [](const Branch& branch) { return branch.partner.has_value(); };
        if (!first().partner && !fits(*lead)) {
            ++lead->passed;
            ++lead->unconfirmed;
        } else if (lead == &first() && std::ranges::count_if(branches_, has_it) == 1 &&
                   is_repeat()) {
            lead->queue.pop_front();
        } else {
            take(*lead, bursts);
            return true;
        }
    }
}

void BurstJoin::take(Branch& lead, std::span<std::optional<Burst>> bursts)
{
    const bool by_first = first().partner.has_value();
    const bool confirms = by_first && !first().queue[0].info.predicted;
    const double time = by_first ? first().time(0) : std::max(lead.time(lead.passed), last_time_);
    const std::uint32_t number = lead.queue[lead.passed].info.header.number;
    bool read = false;
    for (std::size_t n = 0; Branch & branch : branches_) {
        auto& burst = bursts[n++];
        burst.reset();
        branch.unconfirmed = confirms ? 0 : branch.unconfirmed + (branch.partner ? 1 : 0);
        if (const auto place = branch.partner) {
            burst = std::move(branch.queue[*place]);
            burst->info.time = time;
            read |= !burst->info.predicted;
            branch.queue.erase(branch.queue.begin(),
                               branch.queue.begin() + static_cast<std::ptrdiff_t>(*place) + 1);
            branch.passed -= std::min(branch.passed, *place + 1);
        }
    }
    if (read) {
        const bool goes_on =
            !released_.empty() && air::bursts_between(released_[0].number, number) > 0;
        released_.resize(goes_on ? std::min(released_.size(), 2 * longest_queue) : 0);
        released_.push_front({number, time, by_first});
    }
    last_time_ = told_until_ = time;
}

/// Whether no partner will come for a later branch's first burst.
bool BurstJoin::is_stale(const Branch& branch)
{
    const bool over = first().ended && first().queue.empty();
    const bool crowded = branch.queue.size() >= longest_queue;
    if (may_lead(branch)) {
        return branch.passed > 0 && (crowded || (over && branch.passed == branch.queue.size()));
    }
    const bool in_the_way = !has_room(&branch - branches_.data()) && !first().queue.empty() &&
                            air::bursts_between(branch.queue[0].info.header.number,
                                                first().queue[0].info.header.number) > 0;
    return over || in_the_way || (crowded && branch.time(0) < first().heard_until - widest_start);
}

void BurstJoin::review()
{
    for (Branch& branch : std::span(branches_).subspan(1)) {
        for (std::size_t place = 0; place < branch.passed; ++place) {
            branch.passed = is_due(branch, place) ? place : branch.passed;
        }
        while (!branch.queue.empty() && is_stale(branch)) {
            branch.queue.pop_front();
            branch.passed -= branch.passed > 0 ? 1 : 0;
        }
    }
}

std::optional<double> BurstJoin::silence()
{
    std::optional<double> until;
    for (const Branch& branch : branches_) {
        if (const double time = branch.heard_until + branch.offset; !branch.ended) {
            until = std::min(time, until.value_or(time));
        }
    }
    if (choose_lead() != nullptr || !first().queue.empty() || !until ||
        *until < told_until_ + same_time) {
        return std::nullopt;
    }
    told_until_ = *until;
    return until;
}

bool BurstJoin::finished() const
{
    return std::ranges::all_of(
        branches_, [](const Branch& branch) { return branch.ended && branch.queue.empty(); });
}

} // namespace gr::coop
