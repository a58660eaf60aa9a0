// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/dsp/modem/constellation.h>
#include <gnuradio/coop/dsp/random.h>

namespace gr::coop::alamouti {

/// A link's coded frame, as a trial sends it and counts its errors.
class LinkFrame
{
public:
    static constexpr std::size_t symbols = 600;

    explicit LinkFrame(dsp::Modulation modulation);

    std::size_t bits() const { return sent_.size(); }

    /// Draws the information, and returns its coded and interleaved bits.
    const std::vector<dsp::Bit>& draw(dsp::Random random);

    /// Decodes the LLRs of those bits, and returns how many information bits are wrong.
    std::uint32_t errors(std::span<const float> llrs);

private:
    dsp::Interleaver interleaver_;
    dsp::ViterbiDecoder decoder_;
    std::vector<dsp::Bit> sent_;
    std::vector<dsp::Bit> decided_;
    std::vector<dsp::Bit> coded_;
    std::vector<dsp::Bit> interleaved_;
    std::vector<float> llrs_;
};

} // namespace gr::coop::alamouti
