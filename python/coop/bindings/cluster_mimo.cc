// SPDX-License-Identifier: GPL-3.0-or-later
// Cluster-to-cluster MIMO, and the block that joins its MAC to a flowgraph.
#include "block_class.h"
#include "trial_class.h"

#include <gnuradio/coop/burst_agent.h>
#include <gnuradio/coop/cluster_mimo.h>
#include <gnuradio/coop/groups.h>
#include <gnuradio/coop/schemes/cluster_mimo/trial.h>
#include <pybind11/functional.h>

namespace gr::coop::bindings {
namespace {

using namespace cluster_mimo;

/// A group's BPSK burst of one frame, as Python has it: its number, senders, sender and symbols.
using Heading = std::tuple<std::uint32_t, int, int, int>;

air::Header header_of(const Heading& heading)
{
    const auto [number, senders, sender, symbols] = heading;
    const air::Header header{number % air::burst_numbers,
                             {dsp::Modulation::bpsk, 1, symbols, air::Structure::group, senders},
                             sender};
    header.format.check();
    dsp::require_range("sender", sender, 0, senders - 1);
    return header;
}

/// Python's errors are turned to text while its lock is held.
burst_agent::sptr make_agent(py::function protocol, int item_size)
{
    const std::shared_ptr<py::function> held(new py::function(std::move(protocol)),
                                             [](py::function* function) {
                                                 const py::gil_scoped_acquire lock;
                                                 delete function;
                                             });
    return burst_agent::make(
        [held](const std::optional<burst_agent::Item>& item, bool ended) {
            const py::gil_scoped_acquire lock;
            try {
                const py::object burst =
                    item ? py::make_tuple(item->header.number, bytes_of(item->bytes))
                         : py::object(py::none());
                const auto [bursts, wants, done] =
                    (*held)(burst, ended)
                        .cast<std::tuple<std::vector<std::pair<Heading, py::bytes>>, bool, bool>>();
                burst_agent::Answer answer{{}, wants, done};
                for (const auto& [heading, bytes] : bursts) {
                    answer.bursts.push_back(
                        {header_of(heading), {view(bytes).begin(), view(bytes).end()}});
                }
                return answer;
            } catch (const py::error_already_set& error) {
                throw std::runtime_error(error.what());
            }
        },
        item_size);
}

void bind_packets(py::module_& module)
{
    module.def(
        "pn_pilots",
        [](std::size_t sender, std::size_t senders) {
            return copied<Complex>(pn_pilots(sender, senders));
        },
        "sender"_a, "senders"_a, "A sender's 32 pilots.");
    module.def(
        "pack_copy",
        [](Combining combining, const Array<float>& llrs) {
            return bytes_of(pack_copy(combining, vector(llrs, "llrs")));
        },
        "combining"_a, "llrs"_a, "What a partner passes to the destination.");
    module.def(
        "unpack_copy",
        [](const py::bytes& copy, std::uint16_t count) {
            std::vector<float> llrs(count);
            return unpack_copy(view(copy), llrs) ? py::object(copied<float>(llrs)) : py::none();
        },
        "copy"_a, "count"_a, "Its LLRs; None unless it is a copy of so many.");
    py::class_<PacketCode>(module, "PacketCode", "The convolutional code and an interleaver.")
        .def(py::init<std::size_t, bool>(), "bits"_a, "interleaved"_a = true)
        .def_property_readonly("coded_bits", &PacketCode::coded_bits)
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
            "The bits, from several receptions' LLRs.");
}

} // namespace

void bind_cluster_mimo(py::module_& module, py::module_& dsp)
{
    bind_packets(dsp);
    block_class<cluster_detector>(module, "cluster_detector", "LLRs of a group's BPSK burst.",
                                  "estimator"_a = Estimator::tracking);
    block_class<copy_combiner>(module, "copy_combiner", "Combines a receiving group's LLRs.",
                               "combining"_a = Combining::code, "inputs"_a = 3);
    py::class_<burst_agent, gr::block, gr::basic_block, burst_agent::sptr>(
        module, "_burst_agent",
        "Calls protocol((number, bytes) or None, ended), which returns ([(heading, bits)], wants, "
        "done).")
        .def(py::init(&make_agent), "protocol"_a, "item_size"_a);
    module.def(
        "_offer",
        [](slot_follower& follower, const Heading& heading, const py::bytes& bits) {
            follower.offer(header_of(heading), view(bits));
        },
        "follower"_a, "heading"_a, "bits"_a);

    trial_class<Trial>(module, "ClusterMimoTrial")
        .def(
            py::init([](int senders, int receivers, Transmit transmit, Combining combining,
                        Estimator estimator, int bytes, int pilots, const std::string& interleave) {
                return std::make_unique<Trial>(TrialOptions{senders, receivers, transmit, combining,
                                                            estimator, bytes, pilots,
                                                            interleave == "on"});
            }),
            "senders"_a, "receivers"_a, "transmit"_a, "combining"_a, "estimator"_a,
            "packet_bytes"_a, "spread_pilots"_a, "interleave"_a)
        .def(
            "send",
            [](Trial& self, const Array<Bit>& bits, double snr_db, std::uint64_t seed,
               std::uint64_t packet,
               unsigned silent) { self.send(vector(bits, "bits"), snr_db, seed, packet, silent); },
            "bits"_a, "snr_db"_a, "seed"_a, "packet"_a, "silent"_a = 0,
            "Step 2. `silent` has a bit set for each sender that misses it.")
        .def(
            "hear",
            [](Trial& self, std::size_t receiver) { return copied<float>(self.hear(receiver)); },
            "receiver"_a, "Its LLRs.")
        .def(
            "pass_on",
            [](Trial& self, std::size_t receiver, const Array<float>& copy) {
                return filled<float>(copy.size(), [&](auto out) {
                    std::ranges::copy(flat(copy), out.begin());
                    self.pass_on(receiver, out);
                });
            },
            "receiver"_a, "copy"_a, "Step 3: what the destination detects of a partner's copy.");
}

} // namespace gr::coop::bindings
