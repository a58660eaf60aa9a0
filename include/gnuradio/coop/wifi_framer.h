// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_framer.h>

namespace gr::coop {

/// Bytes in; the information bits of Wi-Fi packets out. Each `payload_bytes` make a data frame to
/// all stations. A packet with more than one of the `frames_per_packet` is an aggregate. `rate` is
/// "6" to "54", in Mbit/s, or "mcs0" to "mcs15".
class wifi_framer : public burst_framer
{
public:
    using sptr = std::shared_ptr<wifi_framer>;
    static sptr make(const std::string& rate = "mcs11", int payload_bytes = 464,
                     int frames_per_packet = 1, bool short_guard = false);

    virtual int antennas() const = 0;
};

} // namespace gr::coop
