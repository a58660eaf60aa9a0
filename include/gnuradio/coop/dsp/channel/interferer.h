// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// Other people's signals. Frequencies are shares of the sample rate.
enum class Interference : std::uint8_t {
    none,
    neighbour, ///< noise from 0.43 to 0.5, just outside OFDM's band
    tone,      ///< at 0.11
    hopper,    ///< 0.05 wide, in a fifth of the time, for 3,660 samples at a frequency within 0.3
    clicks,    ///< of 10 samples, about every 2,500
    noise,     ///< over the whole band
    single_carrier, ///< a gr-coop source of another network, in a fifth of the time
    ofdm            ///< likewise
};

template <>
struct Spelling<Interference> {
    static constexpr auto what = "interferer";
    static constexpr std::array names{"none",   "neighbour", "tone",           "hopper",
                                      "clicks", "noise",     "single-carrier", "ofdm"};
};

/// One other transmitter. What it sends depends on its seed and on the time alone, so receivers in
/// different processes hear the same. It repeats after a few hundred thousand samples.
class Interferer
{
public:
    /// Of a kind that is no gr-coop source.
    Interferer(Interference kind, std::uint64_t seed);
    /// It repeats these samples, which have unit power while it sends.
    explicit Interferer(std::vector<Complex> samples);

    /// How a receiver takes its samples, by the air's clock and in samples.
    struct Sampling {
        double first;
        double step;
        double offset; ///< of the air's carrier from the receiver's, in cycles per sample
    };

    /// Adds it with this power while it sends, and with a phase for each `receiver`. The power of
    /// `noise` is that within `band`, a share of the sample rate.
    void add(const Sampling& sampling, std::uint32_t receiver, double power, double band,
             std::span<Complex> out);

private:
    Interference kind_ = Interference::none;
    std::uint64_t seed_ = 0;
    std::vector<Complex> samples_;
    double frequency_ = 0;
    std::vector<Complex> piece_;
    std::vector<Complex> heard_;
};

} // namespace gr::coop::dsp
