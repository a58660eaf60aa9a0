// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/preamble_search.h>
#include <gnuradio/coop/dsp/sync/filter.h>

namespace gr::coop::air {

/// Turns the samples of one sighted burst into symbols.
///
/// A timing error e adds e y' to a symbol, where y' is the slope of the matched filter's output.
/// The slope can be measured, so each known symbol shows the error without noise from its unknown
/// neighbours. A line through those errors gives the fractional delay and the clock drift, up to
/// 200 ppm. Long bursts are fitted over a growing window.
class BurstDemodulator
{
public:
    explicit BurstDemodulator(int samples_per_symbol);

    /// How many samples these read before a sighting's start, and from it for so many symbols.
    std::size_t samples_before() const;
    std::size_t samples_from_start(std::size_t symbols) const;

    /// If the sighting's offset is `rough`, this also tries offsets beside it.
    std::optional<Header> read_header(std::span<const Complex> samples, Sighting sighting,
                                      bool rough);

    /// Refines the sighting, and writes every symbol of the burst: free of DC, at unit power, and
    /// still turning with the carrier offset. The fit is for those symbols. If its evidence is low,
    /// there was no burst.
    dsp::ChannelFit demodulate(std::span<const Complex> samples, const Layout& layout,
                               Sighting& sighting, std::span<Complex> symbols);

private:
    void load(std::span<const Complex> samples, Sighting sighting);
    void sample(const dsp::PolyphaseFilter& filter, std::size_t first, std::size_t spacing,
                std::span<Complex> out) const;
    void sample_known(const dsp::PolyphaseFilter& filter, std::size_t count,
                      std::vector<Complex>& out) const;
    dsp::ChannelFit refine(const dsp::Training& training, double reach, double& cfo);
    double correct_timing(const dsp::Training& training, float noise_variance);

    double samples_per_symbol_;
    dsp::PolyphaseFilter matched_;
    dsp::PolyphaseFilter slope_;
    dsp::ChannelFitter fitter_;
    dsp::ViterbiDecoder decoder_;

    Sighting sighted_;
    double delay_ = 0;             ///< in symbols, from the sighting's start
    double drift_ = 0;             ///< in symbols a symbol
    std::vector<Complex> centred_; ///< the samples, turned back by the sighting's offset
    std::vector<Complex> known_;
    std::vector<Complex> slopes_;
};

} // namespace gr::coop::air
