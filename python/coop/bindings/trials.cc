// SPDX-License-Identifier: GPL-3.0-or-later
// The schemes' Monte Carlo trials.

#include "bindings.h"

#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

namespace gr::coop::bindings {
namespace {

/// Other threads run meanwhile, each with a trial of its own.
template <class Trial>
py::array run_frames(Trial& trial, double snr_db, std::uint64_t seed, std::uint64_t first,
                     std::size_t count)
{
    return filled<std::uint32_t>(count, [&](auto errors) {
        const py::gil_scoped_release release;
        for (std::size_t n = 0; n < count; ++n) {
            errors[n] = trial.run(snr_db, seed, first + n);
        }
    });
}

} // namespace

void bind_trials(py::module_& module)
{
    using namespace virtual_mimo;
    py::class_<Trial>(module, "VirtualMimoTrial")
        .def(py::init([](dsp::Modulation modulation, Relay relay, int relay_bits, int middle_bits,
                         dsp::TsvqSplit split, dsp::CompressionNoise noise, CfoScheme cfo,
                         double sync_error_hz, int pilot_pairs) {
                 return Trial({modulation, relay, relay_bits, middle_bits, split, noise, cfo,
                               sync_error_hz, pilot_pairs});
             }),
             "modulation"_a, "relay"_a, "relay_bits"_a, "tsvq_middle_bits"_a, "tsvq_split"_a,
             "compression_noise"_a, "cfo"_a, "sync_error_hz"_a, "pilot_pairs"_a)
        .def_property_readonly("frame_bits", &Trial::frame_bits)
        .def("run", run_frames<Trial>, "snr_db"_a, "seed"_a, "first"_a, "count"_a,
             "The bit errors in each of `count` frames, from frame number `first`.");
}

} // namespace gr::coop::bindings
