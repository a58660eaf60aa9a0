// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/channel/model.h>

namespace gr::coop {

/// The mean gain of each path in dB, by receiver and then by sender. Without any, all are 0 dB. A
/// row's last one holds for any further senders, such as a source's other antennas.
struct PathGains {
    std::vector<std::vector<double>> db;

    float amplitude(std::size_t receiver, std::size_t sender) const;
};

/// The surroundings of a trial. The defaults are the papers' flat block fading.
struct Scene {
    dsp::Propagation propagation;
    double sample_rate = 2e6; ///< at two samples a symbol
    /// With `fixed`, all frames share one draw, which runs on through them if it moves.
    dsp::Fading fading = dsp::Fading::burst;
    air::Format format{}; ///< of which only the waveform and its sizes count
    PathGains gains{};

    /// Whether a frame's symbols lie on subcarriers, and are not pulses in a row.
    bool has_subcarriers() const;

    /// Whether the channel is more than one gain for a frame.
    bool spreads() const
    {
        return propagation.profile != dsp::Profile::flat || propagation.measured ||
               propagation.doppler_hz > 0;
    }
};

/// The channel model, as one receiver's symbols of a frame meet it.
///
/// With OFDM the frame is spread evenly over the band. Paths beyond the cyclic prefix, and motion
/// within an OFDM symbol, count as Gaussian noise. A single carrier is sampled at the channel's
/// mean delay, and has the echoes of its neighbours.
class SymbolChannel
{
public:
    /// With OFDM, each `block` of symbols follows one another on one subcarrier.
    SymbolChannel(const Scene& scene, std::size_t symbols, std::size_t block = 1);

    /// Each antenna gets this amplitude, times that of its path.
    void draw(std::uint64_t seed, std::uint64_t frame, std::uint32_t receiver, std::size_t antennas,
              float amplitude);

    /// What a receiver that knows the channel is told. It counts echoes as noise.
    void tiles(float noise_variance, std::vector<dsp::Tile>& tiles) const;
    dsp::Complex first_gain(std::size_t antenna) const { return gains_.at(antenna)[reach_]; }

    /// The power that the caller adds as noise, beside the receiver's own.
    float interference() const { return on_subcarriers_ ? unwanted_ : 0; }

    /// Adds what arrives of an antenna's symbols, of which there may be fewer than a frame has.
    void pass(std::size_t antenna, std::span<const dsp::Complex> sent,
              std::span<dsp::Complex> received) const;

private:
    float path_power(dsp::PathKey key) const;
    double mean_delay(dsp::PathKey key, double time);
    void draw_subcarriers(dsp::PathKey key, double time);
    void draw_pulses(dsp::PathKey key, double time);

    Scene scene_;
    bool on_subcarriers_;
    dsp::ChannelModel model_;
    std::size_t symbols_;
    std::size_t block_;
    std::size_t step_;                             ///< The gains hold for so many symbols.
    std::size_t reach_ = 0;                        ///< the echoes' span, in symbols either way
    std::vector<std::vector<dsp::Complex>> gains_; ///< by antenna; by step and echo
    std::vector<float> pulses_;                    ///< by ray and echo
    float unwanted_ = 0;
};

} // namespace gr::coop
