// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/branch.h"

#include <optional>

namespace gr::coop::air {

/// What a decoder believes was sent in each period of a burst, in the order of the air.
struct Beliefs {
    std::size_t streams = 0;
    std::vector<Complex> means;   ///< for each period, its streams
    std::vector<float> variances; ///< of a stream's symbol, for each period

    /// What a receiver with these gains would hear of the means.
    Complex through(const dsp::ChannelRow& channel, std::size_t period) const
    {
        Complex sum;
        for (std::size_t s = 0; s < streams; ++s) {
            sum += channel[s] * means[period * streams + s];
        }
        return sum;
    }
};

/// Whether a receiver heard the symbols that are believed, or something else. Nothing if it heard
/// too little to tell.
std::optional<bool> agrees(const Branch& branch, const Beliefs& beliefs);

} // namespace gr::coop::air
