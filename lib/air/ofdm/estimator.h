// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/ofdm/pilots.h"
#include "air/waveform.h"
#include "dsp/sync/delay_fit.h"
#include "dsp/sync/jakes.h"

namespace gr::coop::air::ofdm {

/// The channel in every tile of an OFDM burst, by a Wiener filter over delay and time.
///
/// It knows neither the profile nor the Doppler spread, and takes both from the burst's pilots. The
/// pilot symbols are split into the components of a Jakes spectrum, and the taps of each are fitted
/// at the delays where there is power.
class Estimator : public WaveformEstimator
{
public:
    /// The pilots are few and evenly spaced, so their correlations are as good.
    void periodogram(std::span<const Complex> body, BurstInfo& info) override
    {
        correlate(body, info);
    }

    PilotCorrelations correlate(std::span<const Complex> body, BurstInfo& info) override;

    /// Sets info.tiles, and writes the data symbols in their order. Both are free of info.cfo, of
    /// the clocks' drift and of the channel's mean delay.
    void estimate_channel(std::span<const Complex> body, BurstInfo& info,
                          std::span<Complex> data) override;

private:
    void choose_doppler();
    int find_priors();
    float fit_responses(int centre);
    void fill_tiles(float noise_variance, std::vector<dsp::Tile>& tiles);
    std::span<Complex> response(std::size_t port, std::size_t component);

    Layout layout_;
    PilotGrid grid_;
    dsp::JakesFilter jakes_;
    std::size_t components_ = 0;                               ///< that stand out of the noise
    std::array<std::vector<float>, dsp::max_antennas> priors_; ///< the power at each delay
    std::vector<dsp::DelayTap> taps_;
    std::vector<Complex> responses_; ///< by port, component and column
    std::vector<Complex> cells_;
    std::vector<Complex> work_;
    std::vector<float> times_;
};

} // namespace gr::coop::air::ofdm
