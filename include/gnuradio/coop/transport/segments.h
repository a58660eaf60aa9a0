// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace gr::coop::transport {

// A file or a packet crosses the link in segments, one to a frame. docs/appendix/formats.md gives
// their bytes. In version 2, a file's segments name their transfer, and a seal, which is the file's
// length and checksums, follows the last.

/// The smallest frame of our format, which leaves two bytes of data after a file segment's header.
inline constexpr std::size_t min_segment_bytes = 8;
/// The most segments of a packet, whose index has 14 bits.
inline constexpr std::uint32_t packet_segments = 1 << 14;

struct Segment {
    std::uint32_t index = 0;
    bool last = false;
    std::span<const std::uint8_t> data;
    std::optional<std::uint16_t> packet;   ///< its number; none for a file
    std::optional<std::uint16_t> transfer; ///< which file it is of; none in version 1
    bool seal = false; ///< its data is the part `index` of the file's Seal, padded with zeros
};

/// The length of a whole file, and two checks over it. Either check alone has blind spots: the
/// CRC-32 is the same for all files that end in their own.
struct Seal {
    void add(std::span<const std::uint8_t> bytes);

    /// The number that names a transfer of this file.
    std::uint16_t transfer() const;

    bool operator==(const Seal&) const = default;

    std::uint64_t length = 0;
    std::uint32_t crc = 0;
    std::uint32_t adler = 1;
};

/// The most segments of a file. The parts of its seal take the indices above.
inline constexpr std::uint32_t file_segments = (1U << 29) - sizeof(Seal);

/// The bytes in each segment but the last, of a packet or of a file in version 1.
constexpr std::size_t segment_capacity(std::size_t frame_bytes) { return frame_bytes - 4; }

/// The same for a file in version 2.
constexpr std::size_t transfer_capacity(std::size_t frame_bytes) { return frame_bytes - 6; }

/// How many segments the seal takes.
constexpr std::size_t seal_segments(std::size_t frame_bytes)
{
    return (sizeof(Seal) + transfer_capacity(frame_bytes) - 1) / transfer_capacity(frame_bytes);
}

/// A last segment holds less than the capacity; any other holds exactly that.
void write_segment(const Segment& segment, std::span<std::uint8_t> frame);

/// Nothing if the frame cannot be a segment.
std::optional<Segment> read_segment(std::span<const std::uint8_t> frame);

/// Calls use(segment) for each of a burst's good frames that is one.
template <class Use>
void for_each_segment(std::span<const std::uint8_t> frames, std::size_t frame_bytes, Use use)
{
    dsp::require_multiple("the burst's payload", frames.size(), frame_bytes);
    for (; !frames.empty(); frames = frames.subspan(frame_bytes)) {
        if (const auto segment = read_segment(frames.first(frame_bytes))) {
            use(*segment);
        }
    }
}

/// Joins the segments of packets, which come in order. A packet with a gap is dropped.
class PacketAssembler
{
public:
    /// The packet that this segment completes, valid until the next call.
    std::optional<std::span<const std::uint8_t>> add(const Segment& segment);

private:
    std::optional<std::uint16_t> number_;
    std::uint32_t next_index_ = 0;
    std::vector<std::uint8_t> bytes_;
};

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

} // namespace gr::coop::transport
