// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <uhd/types/ranges.hpp>

#include <optional>
#include <string>
#include <vector>

namespace gr::coop::virtual_usrp {

/// What tells one kind of radio from another. Rates and frequencies are in hertz.
struct Product {
    /// "b210", "x310" with two UBX-160 daughterboards, "n310", "x410", "rtlsdr" or "hackrf". Throws
    /// on another name.
    static const Product& named(const std::string& name);

    /// The master clock that UHD picks for a sample rate, with so many channels streaming.
    double master_clock_for(double rate, std::size_t channels) const;

    /// Throws unless the radio can have this master clock.
    void check_master_clock(double master_clock) const;

    std::string name;
    bool on_usb;                      ///< and so alone as a device, and with few buffers
    std::vector<double> fixed_clocks; ///< the master clocks, default first; none if it can vary
    uhd::meta_range_t rates;
    uhd::meta_range_t carriers;
    uhd::meta_range_t bandwidths;
    uhd::meta_range_t receive_gains;
    uhd::meta_range_t transmit_gains;
    std::array<double, 2> loop_delays; ///< in samples: the range from which one is drawn
    double noise_knee_gain;            ///< in dB
    double compression_gain;           ///< in dB
    /// From this receive gain on, the phase is half a turn from that below it.
    std::optional<double> phase_step_gain{};
    bool has_agc = false;
    int network_ports = 1; ///< A search lists it once for each.
    /// A new bandwidth tunes both directions to this, while it still tells the old frequencies.
    std::optional<double> frequency_after_bandwidth{};
    /// Its names for TX/RX and RX2, which it takes too.
    std::array<std::string, 2> antennas{"TX/RX", "RX2"};

    /// What a radio has that is no USRP. It tells no times and obeys none, has one channel of 8
    /// bits, and loses samples without a word.
    struct Cheap {
        double crystal_ppm;  ///< its error is within so much
        double dc_offset_db; ///< against the mean signal
        bool transmits;
        std::string antenna;
        std::string gain_name;
    };
    std::optional<Cheap> cheap{};
};

/// The nearest rate that a master clock gives when it is divided by a whole number.
double nearest_rate(double master_clock, double wanted);

/// The loss in dB, at a quarter of the sample rate, of the four-stage cascaded integrator-comb
/// filter that takes what two half-band filters leave of a rate change.
double cic_droop_db(double master_clock, double rate);

} // namespace gr::coop::virtual_usrp
