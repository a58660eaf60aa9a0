// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The one model of propagation, which trials, loopback and the virtual air share.

#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/registry.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <map>
#include <memory>

namespace gr::coop::dsp {

/// Snapshots of a real channel, each as the gains of rays at the same delays.
struct MeasuredChannel {
    std::vector<double> delays; ///< in seconds
    std::size_t receivers = 1;
    std::size_t antennas = 1;
    std::vector<Complex> gains; ///< by snapshot, receiver, antenna and ray
    double band_hz = 1e12;      ///< that was measured, about the carrier

    /// Throws unless it has measured a signal of this band, from these antennas to these receivers.
    void require_covers(double signal_hz, std::size_t hearing, std::size_t sending) const;
};

/// Those that the program has loaded. Their names serve wherever a profile's does.
Registry<std::shared_ptr<const MeasuredChannel>>& measured_channels();

struct Propagation {
    Profile profile = Profile::flat;
    std::shared_ptr<const MeasuredChannel> measured; ///< in place of the profile
    double delay_spread = usual_delay_spread;        ///< as rays_of() takes it
    /// The largest Doppler shift. With one, each ray has a Jakes spectrum.
    double doppler_hz = 0;
    /// Rounds the delays to samples, as Pedestrian B and Typical Urban always are.
    bool rounded = false;
    /// With rounded delays, it draws a gain for those that have no ray too.
    bool draws_every_delay = false;

    /// Sets the profile, or the measured channel, that has this name.
    void set_profile(std::string_view name);
};

/// Which path's gains are meant. Different ones fade independently.
struct PathKey {
    std::uint64_t seed = 0;
    std::uint64_t block = 0; ///< a frame or a burst, each of which has a draw of its own
    std::uint32_t receiver = 0;
    std::uint32_t antenna = 0; ///< among those of all transmitters

    bool operator==(const PathKey&) const = default;
};

/// The rays of a path at any time, as gains, as a filter and as a frequency response. Times and
/// delays are in samples. All depends on the key and the time alone.
class ChannelModel
{
public:
    ChannelModel(const Propagation& propagation, double sample_rate);

    bool moves() const { return doppler_ > 0; }
    std::span<const double> delays() const { return delays_; }

    /// Of each ray, with a mean power of 1 / `loss` in all. The result is valid until the next
    /// call.
    std::span<const Complex> gains(const PathKey& key, double time, float loss = 1);

    /// The filter has so many taps, and delays everything by `lead` samples more than the rays do.
    std::size_t length() const { return length_; }
    std::size_t lead() const { return lead_; }
    std::span<const Complex> taps(const PathKey& key, double time);

    /// Adds `scale` times the filtered samples to `out`, which is length() - 1 longer than they
    /// are. `time` is that of the first.
    void filter(const PathKey& key, std::int64_t time, Complex scale, std::span<const Complex> in,
                std::span<Complex> out);

    /// Chooses the frequencies, in cycles per sample, at which response() gives the gain.
    void set_frequencies(std::span<const double> frequencies);
    std::span<const Complex> response(const PathKey& key, double time);

private:
    /// The sinusoids whose sums are the rays of a moving path.
    struct Scatterers {
        PathKey key;
        std::vector<Angle> phases;
        std::vector<Angle> steps; ///< from one update to the next
    };

    void make_kernels(bool whole_samples);
    void sum_scatterers(const PathKey& key, double time);

    Propagation propagation_;
    double doppler_;          ///< in cycles per sample
    std::int64_t update_ = 0; ///< A moving path's gains hold for so many samples.
    std::vector<double> delays_;
    std::vector<float> powers_;
    bool line_of_sight_ = false; ///< of the first ray
    std::size_t length_ = 1;
    std::size_t lead_ = 0;
    std::vector<std::pair<std::size_t, std::vector<Complex>>> kernels_; ///< with their first taps
    std::vector<std::vector<Complex>> tones_;                           ///< each ray's response
    std::map<std::pair<std::uint32_t, std::uint32_t>, Scatterers> scatterers_;
    std::vector<Complex> gains_;
    std::vector<Complex> work_;
    std::vector<Angle> angles_;
    std::vector<Complex> result_;
};

} // namespace gr::coop::dsp
