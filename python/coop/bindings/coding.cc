// SPDX-License-Identifier: GPL-3.0-or-later
// The algorithms on bits and indices: code, interleaver, mapping, detection and quantisers.

#include "bindings.h"

#include <gnuradio/coop/dsp/detect/mimo_detector.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>
#include <gnuradio/coop/dsp/quantize/tsvq.h>
#include <gnuradio/coop/dsp/quantize/uniform.h>
#include <gnuradio/coop/dsp/quantize/voronoi.h>

namespace gr::coop::bindings {
namespace {

using namespace dsp;

py::array detect(Modulation modulation, const Array<Complex>& samples,
                 const Array<Complex>& channel, const Array<float>& noise_variance,
                 const std::optional<Array<float>>& priors,
                 const std::map<std::size_t, ModuloCells>& modulo, int list_size)
{
    require(samples.ndim() == 2, "samples must have the shape (receive antennas, periods)");
    const std::size_t count = samples.shape(0);
    const std::size_t periods = samples.shape(1);
    require(channel.ndim() == 2 && channel.shape(0) == samples.shape(0) && channel.shape(1) <= 4,
            "channel must have the shape (receive antennas, 1 to 4)");
    const std::size_t streams = channel.shape(1);
    require(noise_variance.size() == 1 || noise_variance.size() == samples.shape(0),
            "noise_variance must be one number, or one for each receive antenna");
    std::vector<Observation> antennas;
    antennas.reserve(count);
    for (std::size_t r = 0; r < count; ++r) {
        antennas.push_back({flat(samples).subspan(r * periods, periods),
                            {},
                            flat(noise_variance)[r % noise_variance.size()]});
        std::ranges::copy(flat(channel).subspan(r * streams, streams), antennas[r].channel.begin());
        if (modulo.contains(r)) {
            antennas[r].modulo_bits = modulo.at(r).bits;
            antennas[r].modulo_period = modulo.at(r).period;
        }
    }
    MimoDetector detector(list_size);
    detector.load(modulation, static_cast<int>(streams), antennas);
    return filled<float>(periods * streams * bits_per_symbol(modulation), [&](auto llrs) {
        detector.detect(0, priors ? vector(*priors, "priors") : std::span<const float>(), llrs);
    });
}

template <bool Inverse>
py::object permute(const Interleaver& interleaver, const py::object& values)
{
    const py::array array = py::module_::import("numpy").attr("asarray")(values);
    require(array.ndim() == 1, "values must have one dimension");
    require_size("values", array.size(), interleaver.size());
    const py::array order = copied(interleaver.permutation());
    return array[Inverse ? order.attr("argsort")() : py::object(order)];
}

void bind_code(py::module_& module)
{
    module.def(
        "convolutional_encode",
        [](const Array<double>& bits) {
            const auto information = whole_numbers<Bit>(bits, "bits", 1);
            return filled<Bit>(convolutional::coded_size(information.size()),
                               [&](auto coded) { convolutional::encode(information, coded); });
        },
        "bits"_a, "The terminated (133, 171) codeword: 2 (n + 6) bits for n.");
    module.def(
        "viterbi_decode",
        [](const Array<float>& llrs) {
            thread_local ViterbiDecoder decoder;
            return filled<Bit>(convolutional::information_size(llrs.size()),
                               [&](auto bits) { decoder.decode(vector(llrs, "llrs"), bits); });
        },
        "llrs"_a, "The information bits of one codeword, from LLRs ln P(0)/P(1) on any scale.");

    module.def(
        "bcjr_extrinsics",
        [](const Array<float>& llrs) {
            return filled<float>(llrs.size(), [&](auto out) {
                BcjrDecoder().extrinsics(vector(llrs, "llrs"), out);
            });
        },
        "llrs"_a, "What the code says of each coded bit, by max-log BCJR.");

    py::class_<Interleaver>(module, "Interleaver", "A pseudo-random permutation; links use seed 0.")
        .def(py::init<std::size_t, std::uint64_t>(), "size"_a, "seed"_a = 0)
        .def("interleave", permute<false>, "values"_a)
        .def("deinterleave", permute<true>, "values"_a);

    module.def("bits_per_symbol", bits_per_symbol, "modulation"_a);
    module.def(
        "constellation", [](Modulation modulation) { return copied(constellation(modulation)); },
        "modulation"_a, "The Gray-labelled points, of unit mean energy, by label.");
    module.def(
        "map_symbols",
        [](Modulation modulation, const Array<double>& bits) {
            const auto labels = whole_numbers<Bit>(bits, "bits", 1);
            require_multiple("bits", labels.size(), bits_per_symbol(modulation));
            return filled<Complex>(labels.size() / bits_per_symbol(modulation),
                                   [&](auto symbols) { map_symbols(modulation, labels, symbols); });
        },
        "modulation"_a, "bits"_a);
    module.def("detect_ml", detect, "modulation"_a, "samples"_a, "channel"_a, "noise_variance"_a,
               "priors"_a = py::none(), "modulo"_a = std::map<std::size_t, ModuloCells>{},
               "list_size"_a = 0,
               "Max-log LLRs for samples = channel @ symbols + noise, with one to four streams of "
               "unit-energy\n"
               "symbols, in the order period, stream, bit. With priors they are extrinsic. "
               "`modulo` gives the\n"
               "ModuloCells of the rows that hold cells. A `list_size` makes it a K-best search.");
}

SignalModel model_of(Modulation modulation, const Array<Complex>& channel, float noise_variance)
{
    require_range("the channel's gains", static_cast<double>(channel.size()), 1, max_antennas);
    SignalModel model{modulation, {}, noise_variance, static_cast<int>(channel.size())};
    std::ranges::copy(vector(channel, "channel"), model.channel.begin());
    return model;
}

auto as_pair(Operations operations)
{
    return std::pair(operations.distortions, operations.comparisons);
}

void bind_quantizers(py::module_& module)
{
    py::class_<ModuloCells>(module, "ModuloCells", "floor(y / width) mod levels, on I and on Q.")
        .def(py::init([](int bits, float period) {
                 require_range("bits", bits, 1, max_modulo_bits);
                 require_range("period", period, 1e-15, 1e30);
                 return ModuloCells{bits, period};
             }),
             "bits"_a, "period"_a)
        .def_static(
            "plan",
            [](Modulation modulation, int bits, const Array<Complex>& relay,
               const Array<Complex>& destination, float noise_variance) {
                const SignalModel model = model_of(modulation, relay, noise_variance);
                ModuloPlanner planner(modulation, model.antennas);
                planner.load(model, model_of(modulation, destination, noise_variance));
                return planner.plan(bits).cells;
            },
            "modulation"_a, "bits"_a, "relay_channel"_a, "destination_channel"_a,
            "noise_variance"_a, "With the best period for these channels.")
        .def_readonly("bits", &ModuloCells::bits)
        .def_readonly("period", &ModuloCells::period)
        .def_property_readonly("levels", &ModuloCells::levels)
        .def(
            "cells",
            [](const ModuloCells& self, const Array<Complex>& samples) {
                std::vector<Index> indices(samples.size());
                self.encode(vector(samples, "samples"), indices);
                return filled<Complex>(indices.size(),
                                       [&](auto cells) { self.decode(indices, cells); });
            },
            "samples"_a, "Their numbers on I and on Q, as detect_ml takes them.");

    py::class_<Quantizer>(module, "Quantizer")
        .def(
            "design",
            [](Quantizer& self, Modulation modulation, const Array<Complex>& channel,
               float noise_variance) {
                self.design(model_of(modulation, channel, noise_variance));
            },
            "modulation"_a, "channel"_a, "noise_variance"_a = 0,
            "Designs the codebook for y = channel @ x + noise.")
        .def(
            "encode",
            [](const Quantizer& self, const Array<Complex>& samples) {
                return filled<Index>(samples.size(), [&](auto indices) {
                    self.encode(vector(samples, "samples"), indices);
                });
            },
            "samples"_a)
        .def(
            "decode",
            [](const Quantizer& self, const Array<double>& indices) {
                const auto numbers = whole_numbers<Index>(indices, "indices", 65535);
                return filled<Complex>(numbers.size(),
                                       [&](auto samples) { self.decode(numbers, samples); });
            },
            "indices"_a)
        .def_property_readonly("codebook",
                               [](const Quantizer& self) { return copied(self.codebook()); });
    py::class_<VectorQuantizer, Quantizer>(module, "VectorQuantizer")
        .def(
            "train",
            [](VectorQuantizer& self, const Array<Complex>& points) {
                self.train(vector(points, "points"));
            },
            "points"_a, "Designs the codebook on any points.")
        .def_property_readonly(
            "design_operations",
            [](const VectorQuantizer& self) { return as_pair(self.design_operations()); },
            "The distortions and comparisons that the last design took.")
        .def_property_readonly(
            "search_operations",
            [](const VectorQuantizer& self) { return as_pair(self.search_operations()); },
            "Those for one sample.");

    py::class_<VoronoiQuantizer, VectorQuantizer>(module, "VoronoiQuantizer",
                                                  "An LBG codebook, searched in full.")
        .def(py::init<int>(), "bits"_a);
    py::class_<TsvqQuantizer, VectorQuantizer>(
        module, "TsvqQuantizer", "The quadrant, a group by thresholds, then a search in it.")
        .def(py::init<int, int, TsvqSplit>(), "bits"_a, "middle_bits"_a = 1,
             "split"_a = TsvqSplit::polar);
    py::class_<UniformQuantizer, Quantizer>(module, "UniformQuantizer",
                                            "Equal steps on I and Q, least-squares for a Gaussian.")
        .def(py::init<int>(), "bits"_a);
}

} // namespace

void bind_coding(py::module_& dsp)
{
    bind_code(dsp);
    bind_quantizers(dsp);
}

} // namespace gr::coop::bindings
