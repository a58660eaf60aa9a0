// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/offset_fit.h>
#include <gnuradio/coop/schemes/alamouti/estimators.h>
#include <gnuradio/coop/schemes/alamouti/joint.h>
#include <gnuradio/coop/schemes/alamouti/link_frame.h>
#include <gnuradio/coop/schemes/scene.h>

#include <optional>

namespace gr::coop::alamouti {

enum class Gains : std::uint8_t {
    rician, ///< K = 0 dB, with the line of sight at any phase
    rayleigh,
    unit ///< at any phase
};

/// Gains of unit mean power.
void draw_gains(Gains kind, std::uint64_t seed, std::uint64_t frame, std::uint32_t block,
                std::span<Complex> gains);

/// The search range of `blind` and `joint-ml`, in cycles per symbol either side of 0. It is our own
/// choice, which covers the paper's offsets of 0.03 and -0.012.
inline constexpr double offset_reach = 0.05;

struct TrialOptions {
    /// In cycles per symbol. The defaults are the paper's. Further transmitters alternate between
    /// them.
    std::array<double, 2> offsets{0.03, -0.012};
    double offset_spread = 0; ///< If not 0, offsets are uniform within +- this.
    dsp::StbcDetection detector = dsp::StbcDetection::ml;
    Estimator estimator = Estimator::known;
    std::array<double, 2> offset_errors{}; ///< relative, of `known`
    int training_symbols = 32;
    int transmitters = 2;
    dsp::Modulation modulation = dsp::Modulation::qpsk;
    bool closed_loop = false;
    Gains gains = Gains::rician;
    Scene scene{};      ///< If it spreads, its paths take the place of `gains`.
    bool coded = false; ///< A frame is a link's: 600 symbols in the convolutional code.
};

/// The Monte Carlo trial of Mietzner et al.: 100 uncoded symbols over a quasi-static channel.
///
/// Every estimator but `joint-ml` is given the gains at the frame's start. That one has pilot pairs
/// spread among the data, and refits on its decisions. With a closed loop the transmitters first
/// take out what the receiver estimated in a frame before, with its own fading.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);

    std::size_t frame_bits() const { return code_ ? code_->bits() : sent_bits_.size(); }
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);

    /// Of an estimator: the offsets' mean squared error and its bound, both weighted by each path's
    /// power; whether both are within 3%; and what the training would add to the energy, in dB.
    std::vector<std::string> measure_names() const;
    const std::array<double, 4>& measures() const { return measures_; }

private:
    using Paths = std::array<dsp::Path, 2>;

    Paths draw_paths(std::uint32_t block);
    void transmit(std::span<const Complex> symbols, const Paths& paths, dsp::Random noise,
                  std::vector<Complex>& received, bool spread = false);
    Paths receive(const Paths& actual, std::uint32_t block);
    Paths estimate_blindly(const Paths& actual, std::uint32_t block);
    Paths estimate_jointly();
    void detect(const Paths& paths, float noise_variance);
    void measure(const Paths& actual, const Paths& estimate);
    dsp::KnownSymbols known(std::span<const Complex> received) const;

    template <class P>
    auto used(P& paths) const
    {
        return std::span(paths).first(detector_.design().senders());
    }

    TrialOptions options_;
    std::size_t data_symbols_;
    std::optional<LinkFrame> code_;
    dsp::StbcDetector detector_;
    dsp::OffsetFitter fitter_;
    JointEstimator joint_;
    std::optional<SymbolChannel> channel_; ///< of the frame itself, if the scene spreads
    std::array<std::size_t, 2> chosen_{};  ///< its antennas that send
    std::uint64_t seed_ = 0;
    std::uint64_t frame_ = 0;
    float noise_variance_ = 0;

    std::vector<std::uint32_t> times_; ///< 0, 1, 2 and so on
    std::vector<std::uint32_t> data_times_;
    std::vector<std::uint32_t> pilot_times_;
    std::array<std::vector<Complex>, 2> pilot_columns_;
    std::vector<Complex> symbols_; ///< the frame's, with the pilots in their places
    std::array<std::vector<Complex>, 2> columns_;
    std::vector<Complex> received_;
    std::vector<Complex> extra_; ///< the reception of training, or of earlier blocks
    std::vector<Complex> scratch_;
    std::vector<dsp::Bit> sent_bits_;
    std::vector<dsp::Bit> decided_;
    std::vector<float> llrs_;
    std::array<double, 4> measures_{};
};

} // namespace gr::coop::alamouti

template <>
struct gr::coop::dsp::Spelling<gr::coop::alamouti::Gains> {
    static constexpr auto what = "channel";
    static constexpr std::array names{"rician", "rayleigh", "unit"};
};
