// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/inspection.h>
#include <gnuradio/coop/dsp/detect/ml_detector.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/schemes/bound.h>
#include <gnuradio/coop/schemes/scene.h>
#include <gnuradio/coop/schemes/virtual_mimo/offsets.h>

#include <map>
#include <optional>

namespace gr::coop::virtual_mimo {

using dsp::Complex;

/// What the destination gets from a relay. The first three are names of registered quantisers.
enum class Relay : std::uint8_t {
    tsvq,
    voronoi,
    uniform,
    modulo,
    automatic, ///< modulo cells, with the bits chosen for each block
    shannon,   ///< the samples plus Gaussian noise at the rate-distortion bound, eq. 2 and 3
    ideal,     ///< the samples themselves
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
    double conference_bits = 3.5; ///< the mean that each `automatic` relay may spend
    int relays = 1;
    int tx_antennas = 2;
    int iterations = 1;          ///< with more, the information bits end with the link's CRC
    int list_size = 0;           ///< as dsp::MimoDetector takes it
    std::string quantizer;       ///< a name in dsp::quantizers(), which takes the place of `relay`
    std::string detector = "ml"; ///< a name in dsp::detectors()
    Scene scene{};
    bool alamouti = false;    ///< one stream in Alamouti's code, which needs `relay` to be none
    bool as_in_paper = false; ///< as dsp::QuantizerOptions has it
    int users = 1;            ///< If there are several, they are the `tx_antennas`.
    air::Named<air::FrameCode> code{};
    air::CodeRate code_rate = air::CodeRate::half;
    Bound bound = Bound::none;
};

/// The Monte Carlo trial of Jiang et al.: one codeword fills a Rayleigh block of 196 symbol
/// periods, and the receivers know timing, channel and noise variance. With OFDM, the periods are
/// subcarriers across the band. With several users, so many successive frames share a block.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);
    Trial(Trial&&) noexcept;
    Trial& operator=(Trial&&) noexcept;
    ~Trial();

    std::size_t frame_bits() const { return sent_.size() / format_.users; }

    /// The bit errors in one frame, which depend on the options, the SNR, the seed and the frame's
    /// number alone. Trials with other options see the same fading and noise.
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);

    /// With offsets: the destination's squared error of the offset, and its bound, in Hz^2. Then
    /// the bits a sample that a relay spent if those are not `relay_bits`, and the iterations if
    /// there may be several. Then each user's errors, scaled so that their mean is its frame error
    /// rate.
    std::vector<std::string> measure_names() const;
    const std::vector<double>& measures() const { return measures_; }

    /// From now on it shows each frame to `inspector`, with the frame's number as the burst's.
    void inspect(air::Inspector inspector) { inspector_ = std::move(inspector); }

private:
    struct Nodes;

    void simulate(std::uint64_t seed, std::uint64_t block);
    void apply_bound(std::size_t receivers);
    /// Calls take(name, value) for each measure of a user's frame with so many bit errors.
    template <class Take>
    void for_each_measure(std::size_t user, std::uint32_t errors, Take take) const;
    void draw(std::uint64_t seed, std::uint64_t frame, std::uint32_t receiver, float noise_variance,
              std::vector<dsp::Tile>& tiles);
    void transmit(std::uint64_t seed, std::uint64_t frame);
    void hear(dsp::Random noise, std::span<Complex> samples) const;
    float threshold_at(std::uint64_t seed);
    bool relay(dsp::Random random, std::size_t branch, std::span<Complex> samples);

    TrialOptions options_;
    air::Format format_;
    OffsetModel offsets_;
    std::unique_ptr<Nodes> nodes_;
    air::Inspector inspector_;
    std::map<std::pair<float, std::uint64_t>, float> thresholds_; ///< by noise and seed
    float noise_variance_ = 0;
    float threshold_ = 0;
    double bits_spent_ = 0;
    std::optional<std::tuple<double, std::uint64_t, std::uint64_t>>
        simulated_; ///< SNR, seed, block
    std::vector<double> measures_;
    int passes_ = 0;

    std::vector<std::uint8_t> payload_;
    std::vector<dsp::Bit> sent_;
    std::vector<dsp::Bit> coded_;
    std::vector<Complex> mapped_; ///< of one codeword
    std::vector<Complex> symbols_;
    std::vector<Complex> streams_; ///< the same, one antenna after another
    std::array<std::vector<Complex>, dsp::max_receive_antennas> received_;
    std::vector<dsp::Index> indices_;
    std::vector<dsp::Bit> decoded_;
};

} // namespace gr::coop::virtual_mimo

template <>
struct gr::coop::dsp::Spelling<gr::coop::virtual_mimo::Relay> {
    static constexpr auto what = "relay";
    static constexpr std::array names{"tsvq", "voronoi", "uniform", "modulo",
                                      "auto", "shannon", "ideal",   "none"};
};
