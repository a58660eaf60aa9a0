// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings/bindings.h"

#include <gnuradio/coop/dsp/channel/model.h>

namespace gr::coop::bindings {

/// The name under which something is registered, from a class, a name or the place of a
/// plug-in. `kind` is "quantizer", "detector", "waveform" or "profile".
std::string registered_name(const char* kind, const py::object& given);

/// `profile` may also be the file of a measured channel.
dsp::Propagation propagation_of(const py::object& profile, double delay_spread_ns,
                                double doppler_hz);

void bind_plugins(py::module_& module);

} // namespace gr::coop::bindings
