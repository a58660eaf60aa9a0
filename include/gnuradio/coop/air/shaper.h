// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/layout.h>
#include <gnuradio/coop/dsp/sync/filter.h>

namespace gr::coop::air {

/// Each antenna's rms amplitude: 12 dB below full scale, so that no peak of 64QAM reaches it.
inline constexpr double transmit_amplitude = 0.25;

/// The power per sample of both antennas together, during a burst.
inline constexpr double transmit_power = 2 * transmit_amplitude * transmit_amplitude;

/// Shapes the pulses of symbols.
dsp::PolyphaseFilter transmit_filter(double gain = 1);

/// Turns a burst's data symbols into the samples of each antenna: it adds preamble, header and
/// pilots, shapes the pulses and pads both ends with silence.
class BurstShaper
{
public:
    explicit BurstShaper(int samples_per_symbol);

    std::size_t samples(const Format& format) const;

    /// `data` alternates between the antennas.
    void shape(const Header& header, std::span<const Complex> data, std::size_t antenna,
               std::span<Complex> out);

private:
    std::size_t samples_per_symbol_;
    dsp::PolyphaseFilter pulse_;
    Layout layout_;
    std::vector<Complex> symbols_;
};

} // namespace gr::coop::air
