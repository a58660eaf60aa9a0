// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/modem/constellation.h>

namespace gr::coop::dsp {

/// Exact max-log LLRs of symbols that are a constellation point plus Gaussian noise. There is one
/// variance for each symbol, or one for all. A symbol or a variance that is not finite gives 0.
void demap(Modulation modulation, std::span<const Complex> symbols,
           std::span<const float> variances, std::span<float> llrs);

/// A bit is 1 if its LLR is negative.
void harden(std::span<const float> llrs, std::span<Bit> bits);

/// The mean of each symbol, given its bits' LLRs. Returns the mean of their variances.
float expected_symbols(Modulation modulation, std::span<const float> llrs,
                       std::span<Complex> symbols);

} // namespace gr::coop::dsp
