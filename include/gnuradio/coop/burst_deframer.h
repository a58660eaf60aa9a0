// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/transport/feedback.h>

#include <array>
#include <functional>

namespace gr::coop {

/// Frames known to have been sent = ok + failed + missed.
struct FrameCounts {
    std::uint64_t ok = 0;
    std::uint64_t failed = 0; ///< their CRC
    /// In the bursts whose numbers were skipped. Where bursts vary in size, such a burst
    /// counts only the one frame that it surely had.
    std::uint64_t missed = 0;
    std::uint64_t bytes = 0;          ///< in the frames that were delivered
    std::uint64_t repeated_bytes = 0; ///< of those, in segments that had come before

    FrameCounts& operator+=(const FrameCounts& more)
    {
        return *this = {ok + more.ok, failed + more.failed, missed + more.missed,
                        bytes + more.bytes, repeated_bytes + more.repeated_bytes};
    }
};

/// What became of one burst's frames.
struct DecodedBurst {
    std::uint32_t number = 0;
    std::uint32_t missed_bursts = 0; ///< just before it
    std::uint32_t bit_errors = 0;    ///< in the frames that failed, if they are test frames
    std::uint32_t frame_bits = 0;    ///< information bits; 0 once the payload is something else
    std::uint16_t frames = 0;
    std::uint16_t frames_ok = 0;
    /// These come from an iterative_decoder, and are otherwise 0.
    float iterations = 0; ///< the mean for a frame
    float relay_bits = 0; ///< in a sample, of all the relays that took part
    float relay_snr = 0;  ///< the first of those relays' signal-to-noise ratio

    std::uint16_t missed_frames = 0;   ///< that count for each missed burst
    std::uint8_t relays = 0;           ///< a bit for each relay or partner that took part
    std::array<float, 7> relay_snrs{}; ///< each one's, where its message tells
};

/// From the bytes in a frame, the frames that a source sends over and over, one after another.
using TestFrames = std::function<std::string(std::size_t frame_bytes)>;

/// Bursts of information bits in; the payload of the frames that pass their CRC out, for each of
/// the `users`. An optional last output gives, after each burst, the frame error rate of about the
/// last `window` frames.
class burst_deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_deframer>;
    static sptr make(int window = 2000, int users = 1);

    virtual FrameCounts counts() const = 0;
    /// The same for each user, if the bursts have several.
    virtual std::vector<FrameCounts> user_counts() const { return {}; }

    /// From now on it keeps a record of each burst until that is taken. It keeps at most 65,536,
    /// which bounds the memory when nobody takes them. Bit errors are counted against the test
    /// frames, if there are any.
    virtual void keep_bursts(TestFrames test_frames) = 0;
    virtual std::vector<DecodedBurst> take_bursts() = 0;

    /// Makes it report on each burst, and leave out the frames that a source sends only to ask for
    /// a report. It then counts no bit errors. Call it for each user, before the flowgraph starts.
    virtual void report_to(std::shared_ptr<ReportChannel> reports) = 0;

    /// The number of frames over which the frame error rate is averaged.
    virtual void set_window(int window) = 0;
};

} // namespace gr::coop
