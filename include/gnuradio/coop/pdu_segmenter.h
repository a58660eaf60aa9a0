// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <span>

namespace gr::coop {

/// PDUs of bytes into the port "pdus"; segments of `frame_bytes` out, for a burst_framer whose
/// frames have that size. When no PDU is waiting, the framer sends what it has at once.
/// A PDU has at most 16,384 segments (transport::packet_segments). Message ports have no
/// back-pressure: GNU Radio keeps the newest 8,192 PDUs, which is the default of its setting
/// max_messages.
///
/// With a `max_delay` above 0, PDUs wait here and not in the buffer after this block, and one that
/// has waited so many seconds is dropped.
class pdu_segmenter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_segmenter>;
    static sptr make(int frame_bytes, double max_delay = 0);

    /// Takes a PDU's bytes, from any thread.
    virtual void offer(std::span<const std::uint8_t> bytes) = 0;

    /// Ends the stream, once the PDUs that are waiting have gone.
    virtual void end() = 0;

    virtual std::uint64_t sent() const = 0;
    virtual std::uint64_t dropped() const = 0;

    /// How many messages were not PDUs of bytes, or were too long.
    virtual std::uint64_t refused() const = 0;

    /// In seconds, or 0 for no limit.
    virtual void set_max_delay(double max_delay) = 0;
};

} // namespace gr::coop
