// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Blocks that carry PDUs across a link that loses frames.

#include <gnuradio/block.h>

namespace gr::coop {

/// PDUs of bytes into the port "pdus"; segments of `frame_bytes` out, for a burst_framer whose
/// frames have that size. When no PDU is waiting, the framer sends what it has at once.
/// A PDU has at most 16,384 segments. Message ports have no back-pressure: GNU Radio keeps the
/// newest 8,192 PDUs.
class pdu_segmenter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_segmenter>;
    static sptr make(int frame_bytes);

    /// How many messages were not PDUs of bytes, or were too long.
    virtual std::uint64_t refused() const = 0;
};

/// Takes the output of a burst_deframer, and gives each PDU that arrived whole at the port "pdus".
/// Its metadata has the `number` that the segmenter gave it, modulo 65,536.
class pdu_reassembler : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_reassembler>;
    static sptr make();
};

} // namespace gr::coop
