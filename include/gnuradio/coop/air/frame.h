// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

namespace gr::coop::air {

// A frame's information bits are its payload, the payload's CRC-32 and up to seven zeros, all
// scrambled.

struct FramePlace {
    std::size_t index; ///< among the codewords of its burst, through which the scrambler runs on
    std::uint16_t network; ///< which is added to the CRC, bit by bit
};

void seal_frame(std::span<const std::uint8_t> payload, FramePlace place, std::span<Bit> bits);

class FrameOpener
{
public:
    /// The payload, valid until the next call; empty if the CRC fails.
    std::span<const std::uint8_t> open(std::span<const Bit> bits, FramePlace place);

private:
    std::vector<Bit> bits_;
    std::vector<std::uint8_t> bytes_;
};

} // namespace gr::coop::air
