// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace gr::coop::air {

// A file crosses the link in segments, one to a frame. A segment starts with a little-endian word:
// its index in the low 30 bits, and bit 31 set on the last. The last segment is never full: a byte
// 0x80 and then zeros follow its data.

inline constexpr std::size_t min_segment_bytes = 8;

struct Segment {
    std::uint32_t index = 0;
    bool last = false;
    std::span<const std::uint8_t> data;
};

/// The bytes of a file in each segment but the last.
constexpr std::size_t segment_capacity(std::size_t frame_bytes) { return frame_bytes - 4; }

/// A last segment holds less than the capacity; any other holds exactly that.
void write_segment(const Segment& segment, std::span<std::uint8_t> frame);

/// Nothing if the frame cannot be a segment.
std::optional<Segment> read_segment(std::span<const std::uint8_t> frame);

/// Which bytes of a file have arrived. Its memory grows with the gaps, and not with the file.
class Coverage
{
public:
    /// The first byte, and the one after the last; no end means the unknown end of the file.
    using Range = std::pair<std::uint64_t, std::optional<std::uint64_t>>;

    /// Returns whether the segment brought anything new.
    bool add(std::uint64_t offset, std::size_t bytes, bool last);

    /// Known once the last segment has come.
    std::optional<std::uint64_t> size() const { return size_; }

    /// How many bytes have arrived from the start without a gap.
    std::uint64_t contiguous() const;

    bool complete() const { return size_ && contiguous() >= *size_; }
    std::vector<Range> missing() const;

private:
    std::map<std::uint64_t, std::uint64_t> runs_;
    std::optional<std::uint64_t> size_;
};

} // namespace gr::coop::air
