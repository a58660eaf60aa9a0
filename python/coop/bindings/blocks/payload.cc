// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks between files or packets and frames.

#include "bindings/block_class.h"
#include "bindings/heading.h"
#include "bindings/held.h"
#include "transport/transfer.h"

#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/burst_agent.h>
#include <gnuradio/coop/burst_deframer.h>
#include <gnuradio/coop/burst_framer.h>
#include <gnuradio/coop/file_reassembler.h>
#include <gnuradio/coop/file_segmenter.h>
#include <gnuradio/coop/pdu_reassembler.h>
#include <gnuradio/coop/pdu_segmenter.h>
#include <gnuradio/coop/transport/segments.h>
#include <gnuradio/coop/wifi_deframer.h>
#include <gnuradio/coop/wifi_framer.h>
#include <pybind11/functional.h>

namespace gr::coop::bindings::payload_blocks_part {

namespace {

burst_agent::sptr make_agent(py::function protocol, int item_size)
{
    return burst_agent::make(
        [held = hold(std::move(protocol))](const std::optional<burst_agent::Item>& item,
                                           bool ended) {
            return in_python([&] {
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
            });
        },
        item_size);
}

/// Only the structure `mimo` has a choice of code.
air::Format in_code(air::Format format, const std::string& code, air::CodeRate code_rate)
{
    if (format.role == air::Role::antennas) {
        format.code = code;
        format.code_rate = code_rate;
    } else {
        dsp::require(code == "convolutional" && code_rate == air::CodeRate::half,
                     "code and code_rate are for the structure mimo");
    }
    return format;
}

void bind_feedback(py::module_& module)
{
    py::class_<ReportChannel, std::shared_ptr<ReportChannel>>(
        module, "ReportChannel",
        "Carries a destination's reports to its source, over the conference link `link`, or with "
        "None within this process. Each `user`, from 0, has its own.")
        .def(py::init<std::shared_ptr<conference::Link>, int>(), "link"_a = py::none(),
             "user"_a = 0)
        .def(
            "tell_of_file",
            [](ReportChannel& self, std::optional<bool> whole, std::uint16_t transfer) {
                using enum conference::FileState;
                const auto state = !whole ? unwanted : *whole ? complete : incomplete;
                self.send({0, {.file = state, .subject = transfer}});
            },
            "complete"_a, "transfer"_a = 0,
            "Tells the source whether the file with a reassembler's `transfer()` is `complete`, or "
            "with None that no file is kept. Call it a few times a second.");
    py::class_<Dispatch>(module, "Dispatch", "What a source does with a destination's reports.")
        .def(py::init())
        .def_readwrite("retransmit", &Dispatch::retransmit, "Whether failed frames are sent again.")
        .def_readwrite("most_retries", &Dispatch::most_retries,
                       "The most retransmissions of a frame, or -1 for no limit.")
        .def_readwrite("lifetime", &Dispatch::lifetime,
                       "The seconds after which a frame is given up, or 0 for no limit.")
        .def_readwrite("until_whole", &Dispatch::until_whole,
                       "Whether a file is repeated until the destination has all of it.")
        .def_readwrite("patience", &Dispatch::patience,
                       "The seconds without an acknowledgement after which the source gives up.")
        .def_readwrite("adapts", &Dispatch::adapts,
                       "Whether the source chooses each burst's modulation.")
        .def_readwrite("relayed", &Dispatch::relayed,
                       "Whether there may be a relay, so that two streams are worth trying.")
        .def_readwrite("lag", &Dispatch::lag,
                       "In a simulation, how many bursts later a report takes effect.")
        .def_readwrite("timer", &Dispatch::timer, "On a radio, the source's `burst_timer`.")
        .def_readwrite("clock", &Dispatch::clock, "On a radio, its `radio_clock`.")
        .def_readwrite("symbol_rate", &Dispatch::symbol_rate, "The radio's symbol rate, in hertz.")
        .def_readwrite("ahead", &Dispatch::ahead,
                       "The most seconds of bursts that may wait to be sent.");
    py::class_<DispatchStatus>(module, "DispatchStatus",
                               "What a source's retransmission and rate control have done.")
        .def_readonly("acknowledged", &DispatchStatus::acknowledged,
                      "The frames that the destination has acknowledged.")
        .def_readonly("retries", &DispatchStatus::retries, "The frames that were sent again.")
        .def_readonly("given_up", &DispatchStatus::given_up, "The frames that were given up.")
        .def_readonly("gave_up", &DispatchStatus::gave_up,
                      "Whether the source gave up the whole payload.")
        .def_readonly("missing", &DispatchStatus::missing,
                      "After that, the ranges of a file's bytes that were never acknowledged.")
        .def_property_readonly(
            "modulation",
            [](const DispatchStatus& self) {
                return static_cast<dsp::Modulation>(self.modulation);
            },
            "The modulation of the last burst.")
        .def_readonly("code_rate", &DispatchStatus::code_rate, "The code rate of the last burst.")
        .def_readonly("alamouti", &DispatchStatus::alamouti,
                      "Whether the last burst used Alamouti's code.");
}

void bind_packets(py::module_& module)
{
    py::class_<pdu_segmenter, gr::block, gr::basic_block, pdu_segmenter::sptr>(module,
                                                                               "pdu_segmenter")
        .def(py::init(&pdu_segmenter::make), "frame_bytes"_a, "max_delay"_a = 0.0)
        .def(
            "offer", [](pdu_segmenter& self, const py::bytes& bytes) { self.offer(view(bytes)); },
            "packet"_a, "Queues the bytes of one packet. Any thread may call it.")
        .def("set_max_delay", &pdu_segmenter::set_max_delay, "max_delay"_a,
             "Sets how long a packet may wait, in seconds, or 0 for no limit.")
        .def("end", &pdu_segmenter::end, "Ends the stream once the waiting packets have gone.")
        .def("sent", &pdu_segmenter::sent, "The number of packets that were sent.")
        .def("dropped", &pdu_segmenter::dropped,
             "The number of packets that were dropped because they waited too long.")
        .def("refused", &pdu_segmenter::refused,
             "The number of messages that were too long, or were not packets of bytes.");
    block_class<pdu_reassembler>(module, "pdu_reassembler")
        .def("keep", &pdu_reassembler::keep, "hold"_a = 0.0,
             "Keeps the packets for `take()` from now on, and gives none at the message port. A "
             "packet waits up to `hold` seconds for earlier ones that are being sent again.")
        .def("lost", &pdu_reassembler::lost,
             "The number of packets that did not arrive whole, or that nobody took.")
        .def(
            "take",
            [](pdu_reassembler& self, double seconds) {
                std::vector<std::vector<std::uint8_t>> taken;
                {
                    const py::gil_scoped_release release;
                    taken = self.take(seconds);
                }
                py::list packets;
                for (const auto& bytes : taken) {
                    packets.append(bytes_of(bytes));
                }
                return packets;
            },
            "seconds"_a = 0,
            "The packets that were kept, as a list of bytes. It waits up to `seconds` for the "
            "first.");
}

} // namespace

void bind(py::module_& module)
{
    bind_feedback(module);
    bind_packets(module);
    module.def(
        "frame_bytes",
        [](dsp::Modulation modulation, int frame_symbols, air::Structure structure, int antennas,
           bool alamouti, const std::string& code, air::CodeRate code_rate) {
            const auto format =
                in_code(air::Format{modulation, 1, frame_symbols, {}, 1, antennas, alamouti}.with(
                            structure),
                        code, code_rate);
            format.check();
            return format.payload_bytes();
        },
        "modulation"_a, "frame_symbols"_a = 196, "structure"_a = air::Structure::mimo,
        "antennas"_a = 2, "alamouti"_a = false, "code"_a = "convolutional",
        "code_rate"_a = air::CodeRate::half,
        "The payload of one frame, in bytes. The arguments are those of `burst_framer`. A user has "
        "one antenna.");
    PYBIND11_NUMPY_DTYPE(DecodedBurst, number, missed_bursts, bit_errors, frame_bits, frames,
                         frames_ok, iterations, relay_bits, relay_snr, missed_frames, relays,
                         relay_snrs);
    py::class_<FrameCounts>(
        module, "FrameCounts",
        "What became of the frames. Those known to have been sent are ok + failed + missed.")
        .def_readonly("ok", &FrameCounts::ok,
                      "The frames that passed their cyclic redundancy check.")
        .def_readonly("failed", &FrameCounts::failed, "The frames that failed it.")
        .def_readonly("missed", &FrameCounts::missed, "The frames in bursts that were never found.")
        .def_readonly("bytes", &FrameCounts::bytes, "The bytes that were delivered.")
        .def_readonly("repeated_bytes", &FrameCounts::repeated_bytes,
                      "Those of them in segments that had come before.");
    block_class<file_segmenter>(module, "file_segmenter", "path"_a, "frame_bytes"_a,
                                "repeat"_a = 1);
    block_class<file_reassembler>(module, "file_reassembler", "path"_a, "only_first"_a = false)
        .def("complete", &file_reassembler::complete,
             "Whether every byte has arrived and the checksums hold.")
        .def("transfer", &file_reassembler::transfer, "The number that names the file.")
        .def("contiguous", &file_reassembler::contiguous,
             "The number of bytes from the start of the file to its first gap.")
        .def("missing", &file_reassembler::missing,
             "The bytes that have not arrived, as ranges (first, after last). An end that is "
             "unknown is None.");
    module.def(
        "file_frames",
        [](std::uint64_t size, int frame_bytes) {
            dsp::require_range("frame_bytes", frame_bytes, transport::min_segment_bytes, 1 << 16);
            return size / transport::transfer_capacity(frame_bytes) + 1 +
                   transport::seal_segments(frame_bytes);
        },
        "size"_a, "frame_bytes"_a,
        "How many frames of `frame_bytes` it takes to send a file of `size` bytes once.");
    py::class_<burst_framer, gr::block, gr::basic_block, burst_framer::sptr>(module, "burst_framer")
        .def(py::init([](dsp::Modulation modulation, int frames, int frame_symbols,
                         air::Structure structure, int senders, int antennas, int fft_size,
                         int cyclic_prefix, bool alamouti, const std::string& code,
                         air::CodeRate code_rate, int users, int user) {
                 air::Format format{modulation, frames,   frame_symbols, {},
                                    senders,    antennas, alamouti};
                 format.fft_size = fft_size;
                 format.cyclic_prefix = fft_size == 0 ? 0 : cyclic_prefix;
                 dsp::require_range("users", users, 1, dsp::max_antennas);
                 format.users = users;
                 format.antennas = users > 1 ? users : antennas;
                 return burst_framer::make(in_code(format.with(structure), code, code_rate), user);
             }),
             "modulation"_a = dsp::Modulation::qpsk, "frames_per_burst"_a = 8,
             "frame_symbols"_a = 196, "structure"_a = air::Structure::mimo, "senders"_a = 1,
             "antennas"_a = 2, "fft_size"_a = 0, "cyclic_prefix"_a = 64, "alamouti"_a = false,
             "code"_a = "convolutional", "code_rate"_a = air::CodeRate::half, "users"_a = 1,
             "user"_a = 0)
        .def(
            "period",
            [](const burst_framer& self) { return air::burst_period(self.header().format); },
            "The symbols from the start of one full burst to that of the next.")
        .def(
            "frames_per_burst",
            [](const burst_framer& self) { return self.header().format.frames; },
            "The frames in a full burst.")
        .def("set_network_id", &burst_framer::set_network_id, "network_id"_a,
             "Sets the identity of the bursts' network, from 0 to 65,535.")
        .def("follow", &burst_framer::follow, "reports"_a, "settings"_a,
             "Retransmits or adapts by the reports from `reports`, a `ReportChannel`, as the "
             "`Dispatch` in `settings` says. Call it before the flowgraph starts.")
        .def("dispatch_status", &burst_framer::dispatch_status,
             "What retransmission and rate control have done, as a `DispatchStatus`.")
        .def("frame_bytes", &burst_framer::frame_bytes, "The payload of one frame, in bytes.")
        .def("frames_sent", &burst_framer::frames_sent, "The number of frames so far.");
    block_class<wifi_framer, burst_framer>(module, "wifi_framer", "rate"_a = "mcs11",
                                           "payload_bytes"_a = 464, "frames_per_packet"_a = 1,
                                           "short_guard"_a = false)
        .def("antennas", &wifi_framer::antennas,
             "The number of streams, each of which takes an antenna.");
    block_class<burst_deframer>(module, "burst_deframer", "window"_a = 2000, "users"_a = 1)
        .def("user_counts", &burst_deframer::user_counts,
             "A list with the `FrameCounts` of each user, if the bursts have had several.")
        .def("counts", &burst_deframer::counts, "The frames so far, as `FrameCounts`.")
        .def("set_window", &burst_deframer::set_window, "window"_a,
             "Sets the number of frames over which the frame error rate is averaged.")
        .def("report_to", &burst_deframer::report_to, "reports"_a,
             "Sends a report on each burst to `reports`, a `ReportChannel`. Call it before the "
             "flowgraph starts.")
        .def("keep_bursts", &burst_deframer::keep_bursts, "test_frames"_a = py::none(),
             "Keeps a record of each burst for `take_bursts()`. To count bit errors, give "
             "`test_frames`, a function that takes a frame's size in bytes and returns the bytes "
             "that the source repeats.")
        .def(
            "take_bursts",
            [](burst_deframer& deframer) { return as_records(deframer.take_bursts()); },
            "A structured array with a record of each burst since the last call.");
    py::class_<burst_agent, gr::block, gr::basic_block, burst_agent::sptr>(
        module, "_burst_agent",
        "Calls protocol((number, bytes) or None, ended), which returns ([(heading, bits)], wants, "
        "done).")
        .def(py::init(&make_agent), "protocol"_a, "item_size"_a);
    block_class<wifi_deframer, burst_deframer>(module, "wifi_deframer", "wall_clock"_a = false);
}

} // namespace gr::coop::bindings::payload_blocks_part
