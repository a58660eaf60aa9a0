// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/impairments.h>
#include <gnuradio/coop/dsp/channel/interferer.h>
#include <gnuradio/coop/dsp/channel/model.h>
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/sync/filter.h>

#include <optional>

namespace gr::coop::dsp {

struct RadioChannelOptions {
    int transmitters = 1;
    int antennas = 2; ///< of each transmitter
    int receivers = 2;
    int samples_per_symbol = 2;

    /// Transmitted energy per symbol, over N0 at one receiver, for unit mean channel gain.
    double snr_db = 20;
    double signal_power = 1; ///< per sample, of all antennas together, while they send

    Fading fading = Fading::burst;
    Impairments impairments;
    std::uint64_t seed = 0;

    /// If not empty, each node's oscillator error instead of a drawn one: transmitters first.
    std::vector<double> node_ppm;

    /// If not empty, the nodes' numbers, transmitters first. A node that receives in one channel
    /// and transmits in another keeps its clock, if the two have one seed. Node 0 starts last.
    std::vector<int> nodes;
    Profile profile = Profile::flat; ///< of every path
    double sample_rate = 15.36e6;    ///< in Hz, for its delays and Doppler shifts
    /// The rest of the model. Its profile is the one above, unless that is flat.
    Propagation propagation;
};

/// The channel between radios that each have their own oscillator, sample by sample.
/// The output does not depend on how the input is cut into pieces.
class RadioChannel
{
public:
    explicit RadioChannel(const RadioChannelOptions& options);

    void set_snr_db(double snr_db);

    /// The largest Doppler shift in hertz, and the rms delay spread of a tapped delay line in
    /// seconds. The paths' gains jump once, when either value changes.
    void set_doppler_hz(double doppler_hz);
    void set_delay_spread(double seconds);

    /// Each sending antenna's error vector magnitude; -200 dB is none.
    void set_evm_db(double evm_db);

    /// The bursts have so many times `signal_power`, in this share of the sample rate. At first
    /// that is one over the samples a symbol.
    void set_spectrum(double power, double band);

    /// The mean gain from one transmitter, or with -1 from all; -200 dB blocks a path. A receiver's
    /// level follows its strongest path that is above 0 dB.
    void set_path_gain_db(int receiver, double gain_db, int transmitter = -1);

    /// A further carrier offset on one path, in cycles per symbol.
    void set_path_offset(int receiver, double offset, int transmitter);

    /// A further delay on one path, in samples.
    void set_path_delay(int receiver, int delay, int transmitter);

    /// What one receiver, or with -1 each, hears beside the transmitters. Its power is against the
    /// mean signal's at a gain of 1. The receiver's level allows for it.
    void set_interferer(const std::optional<Interferer>& interferer, double power_db,
                        int receiver = -1);

    /// This transmitter's samples belong to that burst from now on.
    void start_burst(std::size_t transmitter, std::uint64_t number);

    /// Takes the same number of samples from each antenna, the first transmitter's first.
    void push(std::span<const std::span<const Complex>> antennas);
    /// The same for one transmitter, which may so get ahead of the others.
    void push(std::size_t transmitter, std::span<const std::span<const Complex>> antennas);

    /// Pushes enough silence to bring the last input through.
    void finish();

    /// After finish(): the nodes start again as they did at first. Noise and fading run on.
    void begin_again();

    /// How many samples pull() can give.
    std::size_t available(std::size_t receiver) const;
    void pull(std::size_t receiver, std::span<Complex> out);

private:
    /// From one transmitter to one receiver.
    struct Route {
        std::vector<Complex> faded; ///< at the transmitter's rate
        Position place;             ///< of the next output, in `faded`
        Position step;
        double cycles_per_sample;
        Carrier carrier;
        double further_offset = 0;
        float mean_gain = 1;
        std::size_t delay = 0;
        std::uint64_t block = 0;     ///< whose fading it has
        std::vector<Complex> echoes; ///< that follow `faded`
        std::size_t first_silence = faded.size();
        Position first_place = place;
    };

    struct Receiver {
        std::uint32_t key; ///< of its random numbers
        std::vector<Route> routes;
        FrontEnd front_end;
        double clock_rate;
        double first_time; ///< of its first sample, in the air's samples
        std::int64_t pulled = 0;
        std::optional<Interferer> interferer{};
        double interference = 0; ///< its power against the signal's
    };

    int node(int place) const { return options_.nodes.empty() ? place : options_.nodes[place]; }
    double clock_rate(int place) const;
    double head_start(int place) const;
    std::span<Route> routes(int receiver, int transmitter);
    void set_propagation(const Propagation& propagation);

    RadioChannelOptions options_;
    ChannelModel model_;
    double power_ = 1;
    double band_ = 1.0 / options_.samples_per_symbol;
    std::vector<Random> distortions_;                ///< of each antenna
    std::vector<Complex> distorted_;                 ///< one antenna after another
    std::array<std::int64_t, max_senders> pushed_{}; ///< samples of each transmitter
    std::vector<Receiver> receivers_;
    std::vector<Complex> arriving_;
};

} // namespace gr::coop::dsp
