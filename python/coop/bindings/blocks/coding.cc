// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks that encode, map and decode.

#include "bindings/block_class.h"

#include <gnuradio/coop/alamouti_encoder.h>
#include <gnuradio/coop/bit_interleaver.h>
#include <gnuradio/coop/burst_turbo_encoder.h>
#include <gnuradio/coop/convolutional_encoder.h>
#include <gnuradio/coop/frame_encoder.h>
#include <gnuradio/coop/llr_deinterleaver.h>
#include <gnuradio/coop/stbc_encoder.h>
#include <gnuradio/coop/symbol_mapper.h>
#include <gnuradio/coop/time_reversal_encoder.h>
#include <gnuradio/coop/transport_decoder.h>
#include <gnuradio/coop/transport_encoder.h>
#include <gnuradio/coop/turbo_decoder.h>
#include <gnuradio/coop/turbo_encoder.h>
#include <gnuradio/coop/viterbi_decoder.h>

namespace gr::coop::bindings::coding_blocks_part {

namespace {

using namespace dsp;

void bind_turbo_blocks(py::module_& module)
{
    const auto settings = [](auto& block, auto make, const auto&... more) {
        return block.def(py::init(make), "block_size"_a = 6144,
                         "polynomials"_a = TurboPolynomials::lte, "terminated"_a = true,
                         "puncture"_a = 1, "coded_bits"_a = 0, "crc"_a = false, more...);
    };
    py::class_<turbo_encoder, gr::block, gr::basic_block, turbo_encoder::sptr> encoder(
        module, "turbo_encoder");
    settings(encoder, [](int size, TurboPolynomials polynomials, bool terminated, int puncture,
                         int coded_bits, bool crc) {
        return turbo_encoder::make({size, polynomials, terminated, puncture, coded_bits, crc});
    }).def("coded_bits", &turbo_encoder::coded_bits, "The number of bits in a codeword.");
    py::class_<turbo_decoder, gr::block, gr::basic_block, turbo_decoder::sptr> decoder(
        module, "turbo_decoder");
    settings(
        decoder,
        [](int size, TurboPolynomials polynomials, bool terminated, int puncture, int coded_bits,
           bool crc, int iterations) {
            return turbo_decoder::make({size, polynomials, terminated, puncture, coded_bits, crc},
                                       iterations);
        },
        "iterations"_a = 6)
        .def("set_iterations", &turbo_decoder::set_iterations, "iterations"_a,
             "Sets the most iterations for a code block, from 1 to 100.");
}

} // namespace

void bind(py::module_& module)
{
    const auto pairing = "pairing"_a = af_scfde::Pairing::adjacent;
    block_class<convolutional_encoder>(module, "convolutional_encoder");
    block_class<frame_encoder>(module, "frame_encoder");
    block_class<bit_interleaver>(module, "bit_interleaver");
    block_class<symbol_mapper>(module, "symbol_mapper");
    block_class<llr_deinterleaver>(module, "llr_deinterleaver");
    block_class<viterbi_decoder>(module, "viterbi_decoder");
    block_class<alamouti_encoder>(module, "alamouti_encoder", "column"_a = -1);
    block_class<stbc_encoder>(module, "stbc_encoder");
    block_class<burst_turbo_encoder>(module, "burst_turbo_encoder");
    block_class<transport_encoder>(module, "transport_encoder");
    block_class<time_reversal_encoder>(module, "time_reversal_encoder", pairing);
    block_class<transport_decoder>(module, "transport_decoder", pairing);
    bind_turbo_blocks(module);
}

} // namespace gr::coop::bindings::coding_blocks_part
