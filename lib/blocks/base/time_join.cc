// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/time_join.h"

#include <gnuradio/coop/air/sample_store.h>

#include "air/tiling.h"

namespace gr::coop {
namespace {

/// In symbols. Two nodes place one burst less than this apart, though messages round its time.
constexpr double time_slack = 32;
constexpr double worst_clock_drift = 1e-4;

/// What may wait on one branch, which bounds how far apart recordings may start.
constexpr std::size_t most_waiting = 2048;
constexpr std::size_t most_waiting_bytes = 16 << 20;

/// So many of the leader's bursts either side of one make the pattern of its times.
constexpr std::size_t pattern_bursts = 32;
/// A pattern counts from so many bursts on.
constexpr std::size_t least_votes = 3;

// On a crowded channel: the misses after which an offset is in doubt, and the symbols to wait for a
// burst at a clock that may have stepped, and at one that is unknown.
constexpr int few_misses = 4;
constexpr double short_wait = 1 << 17;
constexpr double long_wait = 1 << 22;

std::size_t bytes_of(const Burst& burst)
{
    return burst.bytes.size() + std::span(burst.info.tiles).size_bytes();
}

air::Likeness likeness_of(const Burst& first, const Burst& second)
{
    if (first.info.header.format != second.info.header.format) {
        return air::Likeness::different;
    }
    std::array<air::Branch, 2> branches;
    for (std::size_t n = 0; const Burst* burst : {&first, &second}) {
        dsp::Tile only;
        const auto tiles = air::tiles_of(burst->info, only);
        branches.at(n++) = {burst->items<dsp::Complex>(), {tiles.begin(), tiles.end()}};
    }
    return air::likeness(first.info.header.format, branches);
}

} // namespace

bool TimeJoin::Branch::is_full() const
{
    return queue.size() >= most_waiting || bytes >= most_waiting_bytes;
}

double TimeJoin::Branch::tolerance(double time) const
{
    return time_slack + worst_clock_drift * std::abs(time - paired_at.value_or(time));
}

std::optional<std::size_t> TimeJoin::Branch::find(const air::Format& format, double own_time,
                                                  double tolerance) const
{
    std::optional<std::size_t> nearest;
    const auto time_of = [](const Burst& burst) { return burst.info.time; };
    for (auto burst = std::ranges::lower_bound(queue, own_time - tolerance, {}, time_of);
         burst != queue.end() && burst->info.time <= own_time + tolerance; ++burst) {
        if (burst->info.header.format == format) {
            nearest = burst - queue.begin();
            tolerance = std::abs(burst->info.time - own_time);
        }
    }
    return nearest;
}

air::Likeness TimeJoin::Branch::compare(const Burst& burst, std::size_t place)
{
    likeness.resize(queue.size());
    auto& known = likeness[place];
    known = known ? *known : likeness_of(burst, queue[place]);
    return *known;
}

/// The bursts before it are dropped.
Burst TimeJoin::Branch::take(std::size_t place)
{
    Burst burst;
    for (std::size_t n = 0; n <= place; ++n) {
        bytes -= bytes_of(queue.front());
        burst = std::move(queue.front());
        queue.pop_front();
        arrivals.pop_front();
    }
    likeness.clear();
    return burst;
}

TimeJoin::TimeJoin(std::span<const std::optional<double>> origins) : branches_(origins.size())
{
    for (std::size_t n = 0; n < origins.size(); ++n) {
        branches_[n].origin = origins[n];
    }
}

void TimeJoin::add(std::size_t branch, Burst burst)
{
    Branch& to = branches_[branch];
    (burst.info.settled ? to.settled_until : to.heard_until) = burst.info.time;
    to.origin = to.origin.value_or(burst.info.time);
    to.ended = false;
    if (!burst.info.absent) {
        while (!to.queue.empty() && to.queue.back().info.time > burst.info.time + time_slack) {
            to.take(0); // The node has started again, with a new clock.
        }
        crowded_ |= burst.info.header.format.waveform->crowded;
        to.bytes += bytes_of(burst);
        to.arrivals.push_back(std::max(branches_[0].heard_until, branches_[0].origin.value_or(0)));
        to.queue.push_back(std::move(burst));
    }
}

/// A full branch holds up the source of all, so another can come no further than it has.
bool TimeJoin::has_caught_up(const Branch& branch, const Branch& with)
{
    const auto elapsed = [](const Branch& own) { return own.heard_until - own.origin.value_or(0); };
    return branch.ended || branch.is_full() ||
           (with.is_full() && elapsed(branch) >= elapsed(with) - 3 * air::silence_interval);
}

bool TimeJoin::leader_may_change() const
{
    return !crowded_ && past_.empty() && leader().queue.empty() &&
           std::ranges::none_of(branches_, &Branch::is_remote);
}

void TimeJoin::choose_leader()
{
    if (!leader_may_change()) {
        return;
    }
    const auto busy = std::ranges::find_if(branches_, [](auto& own) { return !own.queue.empty(); });
    if (busy != branches_.end() && std::all_of(branches_.begin(), busy, [&](const Branch& own) {
            return has_caught_up(own, *busy);
        })) {
        leader_ = busy - branches_.begin();
    }
}

/// How many of the leader's bursts around its next one the branch has at this offset. Some fit by
/// chance, so it is 0 if the branch lacks most of those that came while it listened.
std::size_t TimeJoin::votes(const Branch& branch, double offset) const
{
    const double now = leader().queue.front().info.time;
    std::size_t found = 0;
    std::size_t lacking = 0;
    const auto vote = [&](double time, const air::Format& format) {
        const double own = time - offset;
        if (branch.find(format, own, time_slack + worst_clock_drift * std::abs(time - now))) {
            ++found;
        } else if (!branch.queue.empty() && own > branch.queue.front().info.time &&
                   own < branch.queue.back().info.time) {
            ++lacking;
        }
    };
    for (const auto& [time, format] : past_) {
        vote(time, format);
    }
    for (std::size_t n = 0; n < std::min(leader().queue.size(), pattern_bursts); ++n) {
        vote(leader().queue[n].info.time, leader().queue[n].info.header.format);
    }
    return found > lacking ? found : 0;
}

/// The partner of the leader's next burst, at whatever time.
std::optional<std::size_t> TimeJoin::search(Branch& branch)
{
    const Burst& next = leader().queue.front();
    std::vector<std::size_t> same;
    std::vector<std::size_t> possible;
    for (std::size_t place = 0; place < branch.queue.size(); ++place) {
        if (const air::Likeness likeness = branch.compare(next, place);
            likeness != air::Likeness::different) {
            (likeness == air::Likeness::same ? same : possible).push_back(place);
        }
    }
    const std::size_t present = branch.paired_at ? votes(branch, branch.offset) : 0;
    if (same.size() == 1 && present == 0) {
        return same[0];
    }
    // The sender repeats itself, or the channels are orthogonal, or the present offset still fits.
    std::vector<std::pair<std::size_t, std::size_t>> ranked;
    for (const std::size_t place : same.empty() ? possible : same) {
        ranked.emplace_back(votes(branch, next.info.time - branch.queue[place].info.time), place);
    }
    std::ranges::stable_sort(ranked, std::greater(), [](auto each) { return each.first; });
    const std::size_t rival = same.empty() && ranked.size() > 1 ? ranked[1].first : 0;
    const std::size_t least = std::min(least_votes, same.empty() ? least_votes : same.size());
    if (ranked.empty() || ranked[0].first < least || ranked[0].first <= present ||
        ranked[0].first < 2 * rival) {
        return std::nullopt;
    }
    return ranked[0].second;
}

/// Whether the branch has given all the bursts that could be the partner of the leader's next.
bool TimeJoin::has_all_come(Branch& branch, bool is_past)
{
    const double time = leader().queue.front().info.time;
    // From another host, one miss is most likely just that.
    const int excused = crowded_ ? few_misses : branch.is_remote() ? 1 : 0;
    if (branch.paired_at && branch.misses < excused && is_past) {
        return true;
    }
    if (branch.is_remote()) {
        return branch.settled_until > time || branch.ended || branch.is_full() ||
               leader().is_full();
    }
    if (crowded_) {
        branch.awaited_until = branch.awaited_until.value_or(time + long_wait);
        const double until =
            std::max(time + short_wait, branch.paired_at ? time : *branch.awaited_until);
        const auto has_come = [=](const Branch& own, double offset) {
            return own.ended || own.heard_until + offset > until;
        };
        const double offset = branch.paired_at
                                  ? branch.offset
                                  : leader().origin.value_or(0) - branch.origin.value_or(0);
        if (has_come(leader(), 0) && has_come(branch, offset)) {
            return true;
        }
    }
    return has_caught_up(branch, leader()) &&
           (leader().ended || leader().is_full() || branch.is_full());
}

/// Whether the branch has the leader's next burst, if that can be told yet.
void TimeJoin::decide(Branch& branch)
{
    const Burst& next = leader().queue.front();
    const double time = next.info.time;
    const double tolerance = branch.tolerance(time);
    auto place = branch.find(next.info.header.format, time - branch.offset, tolerance);
    const bool is_past = branch.heard_until + branch.offset > time + tolerance;
    if (place && !is_past && !has_caught_up(branch, leader()) && !branch.is_remote() &&
        branch.queue[*place].info.time + branch.offset < time) {
        return; // One that is nearer may follow.
    }
    if (!place || branch.compare(next, *place) == air::Likeness::different) {
        if (!has_all_come(branch, is_past)) {
            return;
        }
        place = crowded_ && branch.paired_at && branch.misses < few_misses ? std::nullopt
                                                                           : search(branch);
    }
    branch.decided = true;
    branch.misses = place ? 0 : branch.misses + 1;
    if (place) {
        branch.partner = branch.queue[*place].info.time;
        branch.stepped =
            branch.paired_at && std::abs(time - *branch.partner - branch.offset) > tolerance;
        branch.offset = time - *branch.partner;
        branch.paired_at = time;
    }
}

void TimeJoin::drop_stale_bursts()
{
    if (leader().ended && leader_may_change()) {
        return; // The next leader may have their partners.
    }
    for (Branch& branch : std::span(branches_).first(crowded_ ? 0 : branches_.size())) {
        const auto is_stale = [&](double time) {
            if (branch.paired_at && branch.misses == 0) {
                return time + branch.offset <= last_time_ + time_slack / 2 &&
                       time != branch.partner;
            }
            // The leader may yet have a partner for it, but the room is needed.
            return leader().queue.empty() &&
                   (leader().ended ? !branch.paired_at || branch.is_remote() ||
                                         time + branch.offset <= last_time_ + time_slack
                                   : branch.is_full() &&
                                         (branch.is_remote() || has_caught_up(leader(), branch)));
        };
        while (&branch != &leader() && !branch.queue.empty() &&
               is_stale(branch.queue.front().info.time)) {
            branch.take(0);
        }
    }
}

/// The branch with the first burst that the leader has missed, by a clock that is known.
const TimeJoin::Branch* TimeJoin::earliest_without_leader() const
{
    const Branch* best = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const Branch& branch : branches_) {
        if (&branch == &leader() || branch.queue.empty() || !branch.paired_at ||
            (branch.is_remote() && branch.misses > 0)) {
            continue;
        }
        const double own_time = branch.queue.front().info.time;
        const double time = own_time + branch.offset;
        const double end = time + branch.tolerance(time);
        const bool missed = !leader().queue.empty() ? end < leader().queue.front().info.time &&
                                                          own_time != branch.partner
                            : branch.is_remote() ? leader().ended || leader().heard_until > end
                                                 : has_caught_up(leader(), branch);
        if (missed && time < least) {
            best = &branch;
            least = time;
        }
    }
    return best;
}

