// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/transport/segments.h>

#include <deque>

namespace gr::coop::transport {

/// A filler is a frame that carries nothing. It is no segment, so every reassembler passes over it.
void write_filler(std::span<std::uint8_t> frame);
bool is_filler(std::span<const std::uint8_t> frame);

/// The sender's side of selective repeat. It keeps the frames of each burst until the receiver has
/// reported on that burst or on a later one. It reads no clock.
class SendWindow
{
public:
    struct Frame {
        std::vector<std::uint8_t> bytes;
        double born = 0; ///< when it was first sent
        int retries = 0;
    };

    struct Burst {
        std::uint32_t number = 0;
        double sent = 0;
        std::vector<Frame> frames; ///< empty if none of them is to be sent again
    };

    struct Counts {
        std::uint64_t acknowledged = 0;
        std::uint64_t retries = 0;
        std::uint64_t given_up = 0;
    };

    /// A negative `most_retries` is no limit.
    explicit SendWindow(int most_retries) : most_retries_(most_retries) {}

    void add(Burst burst);

    /// Whether the burst is in the window, and its `good_frames` have another CRC-32 than this.
    bool contradicts(std::uint32_t number, std::uint64_t good_frames, std::uint32_t crc) const;

    /// Takes a report, with a bit for each good frame. The bursts before it were not heard.
    /// Returns when the burst was sent, or nothing if it is not in the window.
    std::optional<double> settle(std::uint32_t number, std::uint64_t good_frames);

    /// Takes the oldest burst to be unheard.
    void lose_oldest() { settle_oldest(0); }

    /// Gives up the frames that were first sent before this time.
    void expire(double time);

    /// The next frame to send again. There must be one.
    Frame take_lost();

    const std::deque<Burst>& unreported() const { return bursts_; }
    std::size_t lost() const { return lost_.size(); }
    /// Whether any frame is lost or waits for its report.
    bool owes() const { return held_ + lost_.size() > 0; }
    const Counts& counts() const { return counts_; }

    /// The acknowledged bytes of a file.
    Coverage coverage;

private:
    void settle_oldest(std::uint64_t good_frames);

    int most_retries_;
    std::deque<Burst> bursts_;
    std::deque<Frame> lost_;
    std::size_t held_ = 0; ///< frames in bursts_
    Counts counts_;
};

} // namespace gr::coop::transport
