// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/conference/clocks.h>

namespace gr::coop {

struct TimerStatus {
    std::uint64_t bursts = 0;
    std::uint64_t pauses = 0;       ///< times that a burst came too late for its place
    std::uint64_t late_reports = 0; ///< of underflows and late bursts, from the sink
    double sent_until = 0;          ///< by the radio's clock
    std::uint32_t next_number = 0;  ///< that after the number of the last burst
};

/// Each antenna's shaped bursts in; the same out, with their times, for a UHD sink. Bursts follow
/// each other closely, from `lead` seconds after the radio's time. If the input falls behind, they
/// go on from there again, so that the radio drops none as late. With a `slot`, bursts begin at
/// multiples of so many samples. If `timed`, each goes where its tag says, and one that is too late
/// for that is dropped.
///
/// With `settle` above 0, the sink must have no length tag. Close bursts then go out as one stream,
/// with zeros between them, and a stream begins with `settle` seconds of zeros, in which the
/// amplifier switches on. With 0, the sink's length tag must be "packet_len", and the radio
/// switches its amplifier for every burst.
///
/// The port "async_msgs" may take the sink's.
class burst_timer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_timer>;
    static sptr make(std::shared_ptr<conference::RadioClock> clock, double sample_rate,
                     int antennas = 2, double lead = 0.05, int slot = 0, bool timed = false,
                     double settle = 0);

    virtual TimerStatus status() const = 0;

    /// For a radio that cannot send at a given time. The output then has no tags and no breaks:
    /// zeros fill the pauses, and the radio sets the pace. Call it before the flowgraph starts.
    /// Its driver holds `queue` seconds, and may send only whole runs of `transfer` samples.
    virtual void make_continuous(double queue = 0, int transfer = 0) = 0;

    /// In seconds. It takes effect when the input next falls behind.
    virtual void set_lead(double lead) = 0;
};

} // namespace gr::coop
