// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The iterations of LdpcDecoder, on LLRs in steps of 1/6.
//
// A column is kept twice in a row, so that any rotation of it is one run of bytes. A row reads each
// of its columns at an offset, and writes it back as rotated, to another of that column's places.

#include "dsp/fec/byte_lanes.h"

namespace gr::coop::dsp::ldpc {

inline constexpr float steps_per_unit = 6;

/// Offsets into the columns.
struct Link {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t at_rest; ///< where to read between two iterations
};

struct Layers {
    std::size_t lifting;
    std::span<const std::uint8_t> degrees; ///< of the rows
    const Link* links;                     ///< row by row
    std::int8_t* columns;
    /// What each check has added to each of its bits. A link has the lifting in whole Lanes.
    std::int8_t* messages;
};

/// Iterates until all checks hold, and returns how often.
int iterate(const Layers& layers, int most_iterations);

} // namespace gr::coop::dsp::ldpc
