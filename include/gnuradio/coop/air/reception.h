// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/air/delay_filter.h>

namespace gr::coop::air {

/// How a burst's channel spreads it in delay and in frequency. The first two are estimates without
/// bias from noise, and so may be below 0.
struct Dispersion {
    float delay_variance = 0;  ///< in square symbols
    float doppler_squared = 0; ///< of the largest shift, in cycles per symbol

    // Powers against the signal's, which are part of the burst's noise:
    float echoes = 0;   ///< that the waveform does not resolve
    float motion = 0;   ///< that the receiver cannot follow
    float followed = 0; ///< motion that a later stage removes
};

/// What a burst's samples show beside its symbols. Powers are per sample, against full scale.
struct Reception {
    /// Takes the burst's samples. It counts clipped ones only if `may_clip`.
    static Reception of(std::span<const Complex> samples, bool may_clip);

    float level = 0;   ///< the power of the first samples
    float clipped = 0; ///< the share of samples at full scale
    /// The share of the noise that is a tone on the sender's carrier: its local oscillator.
    float leakage = 0;
    float removed = 0; ///< the power of other people's signals that were taken out of its band
    std::optional<Dispersion> dispersion{}; ///< Not every burst is measured for it.
};

/// What keeps a receiver's SNR from being higher.
enum class Limit : std::uint8_t {
    noise,
    clipping,
    misalignment,
    leakage,
    interference,
    multipath,
    motion
};

/// The remedy for multipath or motion, as a clause for the user. Otherwise it is empty.
const char* mend_for(Limit limit, const Format& format);

/// Sums up a receiver's recent bursts.
class ReceptionMonitor
{
public:
    void add(const BurstInfo& info, const Reception& reception);

    double snr_db() const { return 10 * std::log10(snr_); }
    double level_db() const { return 10 * std::log10(level_); }

    /// The rms delay spread in symbols, and the largest Doppler shift in cycles per symbol.
    double delay_spread() const;
    double doppler() const;

    /// The most so far between a group's senders, in symbols; nothing until two were heard well.
    std::optional<double> misalignment() const { return misalignment_; }

    /// The fault that made most of the noise in a quarter of recent bursts or more, if one did.
    Limit limit() const;

private:
    void follow_alignment(const BurstInfo& info);

    double bursts_ = 0;
    double snr_bursts_ = 0;
    double snr_ = 0;
    double level_ = 0;
    Dispersion last_;                   ///< that was measured
    Limit spread_limit_ = Limit::noise; ///< of that burst
    /// Fading sums, in which each burst counts by its power.
    double weight_ = 0;
    double delay_variance_ = 0;
    double doppler_squared_ = 0;
    std::array<double, 7> shares_{}; ///< of recent bursts, by their Limit
    std::array<DelayFilter, dsp::max_senders> lateness_;
    std::optional<double> misalignment_;
};

} // namespace gr::coop::air

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::Limit> {
    static constexpr auto what = "limit";
    static constexpr std::array names{"noise",        "clipping",  "misalignment", "leakage",
                                      "interference", "multipath", "motion"};
};
