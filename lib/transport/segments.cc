// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/transport/segments.h>

#include <libdeflate.h>

#include <algorithm>
#include <cstring>

namespace gr::coop::transport {
namespace {

constexpr std::uint32_t last_flag = 1U << 31;
constexpr std::uint32_t packet_flag = 1U << 30;
constexpr std::uint32_t transfer_flag = 1U << 29;
constexpr std::uint32_t first_seal_index = file_segments;

} // namespace

void Seal::add(std::span<const std::uint8_t> bytes)
{
    if (!bytes.empty()) {
        length += bytes.size();
        crc = libdeflate_crc32(crc, bytes.data(), bytes.size());
        adler = libdeflate_adler32(adler, bytes.data(), bytes.size());
    }
}

std::uint16_t Seal::transfer() const
{
    return static_cast<std::uint16_t>(libdeflate_crc32(0, this, sizeof(Seal)));
}

void write_segment(const Segment& segment, std::span<std::uint8_t> frame)
{
    dsp::require(frame.size() >= min_segment_bytes, "a segment needs a frame of at least 8 bytes");
    const std::uint32_t indices = segment.transfer ? file_segments : transfer_flag;
    dsp::require(segment.index < (segment.packet ? packet_segments : indices),
                 "a file has fewer than 2^29 segments, and a packet at most 2^14");
    const auto body = frame.subspan(segment.transfer ? 6 : 4);
    dsp::require(segment.last || segment.seal
                     ? segment.data.size() + (segment.last ? 1 : 0) <= body.size()
                     : segment.data.size() == body.size(),
                 "only the last segment is short");
    const std::uint32_t word =
        (segment.index + (segment.seal ? first_seal_index : 0)) |
        (segment.transfer ? transfer_flag : 0) | (segment.last ? last_flag : 0) |
        (segment.packet ? packet_flag | *segment.packet * packet_segments : 0);
    std::memcpy(frame.data(), &word, 4);
    if (segment.transfer) {
        std::memcpy(&frame[4], &*segment.transfer, 2);
    }
    std::fill(std::copy(segment.data.begin(), segment.data.end(), body.begin()), body.end(), 0);
    if (segment.last) {
        body[segment.data.size()] = 0x80;
    }
}

std::optional<Segment> read_segment(std::span<const std::uint8_t> frame)
{
    if (frame.size() < min_segment_bytes) {
        return std::nullopt;
    }
    std::uint32_t word = 0;
    std::memcpy(&word, frame.data(), 4);
    Segment segment{word & ~last_flag, (word & last_flag) != 0, frame.subspan(4)};
    if ((word & (packet_flag | transfer_flag)) == transfer_flag) {
        std::memcpy(&segment.transfer.emplace(), &frame[4], 2);
        segment.data = frame.subspan(6);
        segment.index -= transfer_flag;
        segment.seal = segment.index >= first_seal_index;
        segment.index -= segment.seal ? first_seal_index : 0;
    }
    if (segment.last) {
        const auto mark = std::find_if(segment.data.rbegin(), segment.data.rend(),
                                       [](std::uint8_t byte) { return byte != 0; });
        if (mark == segment.data.rend() || *mark != 0x80) {
            return std::nullopt;
        }
        segment.data = segment.data.first(segment.data.rend() - mark - 1);
    }
    if ((word & packet_flag) != 0) {
        segment.packet = static_cast<std::uint16_t>(word / packet_segments);
        segment.index %= packet_segments;
    }
    return segment;
}

std::optional<std::span<const std::uint8_t>> PacketAssembler::add(const Segment& segment)
{
    if (segment.index == 0) {
        number_ = segment.packet;
        next_index_ = 0;
        bytes_.clear();
    }
    if (!segment.packet || segment.packet != number_ || segment.index != next_index_++) {
        number_.reset();
        return std::nullopt;
    }
    bytes_.insert(bytes_.end(), segment.data.begin(), segment.data.end());
    if (!segment.last) {
        return std::nullopt;
    }
    number_.reset();
    return bytes_;
}

bool Coverage::add(std::uint64_t offset, std::size_t bytes, bool last)
{
    std::uint64_t end = offset + bytes;
    if (size_ && end > *size_) {
        return false;
    }
    const bool learnt_size = last && !size_;
    if (learnt_size) {
        size_ = end;
        runs_.erase(runs_.lower_bound(end), runs_.end()); // They were not of this file.
    }
    auto next = runs_.upper_bound(offset);
    const auto before = next == runs_.begin() ? runs_.end() : std::prev(next);
    const bool touches = before != runs_.end() && before->second >= offset;
    if (bytes == 0 || (touches && before->second >= end)) {
        return learnt_size;
    }
    for (; next != runs_.end() && next->first <= end; next = runs_.erase(next)) {
        end = std::max(end, next->second);
    }
    runs_[touches ? before->first : offset] = end;
    return true;
}

std::uint64_t Coverage::contiguous() const
{
    return !runs_.empty() && runs_.begin()->first == 0 ? runs_.begin()->second : 0;
}

std::vector<Coverage::Range> Coverage::missing() const
{
    std::vector<Range> gaps;
    std::uint64_t reached = 0;
    for (const auto& [first, end] : runs_) {
        if (first > reached) {
            gaps.emplace_back(reached, first);
        }
        reached = end;
    }
    if (!size_ || reached < *size_) {
        gaps.emplace_back(reached, size_);
    }
    return gaps;
}

} // namespace gr::coop::transport
