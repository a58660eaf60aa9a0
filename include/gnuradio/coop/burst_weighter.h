// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/gr_complex.h>

namespace gr::coop {

/// Multiplies each burst from a group_shaper by `weight` exp(j 2 pi `shift` t), where t counts
/// symbols from the burst's time. A burst's tag entries of those names come first.
class burst_weighter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_weighter>;
    static sptr make(gr_complex weight = 1, double shift = 0, int samples_per_symbol = 2);

    virtual void set_weight(gr_complex weight) = 0;
    virtual void set_shift(double shift) = 0;
};

} // namespace gr::coop
