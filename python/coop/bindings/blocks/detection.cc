// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks that detect and equalise.

#include "bindings/block_class.h"
#include "bindings/inspector.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/cluster_detector.h>
#include <gnuradio/coop/coherent_detector.h>
#include <gnuradio/coop/copy_combiner.h>
#include <gnuradio/coop/copy_packer.h>
#include <gnuradio/coop/copy_unpacker.h>
#include <gnuradio/coop/em_decoder.h>
#include <gnuradio/coop/iterative_decoder.h>
#include <gnuradio/coop/mimo_detector.h>
#include <gnuradio/coop/ml_detector.h>
#include <gnuradio/coop/mmse_fde.h>
#include <gnuradio/coop/scfde_decoder.h>
#include <gnuradio/coop/stbc_decoder.h>

namespace gr::coop::bindings::detection_blocks_part {

namespace {

using dsp::Complex;

/// One branch's taps, or a list of those.
using AnyTaps = std::variant<mmse_fde::Taps, std::vector<Complex>>;

mmse_fde::Taps branches_of(const AnyTaps& taps)
{
    return taps.index() == 0 ? std::get<0>(taps) : mmse_fde::Taps{std::get<1>(taps)};
}

} // namespace

void bind(py::module_& module)
{
    const auto pairing = "pairing"_a = af_scfde::Pairing::adjacent;
    block_class<ml_detector>(module, "ml_detector", "inputs"_a = 2);
    py::class_<PassCounts>(module, "PassCounts", "How much work an `iterative_decoder` has done.")
        .def_readonly("frames", &PassCounts::frames, "The frames that were decoded.")
        .def_readonly("passes", &PassCounts::passes, "The iterations, over all those frames.")
        .def_readonly("hurried_bursts", &PassCounts::hurried_bursts,
                      "The bursts that got fewer iterations, to keep up with the radio.")
        .def_readonly("shed_bursts", &PassCounts::shed_bursts,
                      "The bursts that a comparison had no time for.")
        .def_readonly("bursts", &PassCounts::bursts, "The bursts that were detected.")
        .def_readonly("receptions", &PassCounts::receptions,
                      "The sum over those bursts of the receivers that took part.")
        .def_readonly("relayed", &PassCounts::relayed, "The same without the first input.")
        .def_readonly("symbols", &PassCounts::symbols, "The data symbols of all their streams.")
        .def_readonly("interfered", &PassCounts::interfered,
                      "The share of recent bursts with a frame that interference hit.")
        .def_readonly("evm_db", &PassCounts::evm_db,
                      "The senders' error vector magnitude in dB, or None if they showed none.");
    py::class_<mimo_detector, gr::block, gr::basic_block, mimo_detector::sptr>(module,
                                                                               "mimo_detector")
        .def(py::init([](const py::object& detector, int inputs, int list_size) {
                 return mimo_detector::make(registered_name("detector", detector), inputs,
                                            list_size);
             }),
             "detector"_a = "ml", "inputs"_a = 2, "list_size"_a = 0)
        .def("set_list_size", &mimo_detector::set_list_size, "list_size"_a,
             "Sets the number of candidates in the K-best search, or 0 for an exact search.");
    py::class_<iterative_decoder, gr::block, gr::basic_block, iterative_decoder::sptr>(
        module, "iterative_decoder")
        .def(py::init([](int inputs, int iterations, double symbol_rate, int list_size,
                         const py::object& detector) {
                 return iterative_decoder::make(inputs, iterations, symbol_rate, list_size,
                                                registered_name("detector", detector));
             }),
             "inputs"_a = 2, "iterations"_a = 4, "symbol_rate"_a = 0.0, "list_size"_a = 0,
             "detector"_a = "ml")
        .def("_make_spare", &iterative_decoder::make_spare)
        .def("set_iterations", &iterative_decoder::set_iterations, "iterations"_a,
             "Sets the most iterations for a frame, from 1 to 16.")
        .def("set_list_size", &iterative_decoder::set_list_size, "list_size"_a,
             "Sets the number of candidates in the K-best search, or 0 for an exact search.")
        .def("_inspect", [](iterative_decoder& self,
                            py::function take) { self.inspect(python_inspector(std::move(take))); })
        .def("counts", &iterative_decoder::counts,
             "The frames and iterations so far, as `PassCounts`.");
    block_class<coherent_detector>(module, "coherent_detector");
    block_class<stbc_decoder>(module, "stbc_decoder", "detector"_a = dsp::StbcDetection::ml);
    py::class_<mmse_fde, gr::block, gr::basic_block, mmse_fde::sptr>(module, "mmse_fde")
        .def(py::init([](int block_size, int prefix, const AnyTaps& taps, float noise_variance) {
                 return mmse_fde::make(block_size, prefix, branches_of(taps), noise_variance);
             }),
             "block_size"_a = 512, "prefix"_a = 36, "taps"_a = std::vector<Complex>{1},
             "noise_variance"_a = 0.01F)
        .def(
            "set_channel",
            [](mmse_fde& self, const AnyTaps& taps, float noise_variance) {
                self.set_channel(branches_of(taps), noise_variance);
            },
            "taps"_a, "noise_variance"_a,
            "Sets the impulse response and the noise variance, in the constructor's form.");
    block_class<scfde_decoder>(module, "scfde_decoder", "receiver"_a = af_scfde::ReceiverKind::soft,
                               pairing);
    block_class<em_decoder>(module, "em_decoder",
                            "receiver"_a = quantize_forward::ReceiverKind::em_exact,
                            "relay_bits"_a = 2, "inputs"_a = 2)
        .def("set_relay_bits", &em_decoder::set_relay_bits, "relay_bits"_a,
             "Sets the bits that the relay keeps of each phase, or 0 if it does not quantise.");
    block_class<cluster_detector>(module, "cluster_detector",
                                  "estimator"_a = cluster_mimo::Estimator::tracking);
    block_class<copy_packer>(module, "copy_packer", "combining"_a = cluster_mimo::Combining::code,
                             "node"_a = 1);
    block_class<copy_unpacker>(module, "copy_unpacker");
    block_class<copy_combiner>(module, "copy_combiner",
                               "combining"_a = cluster_mimo::Combining::code, "inputs"_a = 3);
}

} // namespace gr::coop::bindings::detection_blocks_part
