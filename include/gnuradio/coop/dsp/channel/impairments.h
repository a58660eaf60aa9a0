// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

namespace gr::coop::dsp {

/// What real radios add to fading and noise. The defaults are perfect radios.
struct Impairments {
    double oscillator_ppm = 0;             ///< each node's error is uniform within +- this
    double carrier_per_symbol_rate = 2400; ///< 2.4 GHz over 1 Msymbol/s; scales ppm to an offset
    double start_delay_symbols = 0; ///< each receiver starts up to this long before the source
    double level_range_db = 0;      ///< each receiver is up to this far below -15 dBFS
    double dc_offset_db = -200;     ///< against the mean signal
    double iq_image_db = -200;
    double phase_noise_degrees = 0; ///< on each path: rms over a default burst of 1,843 symbols
    int converter_bits = 0;         ///< with clipping at full scale; 0 for no converter
    double evm_db = -200;           ///< each sending antenna's error vector magnitude

    /// Our own model of USRPs with their own oscillators, at 2.4 GHz and 1 Msymbol/s. The values
    /// are design targets, and were not measured on radios.
    static Impairments typical() { return {2, 2400, 1000, 20, -30, -45, 1, 12}; }

    void check() const;
};

/// The carrier of one path: a steady offset, and phase noise as a random walk.
class Carrier
{
public:
    Carrier(const Impairments& impairments, double samples_per_symbol, Random random);

    void apply(std::span<Complex> samples, double cycles_per_sample);

    /// Keeps the phase running while nothing is sent.
    void skip(std::size_t samples, double cycles_per_sample)
    {
        phase_ += to_angle(cycles_per_sample) * static_cast<Angle>(samples);
    }

private:
    Random random_;
    float step_deviation_; ///< of the phase noise, in Angle units
    Angle phase_ = 0;
    std::vector<Complex> draws_;
    std::vector<Angle> angles_;
};

/// Adds a sender's distortion: white Gaussian noise whose power follows that of each sample. Within
/// the signal's `band`, which is a share of the sample rate, it is `evm_db` against the signal.
void distort(double evm_db, double band, Random& random, std::span<Complex> samples);

/// A receiver's noise, level, IQ imbalance, DC offset and converter, in that order.
class FrontEnd
{
public:
    FrontEnd(const Impairments& impairments, std::uint64_t seed, std::uint32_t node);

    /// Instead of the drawn level, in dB of full scale.
    void set_level_db(double level_db);
    double level_db() const { return 10 * std::log10(level_); }

    /// `signal_power` and `noise_power` are means per sample, over the fading. The level scales
    /// both, to put their sum at the node's distance below full scale.
    void apply(std::span<Complex> samples, double signal_power, double noise_power);

private:
    Random noise_;
    double level_;
    Complex image_;
    Complex dc_offset_;
    int converter_bits_;
};

} // namespace gr::coop::dsp
