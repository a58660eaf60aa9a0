// SPDX-License-Identifier: GPL-3.0-or-later
// The packets and the trial of cluster MIMO.

#include "bindings/trial_class.h"

#include <gnuradio/coop/schemes/cluster_mimo/trial.h>

namespace gr::coop::bindings::cluster_mimo_part {

using namespace cluster_mimo;

namespace {

void bind_packets(py::module_& module)
{
    module.def(
        "pn_pilots",
        [](std::size_t sender, std::size_t senders) {
            return copied<Complex>(pn_pilots(sender, senders));
        },
        "sender"_a, "senders"_a,
        "Returns the 32 pseudo-noise pilot symbols of sender number `sender` in a group of so many "
        "`senders`.");
    module.def(
        "pack_copy",
        [](Combining combining, const Array<float>& llrs) {
            return bytes_of(pack_copy(combining, vector(llrs, "llrs")));
        },
        "combining"_a, "llrs"_a,
        "Returns the bytes in which a partner passes its log-likelihood ratios `llrs` to the "
        "destination.\n\n"
        "Each takes one bit if `combining` is `code` or `vote`, and one byte if it is `soft`.");
    module.def(
        "unpack_copy",
        [](const py::bytes& copy, std::uint16_t count) {
            std::vector<float> llrs(count);
            return unpack_copy(view(copy), llrs) ? py::object(copied<float>(llrs)) : py::none();
        },
        "copy"_a, "count"_a,
        "Returns the log-likelihood ratios in the bytes `copy`, or None unless they are a copy of "
        "`count` ratios.");
    py::class_<PacketCode>(
        module, "PacketCode",
        "The code of a `cluster-mimo` packet: the rate-1/2 convolutional code and an interleaver.")
        .def(py::init<std::size_t, bool>(), "bits"_a, "interleaved"_a = true,
             "Makes the code for packets of `bits` information bits, which are `interleaved` after "
             "coding or not.")
        .def_property_readonly("coded_bits", &PacketCode::coded_bits,
                               "The number of bits in a coded packet.")
        .def(
            "decode",
            [](PacketCode& self, const std::vector<Array<float>>& copies, Combining combining) {
                std::vector<float> sum(self.coded_bits());
                for (const auto& copy : copies) {
                    add_copy(combining, vector(copy, "a copy"), sum);
                }
                close_sum(combining, sum);
                return filled<Bit>(self.bits(), [&](auto bits) { self.decode(sum, bits); });
            },
            "copies"_a, "combining"_a = Combining::code,
            "Returns a packet's bits from `copies`, a list with the log-likelihood ratios of each "
            "reception.\n\n"
            "`combining` is `code`, `vote` or `soft`, as for the option of `cluster-mimo`.");
}

} // namespace

void bind(py::module_& module, py::module_& dsp)
{
    bind_packets(dsp);
    trial_class<Trial>(module, "ClusterMimoTrial")
        .def(py::init([](int senders, int receivers, Transmit transmit, Combining combining,
                         Estimator estimator, int bytes, int pilots, const std::string& interleave,
                         dsp::Fading fading, const std::vector<std::vector<double>>& gains_db) {
                 return std::make_unique<Trial>(TrialOptions{senders,
                                                             receivers,
                                                             transmit,
                                                             combining,
                                                             estimator,
                                                             bytes,
                                                             pilots,
                                                             interleave == "on",
                                                             fading,
                                                             {gains_db}});
             }),
             "senders"_a, "receivers"_a, "transmit"_a, "combining"_a, "estimator"_a,
             "packet_bytes"_a, "spread_pilots"_a, "interleave"_a, "fading"_a = dsp::Fading::burst,
             "gains_db"_a = py::list(),
             "Makes the trial of `cluster-mimo`, whose options give the arguments their names and "
             "units.")
        .def(
            "send",
            [](Trial& self, const Array<Bit>& bits, double snr_db, std::uint64_t seed,
               std::uint64_t packet,
               unsigned silent) { self.send(vector(bits, "bits"), snr_db, seed, packet, silent); },
            "bits"_a, "snr_db"_a, "seed"_a, "packet"_a, "silent"_a = 0,
            "Transmits the information `bits` from the sending group, which is step 2 of the "
            "scheme.\n\n"
            "`snr_db` is the signal-to-noise ratio in dB. `seed` and the number `packet` fix the "
            "random numbers. Bit s of `silent` is set if sender s takes no part.")
        .def(
            "hear",
            [](Trial& self, std::size_t receiver) { return copied<float>(self.hear(receiver)); },
            "receiver"_a,
            "Returns the log-likelihood ratios of the last transmission at receiver number "
            "`receiver`. The destination is 0.")
        .def(
            "pass_on",
            [](Trial& self, std::size_t receiver, const Array<float>& copy) {
                return filled<float>(copy.size(), [&](auto out) {
                    std::ranges::copy(flat(copy), out.begin());
                    self.pass_on(receiver, out);
                });
            },
            "receiver"_a, "copy"_a,
            "Returns what the destination detects of the `copy` that partner number `receiver` "
            "forwards, which is step 3. Both are log-likelihood ratios.");
}

} // namespace gr::coop::bindings::cluster_mimo_part
