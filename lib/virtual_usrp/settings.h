// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/radio_channel.h>
#include <uhd/types/device_addr.hpp>

#include <map>
#include <optional>
#include <set>

namespace gr::coop::virtual_usrp {

/// The device arguments, which docs/virtual-usrp.md describes.
struct Settings {
    /// Throws on a value that cannot be.
    explicit Settings(const uhd::device_addr_t& arguments);

    std::string air;
    int radio;
    bool paced;
    int wait_for;
    std::uint64_t seed;
    dsp::Impairments impairments;
    double ppm;
    bool has_reference;

    // Of what this radio receives:
    double snr_db;
    double samples_per_symbol;
    double signal_power;
    dsp::Fading fading;
    dsp::Profile profile;
    std::set<int> blocked;
    std::map<int, double> path_gains; ///< the mean power gain from each radio for which it is not 1
    std::optional<double> level_db;
    double overflow_every; ///< in seconds; 0 for never
};

} // namespace gr::coop::virtual_usrp
