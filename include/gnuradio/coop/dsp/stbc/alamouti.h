// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// Each pair (a, b) leaves the first antenna as (a, -b*) and the second as (b, a*).
void alamouti_encode(std::span<const Complex> symbols, std::span<Complex> first,
                     std::span<Complex> second);

/// The matched filter for a constant channel: each symbol times power_gain(channel), plus noise.
/// It may work in place.
void alamouti_combine(std::span<const Complex> received, const ChannelRow& channel,
                      std::span<Complex> symbols);

} // namespace gr::coop::dsp
