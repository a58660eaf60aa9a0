// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/air/single_carrier/sampler.h>

namespace gr::coop::air {

/// The symbols of a sender's preamble and header that the next sender's pulses do not overlap
/// through the matched filter. At a follower, that sender is its own transmitter, which may be far
/// stronger than the leader.
inline constexpr std::size_t clear_symbols = prefix_symbols - 2 * pulse_reach;

/// Turns the samples of one detected burst into symbols. Long bursts are fitted over a growing
/// window.
class BurstDemodulator
{
public:
    explicit BurstDemodulator(int samples_per_symbol) : sampler_(samples_per_symbol) {}

    /// How many samples these read before a detection's start, and from it for so many symbols.
    std::size_t samples_before() const { return sampler_.samples_before(); }
    std::size_t samples_from_start(std::size_t symbols) const
    {
        return sampler_.samples_from_start(symbols);
    }

    /// Decodes the header. If the detection's carrier offset is `rough`, this also tries offsets
    /// beside it.
    std::optional<Header> read_header(std::span<const Complex> samples, Sighting sighting,
                                      bool rough, std::uint16_t network);

    // These refine the detection, and write every symbol of the burst: free of DC, at unit power,
    // and with the carrier offsets' phase rotation still in them. They put their estimates for
    // those symbols into `info`, whose header they need, and return the test statistic, as
    // dsp::ChannelFit::evidence defines it. If that is low, there was no burst.

    /// Of two antennas with one oscillator.
    float demodulate(std::span<const Complex> samples, Sighting& sighting, BurstInfo& info,
                     std::span<Complex> symbols);

    /// Of senders with an oscillator each.
    float demodulate_group(std::span<const Complex> samples, Sighting& sighting, BurstInfo& info,
                           std::span<Complex> symbols);

    /// Of the detected preamble and header alone, which have no data to give. It uses their first
    /// `symbols` symbols.
    float measure_prefix(std::span<const Complex> samples, Sighting& sighting, BurstInfo& info,
                         std::size_t symbols = clear_symbols);

    /// The share of the last burst's noise that is a tone on a sender's carrier, as the leakage of
    /// its local oscillator is.
    float leakage() const { return leakage_; }

private:
    dsp::ChannelFit refine(const dsp::Training& training, double reach, double& cfo);
    void acquire_senders(const Sighting& sighting, bool expected, std::span<dsp::Path> paths);
    float refine_group(std::size_t count, double reach, std::span<dsp::Path> paths);
    void sample_group(std::size_t count);
    float tone_share(std::span<const Complex> residual, std::span<const std::uint32_t> times,
                     double frequency);

    SymbolSampler sampler_;
    Layout layout_;
    GroupLayout group_;
    dsp::ChannelFitter fitter_;
    dsp::OffsetFitter offsets_;
    dsp::ViterbiDecoder decoder_;
    std::vector<Complex> known_;
    std::vector<Complex> tone_;
    Complex dc_offset_;
    float leakage_ = 0;
};

} // namespace gr::coop::air
