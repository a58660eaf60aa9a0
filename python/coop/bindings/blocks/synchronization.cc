// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks that find bursts and estimate their channels.

#include "bindings/block_class.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/burst_probe.h>
#include <gnuradio/coop/burst_synchronizer.h>
#include <gnuradio/coop/channel_estimator.h>
#include <gnuradio/coop/channel_response.h>
#include <gnuradio/coop/delay_meter.h>
#include <gnuradio/coop/joint_cfo_combiner.h>
#include <gnuradio/coop/mckeown_cfo_estimator.h>
#include <gnuradio/coop/mmse_fde.h>
#include <gnuradio/coop/multi_offset_estimator.h>
#include <gnuradio/coop/periodogram_cfo_estimator.h>
#include <gnuradio/coop/radio_tuner.h>
#include <gnuradio/coop/scfde_channel_estimator.h>
#include <gnuradio/coop/scfde_sampler.h>
#include <gnuradio/coop/scfde_synchronizer.h>
#include <gnuradio/coop/timing_reporter.h>

namespace gr::coop::bindings::synchronization_blocks_part {

void bind(py::module_& module)
{
    py::class_<TunerStatus>(module, "TunerStatus", "What a `radio_tuner` has found.")
        .def_readonly("locked", &TunerStatus::locked, "Whether a burst has ended the search.")
        .def_readonly("ppm", &TunerStatus::ppm,
                      "The crystal's error against the sender's, in parts per million.")
        .def_readonly("shift_hz", &TunerStatus::shift_hz,
                      "How far the signal is moved up, in hertz.")
        .def_readonly("overflows", &TunerStatus::overflows, "The losses that the radio has tagged.")
        .def_readonly("clipped", &TunerStatus::clipped, "The input samples at full scale.");
    block_class<radio_tuner>(module, "radio_tuner", "input_rate"_a, "output_rate"_a,
                             "carrier"_a = 0.0, "ppm"_a = 0.0, "synchronizer"_a = py::none())
        .def("set_ppm", &radio_tuner::set_ppm, "ppm"_a,
             "Sets the crystal's error in parts per million, and searches again from there.")
        .def("set_carrier", &radio_tuner::set_carrier, "carrier"_a,
             "Sets the radio's frequency in hertz, and searches again.")
        .def("status", &radio_tuner::status, "What the search has found, as a `TunerStatus`.");
    const auto rate = "samples_per_symbol"_a = 2;
    py::class_<ReceiverStatus>(module, "ReceiverStatus", "What a synchroniser has received.")
        .def_readonly("samples", &ReceiverStatus::samples, "The number of samples.")
        .def_readonly("clipped", &ReceiverStatus::clipped, "The samples at full scale.")
        .def_readonly("overflows", &ReceiverStatus::overflows, "How often the radio lost samples.")
        .def_readonly("time", &ReceiverStatus::time,
                      "The time up to which bursts or silence are reported, in symbols.")
        .def_readonly("bursts", &ReceiverStatus::bursts, "The number of bursts found.")
        .def_readonly("snr_db", &ReceiverStatus::snr_db,
                      "The signal-to-noise ratio of recent bursts, in dB.")
        .def_readonly("misalignment", &ReceiverStatus::misalignment,
                      "The largest timing difference between a group's senders, in symbols.")
        .def_readonly("misalignment_known", &ReceiverStatus::misalignment_known,
                      "Whether that has been measured.")
        .def_readonly("time_steps", &ReceiverStatus::time_steps,
                      "How often the timestamps jumped though no samples were lost.")
        .def_readonly("level_db", &ReceiverStatus::level_db,
                      "The power of recent bursts, in dB against full scale.")
        .def_readonly("limited_by", &ReceiverStatus::limited_by,
                      "What limits the reception, such as noise or clipping.")
        .def_readonly("delay_spread", &ReceiverStatus::delay_spread,
                      "The rms delay spread, in symbols.")
        .def_readonly("doppler", &ReceiverStatus::doppler,
                      "The largest Doppler shift, in cycles per symbol.")
        .def_readonly("span", &ReceiverStatus::span,
                      "From the first burst's start to the last one's end, in symbols.")
        .def_readonly("skipped", &ReceiverStatus::skipped,
                      "The Wi-Fi packets that are not supported, by kind.")
        .def_readonly("shed_samples", &ReceiverStatus::shed_samples,
                      "The samples that a testbed's node passed over, to keep up.")
        .def_readonly("shed_bursts", &ReceiverStatus::shed_bursts, "The bursts among those.")
        .def_readonly("mend", &ReceiverStatus::mend,
                      "Advice against multipath or motion, or else empty.")
        .def_readonly("cfo", &ReceiverStatus::cfo,
                      "The last strong burst's carrier offset, in cycles per symbol.");
    py::class_<burst_synchronizer, gr::block, gr::basic_block, burst_synchronizer::sptr>(
        module, "burst_synchronizer")
        .def(py::init([](int samples_per_symbol, air::Listen listen, double earlier,
                         const py::object& waveform, int relay) {
                 return burst_synchronizer::make(samples_per_symbol, listen, earlier,
                                                 registered_name("waveform", waveform), relay);
             }),
             rate, "listen"_a = air::Listen::mimo, "earlier"_a = 0.0,
             "waveform"_a = "single-carrier", "relay"_a = 0)
        .def("set_network_id", &burst_synchronizer::set_network_id, "network_id"_a,
             "Makes it find only the bursts of that network, from 0 to 65,535.")
        .def("_keep_up_with", &burst_synchronizer::keep_up_with, "sample_rate"_a)
        .def("status", &burst_synchronizer::status,
             "What has been received so far, as a `ReceiverStatus`.");
    block_class<scfde_synchronizer, burst_synchronizer>(
        module, "scfde_synchronizer", "bursts"_a = air::Structure::cooperate, rate);
    block_class<scfde_sampler>(module, "scfde_sampler", rate);
    block_class<channel_estimator>(module, "channel_estimator");
    block_class<channel_response>(module, "channel_response", "antennas"_a = 2, "points"_a = 256);
    PYBIND11_NUMPY_DTYPE(HeardBurst, time, number, ports, cfo, signal, noise, channel);
    PYBIND11_NUMPY_DTYPE(BurstResponse, number, gains);
    block_class<burst_probe>(module, "burst_probe")
        .def(
            "take_bursts", [](burst_probe& probe) { return as_records(probe.take_bursts()); },
            "The bursts since the last call, as a structured array: time (symbols), number, ports, "
            "cfo (cycles per symbol), signal and noise (powers against full scale), and channel "
            "(gains).")
        .def(
            "take_responses", [](burst_probe& probe) { return as_records(probe.take_responses()); },
            "The frequency responses of OFDM bursts since the last call, as a structured array: "
            "number, and gains by transmit antenna and tone.")
        .def(
            "items", [](const burst_probe& probe) { return as_records(probe.items()); },
            "Up to 1,024 items from across the last burst.");
    block_class<periodogram_cfo_estimator>(module, "periodogram_cfo_estimator");
    block_class<mckeown_cfo_estimator>(module, "mckeown_cfo_estimator", "node"_a = 0)
        .def("message_bytes", &mckeown_cfo_estimator::message_bytes,
             "The size of all the messages so far, in bytes.");
    block_class<joint_cfo_combiner>(module, "joint_cfo_combiner",
                                    "clock_sync"_a = air::ClockSync::cfo, "sync_error"_a = 0.0,
                                    "peers"_a = 1)
        .def("set_sync_error", &joint_cfo_combiner::set_sync_error, "sync_error"_a,
             "Sets the error that is added to the oscillators' difference, in cycles per symbol.")
        .def("difference", &joint_cfo_combiner::difference,
             "The first peer's carrier offset minus this node's, in cycles per symbol.")
        .def("combined", &joint_cfo_combiner::combined,
             "The number of bursts that had a joint estimate.");
    block_class<multi_offset_estimator>(module, "multi_offset_estimator",
                                        "estimator"_a = alamouti::Estimator::joint_ml, "node"_a = 0)
        .def("set_estimator", &multi_offset_estimator::set_estimator, "estimator"_a,
             "Chooses another estimator, by its name.")
        .def("offsets", &multi_offset_estimator::offsets,
             "Each sender's last reliable carrier offset, in cycles per symbol.");
    block_class<timing_reporter>(module, "timing_reporter", "link"_a, "inputs"_a = 1,
                                 "earlier"_a = 0.0);
    block_class<delay_meter>(module, "delay_meter", "clock"_a, "symbol_rate"_a,
                             "burst_symbols"_a = 0)
        .def("quantile", &delay_meter::quantile, "fraction"_a,
             "The latency in seconds that this `fraction` of the bursts kept to, or None before "
             "the first burst.");
    block_class<scfde_channel_estimator>(module, "scfde_channel_estimator");
}

} // namespace gr::coop::bindings::synchronization_blocks_part
