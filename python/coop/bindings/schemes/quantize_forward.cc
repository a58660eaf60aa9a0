// SPDX-License-Identifier: GPL-3.0-or-later
// The relay and the trial of quantize-and-forward.

#include "bindings/trial_class.h"

#include <gnuradio/coop/schemes/quantize_forward/trial.h>

namespace gr::coop::bindings::quantize_forward_part {

using namespace dsp;
using namespace quantize_forward;

void bind(py::module_& module, py::module_& dsp)
{
    dsp.def(
        "quantize_phases",
        [](const Array<Complex>& samples, int bits) {
            return filled<std::uint8_t>(samples.size(), [&](auto out) {
                quantize_phases(bits, vector(samples, "samples"), out);
            });
        },
        "samples"_a, "bits"_a,
        "Returns, for each of the complex `samples`, the index of the nearest of `2**bits` equally "
        "spaced phases.");
    dsp.def(
        "relayed_likelihoods",
        [](Modulation modulation, int bits, const Array<Complex>& samples, Complex first_gain,
           double first_offset, Complex second_gain, double second_offset, float noise_variance) {
            require_range("the offsets' sizes", std::abs(first_offset) + std::abs(second_offset), 0,
                          1);
            const std::size_t points = constellation(modulation).size();
            return filled<float>(samples.size() * points,
                                 [&](auto out) {
                                     std::ranges::fill(out, 0);
                                     ExactLikelihood(modulation, bits)
                                         .add(vector(samples, "samples"),
                                              {{first_gain, first_offset}, noise_variance},
                                              {{second_gain, second_offset}, noise_variance}, out);
                                 })
                .reshape({static_cast<std::size_t>(samples.size()), points});
        },
        "modulation"_a, "bits"_a, "samples"_a, "first_gain"_a, "first_offset"_a, "second_gain"_a,
        "second_offset"_a, "noise_variance"_a,
        "Returns the log-likelihood of each point of `modulation`, for each of the `samples` "
        "received from a relay that quantises phase to `bits` bits.\n\n"
        "The hop to the relay has the complex gain `first_gain` and the carrier offset "
        "`first_offset`, and the hop from it has `second_gain` and `second_offset`. Offsets are in "
        "cycles per symbol, and both hops have `noise_variance`. The result has a row for each "
        "sample, and is exact up to a constant in each row.");

    trial_class<Trial>(module, "QuantizeForwardTrial")
        .def(py::init([](RelayKind relay, int bits, ReceiverKind receiver, Modulation modulation,
                         double position, double exponent, Fading fading,
                         std::vector<std::vector<double>> gains_db, Bound bound) {
                 require_range("relay_position", position, 0.05, 0.95);
                 require_range("path_loss_exponent", exponent, 0, 6);
                 if (gains_db.empty()) {
                     gains_db = {{0, -10 * exponent * std::log10(1 - position)},
                                 {-10 * exponent * std::log10(position)}};
                 }
                 return std::make_unique<Trial>(
                     TrialOptions{relay, bits, receiver, modulation, {gains_db}, fading, bound});
             }),
             "relay"_a, "relay_bits"_a, "receiver"_a, "modulation"_a, "relay_position"_a,
             "path_loss_exponent"_a, "fading"_a = Fading::burst, "gains_db"_a = py::list(),
             "bound"_a = Bound::none,
             "Makes the trial of `quantize-forward`, whose options give the arguments their names "
             "and units.\n\n"
             "`gains_db` may replace the relay's position. Its rows are for the destination and "
             "the relay, and its columns for the source and the relay.");
}

} // namespace gr::coop::bindings::quantize_forward_part
