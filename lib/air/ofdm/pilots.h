// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/ofdm/layout.h"

namespace gr::coop::air::ofdm {

// A burst's body is the samples of its OFDM symbols. Carrier offsets here are in cycles per sample.

/// One symbol's columns. They have the power of the samples, if those are all signal.
void demodulate(const Layout& layout, std::span<const Complex> body, double cfo, std::size_t symbol,
                std::span<Complex> columns);

/// McKeown's lag correlation J, between the cyclic prefixes and what they copy, and between the
/// pilot symbols.
PilotCorrelations correlate(const Layout& layout, std::span<const Complex> body);

/// Their lags, in symbols.
std::array<double, 2> correlation_lags(const Format& format);

/// More than the clocks of any two radios differ by.
inline constexpr double worst_skew = 2.5e-4;

/// What a burst's pilots show of each port's channel, in frequency and in delay. A port is a
/// sending antenna, and `look` is the index of a pilot symbol.
class PilotGrid
{
public:
    /// Also takes out what the clocks do to all ports alike. The layout must stay in place.
    void load(const Layout& layout, std::span<const Complex> body, double cfo);

    /// The gains at a port's pilots in one pilot symbol, and the variance of their noise.
    std::span<const Complex> tones(std::size_t port, std::size_t look) const
    {
        return tones_[port * looks_ + look];
    }
    float tone_noise() const { return tone_noise_; }

    /// The pilots tell apart so many delays from first_delay(), which hold the cyclic prefix.
    std::size_t delays() const { return layout_->size() / layout_->stride(); }
    int first_delay() const;

    /// The same as taps at those delays, through a Hann window, and the variance of their noise.
    std::span<const Complex> taps(std::size_t port, std::size_t look) const
    {
        return std::span(taps_).subspan((port * looks_ + look) * delays(), delays());
    }
    float tap_noise() const { return tap_noise_; }
    /// The taps of one path have so many times its power.
    float tap_width() const;

    /// The taps' mean power over ports and pilot symbols, with the noise.
    std::span<const float> profile() const { return profile_; }

    /// By what share the sender's samples are longer than the body's.
    double skew() const { return drift_ / static_cast<double>(layout_->period()); }

    /// Does to a symbol's columns what was done to the pilots, and makes them earlier by `advance`.
    void steady(std::size_t symbol, int advance, std::span<Complex> columns) const;

    /// Each user's own phase is taken out of its pilots too. This is that phase in cycles, at a
    /// time in OFDM symbols. It is 0 for the antennas of one radio.
    double own_phase(std::size_t port, double time) const;

private:
    void fit_drift();
    /// What is left of it, from the turn between neighbours among so many parts of the band.
    double drift_between(std::size_t parts) const;
    /// Takes out the phases that the ports from `first` up to `end` share, and gives them.
    void fit_phases(std::size_t first, std::size_t end, std::vector<double>& phases);
    double phase_at(std::span<const double> phases, double time) const;
    /// Rotates one pilot symbol's tones, by a common phase and by the phase slope of a delay.
    void turn_tones(std::size_t port, std::size_t look, double phase, double delay);
    void make_taps();

    const Layout* layout_ = nullptr;
    std::size_t looks_ = 0;
    std::vector<std::vector<Complex>> tones_;
    std::vector<Complex> work_;
    double drift_ = 0;           ///< the delay that each OFDM symbol adds, in samples
    std::vector<double> phases_; ///< of the pilot symbols, in cycles
    std::vector<std::vector<double>> own_phases_; ///< the same for each user
    std::array<std::vector<float>, dsp::max_antennas> windows_;
    std::vector<Complex> taps_;
    std::vector<float> profile_;
    std::vector<float> sorted_;
    float tap_noise_ = 0;
    float tone_noise_ = 0;
};

} // namespace gr::coop::air::ofdm
