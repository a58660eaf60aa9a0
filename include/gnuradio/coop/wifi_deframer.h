// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_deframer.h>

namespace gr::coop {

/// The information bits of Wi-Fi packets in; a pcap file of the frames that pass their check out.
/// Its times are the radio's, or with `wall_clock` they count on from the host's at the start.
class wifi_deframer : public burst_deframer
{
public:
    using sptr = std::shared_ptr<wifi_deframer>;
    static sptr make(bool wall_clock = false);
};

} // namespace gr::coop
