// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::coop {

/// Bursts of mapped symbols in; the samples of each antenna out, with preamble, header, pilots and
/// padding. Each antenna's rms level is 12 dB below full scale, which leaves room for the peaks of
/// root-raised-cosine pulses.
class burst_shaper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_shaper>;
    static sptr make(int samples_per_symbol = 2, int antennas = 2);

    /// Each burst is then followed by a random silence of up to so many samples, as with packet
    /// traffic. Its length depends on the burst's number alone.
    virtual void set_longest_gap(int samples) = 0;
};

} // namespace gr::coop