bool TimeJoin::release_without_leader(const Branch& first, std::span<std::optional<Burst>> bursts)
{
    const double time = first.queue.front().info.time + first.offset;
    const air::Format format = first.queue.front().info.header.format;
    for (const Branch& branch : branches_) {
        if (&branch != &leader() && branch.paired_at && branch.settled_until <= time &&
            !has_caught_up(branch, first) && !branch.decided &&
            branch.heard_until + branch.offset < time - branch.tolerance(time)) {
            return false;
        }
    }
    for (std::size_t n = 0; n < branches_.size(); ++n) {
        Branch& branch = branches_[n];
        const auto place = n != leader_ && branch.paired_at
                               ? branch.find(format, time - branch.offset, branch.tolerance(time))
                               : std::nullopt;
        bursts[n].reset();
        if (place && branch.queue[*place].info.time != branch.partner) {
            bursts[n] = branch.take(*place);
        }
    }
    hand_out(time, bursts);
    return true;
}

std::optional<bool> TimeJoin::is_orphan(const Branch& branch) const
{
    const double own_time = branch.queue.front().info.time;
    const double time = own_time + branch.offset;
    if (branch.partner) {
        return own_time < *branch.partner ? std::optional(!branch.stepped) : std::nullopt;
    }
    const bool over = leader().ended && leader().queue.empty();
    const double reached =
        leader().queue.empty() ? leader().heard_until : leader().queue.front().info.time;
    if (branch.paired_at && branch.misses < few_misses &&
        (over || (branch.misses == 0 && reached > time + short_wait))) {
        return true;
    }
    // Within one flowgraph, a branch may have run ahead of the leader.
    const double ahead =
        branch.is_remote() ? 0 : std::clamp(time - branch.arrivals.front(), 0.0, 16 * long_wait);
    if (over || reached > branch.arrivals.front() + ahead + long_wait ||
        (branch.is_full() && (branch.is_remote() || has_caught_up(leader(), branch)))) {
        return false;
    }
    return std::nullopt;
}

