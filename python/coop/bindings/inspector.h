// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings/held.h"

#include <gnuradio/coop/air/inspection.h>

namespace gr::coop::bindings {

/// Calls take(burst, arrays) with each inspection. `arrays` is a dictionary of numpy arrays.
inline air::Inspector python_inspector(py::function take)
{
    return [held = hold(std::move(take))](const air::Inspection& seen) {
        const std::size_t periods = seen.format.data_symbols();
        const std::size_t streams = seen.format.streams();
        in_python([&] {
            py::dict arrays;
            const auto add = [&](const char* name, const auto& values, auto... sizes) {
                if (!values.empty()) {
                    arrays[name] =
                        py::array(std::vector<std::size_t>{periods, sizes...}, values.data());
                }
            };
            add("symbols", seen.symbols, streams);
            add("llrs", seen.llrs, streams, dsp::bits_per_symbol(seen.format.modulation));
            add("samples", seen.samples, seen.receivers);
            add("channel", seen.channel, seen.receivers, seen.format.sending_antennas());
            add("noise_variance", seen.noise_variance, seen.receivers);
            add("sent", seen.sent, streams);
            (*held)(seen.burst, arrays);
        });
    };
}

} // namespace gr::coop::bindings
