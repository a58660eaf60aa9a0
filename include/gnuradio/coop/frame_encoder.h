// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::coop {

/// Bursts of information bits in; their coded and interleaved bits out, in the code that each
/// burst's format names.
class frame_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<frame_encoder>;
    static sptr make();
};

} // namespace gr::coop
