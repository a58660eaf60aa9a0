// SPDX-License-Identifier: GPL-3.0-or-later
// The link between nodes, and clocks.

#include "bindings/bindings.h"
#include "dsp/private_file.h"

#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/conference/matcher.h>
#include <gnuradio/coop/conference_topic.h>
#include <pybind11/functional.h>

namespace gr::coop::bindings::conference_part {

using namespace conference;

namespace {

void bind_clocks(py::module_& module)
{
    module.def("_open_private",
               [](const std::string& name) { return open_private(name).descriptor; });
    py::class_<Pace>(module, "Pace")
        .def("lapse", &Pace::lapse, "host"_a, "sent"_a = 0.0)
        .def("patience", &Pace::patience, "deadline"_a, "limit"_a)
        .def_property_readonly("lockstep", &Pace::lockstep);
    py::class_<RadioClock, std::shared_ptr<RadioClock>>(module, "RadioClock")
        .def(py::init<>())
        .def("observe", &RadioClock::observe, "read"_a,
             "Calls read(), which gives the radio's time in seconds.")
        .def("now", &RadioClock::now, "None before the first observation.")
        .def("stamp", &RadioClock::stamp)
        .def_property_readonly("pace", &RadioClock::pace, py::return_value_policy::reference)
        .def_property(
            "virtual_time", [](const RadioClock& self) { return &self.pace() == &virtual_pace(); },
            [](RadioClock& self, bool stands) {
                self.set_pace(stands ? virtual_pace() : real_pace());
            });

    py::class_<Skew>(module, "Skew", "The rate of a peer's clock over ours, minus 1.")
        .def_readonly("value", &Skew::value)
        .def_readonly("standard_error", &Skew::standard_error);
    py::class_<SkewEstimator>(module, "SkewEstimator", "Clock skew from two-way exchanges.")
        .def(py::init<>())
        .def(
            "add",
            [](SkewEstimator& self, double sent, double peer_received, double peer_sent,
               double received) { self.add({sent, peer_received, peer_sent, received}); },
            "sent"_a, "peer_received"_a, "peer_sent"_a, "received"_a)
        .def("estimate", &SkewEstimator::estimate);
}

template <class Body>
void send_bytes(Link& link, const py::bytes& bytes)
{
    std::vector<std::uint8_t> message;
    encode({static_cast<std::uint8_t>(link.node()), 0, 0, Body{view(bytes)}}, message);
    link.send(message);
}

template <class Body, Topic Wanted>
py::list take_bytes(Link& link, double seconds)
{
    dsp::require_range("seconds", seconds, 0, 60);
    {
        const py::gil_scoped_release release;
        link.wait(Wanted, any_node, seconds);
    }
    py::list packets;
    for (const Delivery& delivery : link.take(Wanted, any_node)) {
        if (const auto message = decode(delivery.bytes)) {
            packets.append(bytes_of(std::get<Body>(message->body).bytes));
        }
    }
    return packets;
}

void bind_link(py::module_& module)
{
    py::class_<Keys>(module, "Keys", "A CURVE key pair in Z85.")
        .def(py::init([](std::string public_key, std::string secret_key) {
                 Keys keys{std::move(public_key), std::move(secret_key)};
                 keys.check();
                 return keys;
             }),
             "public"_a, "secret"_a)
        .def_static("generate", Keys::generate)
        .def_readonly("public", &Keys::public_key)
        .def_readonly("secret", &Keys::secret_key);
    py::class_<Address>(module, "Address")
        .def(py::init(&Address::parse), "text"_a)
        .def_readonly("host", &Address::host)
        .def_readonly("port", &Address::port)
        .def_property_readonly("is_loopback", &Address::is_loopback);
    py::class_<LinkCounts>(module, "LinkCounts")
        .def_readonly("sent", &LinkCounts::sent)
        .def_readonly("received", &LinkCounts::received)
        .def_readonly("dropped", &LinkCounts::dropped)
        .def_readonly("lost", &LinkCounts::lost)
        .def_readonly("malformed", &LinkCounts::malformed)
        .def_readonly("refused", &LinkCounts::refused);
    py::class_<PeerStatus>(module, "PeerStatus")
        .def_readonly("connected", &PeerStatus::connected)
        .def_readonly("streaming", &PeerStatus::streaming)
        .def_readonly("connections", &PeerStatus::connections)
        .def_readonly("delay", &PeerStatus::delay)
        .def_readonly("skew", &PeerStatus::skew)
        .def_property_readonly("description",
                               [](const PeerStatus& self) { return py::bytes(self.description); })
        .def_readonly("bytes", &PeerStatus::bytes)
        .def_readonly("symbols", &PeerStatus::symbols);
    py::class_<MatchCounts>(module, "MatchCounts")
        .def_readonly("used", &MatchCounts::used)
        .def_readonly("missed", &MatchCounts::missed)
        .def_readonly("late", &MatchCounts::late)
        .def_readonly("repeated", &MatchCounts::repeated);

    py::class_<Link, std::shared_ptr<Link>>(module, "Link",
                                            "One node's end of the conference link.")
        .def(py::init([](int node, std::string listen, std::vector<std::string> connect,
                         std::optional<Keys> keys, bool insecure, std::shared_ptr<RadioClock> clock,
                         double deadline) {
                 return std::make_shared<Link>(LinkOptions{node, std::move(listen),
                                                           std::move(connect), std::move(keys),
                                                           insecure, deadline},
                                               std::move(clock));
             }),
             "node"_a, "listen"_a = "", "connect"_a = std::vector<std::string>{},
             "keys"_a = py::none(), "insecure"_a = false, "clock"_a = py::none(),
             "deadline"_a = 0.1)
        .def_property_readonly("pace", &Link::pace, py::return_value_policy::reference)
        .def_property_readonly("node", &Link::node)
        .def_property_readonly("port", &Link::port)
        .def("send_packet", &send_bytes<Packet>, "packet"_a,
             "Any bytes, to every peer that is connected.")
        .def("take_packets", &take_bytes<Packet, Topic::packet>, "seconds"_a = 0,
             "Those that have come since the first call. It waits so long for one.")
        .def("send_reply", &send_bytes<Reply>, "packet"_a, "An IP packet, on its way back.")
        .def("take_replies", &take_bytes<Reply, Topic::reply>, "seconds"_a = 0)
        .def("describe", &Link::describe, "text"_a, "Tells each peer how this node is set up.")
        .def("counts", &Link::counts)
        .def("peer", &Link::peer, "node"_a);
}

} // namespace

void bind(py::module_& module)
{
    module.attr("epoch_seconds") = epoch_seconds;
    module.attr("topics") = py::tuple(py::cast(dsp::Spelling<Topic>::names));
    bind_clocks(module);
    bind_link(module);
}

} // namespace gr::coop::bindings::conference_part
