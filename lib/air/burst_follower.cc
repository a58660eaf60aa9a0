// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/burst_follower.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace gr::coop::air {
namespace {

/// The samples that are kept before the oldest place of interest: seven senders' prefixes.
constexpr std::int64_t history = 8448;
constexpr int furthest_prediction = 64;
constexpr float lock_evidence = 100;

} // namespace

BurstFollower::BurstFollower(Listening listening)
    : listening_(std::move(listening)), cleaner_(waveform_.band()), store_(history)
{
}

void BurstFollower::push(std::span<const Complex> samples)
{
    std::int64_t oldest = std::min(scan_, skipped_.value_or(scan_));
    if (lock_) {
        oldest = std::min(oldest, whole(lock_->due()));
    }
    for (const auto& burst : {pending_, guess_}) {
        oldest = burst ? std::min(oldest, whole(burst->sighting.start)) : oldest;
    }
    store_.discard_before(oldest - history);
    while (!cleaned_.empty() && cleaned_.front().first < oldest - history) {
        cleaned_.pop_front();
    }
    store(samples);
}

void BurstFollower::store(std::span<const Complex> samples)
{
    taken_ += std::ssize(samples);
    if (cleaner_) {
        samples = cleaner_->clean(samples);
        for (const Cleaner::Record& record : cleaner_->records()) {
            cleaned_.emplace_back(store_.end() + static_cast<std::int64_t>(record.first), record);
        }
    }
    store_.push(samples);
}

void BurstFollower::skip(std::uint64_t samples)
{
    // Once the cleaner holds only zeros, the rest of the gap can go past it.
    static const std::array<Complex, 2 * Cleaner::delay> zeros{};
    const std::size_t through = std::min<std::uint64_t>(samples, zeros.size());
    store(std::span(zeros).first(through));
    const std::int64_t before = store_.end();
    store_.skip(samples - through);
    taken_ += store_.end() - before;
}

void BurstFollower::pass_over(std::uint64_t samples)
{
    pending_ = guess_ = std::nullopt;
    skipped_.reset();
    lock_.reset();
    skip(samples);
    scan_ = std::max(scan_, store_.end());
    reported_ = scan_ - whole(silence_interval) * samples_per_symbol_;
    store_.discard_before(scan_ - history);
}

void BurstFollower::finish()
{
    if (!stream_end_) {
        stream_end_ = taken_;
        // A long gap is not stored whole, and a waveform may look further ahead than that.
        for (std::int64_t left = waveform_.lookahead() + 256 + std::int64_t{Cleaner::delay};
             left > 0; left -= 1 << 17) {
            skip(std::min<std::int64_t>(left, 1 << 17));
        }
    }
}

std::optional<BurstInfo> BurstFollower::next()
{
    for (;;) {
        const bool at_end = stream_end_ && scan_ >= *stream_end_;
        if (pending_) {
            const Candidate burst = *pending_;
            const std::int64_t needed = waveform_.samples_to_receive(burst.header);
            if (whole(burst.sighting.start) + needed > store_.end()) {
                if (!stream_end_) {
                    return std::nullopt;
                }
                skip(needed);
                continue;
            }
            pending_.reset();
            // Noise that gives way to zeros at the stream's end can pass for a weak burst.
            if (burst.predicted && stream_end_ &&
                whole(burst.sighting.start + 0.95 * length(burst.header.format)) > *stream_end_) {
                continue;
            }
            if (auto info = receive(burst)) {
                return info;
            }
        } else if (guess_ && (at_end || scan_ >= end_of(*guess_))) {
            pending_ = std::exchange(guess_, std::nullopt);
        } else if (skipped_ && at_end) {
            scan_ = std::exchange(skipped_, std::nullopt).value();
        } else if (!guess_ && !skipped_ &&
                   static_cast<double>(scan_ - reported_) >=
                       silence_interval * samples_per_symbol_) {
            reported_ = scan_;
            return BurstInfo{.absent = true, .time = time_of(static_cast<double>(scan_ - lead_))};
        } else if (at_end || !search()) {
            return std::nullopt;
        }
    }
}

/// Looks at one more stretch of samples. False if they have not come yet.
bool BurstFollower::search()
{
    const std::int64_t limit = guess_  ? end_of(*guess_)
                               : lock_ ? whole(lock_->due()) + patience()
                                       : std::numeric_limits<std::int64_t>::max();
    if (limit <= scan_) {
        return look_where_due();
    }
    std::optional<Candidate> found;
    const bool searched = waveform_.search(store_, scan_, limit, listening_.wanted, found);
    if (found) {
        consider(*found);
    }
    return searched;
}

