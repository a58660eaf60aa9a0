// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/repeats.h"

#include <utility>

namespace gr::coop::transport {

bool Repeats::has_seen(std::span<const std::uint8_t> frame, bool with_packets)
{
    // A source's window holds at most 512 bursts of 64 frames.
    constexpr std::size_t most_segments = 1 << 15;
    const auto segment = read_segment(frame);
    if (segment && segment->transfer) {
        if (std::exchange(transfer_, segment->transfer) != segment->transfer) {
            indices_ = {};
        }
        return !indices_.add(segment->index + (segment->seal ? 0 : sizeof(Seal)), 1, false);
    }
    if (!segment || !segment->packet || !with_packets) {
        return false;
    }
    const std::int64_t newest = packets_.empty() ? 0 : packets_.rbegin()->first;
    const std::int64_t number = newest + static_cast<std::int16_t>(*segment->packet - newest);
    const bool seen = !packets_.emplace(number, segment->index).second;
    if (packets_.size() > most_segments) {
        packets_.erase(packets_.begin());
    }
    return seen;
}

} // namespace gr::coop::transport
