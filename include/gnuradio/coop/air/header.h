// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>

#include <optional>

namespace gr::coop::air {

/// Our own header has 58 bits, a 16-bit check and the code's 6 tail bits. At rate 1/2 in QPSK, each
/// of those takes one symbol.
inline constexpr std::size_t header_symbols = 80;

/// A long header also gives the FFT's size in 4 bits, and the cyclic prefix in 14.
inline constexpr std::size_t long_header_symbols = 98;

/// What the header's field of 13 bits can hold.
inline constexpr int max_frame_symbols = 8191;

/// Writes the header's QPSK symbols, which docs/appendix/formats.md describes. Their number is one
/// of the two above.
void encode_header(const Header& header, std::span<Complex> symbols);

/// Takes the soft symbols of either header, on any scale, from a burst of this waveform. Gives
/// nothing if the check fails, as it does for another network, or if the format cannot be.
std::optional<Header> decode_header(std::span<const Complex> symbols, Named<Waveform> waveform,
                                    dsp::ViterbiDecoder& decoder, std::uint16_t network = 0);

} // namespace gr::coop::air
