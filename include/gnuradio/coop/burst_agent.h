// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/air/burst.h>

#include <functional>

namespace gr::coop {

/// Joins a protocol, such as a MAC in Python, to the bursts of a flowgraph. It calls the protocol
/// over and over, with the next burst if that is wanted and has come, and gives out what it
/// answers.
class burst_agent : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_agent>;

    struct Item {
        air::Header header;
        std::vector<std::uint8_t> bytes; ///< of the stream's items
    };
    struct Answer {
        std::vector<Item> bursts; ///< of bytes
        bool wants = true;        ///< another burst
        bool done = false;
    };
    /// It also learns whether the input has ended. With nothing to do, it should wait a few
    /// milliseconds.
    using Protocol = std::function<Answer(std::optional<Item>, bool)>;

    /// `item_size` is the input's, in bytes.
    static sptr make(Protocol protocol, int item_size);
};

} // namespace gr::coop
