// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/channel/interferer.h>

namespace gr::coop::air {

/// Of any kind. A second source sends real frames, as network 65,535, at two samples a symbol.
dsp::Interferer make_interferer(dsp::Interference kind, std::uint64_t seed);

} // namespace gr::coop::air
