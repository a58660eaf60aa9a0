// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/dsp/linear.h>

#include "air/wifi/tones.h"

#include <optional>

namespace gr::coop::air::wifi {

/// Where a packet lies in a receiver's stream, by its preamble.
struct Onset {
    std::int64_t start = 0; ///< at the channel's mean delay
    double cfo = 0;         ///< in cycles per sample
    Complex dc_offset;

    /// The tones of the period that begins so many samples after the start, from a window that is
    /// `early`. They have the power of the samples.
    Tones tones(const SampleStore& store, std::int64_t place, int early) const;
};

/// Finds preambles by the period of the short training field, and times them by the long one.
class OnsetSearch
{
public:
    /// It reads so many samples from the first that it searches, and leaves room for the signal
    /// fields.
    static constexpr std::int64_t lookahead = 2048;

    /// Searches one stretch from `scan`, which it moves on.
    std::optional<Onset> find(const SampleStore& store, std::int64_t& scan);

private:
    static constexpr std::size_t period = 16;
    static constexpr std::size_t places = 64;

    using Sums = dsp::PieceSums;

    Complex likeness(std::size_t place) const;
    std::optional<Onset> confirm(const SampleStore& store, std::int64_t from, double cfo);

    std::array<Sums, places + 12> sums_;
    Complex dc_offset_;
    float stretches_ = 0;
    std::vector<Complex> turned_;
    std::vector<Complex> matched_;
    std::vector<float> peaks_;
};

} // namespace gr::coop::air::wifi