bool TimeJoin::release_orphan(std::span<std::optional<Burst>> bursts)
{
    for (Branch& branch : std::span(branches_).subspan(1)) {
        for (std::optional<bool> sure; !branch.queue.empty() && (sure = is_orphan(branch));) {
            Burst burst = branch.take(0);
            const double time =
                branch.paired_at
                    ? burst.info.time + branch.offset
                    : std::max(last_time_, branch.is_remote() ? leader().heard_until - long_wait
                                                              : burst.info.time);
            const air::Format format = burst.info.header.format;
            if (branch.paired_at && std::ranges::any_of(gone_, [&](const auto& gone) {
                    return std::abs(gone.first - time) < branch.tolerance(time) &&
                           gone.second == format;
                })) {
                continue;
            }
            for (std::size_t n = 0; n < branches_.size(); ++n) {
                Branch& other = branches_[n];
                const bool has_it =
                    n > 0 && other.paired_at && branch.paired_at &&
                    other.find(format, time - other.offset, other.tolerance(time)) == 0;
                bursts[n] = has_it && other.queue.front().info.time != other.partner
                                ? std::optional(other.take(0))
                                : std::nullopt;
            }
            burst.info.predicted = !*sure;
            bursts[&branch - branches_.data()] = std::move(burst);
            hand_out(time, bursts);
            return true;
        }
    }
    return false;
}

