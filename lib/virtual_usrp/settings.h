// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/product.h"

#include <gnuradio/coop/dsp/channel/radio_channel.h>
#include <uhd/types/device_addr.hpp>

#include <map>
#include <optional>
#include <set>

namespace gr::coop::virtual_usrp {

/// The device arguments, which docs/radios.md describes, for one motherboard of the device.
struct Settings {
    /// Throws on a value that cannot be.
    Settings(const uhd::device_addr_t& arguments, int board);

    std::string air;
    int radio;
    int board;
    int boards;
    bool paced;
    int wait_for;
    std::uint64_t seed;
    const Product* product;
    dsp::Impairments impairments;
    std::optional<double> fail_after; ///< seconds of the air's time

    // Of its clock:
    double ppm;
    double drift_ppb; ///< a second
    double start_time;
    bool has_reference;
    std::string gpsdo;
    std::optional<double> master_clock;
    bool any_tick; ///< a stream may start on any tick of the master clock

    // Of both directions:
    double loop_delay;              ///< in samples
    std::optional<double> droop_db; ///< instead of that of the rate's filters
    double leakage;                 ///< the amplitude of its transmitter at its receiver
    bool antenna_switch;
    bool phase_jumps;                     ///< at each tuning, and at the product's step of the gain
    std::optional<double> receive_buffer; ///< in samples
    std::optional<double> send_buffer;

    // Of what this radio sends:
    double switch_on;                    ///< a time constant, in seconds
    std::optional<double> lo_leakage_db; ///< instead of that of the gain
    double image_db;
    double compression_gain;

    // Of what it receives:
    bool any_rate; ///< it hears senders of other sample rates too
    double snr_db;
    double samples_per_symbol;
    double signal_power;
    double noise_knee_gain;
    dsp::Fading fading;
    dsp::Propagation propagation;
    std::set<int> blocked;
    std::map<int, double> path_gains; ///< the mean power gain from each radio for which it is not 1
    std::optional<double> level_db;
    double overflow_every; ///< in seconds; 0 for never
    double drop_every;     ///< likewise, for losses that it does not report
    dsp::Interference interferer;
    double interference; ///< its power against the signal's
};

} // namespace gr::coop::virtual_usrp
