// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/transport/segments.h>

namespace gr::coop {

/// Takes the output of a burst_deframer, and writes each segment to its place in a file, which it
/// first empties. Bytes that never arrive read as zeros. A file that does not match the length and
/// the checksums in its trailer (transport::Seal) is an error.
///
/// If another file begins before this one is whole, it empties the file and takes the new one. With
/// `only_first` that is an error, as it must be where the bytes so far have been passed on.
class file_reassembler : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<file_reassembler>;
    static sptr make(const std::string& path, bool only_first = false);

    /// Whether every byte has come, and the trailer has confirmed them.
    virtual bool complete() const = 0;

    /// The number that names the file, once a segment has come.
    virtual std::uint16_t transfer() const = 0;

    /// How many bytes have been written from the start without a gap.
    virtual std::uint64_t contiguous() const = 0;

    /// If only the trailer is missing, that is an empty range at the file's end.
    virtual std::vector<transport::Coverage::Range> missing() const = 0;
};

} // namespace gr::coop
