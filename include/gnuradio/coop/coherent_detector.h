// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::coop {

/// Every symbol of a single-carrier burst in, whose senders all send the same data symbols;
/// log-likelihood ratios (LLRs) out. An optional second output gives the symbols' estimates. Each
/// symbol's gain is the sum of the paths in the tag, so the senders need not be in phase.
class coherent_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<coherent_detector>;
    static sptr make();
};

} // namespace gr::coop
