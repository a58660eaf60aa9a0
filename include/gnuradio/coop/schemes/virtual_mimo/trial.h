// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/detect/ml_detector.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/schemes/virtual_mimo/offsets.h>
#include <gnuradio/coop/schemes/virtual_mimo/relay.h>

#include <optional>

namespace gr::coop::virtual_mimo {

/// What the destination gets from the relay. The first three are the kinds of quantiser.
enum class Relay : std::uint8_t {
    tsvq,
    voronoi,
    uniform,
    shannon, ///< the samples plus Gaussian noise at the rate-distortion bound, eq. 2 and 3
    ideal,   ///< the samples themselves
    none
};

struct TrialOptions {
    dsp::Modulation modulation = dsp::Modulation::qpsk;
    Relay relay = Relay::tsvq;
    int relay_bits = 4;
    int tsvq_middle_bits = 1;
    dsp::TsvqSplit tsvq_split = dsp::TsvqSplit::polar;
    dsp::CompressionNoise compression_noise = dsp::CompressionNoise::measured;
    CfoScheme cfo = CfoScheme::none;
    double sync_error_hz = 0;
    int pilot_pairs = 1;
};

/// The Monte Carlo trial of Jiang et al.: one codeword fills a Rayleigh block of 196 symbol
/// periods, and the receivers know timing, channel and noise variance.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);

    std::size_t frame_bits() const { return sent_.size(); }

    /// The bit errors in one frame, which depend on the options, the SNR, the seed and the frame's
    /// number alone. Trials with other options see the same fading and noise.
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);

    /// With offsets: the destination's squared error of the offset, and its bound, in Hz^2.
    std::vector<std::string> measure_names() const;
    std::array<double, 2> measures() const { return offsets_.accuracy(); }

private:
    void transmit(std::uint64_t seed, std::uint64_t frame);
    void relay(std::uint64_t seed, std::uint64_t frame, dsp::Observation& heard);

    TrialOptions options_;
    dsp::Interleaver interleaver_;
    OffsetModel offsets_;
    std::optional<Compressor> compressor_;
    dsp::ViterbiDecoder decoder_;

    std::vector<dsp::Bit> sent_;
    std::vector<dsp::Bit> coded_;
    std::vector<dsp::Bit> interleaved_;
    std::vector<Complex> symbols_;
    std::array<std::vector<Complex>, 2> received_;
    std::vector<dsp::Index> indices_;
    std::vector<float> llrs_;
    std::vector<float> deinterleaved_;
    std::vector<dsp::Bit> decoded_;
};

} // namespace gr::coop::virtual_mimo

template <>
struct gr::coop::dsp::Spelling<gr::coop::virtual_mimo::Relay> {
    static constexpr auto what = "relay";
    static constexpr std::array names{"tsvq", "voronoi", "uniform", "shannon", "ideal", "none"};
};
