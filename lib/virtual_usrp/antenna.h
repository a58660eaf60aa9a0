// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/radio.h"

#include <map>

namespace gr::coop::virtual_usrp {

/// The instants of some received samples, as the oscillator really makes them, and the receiver's
/// settings then.
struct Window {
    /// Needs the air's lock.
    Window(const Port& port, double start);

    double start;
    double rate;
    double nominal_rate;
    double carrier;
    double nominal_carrier;
    double droop_db;
    dsp::Complex response; ///< of its filter, with the turns of its phase
    double gain;           ///< a power ratio, against the gain that it started with
    double noise_figure;   ///< likewise
    bool shares_its_port;  ///< with the transmitter, so that it hears no other radio while it sends
};

/// One receive channel: it hears every other radio that is tuned alike, each over its own fading,
/// delay and carrier, and adds its own transmitter, noise and flaws.
class Antenna
{
public:
    Antenna(const Settings& settings, std::size_t channel);

    /// Takes the air's lock itself.
    void hear(Medium& medium, const Window& window, std::span<dsp::Complex> out);

private:
    struct Path {
        dsp::Carrier carrier;
        double cycles_per_sample = 0;
    };

    /// Samples of one span, with the interpolator's half-length added at both ends, and the
    /// channel's length before them.
    struct Piece {
        Span span;
        std::int64_t from; ///< in the span
        std::array<std::vector<dsp::Complex>, channels> sent;
        dsp::Position first;
        dsp::Position step;
        std::size_t offset; ///< in the window
        std::size_t count;
    };

    bool is_own(int sender) const { return sender % max_radios == settings_.radio; }
    void add_sender(Medium& medium, int sender, const Window& window, std::span<dsp::Complex> out);
    dsp::ChannelModel& model_at(double rate);
    const dsp::PolyphaseFilter& interpolator(double droop_db);
    std::size_t gather(Medium& medium, int sender, const Window& window, std::size_t count);
    static void copy_sent(Medium& medium, int sender, std::size_t count, Piece& piece);
    std::span<const dsp::Complex> fade(int sender, const Piece& piece);

    const Settings& settings_;
    std::uint32_t node_;
    dsp::FrontEnd front_end_;
    double start_level_;
    std::optional<dsp::Interferer> interferer_;
    std::map<double, dsp::ChannelModel> models_; ///< by the senders' sample rates
    std::vector<dsp::Complex> filtered_;
    std::map<double, dsp::PolyphaseFilter> interpolators_; ///< by their droop
    std::map<int, Path> paths_;
    std::vector<Piece> pieces_;
    std::vector<dsp::Complex> resampled_;
    std::vector<dsp::Complex> arriving_;
};

} // namespace gr::coop::virtual_usrp
