// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/cleaning/click_blanker.h"

namespace gr::coop::air {

/// Finds up to four steady tones, follows their phases and subtracts them. That takes about -36 dB
/// of the signal with each. It finds tones down to about 20 dB below the signal, and leaves DC.
class ToneCanceller
{
public:
    /// It looks up to `edge` from the carrier, in cycles per sample.
    explicit ToneCanceller(double edge) : edge_(edge) {}

    /// Returns the energy that it took out. It looks for tones more often while `urgent`.
    float cancel(Hop hop, bool urgent);

private:
    struct Tone {
        double frequency; ///< in cycles per sample
        dsp::Angle phase; ///< at the next sample
        dsp::Complex amplitude;
        float scatter; ///< the variance of the amplitude that one hop shows
    };

    float follow(Tone& tone, Hop hop);
    void look();

    double edge_;
    std::vector<Tone> tones_;
    std::vector<dsp::Complex> gathered_;
    std::size_t wanted_ = 0; ///< samples for the next look, or 0 between looks
    int rest_ = 0;           ///< hops until it begins to gather those
    std::vector<dsp::Complex> work_;
    std::vector<float> powers_;
};

} // namespace gr::coop::air
