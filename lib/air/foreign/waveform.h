// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A waveform that is only received, by a function that finds its bursts in a stretch of samples.

#include "air/pilot_sums.h"

#include <functional>

namespace gr::coop::air::foreign {

/// A burst's data symbols are a grid, with a row for each time and a column for each tone.
struct FoundBurst {
    double start = 0; ///< in samples, from the first of the stretch
    std::optional<std::uint32_t> number;
    Format format;                ///< whose `detail` is the number of tones
    std::vector<Complex> symbols; ///< by row and tone
    /// These have one row for all, or one for each.
    std::vector<Complex> channel;      ///< by row, tone and stream
    std::vector<float> noise_variance; ///< by row and tone
    PilotRows pilots;
};

using Finder = std::function<std::vector<FoundBurst>(std::span<const Complex>)>;

/// Registers such a waveform. Each receiver makes a finder, and gives it stretches that overlap, so
/// that a burst of up to `longest_burst` samples lies whole in one. Each burst is taken once.
void add_waveform(const std::string& name, std::size_t longest_burst, std::function<Finder()> make);

} // namespace gr::coop::air::foreign
