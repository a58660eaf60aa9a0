// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/matcher.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::conference {
namespace {

constexpr double drift = 1e-4; // more than any two radios have

/// A burst may start a sample or two before the end of the silence that came before it.
constexpr double margin = 8;

/// In seconds. A peer that has said nothing on a topic for this long never will.
constexpr double longest_silence = 5;

/// After this much silence, in symbols, an old number is that of a source that started again.
constexpr double memory = 1 << 18;

std::int32_t between(std::uint32_t earlier, std::uint32_t later)
{
    return static_cast<std::int32_t>((later - earlier) << 8) / 256;
}

} // namespace

void Matcher::set_pace(const Pace& pace)
{
    pace_ = &pace;
    if (pace.lockstep() && !offset_) {
        offset_ = {0, 0, 600};
    }
}

void Matcher::hear(double time, std::optional<std::uint32_t> burst, double now)
{
    heard_.push_back({time, burst, now});
}

void Matcher::receive(Delivery delivery)
{
    if (latest_ && latest_->connection != delivery.connection && !pace_->lockstep()) {
        offset_.reset();
    }
    latest_ = {{}, delivery.burst, delivery.ticks, delivery.connection, delivery.arrival};
    latest_is_burst_ = !delivery.bytes.empty();
    if (!latest_is_burst_) {
        return;
    }
    const auto same = [&](const Delivery& other) {
        return other.burst == delivery.burst && other.ticks == delivery.ticks;
    };
    if (std::ranges::any_of(held_, same) ||
        std::ranges::count(used_, std::pair(delivery.burst, delivery.ticks)) > 0) {
        ++counts_.repeated;
        return;
    }
    // After a step of either clock, every message might otherwise seem to be for another time.
    if (const auto missed =
            std::ranges::find(missed_, std::optional(delivery.burst), &Heard::burst);
        missed != missed_.end() && delivery.arrival < missed->arrival + deadline_ + 1) {
        learn_offset(*missed, delivery);
    }
    held_bytes_ += delivery.bytes.size();
    held_.push_back(std::move(delivery));
    for (; held_.size() > most_queued_messages || held_bytes_ > most_queued_bytes; ++counts_.late) {
        remove(held_.begin());
    }
}

std::optional<Matcher::Verdict> Matcher::next(bool peer_streaming, double now)
{
    if (heard_.empty()) {
        return std::nullopt;
    }
    const Heard heard = heard_.front();
    if (const auto match =
            heard.burst ? std::ranges::find(held_, *heard.burst, &Delivery::burst) : held_.end();
        match != held_.end()) {
        learn_offset(heard, *match);
    }
    discard_stale(heard);

    const auto earlier = std::ranges::find_if(
        held_, [&](const Delivery& message) { return precedes(message, heard); });
    if (earlier != held_.end()) {
        const double gap =
            order(earlier->ticks, heard.time) ? ahead(earlier->ticks, heard.time) : 0;
        Verdict verdict = pass_on(earlier, heard.time + std::min(gap, -2 * margin));
        verdict.unheard = true;
        return verdict;
    }
    if (!heard.burst) {
        heard_.pop_front();
        return Verdict{heard.time - margin};
    }
    if (const auto match = std::ranges::find(held_, *heard.burst, &Delivery::burst);
        match != held_.end()) {
        heard_.pop_front();
        return pass_on(match, heard.time);
    }
    if (peer_streaming && worth_waiting(heard, deadline_, now)) {
        return std::nullopt;
    }
    heard_.pop_front();
    ++counts_.missed;
    missed_.push_front(heard);
    missed_.resize(std::min<std::size_t>(missed_.size(), 1024));
    last_burst_ = heard.burst;
    last_time_ = heard.time;
    return Verdict{heard.time + margin};
}

bool Matcher::peer_is_behind(double time, double since, double now) const
{
    return pace_->patience(0, longest_silence) > 0 &&
           worth_waiting({time, std::nullopt, since}, 0, now);
}

void Matcher::learn_offset(const Heard& heard, const Delivery& message)
{
    offset_ = {heard.time - message.ticks * tick_symbols, heard.time, 100};
}

/// By how many symbols the peer's time is after ours. The offset must be known.
double Matcher::ahead(std::uint32_t ticks, double time) const
{
    return std::remainder(ticks * tick_symbols + offset_->symbols - time, 0x1p24 * tick_symbols);
}

/// -1 if the peer's time is surely before ours, 1 if surely after; nothing without an offset.
std::optional<int> Matcher::order(std::uint32_t ticks, double time) const
{
    if (!offset_) {
        return std::nullopt;
    }
    const double error = offset_->error + drift * std::abs(time - offset_->time);
    if (error > 6000 && !pace_->lockstep()) {
        return std::nullopt;
    }
    const double gap = ahead(ticks, time);
    return gap > error ? 1 : gap < -error ? -1 : 0;
}

void Matcher::discard_stale(const Heard& heard)
{
    if (heard.time > last_time_ + memory) {
        last_burst_.reset();
    }
    for (auto message = held_.begin(); message != held_.end();) {
        const bool passed = last_burst_ && between(*last_burst_, message->burst) <= 0 &&
                            order(message->ticks, last_time_) != 1;
        const bool expired = pace_->lapse(heard.arrival - message->arrival) > deadline_ + 1;
        if ((passed || expired) && message->burst != heard.burst) {
            ++counts_.late;
            held_bytes_ -= message->bytes.size();
            message = held_.erase(message);
        } else {
            ++message;
        }
    }
}

/// Whether the message is for a burst that this node has missed.
bool Matcher::precedes(const Delivery& message, const Heard& heard) const
{
    if (message.burst == heard.burst) {
        return false;
    }
    if (const auto known = order(message.ticks, heard.time)) {
        return known == -1 && order(message.ticks, last_time_) != -1;
    }
    return heard.burst ? between(message.burst, *heard.burst) > 0
                       : message.arrival + deadline_ < heard.arrival;
}

bool Matcher::worth_waiting(const Heard& heard, double deadline, double now) const
{
    if (latest_) {
        const auto known = order(latest_->ticks, heard.time);
        if (known ? known == 1 : latest_is_burst_ && between(*heard.burst, latest_->burst) > 0) {
            return false;
        }
    }
    // A peer may have begun to stream before this node subscribed, and then nothing has come yet.
    const double alive = std::max(latest_ ? latest_->arrival : 0, heard.arrival);
    return pace_->lapse(now - heard.arrival) <= deadline &&
           now < alive + pace_->patience(deadline, longest_silence);
}

Matcher::Verdict Matcher::pass_on(const Held& message, double time)
{
    ++counts_.used;
    last_burst_ = message->burst;
    last_time_ = time;
    used_.emplace_back(message->burst, message->ticks);
    if (used_.size() > 256) {
        used_.pop_front();
    }
    return {time, remove(message)};
}

Delivery Matcher::remove(const Held& message)
{
    Delivery removed = std::move(*message);
    held_.erase(message);
    held_bytes_ -= removed.bytes.size();
    return removed;
}

} // namespace gr::coop::conference
