// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/transport/segments.h>

#include <set>

namespace gr::coop::transport {

/// Knows a segment that has come before, in bounded memory for packets.
class Repeats
{
public:
    /// Only retransmission repeats a packet, and without it the numbers need not be in order. So
    /// packets count only `with_packets`.
    bool has_seen(std::span<const std::uint8_t> frame, bool with_packets);

private:
    std::optional<std::uint16_t> transfer_;
    Coverage indices_; ///< of the file's segments, after those of its seal
    std::set<std::pair<std::int64_t, std::uint32_t>> packets_; ///< unwrapped numbers, and indices
};

} // namespace gr::coop::transport
