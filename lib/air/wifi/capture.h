// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Frames as a pcap file with radiotap headers, which docs/appendix/formats.md describes.

#include "air/wifi/frames.h"
#include "air/wifi/packet.h"

namespace gr::coop::air::wifi {

/// What is known of how a packet came.
struct Capture {
    Packet packet;
    double radio_time = 0; ///< in seconds, like the next
    double time = 0;
    float signal = 0; ///< powers against full scale, or 0 if they are unknown
    float noise = 0;
    std::uint32_t reference = 0; ///< that the frames of an aggregate share
};

void append_file_header(std::vector<std::uint8_t>& file);
void append_record(const Capture& capture, Bytes frame, std::vector<std::uint8_t>& file);

} // namespace gr::coop::air::wifi
