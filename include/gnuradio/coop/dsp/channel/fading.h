// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// Independent Rayleigh gains of unit mean power, from each transmit antenna to one receiver.
/// Frame n of a simulation and burst n of a loopback draw the same gains from the same seed.
void rayleigh_gains(std::uint64_t seed, std::uint64_t block, std::size_t receiver,
                    std::span<Complex> gains);

/// 10^(decibels / 10)
double from_db(double decibels);

} // namespace gr::coop::dsp
