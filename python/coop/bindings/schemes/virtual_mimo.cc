// SPDX-License-Identifier: GPL-3.0-or-later
// The virtual-MIMO trial.

#include "bindings/inspector.h"
#include "bindings/trial_class.h"

#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

namespace gr::coop::bindings::virtual_mimo_part {

using namespace virtual_mimo;

void bind(py::module_& module)
{
    trial_class<Trial>(module, "VirtualMimoTrial")
        .def(py::init([](dsp::Modulation modulation, const std::string& relay, int relay_bits,
                         int middle_bits, dsp::TsvqSplit split, dsp::CompressionNoise noise,
                         CfoScheme cfo, double sync_error_hz, int pilot_pairs,
                         double conference_bits, int relays, int tx_antennas, int iterations,
                         int list_size, const std::string& detector, const Scene& scene,
                         bool alamouti, bool as_in_paper, int users, const std::string& code,
                         air::CodeRate code_rate, Bound bound) {
                 const bool registered = dsp::quantizers().has(relay);
                 return Trial({modulation,
                               registered ? Relay{} : dsp::parse<Relay>(relay),
                               relay_bits,
                               middle_bits,
                               split,
                               noise,
                               cfo,
                               sync_error_hz,
                               pilot_pairs,
                               conference_bits,
                               relays,
                               tx_antennas,
                               iterations,
                               list_size,
                               registered ? relay : "",
                               detector,
                               scene,
                               alamouti,
                               as_in_paper,
                               users,
                               code,
                               code_rate,
                               bound});
             }),
             "modulation"_a, "relay"_a, "relay_bits"_a, "tsvq_middle_bits"_a, "tsvq_split"_a,
             "compression_noise"_a, "cfo"_a, "sync_error_hz"_a, "pilot_pairs"_a,
             "conference_bits"_a = 3.5, "relays"_a = 1, "tx_antennas"_a = 2, "iterations"_a = 1,
             "list_size"_a = 0, "detector"_a = "ml", "scene"_a = Scene{}, "alamouti"_a = false,
             "as_in_paper"_a = false, "users"_a = 1, "code"_a = "convolutional",
             "code_rate"_a = air::CodeRate::half, "bound"_a = Bound::none,
             "Makes the trial of `virtual-mimo`, whose options give the arguments their names and "
             "units.\n\n"
             "`scene` describes the channel and the waveform, and `alamouti` sends one stream in "
             "Alamouti's code. With `as_in_paper`, the vector quantisers are just as the paper has "
             "them.")
        .def("_inspect", [](Trial& self, py::function take) {
            self.inspect(python_inspector(std::move(take)));
        });
}

} // namespace gr::coop::bindings::virtual_mimo_part
