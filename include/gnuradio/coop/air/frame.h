// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

namespace gr::coop::air {

// A frame's information bits are its payload, the payload's CRC-32 and up to seven zeros, all
// scrambled. The scrambler runs on through a burst, so these need the frame's place in it.

void seal_frame(std::span<const std::uint8_t> payload, std::size_t place, std::span<Bit> bits);

class FrameOpener
{
public:
    /// The payload, valid until the next call; empty if the CRC fails.
    std::span<const std::uint8_t> open(std::span<const Bit> bits, std::size_t place);

private:
    std::vector<Bit> bits_;
    std::vector<std::uint8_t> bytes_;
};

} // namespace gr::coop::air
