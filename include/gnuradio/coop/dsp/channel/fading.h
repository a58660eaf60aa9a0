// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/types.h>

#include <vector>

namespace gr::coop::dsp {

/// Independent Rayleigh gains of unit mean power, from each transmit antenna to one receiver.
/// Frame n of a simulation and burst n of a loopback draw the same gains from the same seed.
void rayleigh_gains(std::uint64_t seed, std::uint64_t block, std::size_t receiver,
                    std::span<Complex> gains);

/// Power delay profiles: one tap, ITU Pedestrian B, LTE's Extended Typical Urban, and Typical
/// Urban.
enum class Profile : std::uint8_t { flat, pedb, etu, tu6 };

template <>
struct Spelling<Profile> {
    static constexpr auto what = "profile";
    static constexpr std::array names{"flat", "pedb", "etu", "tu6"};
};

/// The mean power at each delay, rounded to samples. The powers add up to 1.
std::vector<float> tap_powers(Profile profile, double sample_rate);

/// 10^(decibels / 10)
double from_db(double decibels);

} // namespace gr::coop::dsp
