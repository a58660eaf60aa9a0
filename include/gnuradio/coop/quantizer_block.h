// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::coop {

/// A burst's data symbols in, with their channel estimate; 16-bit indices out, with what rebuilds
/// the codebook in the tag. An optional second output gives the codebook for display, repeated to
/// the burst's length.
class quantizer_block : virtual public gr::block
{
public:
    /// Takes effect from the next burst.
    virtual void set_bits(int bits) = 0;
    virtual int bits() const = 0;

    /// Makes it lower its bits, burst by burst, until its messages fit a conference link of so many
    /// bits for each symbol of the air's time. 0 is no limit. A quantiser whose bits are not free
    /// ignores it.
    virtual void set_link_rate(double rate) = 0;

    /// Gives each modulation, from BPSK on, its own bits, for a source that changes its modulation.
    /// Call it before the flowgraph starts. A quantiser whose bits are not free ignores it.
    virtual void set_bits_by_modulation(const std::vector<int>& /*bits*/) {}
};

} // namespace gr::coop
