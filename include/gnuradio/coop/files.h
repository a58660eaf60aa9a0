// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Blocks that carry a file across a link that loses frames.

#include <gnuradio/block.h>
#include <gnuradio/coop/air/segments.h>

namespace gr::coop {

/// Reads a file and gives it as numbered segments of `frame_bytes`, for a burst_framer whose frames
/// have that size. It sends the file `repeat` times, so that later passes fill the gaps of earlier
/// ones, and then ends. A pipe can be sent once.
class file_segmenter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<file_segmenter>;
    static sptr make(const std::string& path, int frame_bytes, int repeat = 1);
};

/// Takes the output of a burst_deframer, and writes each segment to its place in a file, which it
/// first empties. Bytes that never arrive read as zeros.
class file_reassembler : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<file_reassembler>;
    static sptr make(const std::string& path);

    virtual bool complete() const = 0;

    /// How many bytes have been written from the start without a gap.
    virtual std::uint64_t contiguous() const = 0;

    virtual std::vector<air::Coverage::Range> missing() const = 0;
};

} // namespace gr::coop
