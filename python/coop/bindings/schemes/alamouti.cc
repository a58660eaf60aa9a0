// SPDX-License-Identifier: GPL-3.0-or-later
// The estimators and the trial of distributed Alamouti.

#include "bindings/trial_class.h"
#include "schemes/alamouti/coded_trial.h"

#include <gnuradio/coop/schemes/alamouti/trial.h>

namespace gr::coop::bindings::alamouti_part {

using namespace dsp;
using namespace alamouti;

void bind(py::module_& module, py::module_& dsp)
{
    dsp.def(
        "offsets_from_training",
        [](const Array<Complex>& received) {
            return offsets_from_training(vector(received, "received"));
        },
        "received"_a,
        "Returns two senders' carrier offsets in cycles per symbol, from their mean phase "
        "rotations.\n\n"
        "`received` is the reception of a block of symbols that are all 1, sent in Alamouti's "
        "code.");
    dsp.def(
        "blind_offsets",
        [](const Array<Complex>& blocks, double reach) {
            require_multiple("blocks", blocks.size(), BlindEstimator::block_symbols);
            BlindEstimator blind;
            for (auto rest = flat(blocks); !rest.empty();
                 rest = rest.subspan(BlindEstimator::block_symbols)) {
                blind.add(rest.first(BlindEstimator::block_symbols));
            }
            return std::pair(blind.lines(reach), copied(blind.spectrum()));
        },
        "blocks"_a, "reach"_a = offset_reach,
        "Estimates two senders' carrier offsets from the spectrum of the fourth power of QPSK "
        "data.\n\n"
        "`blocks` holds whole blocks of 128 received symbols. It returns the two offsets within "
        "`reach` of 0, in cycles per symbol with the stronger first, and that spectrum.");
    dsp.def(
        "rician_gains",
        [](std::uint64_t seed, std::uint64_t frame, std::size_t count) {
            require_range("count", static_cast<double>(count), 0, 1 << 24);
            return filled<Complex>(
                count, [&](auto gains) { draw_gains(Gains::rician, seed, frame, 0, gains); });
        },
        "seed"_a, "frame"_a, "count"_a = 2,
        "Returns `count` complex gains of unit mean power, with equal direct and scattered power "
        "(K = 0 dB).\n\n"
        "They are those that `seed` gives to frame number `frame` of a simulation of `alamouti`.");
    dsp.def(
        "alamouti_error_probability",
        [](StbcDetection detector, std::array<Complex, 2> gains, std::array<double, 2> offsets,
           std::array<double, 2> assumed, double noise_variance, std::size_t symbols) {
            require_range("symbols", static_cast<double>(symbols), 2, 1e6);
            const std::array<Path, 2> actual{{{gains[0], offsets[0]}, {gains[1], offsets[1]}}};
            const std::array<Path, 2> taken{{{gains[0], assumed[0]}, {gains[1], assumed[1]}}};
            return bit_error_probability(detector, actual, taken, noise_variance, symbols);
        },
        "detector"_a, "gains"_a, "offsets"_a, "assumed_offsets"_a, "noise_variance"_a,
        "symbols"_a = 100,
        "Returns the bit error probability of Gray-coded QPSK in Alamouti's code with carrier "
        "offsets.\n\n"
        "`detector` is `conventional` or `zf` (zero forcing). The two paths have the complex "
        "`gains` and the `offsets`, which the receiver takes to be `assumed_offsets`, both in "
        "cycles per symbol. `noise_variance` is the noise power, and the result is the mean over a "
        "frame of so many `symbols`.");

    using Pair = std::array<double, 2>;
    trial_class<Trial>(module, "AlamoutiTrial")
        .def(py::init([](Pair offsets, double spread, StbcDetection detector, Estimator estimator,
                         Pair errors, int training, int transmitters, Modulation modulation,
                         bool closed_loop, Gains gains, const Scene& scene, bool coded) {
                 return Trial({offsets, spread, detector, estimator, errors, training, transmitters,
                               modulation, closed_loop, gains, scene, coded});
             }),
             "offsets"_a, "offset_spread"_a, "detector"_a, "estimator"_a, "offset_errors"_a,
             "training_symbols"_a, "transmitters"_a, "modulation"_a, "closed_loop"_a, "channel"_a,
             "scene"_a = Scene{}, "coded"_a = false,
             "Makes the trial of `alamouti`, whose options give the arguments their names "
             "and units.\n\n"
             "`scene` describes any multipath and motion. A `coded` frame is a link's.");
    trial_class<CodedTrial>(module, "_CodedAlamoutiTrial")
        .def(py::init<Modulation, StbcDetection, int, const Scene&>(), "modulation"_a, "detector"_a,
             "transmitters"_a, "scene"_a);
}

} // namespace gr::coop::bindings::alamouti_part
