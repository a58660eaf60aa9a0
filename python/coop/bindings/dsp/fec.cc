// SPDX-License-Identifier: GPL-3.0-or-later
// Codes and interleavers.

#include "bindings/bindings.h"

#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/dsp/fec/ldpc.h>
#include <gnuradio/coop/dsp/fec/transport.h>
#include <gnuradio/coop/dsp/fec/turbo_batch.h>

namespace gr::coop::bindings::fec_part {

using namespace dsp;

namespace {

template <bool Inverse>
py::object permute(const Interleaver& interleaver, const py::object& values)
{
    const py::array array = py::module_::import("numpy").attr("asarray")(values);
    require(array.ndim() == 1, "values must have one dimension");
    require_size("values", array.size(), interleaver.size());
    const py::array order = copied(interleaver.permutation());
    return array[Inverse ? order.attr("argsort")() : py::object(order)];
}

/// A decoder that knows its code's sizes.
struct Decoder {
    Decoder(const TurboCode& code, std::size_t windows)
        : decoder(code, windows), bits(code.bits()), coded_bits(code.coded_bits())
    {
    }

    TurboDecoder decoder;
    std::size_t bits;
    std::size_t coded_bits;
};

void bind_turbo_code(py::module_& module)
{
    module.def("turbo_sizes", turbo_sizes,
               "Returns the 188 block sizes of LTE's turbo code, in bits.");
    module.def(
        "append_crc24",
        [](const Array<double>& bits, Crc24 kind) {
            auto all = whole_numbers<Bit>(bits, "bits", 1);
            all.resize(all.size() + crc24_bits);
            append_crc24(kind, all);
            return copied<Bit>(all);
        },
        "bits"_a, "kind"_a = Crc24::b,
        "Returns `bits` followed by their 24-bit cyclic redundancy check (CRC).\n\n"
        "`kind` is `24a` for LTE's check on a transport block, or `24b` for that on a code block.");
    py::class_<TurboCode>(
        module, "TurboCode",
        "A turbo code of two 8-state recursive encoders, with LTE's interleaver.\n\n"
        "A codeword has a triple (systematic, parity 1, parity 2) for each bit, and then any tail "
        "bits.")
        .def(py::init<std::size_t, TurboPolynomials, bool>(), "bits"_a,
             "polynomials"_a = TurboPolynomials::lte, "terminated"_a = true,
             "`bits` is the block size, one of `turbo_sizes()`. `polynomials` is `lte` for "
             "feedback 13 and forward 15 in octal, or `swapped` for the reverse. A `terminated` "
             "code ends with twelve tail bits.")
        .def("punctured", &TurboCode::punctured, "period"_a,
             "Returns the code with only one in every `period` parity bits of each encoder.")
        .def("rate_matched", &TurboCode::rate_matched, "coded_bits"_a, "redundancy_version"_a = 0,
             "fillers"_a = 0,
             "Returns the code with LTE's rate matching to `coded_bits` bits (3GPP TS 36.212, "
             "5.1.4.1).\n\n"
             "`redundancy_version` selects where reading of the circular buffer starts. The block "
             "begins with `fillers` zeros, which are not sent.")
        .def_property_readonly("bits", &TurboCode::bits,
                               "The number of information bits in a block.")
        .def_property_readonly("coded_bits", &TurboCode::coded_bits,
                               "The number of bits in a codeword as it is sent.")
        .def_property_readonly(
            "sent", [](const TurboCode& self) { return copied(self.sent()); },
            "The index of each sent bit in the codeword before puncturing or rate matching.")
        .def(
            "encode",
            [](const TurboCode& self, const Array<double>& bits) {
                return filled<Bit>(self.coded_bits(), [&](auto coded) {
                    self.encode(whole_numbers<Bit>(bits, "bits", 1), coded);
                });
            },
            "bits"_a, "Returns the codeword for `bits`, an array of zeros and ones.");
    module.def(
        "turbo_decode",
        [](const TurboCode& code, const Array<float>& llrs, int iterations,
           std::optional<Crc24> crc) {
            require(llrs.ndim() == 2, "llrs must have one row for each codeword");
            require_size("a row of llrs", llrs.shape(1), code.coded_bits());
            const TurboDecoder::Check check = [crc](auto bits) { return crc24(*crc, bits) == 0; };
            const std::size_t frames = llrs.shape(0);
            py::array_t<Bit> bits({frames, code.bits()});
            TurboBatch batch(code);
            for (std::size_t first = 0; first < frames; first += batch.capacity()) {
                const std::size_t count = std::min(batch.capacity(), frames - first);
                batch.decode({llrs.data(first), count * code.coded_bits()}, iterations,
                             {bits.mutable_data(first), count * code.bits()},
                             crc ? check : nullptr);
            }
            return bits;
        },
        "code"_a, "llrs"_a, "iterations"_a = 6, "crc"_a = py::none(),
        "Decodes many codewords of `code` at once, and returns a row of bits for each row of "
        "`llrs`.\n\n"
        "`llrs` holds log-likelihood ratios, ln(P(0) / P(1)), on any scale. A row gets at most "
        "`iterations` iterations. If its bits end in a cyclic redundancy check of the kind `crc`, "
        "`24a` or `24b`, it is finished as soon as that check holds.");
    py::class_<Decoder>(module, "TurboDecoder",
                        "A max-log turbo decoder for one codeword at a time, which can also run "
                        "single iterations.\n\n"
                        "It takes log-likelihood ratios (LLRs), ln(P(0) / P(1)), on any scale.")
        .def(py::init<const TurboCode&, std::size_t>(), "code"_a, "windows"_a = 32,
             "Prepares to decode `code`, cut into at most `windows` parts that are decoded side by "
             "side. One window is the textbook decoder, and much slower.")
        .def(
            "decode",
            [](Decoder& self, const Array<float>& llrs, int iterations, std::optional<Crc24> crc) {
                const TurboDecoder::Check check = [crc](auto bits) {
                    return crc24(*crc, bits) == 0;
                };
                self.decoder.load(vector(llrs, "llrs"));
                return filled<Bit>(self.bits, [&](auto bits) {
                    self.decoder.decode(iterations, bits, crc ? check : nullptr);
                });
            },
            "llrs"_a, "iterations"_a = 6, "crc"_a = py::none(),
            "Returns the information bits from a codeword's `llrs`, after at most `iterations` "
            "iterations.\n\n"
            "If the bits end in a cyclic redundancy check of the kind `crc`, `24a` or `24b`, it "
            "stops as soon as that check holds.")
        .def(
            "load",
            [](Decoder& self, const Array<float>& llrs) {
                self.decoder.load(vector(llrs, "llrs"));
            },
            "llrs"_a, "Starts on a new codeword with the log-likelihood ratios `llrs`.")
        .def(
            "update",
            [](Decoder& self, const Array<float>& llrs) {
                self.decoder.update(vector(llrs, "llrs"));
            },
            "llrs"_a,
            "Replaces the codeword's log-likelihood ratios by `llrs`, and keeps what earlier "
            "iterations have learnt.")
        .def(
            "iterate",
            [](Decoder& self) {
                self.decoder.iterate();
                return filled<float>(self.coded_bits,
                                     [&](auto llrs) { self.decoder.posteriors(llrs); });
            },
            "Runs one iteration, and returns the posterior log-likelihood ratio of each coded "
            "bit.");
}

/// A code with its decoder.
struct Ldpc : LdpcCode {
    using LdpcCode::LdpcCode;
    LdpcDecoder decoder{*this};
    int iterations = 0;
};

/// Calls work(row of `in`, row of the result). An array of one dimension is one row.
template <class Out, class In, class Work>
py::array_t<Out> by_rows(const py::array& shaped, std::span<const In> in, std::size_t in_size,
                         std::size_t out_size, Work work)
{
    require(shaped.ndim() == 1 || shaped.ndim() == 2, "give one block, or a row for each");
    require_size("a block", shaped.shape(shaped.ndim() - 1), in_size);
    const std::size_t rows = in.size() / in_size;
    auto result = filled<Out>(rows * out_size, [&](auto out) {
        for (std::size_t row = 0; row < rows; ++row) {
            work(in.subspan(row * in_size, in_size), out.subspan(row * out_size, out_size));
        }
    });
    return shaped.ndim() == 1 ? result : py::array_t<Out>(result.reshape({rows, out_size}));
}

void bind_ldpc_code(py::module_& module)
{
    py::class_<Ldpc>(
        module, "LdpcCode",
        "One block of 5G's LDPC code (3GPP TS 38.212), with rate matching at redundancy "
        "version 0, and without a CRC or a bit interleaver.")
        .def(py::init<std::size_t, std::size_t>(), "k"_a, "n"_a,
             "Codes `k` information bits, from 12 to 8,448, into `n`. The base graph follows the "
             "standard's rule.")
        .def_property_readonly("k", &Ldpc::bits, "The number of information bits.")
        .def_property_readonly("n", &Ldpc::coded_bits, "The number of coded bits.")
        .def_property_readonly("base_graph", &Ldpc::base_graph, "1 or 2.")
        .def_property_readonly("lifting", &Ldpc::lifting, "The standard's Z.")
        .def_readonly("iterations", &Ldpc::iterations, "Those that the last block took to decode.")
        .def(
            "encode",
            [](const Ldpc& self, Array<double> bits) {
                const auto all = whole_numbers<Bit>(bits.reshape({bits.size()}), "bits", 1);
                return by_rows<Bit, Bit>(bits, all, self.bits(), self.coded_bits(),
                                         [&](auto in, auto out) { self.encode(in, out); });
            },
            "bits"_a, "Returns the codeword for `bits`, or one for each of its rows.")
        .def(
            "decode",
            [](Ldpc& self, const Array<float>& llrs, int iterations) {
                return by_rows<Bit>(llrs, flat(llrs), self.coded_bits(), self.bits(),
                                    [&](auto in, auto out) {
                                        self.iterations = self.decoder.decode(in, iterations, out);
                                    });
            },
            "llrs"_a, "iterations"_a = 20,
            "Returns the information bits of a codeword's `llrs`, or of each of its rows.\n\n"
            "They are ln(P(0) / P(1)), on their true scale. It stops after `iterations`, or as "
            "soon "
            "as all checks hold.");
}

} // namespace

void bind(py::module_& module)
{
    module.def(
        "convolutional_encode",
        [](const Array<double>& bits) {
            const auto information = whole_numbers<Bit>(bits, "bits", 1);
            return filled<Bit>(convolutional::coded_size(information.size()),
                               [&](auto coded) { convolutional::encode(information, coded); });
        },
        "bits"_a,
        "Encodes `bits` with the rate-1/2 convolutional code whose generators are 133 and 171 in "
        "octal.\n\n"
        "Six tail bits end the codeword, so n bits give 2 (n + 6).");
    module.def(
        "viterbi_decode",
        [](const Array<float>& llrs) {
            thread_local ViterbiDecoder decoder;
            return filled<Bit>(convolutional::information_size(llrs.size()),
                               [&](auto bits) { decoder.decode(vector(llrs, "llrs"), bits); });
        },
        "llrs"_a,
        "Returns the information bits of one codeword of `convolutional_encode`, by the Viterbi "
        "algorithm.\n\n"
        "`llrs` has each coded bit's log-likelihood ratio, ln(P(0) / P(1)), on any scale.");

    module.def(
        "bcjr_extrinsics",
        [](const Array<float>& llrs) {
            return filled<float>(llrs.size(), [&](auto out) {
                BcjrDecoder().extrinsics(vector(llrs, "llrs"), out);
            });
        },
        "llrs"_a,
        "Returns the extrinsic log-likelihood ratio of each coded bit of the convolutional "
        "code.\n\n"
        "That is what the code and the other bits' `llrs` say of the bit. It uses the max-log form "
        "of the algorithm of Bahl, Cocke, Jelinek and Raviv (BCJR).");

    py::class_<Interleaver>(module, "Interleaver",
                            "A pseudo-random permutation, which spreads neighbouring bits apart.")
        .def(py::init<std::size_t, std::uint64_t>(), "size"_a, "seed"_a = 0,
             "Makes the permutation of `size` items that `seed` gives on every machine. Links use "
             "the seed 0.")
        .def("interleave", permute<false>, "values"_a,
             "Returns the one-dimensional array `values` in the permuted order.")
        .def("deinterleave", permute<true>, "values"_a,
             "Returns the permuted array `values` in its original order.");

    bind_ldpc_code(module);
    bind_turbo_code(module);
    py::class_<TransportCode>(module, "TransportCode",
                              "The coding of an LTE transport block (3GPP TS 36.212).\n\n"
                              "It adds cyclic redundancy checks, cuts the block into code blocks, "
                              "and turbo-codes and rate-matches each.")
        .def(py::init<std::size_t, std::size_t, std::size_t>(), "bits"_a, "coded_bits"_a,
             "bits_per_symbol"_a = 1,
             "Codes `bits` information bits into `coded_bits`, which must be a multiple of "
             "`bits_per_symbol`.")
        .def_property_readonly(
            "blocks",
            [](const TransportCode& self) {
                std::vector<std::array<std::size_t, 3>> sizes;
                for (const auto& block : self.blocks()) {
                    sizes.push_back({block.code.bits(), block.fillers, block.code.coded_bits()});
                }
                return sizes;
            },
            "For each code block: its size in bits, its number of filler bits and its number of "
            "coded bits.")
        .def(
            "encode",
            [](const TransportCode& self, const Array<double>& bits) {
                return filled<Bit>(self.coded_bits(), [&](auto out) {
                    self.encode(whole_numbers<Bit>(bits, "bits", 1), out);
                });
            },
            "bits"_a, "Returns the coded bits for `bits`, an array of zeros and ones.")
        .def(
            "decode",
            [](const TransportCode& self, const Array<float>& llrs, int iterations) {
                bool passed = false;
                auto bits = filled<Bit>(self.bits(), [&](auto out) {
                    passed = TransportDecoder(self).decode(vector(llrs, "llrs"), iterations, out);
                });
                return std::pair(bits, passed);
            },
            "llrs"_a, "iterations"_a = 8,
            "Returns the information bits, and whether every code block passed its check.\n\n"
            "`llrs` has each coded bit's log-likelihood ratio. A code block gets at most "
            "`iterations` iterations.");
}

} // namespace gr::coop::bindings::fec_part
