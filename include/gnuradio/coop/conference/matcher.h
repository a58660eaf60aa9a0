// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/conference/link.h>

namespace gr::coop::conference {

struct MatchCounts {
    std::uint64_t used = 0;
    std::uint64_t missed = 0;   ///< bursts that went on without a message
    std::uint64_t late = 0;     ///< messages that came after that, or that fit no burst
    std::uint64_t repeated = 0; ///< messages for a burst that had one
};

/// Decides, for each burst that a node has heard, whether a peer's message for it has come.
///
/// A burst waits until the deadline, unless the peer is away or has gone past it. Messages for
/// bursts that the node missed are forwarded too, in their place. Times are in symbols, by the
/// node's own clock; the offset to the peer's is learnt from the bursts that both have, and learnt
/// again when either clock steps.
class Matcher
{
public:
    /// A message, or else word that there is none up to this time.
    struct Verdict {
        double time = 0;
        std::optional<Delivery> message;
        bool unheard = false; ///< The node itself has missed that burst.
    };

    /// `deadline` is in seconds.
    explicit Matcher(double deadline) : deadline_(deadline) {}

    void set_deadline(double deadline) { deadline_ = deadline; }

    void set_pace(const Pace& pace);

    /// The node's own burst, or without a number, silence until that time.
    void hear(double time, std::optional<std::uint32_t> burst, double now);
    void receive(Delivery delivery);

    /// Nothing if it is too early to say. `now` is by host_seconds().
    std::optional<Verdict> next(bool peer_streaming, double now);

    /// Whether the peer is worth waiting for, beyond the last burst at `time`. The node heard
    /// that time at `since`, and both that and `now` are by host_seconds().
    bool peer_is_behind(double time, double since, double now) const;

    std::size_t waiting() const { return heard_.size(); }
    const MatchCounts& counts() const { return counts_; }

private:
    struct Heard {
        double time;
        std::optional<std::uint32_t> burst;
        double arrival;
    };

    /// Local time minus the peer's, as it was at `time`.
    struct Offset {
        double symbols;
        double time;
        double error;
    };

    using Held = std::deque<Delivery>::iterator;

    std::optional<int> order(std::uint32_t ticks, double time) const;
    double ahead(std::uint32_t ticks, double time) const;
    void learn_offset(const Heard& heard, const Delivery& message);
    void discard_stale(const Heard& heard);
    bool precedes(const Delivery& message, const Heard& heard) const;
    bool worth_waiting(const Heard& heard, double deadline, double now) const;
    Verdict pass_on(const Held& message, double time);
    Delivery remove(const Held& message);

    double deadline_;
    const Pace* pace_ = &real_pace();
    std::deque<Heard> heard_;
    std::deque<Delivery> held_;
    std::size_t held_bytes_ = 0;
    std::deque<std::pair<std::uint32_t, std::uint32_t>> used_; ///< recent bursts and their ticks
    std::deque<Heard> missed_;       ///< the last bursts that went on without a message
    std::optional<Delivery> latest_; ///< without its bytes
    bool latest_is_burst_ = false;
    std::optional<Offset> offset_;
    std::optional<std::uint32_t> last_burst_;
    double last_time_ = 0;
    MatchCounts counts_;
};

} // namespace gr::coop::conference
