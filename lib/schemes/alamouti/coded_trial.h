// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/stbc/detector.h>
#include <gnuradio/coop/schemes/alamouti/link_frame.h>
#include <gnuradio/coop/schemes/scene.h>

namespace gr::coop::alamouti {

/// One frame of a link: a codeword of 600 symbols, which with OFDM lie in pairs on subcarriers
/// across the band. The senders have one carrier, and the receiver knows the channel.
class CodedTrial
{
public:
    CodedTrial(dsp::Modulation modulation, dsp::StbcDetection detection, int transmitters,
               const Scene& scene);

    std::size_t frame_bits() const { return code_.bits(); }
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);

    // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is bound as a property.
    std::vector<std::string> measure_names() const { return {}; }
    static std::array<double, 1> measures() { return {}; }

private:
    dsp::Modulation modulation_;
    dsp::StbcDetector detector_;
    SymbolChannel channel_;
    LinkFrame code_;
    std::vector<dsp::Tile> tiles_;
    std::vector<float> llrs_;
};

} // namespace gr::coop::alamouti
