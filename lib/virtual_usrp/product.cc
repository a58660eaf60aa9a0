// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/product.h"

#include <gnuradio/coop/dsp/checks.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <sstream>

namespace gr::coop::virtual_usrp {
namespace {

// The limits of the B210's AD9361 transceiver, whose two channels share the fastest clock.
constexpr double slowest_clock = 5e6;
constexpr double fastest_clock = 61.44e6;

} // namespace

const Product& Product::named(const std::string& name)
{
    // The loop delays span what srsRAN and OpenAirInterface use near 2 Msample/s.
    static const Product b210{.name = "B210",
                              .on_usb = true,
                              .rates = {62.5e3, fastest_clock},
                              .carriers = {50e6, 6e9},
                              .bandwidths = {200e3, 56e6},
                              .receive_gains = {0, 76, 1},
                              .transmit_gains = {0, 89.75, 0.25},
                              .loop_delays = {40, 60},
                              .noise_knee_gain = 27,
                              .compression_gain = 80,
                              .phase_step_gain = 34,
                              .has_agc = true};
    static const Product x310{.name = "X310",
                              .on_usb = false,
                              .fixed_clocks = {200e6, 184.32e6},
                              .rates = {200e6 / 1024, 200e6},
                              .carriers = {10e6, 6e9},
                              .bandwidths = {160e6, 160e6},
                              .receive_gains = {0, 31.5, 0.5},
                              .transmit_gains = {0, 31.5, 0.5},
                              .loop_delays = {45, 50},
                              .noise_knee_gain = 15,
                              .compression_gain = 28};
    static const Product n310{.name = "N310",
                              .on_usb = false,
                              .fixed_clocks = {125e6, 122.88e6, 153.6e6},
                              .rates = {122.88e6 / 1024, 153.6e6},
                              .carriers = {1e6, 6e9},
                              .bandwidths = {20e6, 100e6},
                              .receive_gains = {0, 75, 0.5},
                              .transmit_gains = {0, 65, 0.5},
                              .loop_delays = {45, 50},
                              .noise_knee_gain = 27,
                              .compression_gain = 62,
                              .network_ports = 2,
                              .frequency_after_bandwidth = 2.5e9};
    static const Product x410{.name = "X410",
                              .on_usb = false,
                              .fixed_clocks = {122.88e6, 125e6},
                              .rates = {122.88e6 / 1024, 125e6},
                              .carriers = {1e6, 8e9},
                              .bandwidths = {400e6, 400e6},
                              .receive_gains = {0, 60, 1},
                              .transmit_gains = {0, 60, 1},
                              .loop_delays = {45, 50},
                              .noise_knee_gain = 27,
                              .compression_gain = 57,
                              .network_ports = 2,
                              .antennas = {"TX/RX0", "RX1"}};
    static const Product rtlsdr{.name = "RTL-SDR",
                                .on_usb = false,
                                .rates = {900'001, 3.2e6},
                                .carriers = {24e6, 1766e6},
                                .bandwidths = {200e3, 8e6},
                                .receive_gains = {0, 49.6, 0.1},
                                .transmit_gains = {0, 0, 1},
                                .loop_delays = {0, 0},
                                .noise_knee_gain = 20,
                                .compression_gain = 200,
                                .has_agc = true,
                                .cheap = Cheap{50, -15, false, "RX", "TUNER"}};
    static const Product hackrf{.name = "HackRF One",
                                .on_usb = false,
                                .rates = {2e6, 20e6},
                                .carriers = {1e6, 6e9},
                                .bandwidths = {1.75e6, 28e6},
                                .receive_gains = {0, 116, 1},
                                .transmit_gains = {0, 61, 1},
                                .loop_delays = {0, 0},
                                .noise_knee_gain = 30,
                                .compression_gain = 55,
                                .cheap = Cheap{20, 3, true, "TX/RX", "VGA"}};
    static const std::map<std::string, const Product*> products{
        {"b210", &b210}, {"x310", &x310},     {"n310", &n310},
        {"x410", &x410}, {"rtlsdr", &rtlsdr}, {"hackrf", &hackrf}};
    const auto found = products.find(name);
    dsp::require(found != products.end(),
                 "product must be b210, x310, n310, x410, rtlsdr or hackrf, not '" + name + "'");
    return *found->second;
}

double Product::master_clock_for(double rate, std::size_t channels) const
{
    if (!fixed_clocks.empty()) {
        return fixed_clocks[0];
    }
    const double fastest = fastest_clock / static_cast<double>(channels);
    dsp::require(rate <= fastest, "two channels of a B210 allow 30.72 Msample/s at most");
    const double factor = std::exp2(std::floor(std::log2(fastest / rate)));
    return factor == 2 ? rate : factor * rate;
}

void Product::check_master_clock(double master_clock) const
{
    if (fixed_clocks.empty()) {
        dsp::require_range("master_clock_rate", master_clock, slowest_clock, fastest_clock);
    } else {
        std::ostringstream choices;
        for (const double clock : fixed_clocks) {
            choices << (clock == fixed_clocks[0] ? "" : " or ") << clock / 1e6 << "e6";
        }
        dsp::require(std::ranges::count(fixed_clocks, master_clock) > 0,
                     "master_clock_rate must be " + choices.str());
    }
}

double nearest_rate(double master_clock, double wanted)
{
    return master_clock / std::max(std::round(master_clock / wanted), 1.0);
}

double cic_droop_db(double master_clock, double rate)
{
    const long factor = std::lround(master_clock / rate);
    const double half_bands = factor % 4 == 0 ? 4 : factor % 2 == 0 ? 2 : 1;
    const double rest = static_cast<double>(factor) / half_bands;
    const double angle = std::numbers::pi / 4 / half_bands;
    return -80 * std::log10(std::sin(angle) / (rest * std::sin(angle / rest)));
}

} // namespace gr::coop::virtual_usrp
