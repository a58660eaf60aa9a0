// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/random.h>

#include <cmath>

namespace gr::coop::dsp {

void rayleigh_gains(std::uint64_t seed, std::uint64_t block, std::size_t receiver,
                    std::span<Complex> gains)
{
    Random(seed, block, Purpose::fading, static_cast<std::uint32_t>(receiver)).gaussian(gains, 1);
}

double from_db(double decibels) { return std::pow(10.0, decibels / 10); }

} // namespace gr::coop::dsp
