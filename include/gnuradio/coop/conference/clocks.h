// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/conference/pace.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>

namespace gr::coop::conference {

/// The host's steady clock, in seconds.
double host_seconds();

/// A double cannot hold a time since 1970 to a fraction of a sample. So the times in burst tags
/// count from an epoch: the last multiple of so many seconds (12 days) before the stream began. For
/// a radio whose time starts at 0, that is 0. The length is our own choice, within which a double
/// resolves a quarter of a nanosecond.
inline constexpr double epoch_seconds = 1 << 20;

/// The epoch of a time that counts from one, given the radio's whole time at about that moment.
inline double epoch_of(double since_epoch, double radio_time)
{
    return epoch_seconds * std::max(std::round((radio_time - since_epoch) / epoch_seconds), 0.0);
}

/// A radio's time, which takes too long to ask for whenever it is needed. Some thread calls
/// observe() several times a second, and the host's clock fills in between.
class RadioClock
{
public:
    /// `read` asks the radio for its time in seconds.
    void observe(const std::function<double()>& read);

    /// Nothing before the first observation.
    std::optional<double> now() const;

    /// now(), if that can time an event on the host: not while the air stands.
    std::optional<double> stamp() const { return pace().lapse(1) > 0 ? now() : std::nullopt; }

    /// Whoever opens the radio sets it, before the first observation.
    void set_pace(const Pace& pace) { pace_ = &pace; }
    const Pace& pace() const { return *pace_; }

private:
    struct Reading {
        double host;
        double radio;
        double error;
    };

    mutable std::mutex mutex_;
    std::optional<Reading> best_;
    std::atomic<const Pace*> pace_ = &real_pace();
};

/// One two-way exchange, in seconds. The first and last stamps are by our clock.
struct Exchange {
    double sent;
    double peer_received;
    double peer_sent;
    double received;

    double round_trip() const { return (received - sent) - (peer_sent - peer_received); }
    double offset() const { return (peer_received - sent + peer_sent - received) / 2; }
};

/// The rate of a peer's clock over ours, minus 1.
struct Skew {
    double value;
    double standard_error;
};

/// Clock skew from two-way exchanges, after Noh, Chaudhari, Serpedin and Suter: a least-squares
/// line through the offsets. It keeps the last 2,048 exchanges and fits the quickest quarter, since
/// a delay spike moves an offset by half its length. A clock that is set starts it afresh.
class SkewEstimator
{
public:
    void add(const Exchange& exchange);

    /// Nothing before 32 exchanges.
    std::optional<Skew> estimate() const;

private:
    std::deque<Exchange> exchanges_;
};

} // namespace gr::coop::conference
