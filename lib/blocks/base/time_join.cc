// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/time_join.h"

#include "air/likeness.h"
#include "air/tiling.h"

namespace gr::coop {
namespace {

/// In symbols. Two nodes place one burst less than this apart, though messages round its time.
constexpr double time_slack = 32;
constexpr double worst_clock_drift = 1e-4;
/// After so many bursts without a partner, a branch's clock may have stepped.
constexpr int most_misses = 8;
/// In symbols: how far a clock that is not known may be ahead, unless a deadline settles it.
constexpr double furthest_clock = 1 << 24;

air::Likeness likeness_of(const Burst& first, const Burst& second)
{
    std::array<air::Branch, 2> branches;
    for (std::size_t n = 0; const Burst* burst : {&first, &second}) {
        dsp::Tile only;
        const auto tiles = air::tiles_of(burst->info, only);
        branches.at(n++) = {burst->items<dsp::Complex>(), {tiles.begin(), tiles.end()}};
    }
    return air::likeness(first.info.header.format, branches);
}

} // namespace

bool TimeJoin::Branch::clock_is_known() const { return paired_at && misses < most_misses; }

double TimeJoin::Branch::tolerance(double time) const
{
    return time_slack + worst_clock_drift * std::abs(time - paired_at.value_or(time));
}

TimeJoin::TimeJoin(std::size_t branches) : branches_(branches) {}

bool TimeJoin::has_room(std::size_t branch) const
{
    return branches_[branch].queue.size() < longest_queue;
}

void TimeJoin::add(std::size_t branch, Burst burst)
{
    Branch& to = branches_[branch];
    (burst.info.settled ? to.settled_until : to.heard_until) = burst.info.time;
    to.ended = false;
    if (!burst.info.absent) {
        to.queue.push_back(std::move(burst));
    }
}

void TimeJoin::drop_stale_bursts()
{
    const Branch& first = branches_[0];
    for (Branch& branch : std::span(branches_).subspan(1)) {
        const auto is_stale = [&](double time) {
            if (branch.clock_is_known()) {
                return time <= last_time_ + branch.tolerance(last_time_);
            }
            // The first branch may yet have a partner for it, but the room is needed.
            const bool gone_by = first.heard_until > time || branch.settled_until > never;
            return first.queue.empty() &&
                   (first.ended || (gone_by && branch.queue.size() >= longest_queue));
        };
        while (!branch.queue.empty() && is_stale(branch.queue.front().info.time + branch.offset)) {
            branch.queue.pop_front();
            sought_ = {};
        }
    }
}

/// Of two at about the same time, it is the branch that comes first.
const TimeJoin::Branch* TimeJoin::earliest() const
{
    const Branch* best = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const Branch& branch : branches_) {
        if (!branch.queue.empty() && (&branch == branches_.data() || branch.clock_is_known())) {
            if (const double time = branch.queue.front().info.time + branch.offset;
                time + branch.tolerance(time) < least) {
                best = &branch;
                least = time;
            }
        }
    }
    return best;
}

void TimeJoin::seek(Branch& branch, const Burst& lead, double time, bool any_time) const
{
    while (!branch.has_partner && branch.examined < branch.queue.size()) {
        const Burst& other = branch.queue[branch.examined];
        const bool on_time =
            std::abs(other.info.time + branch.offset - time) <= branch.tolerance(time);
        if ((on_time || any_time) && other.info.header.format == lead.info.header.format) {
            const air::Likeness likeness = likeness_of(lead, other);
            branch.has_partner =
                on_time ? likeness != air::Likeness::different : likeness == air::Likeness::same;
        }
        branch.examined += branch.has_partner ? 0 : 1;
    }
}

bool TimeJoin::has_passed(const Branch& branch, double time) const
{
    const bool known = &branch == branches_.data() || branch.clock_is_known();
    return branch.ended || branch.settled_until > time || branch.queue.size() >= longest_queue ||
           branch.heard_until + branch.offset >
               time + (known ? branch.tolerance(time) : furthest_clock);
}

bool TimeJoin::release(std::span<std::optional<Burst>> bursts)
{
    drop_stale_bursts();
    const Branch* const lead = earliest();
    if (lead == nullptr) {
        return false;
    }
    const double time = lead->queue.front().info.time + lead->offset;
    const bool is_first = lead == branches_.data();
    const bool is_new = std::exchange(sought_, {lead, time}) != std::pair(lead, time);
    bool ready = true;
    for (Branch& branch : branches_) {
        if (is_new) {
            branch.examined = 0;
            branch.has_partner = &branch == lead;
        }
        seek(branch, lead->queue.front(), time, is_first && !branch.clock_is_known());
        ready &= branch.has_partner || has_passed(branch, time);
    }
    if (!ready && lead->queue.size() < longest_queue) {
        return false;
    }
    for (std::size_t n = 0; n < branches_.size(); ++n) {
        Branch& branch = branches_[n];
        bursts[n].reset();
        if (!branch.has_partner) {
            branch.misses = std::min(branch.misses + (is_first ? 1 : 0), most_misses);
            continue;
        }
        const auto partner = branch.queue.begin() + static_cast<std::ptrdiff_t>(branch.examined);
        air::BurstInfo& info = bursts[n].emplace(std::move(*partner)).info;
        branch.queue.erase(branch.queue.begin(), partner + 1);
        if (is_first) {
            branch.offset = time - info.time;
            branch.paired_at = time;
            branch.misses = 0;
        }
        info.time = time;
        info.header.number = number_;
    }
    number_ = (number_ + 1) % air::burst_numbers;
    last_time_ = told_until_ = time;
    sought_ = {};
    return true;
}

std::optional<double> TimeJoin::silence()
{
    if (earliest() != nullptr || branches_[0].heard_until < told_until_ + 100) {
        return std::nullopt;
    }
    return told_until_ = branches_[0].heard_until;
}

bool TimeJoin::finished() const
{
    return earliest() == nullptr && std::ranges::all_of(branches_, &Branch::ended);
}

} // namespace gr::coop
