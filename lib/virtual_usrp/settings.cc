// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/settings.h"

#include "virtual_usrp/air.h"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <sstream>

namespace gr::coop::virtual_usrp {
namespace {

template <class T>
T parse_number(const std::string& name, const std::string& text, double low, double high)
{
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    dsp::require(error == std::errc{} && end == text.data() + text.size(),
                 name + " must be a number, not '" + text + "'");
    dsp::require_range(name, static_cast<double>(value), low, high);
    return value;
}

} // namespace

Settings::Settings(const uhd::device_addr_t& arguments)
{
    const auto number = [&]<class T>(const std::string& name, T usual, double low, double high) {
        return arguments.has_key(name) ? parse_number<T>(name, arguments[name], low, high) : usual;
    };
    const auto is = [&](const std::string& name, const std::string& other,
                        const std::string& usual) {
        const std::string& value = arguments.get(name, usual);
        dsp::require(value == usual || value == other,
                     name + " must be " + usual + " or " + other + ", not '" + value + "'");
        return value == other;
    };

    air = arguments.get("air", std::to_string(getuid()));
    dsp::require(air.size() <= 100 && std::ranges::all_of(air,
                                                          [](unsigned char letter) {
                                                              return std::isalnum(letter) != 0 ||
                                                                     letter == '-' ||
                                                                     letter == '_' || letter == '.';
                                                          }),
                 "air must be a name of at most 100 letters, digits and -_.");
    radio = number("radio", 0, 0, max_radios - 1);
    paced = is("pacing", "paced", "unpaced");
    wait_for = number("wait_for", -1, 0, max_radios - 1);
    seed = number("seed", std::uint64_t{0}, 0, 0x1p64);
    impairments =
        is("impairments", "none", "typical") ? dsp::Impairments{} : dsp::Impairments::typical();
    const double limit = impairments.oscillator_ppm;
    ppm =
        number("ppm", dsp::Random(seed, 0, dsp::Purpose::oscillator, radio).uniform(-limit, limit),
               -100, 100);
    has_reference = !is("reference", "absent", "present");

    snr_db = number("snr_db", 30.0, -100, 200);
    samples_per_symbol = number("samples_per_symbol", 2.0, 1, 64);
    signal_power = number("signal_power", 0.125, 1e-6, 4);
    fading = dsp::parse<dsp::Fading>(arguments.get("fading", "burst"));
    profile = dsp::parse<dsp::Profile>(arguments.get("profile", "flat"));
    std::istringstream list(arguments.get("blocked", ""));
    for (std::string word; std::getline(list, word, '+');) {
        blocked.insert(parse_number<int>("blocked", word, 0, max_radios - 1));
    }
    for (int sender = 0; sender < max_radios; ++sender) {
        if (const double gain_db = number("gain_db_" + std::to_string(sender), 0.0, -200, 60);
            gain_db != 0) {
            path_gains[sender] = std::pow(10.0, gain_db / 10);
        }
    }
    if (arguments.has_key("level_db")) {
        level_db = number("level_db", 0.0, -120, 40);
    }
    overflow_every = number("overflow_every", 0.0, 0.01, 1e6);
}

} // namespace gr::coop::virtual_usrp
