// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/burst_deframer.h>

#include <numeric>

namespace gr::coop {

/// Counts bit errors while the payload is test frames. Each good frame shows where the source is
/// among those, and the frames after it follow in order.
class BitErrorCounter
{
public:
    explicit BitErrorCounter(TestFrames make) : make_(std::move(make)) {}

    /// False once a good frame was no test frame.
    bool counts() const { return counts_; }

    void begin_burst(const air::Format& format, std::uint64_t frames_missed)
    {
        if (counts_ && frame_bytes_ != format.payload_bytes()) {
            frame_bytes_ = format.payload_bytes();
            frames_ = make_ ? make_(frame_bytes_) : std::string();
            counts_ = frames_.size() >= frame_bytes_;
        }
        next_ += frames_missed;
    }

    /// The errors in the next frame. `payload` is empty if the frame failed its check.
    std::uint32_t errors(std::span<const dsp::Bit> bits, air::FramePlace place,
                         std::span<const std::uint8_t> payload)
    {
        if (!counts_) {
            return 0;
        }
        if (!payload.empty()) {
            const std::size_t end = next_ + frames_.size() / frame_bytes_;
            for (counts_ = false; next_ < end && !counts_; ++next_) {
                counts_ = std::ranges::equal(frame(next_), payload);
            }
            return 0;
        }
        sent_.resize(bits.size());
        air::seal_frame(frame(next_++), place, sent_);
        return std::transform_reduce(sent_.begin(), sent_.end(), bits.begin(), 0U, std::plus(),
                                     std::bit_xor());
    }

private:
    std::span<const std::uint8_t> frame(std::size_t number) const
    {
        const std::size_t first = number % (frames_.size() / frame_bytes_) * frame_bytes_;
        return {reinterpret_cast<const std::uint8_t*>(&frames_[first]), frame_bytes_};
    }

    TestFrames make_;
    std::string frames_;
    std::size_t frame_bytes_ = 0;
    std::vector<dsp::Bit> sent_;
    std::size_t next_ = 0;
    bool counts_ = true;
};

} // namespace gr::coop
