// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/schemes/bound.h>
#include <gnuradio/coop/schemes/quantize_forward/receiver.h>
#include <gnuradio/coop/schemes/scene.h>

namespace gr::coop::quantize_forward {

enum class RelayKind : std::uint8_t { quantize, amplify, decode, none };

struct TrialOptions {
    RelayKind relay = RelayKind::quantize;
    int relay_bits = 2;
    ReceiverKind receiver = ReceiverKind::em;
    dsp::Modulation modulation = dsp::Modulation::bpsk;
    PathGains gains{}; ///< to the destination and to the relay, from the source and from the relay
    dsp::Fading fading = dsp::Fading::burst;
    Bound bound = Bound::none; ///< for which the relay's slot is a link at its capacity
};

/// The Monte Carlo trial of Avram and Moeneclaey: 1,536 data symbols and 12 pilots over three
/// Rayleigh hops, each with a carrier offset that rotates its phase by up to a quarter of a cycle
/// in a frame.
///
/// What run() counts as a frame is a codeword. With m bits a symbol, m successive ones share a
/// channel. A decoding relay forwards if all of their CRCs hold.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);

    std::size_t frame_bits() const { return quantize_forward::frame_bits; }
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);

    /// The squared errors of the estimates, and the Cramer-Rao bounds for the direct hop. That of
    /// its offset is weighted by |h0|^2, without which it would have no mean.
    std::vector<std::string> measure_names() const;
    const std::array<double, 8>& measures() const { return measures_; }

private:
    void simulate(float noise_variance, std::uint64_t seed, std::uint64_t block);
    bool is_in_outage() const;
    void transmit(std::span<const Complex> symbols, std::uint32_t hop);
    std::optional<Hop> forward();
    Branch first_estimate(std::uint32_t hop, const Hop& truth) const;
    Receiver::Frame empty_frame() const;
    void measure(const Receiver::Frame& frame, const std::optional<Hop>& relayed);

    TrialOptions options_;
    Receiver receiver_;
    std::optional<std::tuple<double, std::uint64_t, std::uint64_t>> simulated_;
    std::uint64_t seed_ = 0;
    std::uint64_t block_ = 0;
    std::array<Hop, 3> hops_; ///< source to destination, source to relay, relay to destination
    std::array<std::vector<Complex>, 3> received_;
    std::vector<std::uint32_t> data_times_;
    std::vector<std::uint32_t> pilot_times_;
    std::vector<Complex> pilots_;
    std::vector<Complex> sent_;
    std::vector<Complex> forwarded_;
    std::vector<std::uint8_t> indices_;
    std::vector<dsp::Bit> bits_;
    std::vector<dsp::Bit> decided_;
    std::array<double, 8> measures_{};
};

} // namespace gr::coop::quantize_forward

template <>
struct gr::coop::dsp::Spelling<gr::coop::quantize_forward::RelayKind> {
    static constexpr auto what = "relay";
    static constexpr std::array names{"quantize", "amplify", "decode", "none"};
};
