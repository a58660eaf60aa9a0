// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/schemes/cluster_mimo/estimators.h>
#include <gnuradio/coop/schemes/cluster_mimo/packet.h>
#include <gnuradio/coop/schemes/scene.h>

#include <string>

namespace gr::coop::cluster_mimo {

enum class Transmit : std::uint8_t { stbc, simulcast };

struct TrialOptions {
    int senders = 3;
    int receivers = 3;
    Transmit transmit = Transmit::stbc;
    Combining combining = Combining::code;
    Estimator estimator = Estimator::known;
    int packet_bytes = 256;
    int spread_pilots = 0; ///< beside the 32 at the start
    bool interleave = false;
    dsp::Fading fading = dsp::Fading::burst; ///< With `fixed`, the nodes keep their places too.
    /// Any take the place of the discs. After the senders' gains comes that to the destination.
    PathGains gains{};
};

/// The Monte Carlo trial of Shen et al. The ends are 125 m apart, and their partners lie anew for
/// each packet in discs of 25 m. SNR is that of the whole group's power at 125 m. The partners of
/// the destination share a tenth of that power to pass their copies on.
class Trial
{
public:
    explicit Trial(const TrialOptions& options);

    std::size_t frame_bits() const { return code_.bits(); }
    std::uint32_t run(double snr_db, std::uint64_t seed, std::uint64_t frame);
    std::vector<std::string> measure_names() const { return {}; }
    std::array<double, 1> measures() const { return {}; }

    // The steps of run(), for a network that takes them by its own rules.

    /// Step 2. Bit s of `silent` is set if that sender misses it.
    void send(std::span<const Bit> bits, double snr_db, std::uint64_t seed, std::uint64_t packet,
              unsigned silent = 0);
    /// What a receiver detects of it. The destination is receiver 0.
    std::span<float> hear(std::size_t receiver);
    /// Step 3: a partner's copy becomes what the destination detects of it.
    void pass_on(std::size_t receiver, std::span<float> copy);

private:
    void lay_out();
    /// The rms gain between a receiver and another node, by its column of the gains or by its
    /// place.
    float size_of(std::size_t receiver, std::size_t other, std::complex<double> place) const;

    TrialOptions options_;
    dsp::OrthogonalDesign design_;
    PacketCode code_;
    GroupReceiver receiver_;
    std::vector<std::uint32_t> pilot_times_;
    std::vector<std::uint32_t> data_times_;
    std::array<std::vector<Complex>, dsp::max_senders> pilots_;

    std::uint64_t seed_ = 0;
    std::uint64_t packet_ = 0;
    float noise_variance_ = 1;
    unsigned silent_ = 0;
    /// In the distance between the ends: the senders', and then the receivers'.
    std::array<std::array<std::complex<double>, dsp::max_senders>, 2> places_;
    std::array<double, dsp::max_senders> offsets_{};
    std::array<std::vector<Complex>, dsp::max_senders> on_air_;

    std::vector<Bit> bits_;
    std::vector<Bit> coded_;
    std::vector<Bit> decided_;
    std::vector<Complex> symbols_;
    std::vector<Complex> scratch_;
    std::vector<Complex> received_;
    std::vector<float> llrs_;
    std::vector<float> sum_;
};

} // namespace gr::coop::cluster_mimo

template <>
struct gr::coop::dsp::Spelling<gr::coop::cluster_mimo::Transmit> {
    static constexpr auto what = "transmit";
    static constexpr std::array names{"stbc", "simulcast"};
};
