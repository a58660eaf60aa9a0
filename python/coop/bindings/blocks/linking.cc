// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks of the conference link.

#include "bindings/block_class.h"

#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/conference_bridge.h>
#include <gnuradio/coop/conference_channel.h>
#include <gnuradio/coop/conference_receiver.h>
#include <gnuradio/coop/conference_sender.h>
#include <gnuradio/coop/conference_source.h>

namespace gr::coop::bindings::linking_blocks_part {

using namespace conference;

void bind(py::module_& module)
{
    block_class<conference_sender>(module, "conference_sender", "link"_a,
                                   "topic"_a = Topic::forward);
    block_class<conference_receiver>(module, "conference_receiver", "link"_a,
                                     "topic"_a = Topic::forward, "node"_a = 1, "deadline"_a = 0.1,
                                     "carrier_per_symbol_rate"_a = 0.0)
        .def("set_deadline", &conference_receiver::set_deadline, "deadline"_a,
             "Sets how long to wait for each message, in seconds.")
        .def("counts", &conference_receiver::counts,
             "How many messages were used, missed, late or repeated.");
    py::class_<ChannelCounts>(module, "ChannelCounts", "What a `conference_channel` has carried.")
        .def_readonly("messages", &ChannelCounts::messages, "The messages that it was offered.")
        .def_readonly("lost", &ChannelCounts::lost, "Those that were lost on the way.")
        .def_readonly("late", &ChannelCounts::late, "Those that would have missed the deadline.");
    block_class<conference_channel>(module, "conference_channel", "rate"_a = 0.0, "delay"_a = 0.0,
                                    "loss"_a = 0.0, "symbol_rate"_a = 1e6, "deadline"_a = 0.1,
                                    "seed"_a = 0, "clock"_a = py::none())
        .def("counts", &conference_channel::counts, "The messages so far, as `ChannelCounts`.");
    block_class<conference_source>(module, "conference_source", "link"_a,
                                   "topic"_a = Topic::payload, "node"_a = 1);
    block_class<conference_bridge>(module, "conference_bridge", "link"_a,
                                   "topic"_a = Topic::feedback, "node"_a = 0);
}

} // namespace gr::coop::bindings::linking_blocks_part
