// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The frames in a packet's bytes: one, or an aggregate of several behind delimiters.

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::air::wifi {

using Bytes = std::span<const std::uint8_t>;

struct Frames {
    std::vector<Bytes> good; ///< each with its four check bytes
    /// Those that fail their check. A stretch whose delimiters are broken counts as one.
    std::size_t failed = 0;
};

Frames frames_in(Bytes bytes, bool aggregate);

/// Adds the check to `frame`, and appends that to a packet's bytes.
void append_frame(Bytes frame, bool aggregate, std::vector<std::uint8_t>& bytes);

/// From a burst's information bits, which are the service field and then each byte, lowest bit
/// first.
void bytes_of(std::span<const dsp::Bit> bits, std::vector<std::uint8_t>& bytes);

/// The other way. The service field begins with the scrambler's first seven bits, from 1 to 127.
void write_bits(Bytes bytes, unsigned scrambler, std::span<dsp::Bit> bits);

} // namespace gr::coop::air::wifi
