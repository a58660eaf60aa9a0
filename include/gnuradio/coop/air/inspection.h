// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <functional>

namespace gr::coop::air {

/// What a destination's detector had and gave for one burst. Each array's first index is the symbol
/// period, in the frames' order. A receiver that did not take part has NaN.
struct Inspection {
    std::uint32_t burst = 0;
    Format format;
    std::size_t receivers = 0;

    std::vector<Complex> samples;      ///< by receiver
    std::vector<Complex> channel;      ///< by receiver and sending antenna
    std::vector<float> noise_variance; ///< by receiver, with that of any compression
    std::vector<float> llrs;           ///< by stream and bit, before any help from the decoder
    std::vector<Complex> symbols;      ///< by stream: the points that those LLRs choose
    std::vector<Complex> sent;         ///< likewise, or empty if that is not known
};

using Inspector = std::function<void(const Inspection&)>;

} // namespace gr::coop::air
