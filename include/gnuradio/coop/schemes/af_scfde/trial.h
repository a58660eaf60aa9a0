// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/model.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/schemes/af_scfde/receiver.h>
#include <gnuradio/coop/schemes/scene.h>

#include <string>

namespace gr::coop::af_scfde {

/// How the phase rotation that the carrier offsets cause runs from block to block.
enum class Phase : std::uint8_t {
    continuous,
    reset ///< at each block, as the paper has it
};

struct TrialOptions {
    dsp::Modulation modulation = dsp::Modulation::qpsk;
    dsp::Profile profile = dsp::Profile::pedb;
    bool coded = true;
    int timing_offset = 0; ///< by which the direct path is late, in symbols
    double doppler_hz = 0; ///< towards the relay, and away from the destination
    Phase phase = Phase::continuous;
    Pairing pairing = Pairing::adjacent;
    ReceiverKind receiver = ReceiverKind::soft;
    double cfo_error_hz = 0; ///< the deviation of the offsets that the receiver is given
    /// If it spreads, its paths take the place of `profile`. Its gains are to the destination and
    /// to the relay, from the source and from the relay.
    Scene scene{.sample_rate = 2 * symbol_rate};
};

/// The Monte Carlo trial of Yadav et al.: four transmission time intervals (TTIs) over three
/// Rayleigh links. The receiver is given the taps, the offsets and the noise.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);

    std::size_t frame_bits() const { return bits_.size(); }
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);
    std::vector<std::string> measure_names() const;
    std::array<double, 1> measures() const
    {
        return {static_cast<double>(receiver_.soft_passes())};
    }

private:
    double phase_at(double offset, std::size_t block, bool listening) const;
    void travel(std::span<const Complex> sent, std::size_t hop, double offset, bool listening,
                std::span<Complex> out);
    void draw_taps(std::uint64_t seed, std::uint64_t frame, float noise_variance);
    void tell_receiver(float noise_variance, dsp::Random errors);

    TrialOptions options_;
    dsp::ChannelModel channel_;
    Receiver receiver_;
    FrameCode code_;
    Halves halves_;
    /// Source to relay, relay to destination with the relay's gain, and source to destination.
    /// Each has one list of taps, or if they move one for each block.
    std::array<std::vector<std::vector<Complex>>, 3> taps_;
    std::vector<Bit> bits_;
    std::vector<Bit> coded_;
    std::vector<Bit> decided_;
    std::vector<Complex> symbols_;
    std::vector<Complex> arriving_;
    std::vector<Complex> stored_;
    std::vector<Complex> received_;
};

} // namespace gr::coop::af_scfde

template <>
struct gr::coop::dsp::Spelling<gr::coop::af_scfde::Phase> {
    static constexpr auto what = "phase";
    static constexpr std::array names{"continuous", "reset"};
};
