// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/loop_delay.h>

namespace gr::coop {

/// Makes every symbol of a source's burst the data of a relay's burst, `turnaround` symbols later.
/// With a `loop_delay`, it sends so much earlier. With a number `relay` from 1 to 7 it takes data
/// symbols, and the burst keeps its format and names that relay.
class relay_scheduler : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_scheduler>;
    static sptr make(double turnaround, std::shared_ptr<LoopDelay> loop_delay = nullptr,
                     int relay = 0);
};

} // namespace gr::coop
