// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::air {

/// The stages that clean a stream take it in hops of so many samples.
inline constexpr std::size_t cleaning_hop = 256;

using Hop = std::span<dsp::Complex, cleaning_hop>;

/// Sets clicks to 0. A click is up to about 50 samples long, and far above the level both before
/// and after it, which the start of a burst is not.
class ClickBlanker
{
public:
    /// Cleans `hop`, which was `next` in the last call. Returns the energy that it took out.
    float blank(Hop hop, Hop next);

    /// As it came, of the hop before that (0), of that one (1) or of the next (2).
    float energy(std::size_t hop) const;

private:
    static constexpr std::size_t chunk = 32;
    static constexpr std::size_t chunks = cleaning_hop / chunk;

    /// Of the chunks in the hop before, in this one and in the next.
    std::array<float, 3 * chunks> energies_{};
};

} // namespace gr::coop::air
