// SPDX-License-Identifier: GPL-3.0-or-later
// The schemes' Monte Carlo trials.

#include "trial_class.h"

#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

namespace gr::coop::bindings {

void bind_trials(py::module_& module)
{
    using namespace virtual_mimo;
    trial_class<Trial>(module, "VirtualMimoTrial")
        .def(py::init([](dsp::Modulation modulation, Relay relay, int relay_bits, int middle_bits,
                         dsp::TsvqSplit split, dsp::CompressionNoise noise, CfoScheme cfo,
                         double sync_error_hz, int pilot_pairs, double conference_bits, int relays,
                         int tx_antennas, int iterations, int list_size) {
                 return Trial({modulation, relay, relay_bits, middle_bits, split, noise, cfo,
                               sync_error_hz, pilot_pairs, conference_bits, relays, tx_antennas,
                               iterations, list_size});
             }),
             "modulation"_a, "relay"_a, "relay_bits"_a, "tsvq_middle_bits"_a, "tsvq_split"_a,
             "compression_noise"_a, "cfo"_a, "sync_error_hz"_a, "pilot_pairs"_a,
             "conference_bits"_a = 3.5, "relays"_a = 1, "tx_antennas"_a = 2, "iterations"_a = 1,
             "list_size"_a = 0);
}

} // namespace gr::coop::bindings
