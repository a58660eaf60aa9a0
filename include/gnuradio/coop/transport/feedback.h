// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Feedback from the destination to the source, for retransmission and rate control.

#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/transport/segments.h>

#include <condition_variable>

namespace gr::coop {

class burst_timer;

/// Carries a destination's reports to its source: over a conference link, or within this process.
class ReportChannel
{
public:
    struct Item {
        std::uint32_t burst = 0;
        conference::Report report;
    };

    /// Each of several users has a channel of its own.
    explicit ReportChannel(std::shared_ptr<conference::Link> link = nullptr, int user = 0);

    int user() const { return user_; }

    void send(Item item);

    /// A user's burst has gone out under the number of a slot. take() gives the burst's own back.
    void note_slot(std::uint32_t burst, std::uint32_t slot);

    /// The reports that have come. It waits up to `seconds` for the first.
    std::deque<Item> take(double seconds);

private:
    std::deque<Item> fetch(double seconds);

    std::shared_ptr<conference::Link> link_;
    std::uint8_t user_;
    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<Item> items_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> slots_; ///< recent ones, with their bursts
};

/// What a source does with the reports, and how it keeps its bursts from queueing.
struct Dispatch {
    /// Frames that failed are sent again, and the source ends only when all are acknowledged.
    bool retransmit = false;
    int most_retries = -1; ///< of a frame; -1 for no limit
    double lifetime = 0;   ///< in seconds of the air, after which a frame is given up; 0 for none
    /// The input repeats a file without end. A further repetition is sent only if the destination
    /// still lacks the file when it has acknowledged every frame, as after its restart.
    bool until_whole = false;
    /// The source gives up after this many seconds in which no frame was acknowledged, unless
    /// frames have a lifetime.
    double patience = 30;

    /// The source chooses each burst's modulation, and between two streams and Alamouti's code.
    bool adapts = false;
    bool relayed = false; ///< two streams are worth trying, since there may be a relay

    /// Where time stands while the source waits, each burst waits for the reports on all but the
    /// last `lag` bursts, and uses no later ones. Runs then repeat exactly.
    int lag = 16;

    /// On a radio, the source keeps at most `ahead` seconds of bursts waiting to be sent.
    std::shared_ptr<burst_timer> timer;
    std::shared_ptr<conference::RadioClock> clock;
    double symbol_rate = 1e6;
    double ahead = 0.1;
};

struct DispatchStatus {
    std::uint64_t acknowledged = 0; ///< frames, like the next two
    std::uint64_t retries = 0;
    std::uint64_t given_up = 0;
    bool gave_up = false; ///< on the whole payload
    /// After it gave up, the bytes of a file that were never acknowledged.
    std::vector<transport::Coverage::Range> missing;
    /// Of the last burst with a payload.
    int modulation = 0;
    bool alamouti = false;
    air::CodeRate code_rate = air::CodeRate::half;
};

} // namespace gr::coop