bool TimeJoin::release(std::span<std::optional<Burst>> bursts)
{
    choose_leader();
    drop_stale_bursts();
    bool ready = true;
    for (Branch& branch : branches_) {
        if (&branch != &leader() && !leader().queue.empty()) {
            if (!branch.decided) {
                decide(branch);
            }
            ready &= branch.decided;
        }
    }
    if (!ready) {
        return false;
    }
    drop_stale_bursts();
    if (crowded_ && release_orphan(bursts)) {
        return true;
    }
    while (const Branch* const first = crowded_ ? nullptr : earliest_without_leader()) {
        if (first->queue.front().info.time + first->offset > last_time_ + time_slack / 2) {
            return release_without_leader(*first, bursts);
        }
        branches_[first - branches_.data()].take(0);
    }
    if (leader().queue.empty()) {
        return false;
    }
    const air::BurstInfo& next = leader().queue.front().info;
    past_.emplace_back(next.time, next.header.format);
    leader().partner = next.time;
    for (std::size_t n = 0; n < branches_.size(); ++n) {
        Branch& branch = branches_[n];
        const auto place =
            branch.partner ? branch.find(past_.back().second, *branch.partner, 0) : std::nullopt;
        bursts[n].reset();
        if (place) {
            bursts[n] = branch.take(*place);
        }
        branch.likeness.clear();
        branch.decided = false;
        branch.partner.reset();
    }
    hand_out(past_.back().first, bursts);
    if (past_.size() > pattern_bursts) {
        past_.pop_front();
    }
    return true;
}

void TimeJoin::hand_out(double time, std::span<std::optional<Burst>> bursts)
{
    const std::uint32_t own = bursts[0] ? bursts[0]->info.header.number : air::burst_numbers - 1;
    air::Format format;
    for (auto& burst : bursts) {
        if (burst) {
            burst->info.time = time;
            burst->info.header.number = crowded_ ? own : number_;
            format = burst->info.header.format;
        }
    }
    if (crowded_) {
        gone_.emplace_front(time, format);
        gone_.resize(std::min(gone_.size(), most_waiting));
    }
    number_ = (number_ + 1) % air::burst_numbers;
    last_time_ = told_until_ = std::max(time, last_time_);
}

std::optional<double> TimeJoin::silence()
{
    if (!leader().queue.empty() || leader().heard_until < told_until_ + 100) {
        return std::nullopt;
    }
    return told_until_ = leader().heard_until;
}

bool TimeJoin::finished() const
{
    return std::ranges::all_of(branches_,
                               [](const Branch& own) { return own.ended && own.queue.empty(); });
}

} // namespace gr::coop
