// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/burst_tag.h>

#include <functional>
#include <optional>

namespace gr::coop {

/// A stage whose work is a function of whole bursts. With several inputs, the function gets the
/// bursts of one number together.
class burst_function : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_function>;

    struct Item {
        BurstTag tag;
        std::vector<std::uint8_t> bytes; ///< of the stream's items
    };
    /// One for each port. An input may lack the burst, and an output without one tells of silence.
    using Items = std::vector<std::optional<Item>>;
    using Work = std::function<Items(Items)>;
    /// Learns the time until which the air was silent, which is infinite once the block stops.
    using Silence = std::function<void(double)>;

    /// The sizes are those of each port's items, in bytes.
    static sptr make(Work work, const std::vector<int>& input_sizes,
                     const std::vector<int>& output_sizes, Silence silence = nullptr);
};

} // namespace gr::coop