/// Takes a burst whose header has been read.
void BurstFollower::consider(const Candidate& found)
{
    const Header& header = found.header;
    if (header.numbered && header.number == last_number_ &&
        whole(found.sighting.start) < last_end_) {
        return; // an echo, or a sender that came late
    }
    const auto skipped = std::exchange(skipped_, std::nullopt);
    if (skipped && (bursts_between(last_number_.value(), header.number) != 1 ||
                    found.sighting.start < lock_.value().due() - waveform_.jitter() - 1)) {
        scan_ = *skipped;
        return;
    }
    guess_.reset();
    pending_ = found;
}

std::int64_t BurstFollower::patience() const
{
    const Lock& lock = lock_.value();
    return waveform_.patience(lock.header.format, lock.measured
                                                      ? std::nullopt
                                                      : std::optional(whole(1e-4 * lock.period)));
}

bool BurstFollower::look_where_due()
{
    Lock& lock = lock_.value();
    const Sighting sighting{lock.due(), lock.sighting.cfo};
    if (whole(sighting.start) + waveform_.header_samples() > store_.end()) {
        return false;
    }
    if (whole(sighting.start) + patience() + 3 * std::int64_t{samples_per_symbol_} >= last_end_) {
        const auto header = waveform_.read_header(store_, sighting);
        Header expected = lock.header;
        expected.number = (lock.header.number + lock.ahead) % burst_numbers;
        // Samples that were lost unannounced pull the next burst into what we took for the last.
        if (skipped_ && header != expected) {
            scan_ = std::exchange(skipped_, std::nullopt).value();
            return true;
        }
        if (!header) {
            guess_ = {sighting, expected, true};
        } else if (listening_.wanted(*header) && header->sender == expected.sender) {
            consider({sighting, *header});
        }
    }
    if (++lock.ahead > furthest_prediction) {
        lock_.reset();
    }
    return true;
}

std::optional<BurstInfo> BurstFollower::receive(const Candidate& burst)
{
    auto [info, sighting, evidence, end, reception, items] = waveform_.receive(store_, burst);
    const Format& format = burst.header.format;
    const std::int64_t prefix = waveform_.prefix_samples(format) / format.radios();
    lead_ = (format.users - 1) * prefix;
    if (info.absent && format.users > 1) { // Nobody has data, so no burst is to be expected.
        lock_.reset();
    }
    if (info.absent) { // Beacons are worth a mark only if a probe was among them.
        scan_ = std::max(scan_, end);
        info.time = time_of(std::max(burst.sighting.start, static_cast<double>(reported_)));
        return std::ranges::any_of(info.arrivals, &Arrival::probe) ? std::optional(info)
                                                                   : std::nullopt;
    }
    if (!(evidence > WaveformReceiver::burst_evidence)) {
        return std::nullopt;
    }
    const bool locks = evidence > lock_evidence && listening_.period && !burst.predicted;
    if (locks) {
        renew_lock(sighting, info.header);
    }
    scan_ = std::max(scan_, prefix > 0 ? std::min(whole(sighting.start) + prefix, end) : end);
    if (locks && lock_.value().steady && scan_ < end &&
        lock_.value().due() - static_cast<double>(end) < silence_interval) {
        skipped_ = std::exchange(scan_, end);
    }
    last_number_ = burst.header.number;
    last_end_ = end;
    reported_ = std::max(reported_, end);
    add_cleaning(whole(sighting.start), end, reception);
    items_ = items;
    reception_ = reception;
    info.time = time_of(sighting.start);
    info.cfo = sighting.cfo;
    return info;
}

void BurstFollower::renew_lock(const Sighting& sighting, const Header& header)
{
    double period = static_cast<double>(listening_.period(header.format)) * samples_per_symbol_;
    bool seen_twice = false;
    bool steady = false;
    if (lock_ && lock_->header.format == header.format) {
        const int bursts = bursts_between(lock_->header.number, header.number);
        const double measured = (sighting.start - lock_->sighting.start) / std::max(bursts, 1);
        if (bursts > 0 && measured >= length(header.format)) {
            steady = std::abs(measured - lock_->period) < waveform_.jitter();
            period = steady ? (3 * lock_->period + measured) / 4 : measured;
            seen_twice = true;
        }
    }
    lock_ = Lock{sighting, header, period, seen_twice, steady};
}

void BurstFollower::add_cleaning(std::int64_t first, std::int64_t end, Reception& reception) const
{
    const auto samples = static_cast<float>(std::max<std::int64_t>(end - first, cleaning_hop));
    float clipped = 0;
    for (const auto& [place, record] : cleaned_) {
        if (place >= first && place + std::int64_t{cleaning_hop} <= end) {
            reception.removed += record.removed / samples;
            clipped += static_cast<float>(record.clipped) / samples;
        }
    }
    reception.clipped = std::max(reception.clipped, clipped);
}

std::int64_t BurstFollower::end_of(const Candidate& burst) const
{
    return whole(burst.sighting.start + length(burst.header.format) - 2 * waveform_.jitter());
}

double BurstFollower::length(const Format& format) const
{
    return static_cast<double>(burst_symbols(format)) * samples_per_symbol_;
}

} // namespace gr::coop::air
