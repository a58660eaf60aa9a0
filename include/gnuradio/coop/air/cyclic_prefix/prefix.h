// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The preamble and header of a burst of blocks that each have a cyclic prefix. In the names here,
// "prefix" means that preamble and header, and not the cyclic prefix.

#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/air/pulse.h>
#include <gnuradio/coop/air/reception.h>

namespace gr::coop::air::cyclic_prefix {

/// Preamble and header repeat with a period of 128 symbols, so that they are found and read through
/// any multipath. The preamble is known. In the header, each frequency bin of the preamble is
/// multiplied by a header symbol or a pilot. The sizes are our own choice: a period has bins for
/// the header's 80 symbols and for 48 pilots.
inline constexpr std::size_t prefix_period = 128;
/// Where the header starts, in symbols: after three and a half periods of preamble.
inline constexpr std::size_t second_part = 448;
/// Of preamble and header together, in symbols. The header lasts three periods.
inline constexpr std::size_t prefix_length = 832;

/// Takes out DC and an offset in cycles per sample, and scales to unit power. False for silence.
bool centre(std::span<const Complex> samples, double offset, std::vector<Complex>& out);

struct PrefixReading {
    Header header;
    double cfo; ///< in cycles per symbol
    float snr;
    Dispersion dispersion{};
};

/// Decodes the header from the symbols of preamble and header. The carrier offset must have been
/// removed, except for a whole number of cycles in a period.
std::optional<PrefixReading> read_prefix(std::span<const Complex> symbols,
                                         dsp::ViterbiDecoder& decoder, std::uint16_t network = 0);

/// Writes the symbols of preamble and header, with each period shifted cyclically by `shift`
/// symbols.
void write_prefix(const Header& header, std::size_t shift, float amplitude,
                  std::span<Complex> symbols);

std::vector<Complex> zadoff_chu(std::size_t size, std::size_t root);

} // namespace gr::coop::air::cyclic_prefix
