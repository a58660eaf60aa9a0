// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/conference/clocks.h>

namespace gr::coop {

struct ChannelCounts {
    std::uint64_t messages = 0; ///< that were offered
    std::uint64_t lost = 0;
    std::uint64_t late = 0; ///< that would have come after the deadline, and were not sent
};

/// A conference link that is not free: messages in, and those that arrive in time out.
///
/// A message is ready when its burst has ended. It queues for a `rate` in bit/s, unless that is 0,
/// and then takes `delay` seconds. The share `loss` is lost on the way. One that would arrive more
/// than `deadline` seconds after it was ready is dropped before it takes any room. All that is in
/// the air's time, by the `symbol_rate`. With the `clock` of a radio that follows the wall, the
/// messages are held back for as long too.
class conference_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<conference_channel>;
    static sptr make(double rate = 0, double delay = 0, double loss = 0, double symbol_rate = 1e6,
                     double deadline = 0.1, std::uint64_t seed = 0,
                     std::shared_ptr<conference::RadioClock> clock = nullptr);

    virtual ChannelCounts counts() const = 0;
};

} // namespace gr::coop
