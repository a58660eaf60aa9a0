// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks of relays.

#include "bindings/block_class.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/burst_regenerator.h>
#include <gnuradio/coop/conference_packer.h>
#include <gnuradio/coop/conference_unpacker.h>
#include <gnuradio/coop/estimate_packer.h>
#include <gnuradio/coop/loop_delay.h>
#include <gnuradio/coop/modulo_quantizer.h>
#include <gnuradio/coop/phase_modulator.h>
#include <gnuradio/coop/phase_quantizer.h>
#include <gnuradio/coop/quantizer_block.h>
#include <gnuradio/coop/relay_quantizer.h>
#include <gnuradio/coop/relay_scheduler.h>
#include <gnuradio/coop/scfde_amplifier.h>
#include <gnuradio/coop/tsvq_quantizer.h>
#include <gnuradio/coop/uniform_quantizer.h>
#include <gnuradio/coop/voronoi_quantizer.h>

namespace gr::coop::bindings::relaying_blocks_part {

void bind(py::module_& module)
{
    const auto rate = "samples_per_symbol"_a = 2;
    const auto noise = "compression_noise"_a = dsp::CompressionNoise::measured;
    py::class_<ForwardCounts>(module, "ForwardCounts", "The size of a relay's conference messages.")
        .def_readonly("messages", &ForwardCounts::messages, "The number of messages.")
        .def_readonly("bytes", &ForwardCounts::bytes, "The bytes in them.")
        .def_readonly("symbols", &ForwardCounts::symbols, "The symbols that they carry.")
        .def_readonly("malformed", &ForwardCounts::malformed,
                      "The messages that could not be read.")
        .def_readonly("unknown", &ForwardCounts::unknown,
                      "The messages of a quantiser that this node has not loaded.");
    py::class_<quantizer_block, gr::block, gr::basic_block, std::shared_ptr<quantizer_block>>(
        module, "quantizer_block",
        "The base class of a relay's quantisers, which turn data symbols into indices.")
        .def("set_bits", &quantizer_block::set_bits, "bits"_a,
             "Sets the bits for each complex sample, from the next burst on.")
        .def("set_link_rate", &quantizer_block::set_link_rate, "rate"_a,
             "Lowers the bits until the messages fit a link of `rate` bits for each symbol of the "
             "air's time. 0 is no limit.")
        .def("set_bits_by_modulation", &quantizer_block::set_bits_by_modulation, "bits"_a,
             "Takes a list with the bits a sample for each modulation, from BPSK up. Call it "
             "before the flowgraph starts.")
        .def("bits", &quantizer_block::bits, "The bits for each complex sample.");
    block_class<tsvq_quantizer, quantizer_block>(module, "tsvq_quantizer", "bits"_a = 7,
                                                 "middle_bits"_a = 1,
                                                 "split"_a = dsp::TsvqSplit::polar, noise)
        .def("set_middle_bits", &tsvq_quantizer::set_middle_bits, "middle_bits"_a,
             "Sets the bits that choose a group of codewords, from the next burst on.");
    block_class<voronoi_quantizer, quantizer_block>(module, "voronoi_quantizer", "bits"_a = 7,
                                                    noise);
    block_class<uniform_quantizer, quantizer_block>(module, "uniform_quantizer", "bits"_a = 7,
                                                    noise);
    py::class_<relay_quantizer, quantizer_block, gr::basic_block, relay_quantizer::sptr>(
        module, "relay_quantizer")
        .def(py::init([](const py::object& quantizer, int bits, dsp::CompressionNoise noise) {
                 return relay_quantizer::make(registered_name("quantizer", quantizer), bits, noise);
             }),
             "quantizer"_a = "uniform", "bits"_a = 7, noise);
    py::class_<conference_unpacker, gr::block, gr::basic_block, conference_unpacker::sptr>(
        module, "conference_unpacker")
        .def(py::init([](const py::object& quantizer) {
                 if (py::bool_(quantizer)) {
                     registered_name("quantizer", quantizer);
                 }
                 return conference_unpacker::make();
             }),
             "quantizer"_a = "")
        .def("counts", &conference_unpacker::counts,
             "The messages that were read, as `ForwardCounts`.");
    block_class<estimate_packer>(module, "estimate_packer", "node"_a = 0);
    block_class<modulo_quantizer, quantizer_block>(module, "modulo_quantizer", "bits"_a = 5,
                                                   "mean_bits"_a = 0.0, "other_bytes"_a = 0)
        .def("set_mean_bits", &modulo_quantizer::set_mean_bits, "mean_bits"_a,
             "Sets the budget in bits a sample, or 0 for a fixed number of bits.")
        .def("fallbacks", &modulo_quantizer::fallbacks,
             "The number of bursts for which the destination's estimate was missing.");
    block_class<conference_packer>(module, "conference_packer", "quantized"_a = true, "node"_a = 1)
        .def("counts", &conference_packer::counts,
             "The messages that were written, as `ForwardCounts`.");
    block_class<phase_quantizer>(module, "phase_quantizer", "bits"_a = 2)
        .def("set_bits", &phase_quantizer::set_bits, "bits"_a,
             "Sets the bits for each symbol's phase, from 1 to 8.");
    block_class<phase_modulator>(module, "phase_modulator");
    block_class<burst_regenerator>(module, "burst_regenerator");
    block_class<relay_scheduler>(module, "relay_scheduler", "turnaround"_a,
                                 "loop_delay"_a = py::none(), "relay"_a = 0);
    block_class<scfde_amplifier>(module, "scfde_amplifier", "periods"_a = 1, rate,
                                 "loop_delay"_a = py::none());
}

} // namespace gr::coop::bindings::relaying_blocks_part
