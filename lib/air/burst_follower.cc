// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/burst_follower.h"

#include <algorithm>
#include <limits>

namespace gr::coop::air {
namespace {

/// The samples that are kept before the oldest place of interest: seven senders' prefixes.
constexpr std::int64_t history = 8448;
constexpr int furthest_prediction = 64;
constexpr float lock_evidence = 100;

} // namespace

BurstFollower::BurstFollower(Listening listening)
    : listening_(std::move(listening)), store_(history)
{
}

void BurstFollower::push(std::span<const Complex> samples)
{
    std::int64_t oldest =
        rescan_from() ? std::min(scan_, whole(lock_.value().sighting.start)) : scan_;
    if (lock_) {
        oldest = std::min(oldest, whole(lock_->due()));
    }
    if (pending_) {
        oldest = std::min(oldest, whole(pending_->sighting.start));
    }
    store_.discard_before(oldest - history);
    store_.push(samples);
}

void BurstFollower::finish()
{
    if (!stream_end_) {
        stream_end_ = store_.end();
        // A long gap is not stored whole, and a waveform may look further ahead than that.
        for (std::int64_t left = waveform_.lookahead() + 256; left > 0; left -= 1 << 17) {
            skip(std::min<std::int64_t>(left, 1 << 17));
        }
    }
}

std::optional<BurstInfo> BurstFollower::next()
{
    for (;;) {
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
        } else if (static_cast<double>(scan_ - reported_) >=
                   silence_interval * samples_per_symbol_) {
            reported_ = scan_;
            return BurstInfo{.absent = true, .time = time_of(static_cast<double>(scan_))};
        } else if ((stream_end_ && scan_ >= *stream_end_) || !search()) {
            return std::nullopt;
        }
    }
}

/// Looks at one more stretch of samples. False if they have not come yet.
bool BurstFollower::search()
{
    const std::int64_t limit =
        lock_ ? whole(lock_->due()) + patience() : std::numeric_limits<std::int64_t>::max();
    return limit <= scan_ ? look_where_due()
                          : waveform_.search(store_, scan_, limit, listening_.wanted, pending_);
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
    if (whole(sighting.start) + patience() + 3 * std::int64_t{samples_per_symbol_} >= scan_) {
        const auto header = waveform_.read_header(store_, sighting);
        Header expected = lock.header;
        expected.number = (lock.header.number + lock.ahead) % burst_numbers;

        if (!header || (listening_.wanted(*header) && header->sender == expected.sender)) {
            pending_ = {sighting, header.value_or(expected), !header, true};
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
    if (info.absent) { // Beacons are worth a mark only if a probe was among them.
        scan_ = std::max(scan_, end);
        info.time = time_of(std::max(burst.sighting.start, static_cast<double>(reported_)));
        return std::ranges::any_of(info.arrivals, &Arrival::probe) ? std::optional(info)
                                                                   : std::nullopt;
    }
    if (!(evidence > WaveformReceiver::burst_evidence)) {
        if (burst.expected) {
            scan_ = std::min(scan_, rescan_from().value_or(scan_));
        }
        return std::nullopt;
    }
    if (evidence > lock_evidence && listening_.period) {
        renew_lock(sighting, burst.header);
    }
    reported_ = scan_ = end;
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
    if (lock_ && lock_->header.format == header.format) {
        const int bursts = bursts_between(lock_->header.number, header.number);
        const double measured = (sighting.start - lock_->sighting.start) / std::max(bursts, 1);
        if (bursts > 0 && measured >= length(header.format)) {
            const bool steady = std::abs(measured - lock_->period) < waveform_.jitter();
            period = steady ? (3 * lock_->period + measured) / 4 : measured;
            seen_twice = true;
        }
    }
    lock_ = Lock{sighting, header, period, seen_twice};
}

/// Samples that were lost unannounced pull the next burst into what we took for this one. So if
/// the first burst after a lock is not where it was due, the search goes back to here.
std::optional<std::int64_t> BurstFollower::rescan_from() const
{
    if (!lock_ || lock_->ahead > 2 || lock_->period > 2 * length(lock_->header.format) ||
        whole(lock_->sighting.start) - history < store_.begin()) {
        return std::nullopt;
    }
    return whole(lock_->sighting.start) + waveform_.prefix_samples(lock_->header.format);
}

double BurstFollower::length(const Format& format) const
{
    return static_cast<double>(burst_symbols(format)) * samples_per_symbol_;
}

} // namespace gr::coop::air
