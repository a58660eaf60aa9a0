// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <tuple>

namespace gr::coop::bindings {

/// A group's BPSK burst of one frame, as Python has it: its number, senders, sender and symbols.
using Heading = std::tuple<std::uint32_t, int, int, int>;

inline air::Header header_of(const Heading& heading)
{
    const auto [number, senders, sender, symbols] = heading;
    const air::Header header{number % air::burst_numbers,
                             {dsp::Modulation::bpsk, 1, symbols, air::Role::together, senders},
                             sender};
    header.format.check();
    dsp::require_range("sender", sender, 0, senders - 1);
    return header;
}

} // namespace gr::coop::bindings
