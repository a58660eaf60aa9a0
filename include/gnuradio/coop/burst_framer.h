// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/burst_timer.h>
#include <gnuradio/coop/transport/feedback.h>

namespace gr::coop {

/// Bytes in; bursts of information bits out, one bit an item. It adds each frame's CRC, scrambles,
/// and numbers the bursts. When the input ends, zeros fill the last frame. A tag with the key
/// "flush" ends the burst with the frame that it is on. A segmenter whose segments have another
/// size than the frames is an error.
///
/// The default frame of 196 symbols on each of two antennas holds 784 coded bits with QPSK.
class burst_framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_framer>;
    /// A `user`, from 0, fills a short burst up with fillers, since all users' have the same
    /// length.
    static sptr make(const air::Format& format, int user = 0);

    /// Of its full bursts, but for their numbers.
    virtual air::Header header() const = 0;
    /// Tells it the slot in which a user's burst has gone out, which the reports name.
    virtual void note_slot(std::uint32_t burst, std::uint32_t slot) = 0;

    virtual std::size_t frame_bytes() const = 0;
    virtual std::uint64_t frames_sent() const = 0;

    /// From 0 to 65,535. Only synchronisers with the same identity find the bursts.
    virtual void set_network_id(int id) = 0;

    /// Makes it act on a destination's reports. Call it before the flowgraph starts, and before
    /// frame_bytes(), which rate control changes.
    virtual void follow(std::shared_ptr<ReportChannel> reports, const Dispatch& settings) = 0;
    virtual DispatchStatus dispatch_status() const = 0;
};

} // namespace gr::coop
