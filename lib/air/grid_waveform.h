// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

namespace gr::coop::air {

/// Other people's bursts, whose frames fill rows of tones, one row after another. Its receiver
/// gives the data symbols by tone and with their channel, which leaves nothing to its estimator.
class GridWaveform : public Waveform
{
public:
    GridWaveform()
    {
        most_frame_symbols = max_data_symbols;
        foreign = true;
    }

    std::unique_ptr<WaveformEstimator> make_estimator() const override;
    std::vector<std::uint32_t> frame_order(const Format& format) const override;
};

} // namespace gr::coop::air
