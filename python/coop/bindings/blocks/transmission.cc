// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks that shape and time bursts, and the channel.

#include "air/waveform.h"
#include "bindings/block_class.h"
#include "bindings/heading.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/burst_shaper.h>
#include <gnuradio/coop/burst_tag.h>
#include <gnuradio/coop/burst_timeline.h>
#include <gnuradio/coop/burst_timer.h>
#include <gnuradio/coop/burst_weighter.h>
#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/group_shaper.h>
#include <gnuradio/coop/loop_delay.h>
#include <gnuradio/coop/payload_packer.h>
#include <gnuradio/coop/radio_channel.h>
#include <gnuradio/coop/scfde_shaper.h>
#include <gnuradio/coop/slot_leader.h>

namespace gr::coop::bindings::transmission_blocks_part {

using namespace conference;

namespace {

radio_channel::sptr make_channel(double snr_db, dsp::Fading fading,
                                 const std::variant<std::string, dsp::Impairments>& impairments,
                                 std::uint64_t seed, int transmitters, int antennas, int receivers,
                                 int samples_per_symbol, double signal_power,
                                 std::vector<double> node_ppm, std::vector<int> nodes,
                                 const py::object& profile, double sample_rate, int delay,
                                 double delay_spread_ns, double doppler_hz, bool rounded,
                                 std::optional<double> evm_db)
{
    dsp::RadioChannelOptions options{transmitters,
                                     antennas,
                                     receivers,
                                     samples_per_symbol,
                                     snr_db,
                                     signal_power,
                                     fading,
                                     {},
                                     seed,
                                     std::move(node_ppm),
                                     std::move(nodes),
                                     {},
                                     sample_rate,
                                     propagation_of(profile, delay_spread_ns, doppler_hz)};
    options.propagation.rounded = rounded;
    if (const auto* name = std::get_if<std::string>(&impairments)) {
        dsp::require(*name == "typical" || *name == "none",
                     "impairments must be typical, none or a dsp.Impairments, not '" + *name + "'");
        options.impairments = *name == "typical" ? dsp::Impairments::typical() : dsp::Impairments{};
    } else {
        options.impairments = std::get<dsp::Impairments>(impairments);
    }
    options.impairments.evm_db = evm_db.value_or(options.impairments.evm_db);
    auto channel = radio_channel::make(options);
    channel->set_path_delay(0, delay, transmitters - 1);
    return channel;
}

} // namespace

void bind(py::module_& module)
{
    const auto rate = "samples_per_symbol"_a = 2;
    module.def(
        "slot_symbols",
        [](dsp::Modulation modulation, int frames, int frame_symbols, air::Structure structure,
           int senders, int fft_size, int cyclic_prefix) {
            air::Format format{modulation, frames, frame_symbols, {}, senders};
            format.fft_size = fft_size;
            format.cyclic_prefix = cyclic_prefix;
            format = format.with(structure);
            format.check();
            return air::slot_symbols(format);
        },
        "modulation"_a, "frames_per_burst"_a, "frame_symbols"_a,
        "structure"_a = air::Structure::group, "senders"_a = 2, "fft_size"_a = 0,
        "cyclic_prefix"_a = 0,
        "The time from one burst of single-antenna senders to the next, in symbols. The arguments "
        "are those of `burst_framer`.");
    module.def("_burst_symbols", [](const pmt::pmt_t& tag) {
        return air::burst_symbols(burst_tag_from(tag).info.header.format);
    });
    module.def("_power_and_band", [](const std::string& name, int fft_size, int per_symbol) {
        const air::Named<air::Waveform> waveform(name);
        return std::pair(waveform->power(), waveform->band({.fft_size = fft_size}, per_symbol));
    });
    module.def("_bursts_in_flight", [](const std::string& name) {
        return air::Named<air::Waveform>(name)->bursts_in_flight;
    });
    py::class_<LoopDelay, std::shared_ptr<LoopDelay>>(module, "loop_delay")
        .def(py::init<std::shared_ptr<Link>, int, double, int>(), "link"_a = py::none(),
             "receiver"_a = 0, "first_guess"_a = 0.0, "samples_per_symbol"_a = 2)
        .def("found", &LoopDelay::found,
             "The loop delay in samples, or None until the reports agree on it.")
        .def("aligned", &LoopDelay::aligned, "Whether a follower or a helper may send data.");
    block_class<burst_shaper>(module, "burst_shaper", "samples_per_symbol"_a = 2, "antennas"_a = 2)
        .def("set_longest_gap", &burst_shaper::set_longest_gap, "samples"_a,
             "Follows each burst with a random silence of up to so many samples.");
    block_class<group_shaper>(module, "group_shaper", "samples_per_symbol"_a = 2, "beacons"_a = 0,
                              "trailers"_a = 0, "first_beacons"_a = 0)
        .def("correction", &group_shaper::correction,
             "The correction of the carrier, in cycles per symbol.");
    block_class<burst_weighter>(module, "burst_weighter", "weight"_a = 1.0, "shift"_a = 0.0, rate)
        .def("set_weight", &burst_weighter::set_weight, "weight"_a,
             "Sets the complex weight of bursts whose tags give none.")
        .def("set_shift", &burst_weighter::set_shift, "shift"_a,
             "Sets their shift of the carrier, in cycles per symbol.");
    block_class<scfde_shaper>(module, "scfde_shaper", "periods"_a = 1, rate);
    block_class<payload_packer>(module, "payload_packer", "node"_a = 1, "sender"_a = 1);
    py::class_<FollowerStatus>(module, "FollowerStatus", "What a `slot_follower` has sent.")
        .def_readonly("bursts", &FollowerStatus::bursts, "The bursts that it joined.")
        .def_readonly("probes", &FollowerStatus::probes,
                      "The bursts without data that it sent to measure its loop delay.")
        .def_readonly("finished", &FollowerStatus::finished,
                      "Whether a user has given its last burst a slot.")
        .def_readonly("skew", &FollowerStatus::skew,
                      "The length of the leader's symbol in this node's symbols, minus 1.");
    block_class<slot_follower>(module, "slot_follower", "slot"_a, "turnaround"_a,
                               "clock"_a = py::none(), "loop_delay"_a = py::none(), "beacons"_a = 0)
        .def("send_own", &slot_follower::send_own, "framer"_a, "first_slot"_a = 0,
             "Makes it a user, whose second input has the bursts of its own `framer`. They take "
             "the next free slots from `first_slot` on.")
        .def("set_sender", &slot_follower::set_sender, "sender"_a,
             "Sets this node's place in the space-time code, whichever the payload messages name.")
        .def(
            "await_offer", &slot_follower::await_offer, "awaited"_a,
            "While `awaited` is true, the block skips no slot, because a payload is about to come.")
        .def("status", &slot_follower::status,
             "What the follower has sent, as a `FollowerStatus`.");
    block_class<slot_leader>(module, "_slot_leader", "framer"_a, "first_slot"_a = 0,
                             "clock"_a = py::none(), "symbol_rate"_a = 1e6)
        .def("stay_for", py::overload_cast<slot_follower::sptr>(&slot_leader::stay_for),
             "follower"_a)
        .def("stay_for", py::overload_cast<std::shared_ptr<Link>, int>(&slot_leader::stay_for),
             "link"_a, "node"_a);
    module.def(
        "_offer",
        [](slot_follower& follower, const Heading& heading, const py::bytes& bits) {
            follower.offer(header_of(heading), view(bits));
        },
        "follower"_a, "heading"_a, "bits"_a);
    block_class<burst_timeline>(module, "burst_timeline", "slot"_a = 0, "quiet"_a = 1 << 17);
    py::class_<TimerStatus>(module, "TimerStatus", "What a `burst_timer` has scheduled.")
        .def_readonly("bursts", &TimerStatus::bursts, "The number of bursts.")
        .def_readonly("pauses", &TimerStatus::pauses,
                      "How often a burst came too late for its place.")
        .def_readonly("late_reports", &TimerStatus::late_reports,
                      "The sink's reports of underflows and late bursts.")
        .def_readonly("sent_until", &TimerStatus::sent_until,
                      "The end of the last burst, in seconds by the radio's clock.");
    block_class<burst_timer>(module, "burst_timer", "clock"_a, "sample_rate"_a, "antennas"_a = 2,
                             "lead"_a = 0.05, "slot"_a = 0, "timed"_a = false, "settle"_a = 0.0)
        .def("set_lead", &burst_timer::set_lead, "lead"_a,
             "Sets how far ahead bursts are scheduled after a pause, in seconds.")
        .def("make_continuous", &burst_timer::make_continuous, "queue"_a = 0.0, "transfer"_a = 0,
             "Fills the pauses with zeros and gives no tags, for a radio that cannot send at a "
             "given time. Call it before the flowgraph starts. Its driver holds `queue` seconds, "
             "and may send only whole runs of `transfer` samples.")
        .def("status", &burst_timer::status, "What has been scheduled so far, as a `TimerStatus`.");
    py::class_<radio_channel, gr::block, gr::basic_block, radio_channel::sptr>(module,
                                                                               "radio_channel")
        .def(py::init(&make_channel), "snr_db"_a = 20.0, "fading"_a = dsp::Fading::burst,
             "impairments"_a = "typical", "seed"_a = 0, "transmitters"_a = 1, "antennas"_a = 2,
             "receivers"_a = 2, "samples_per_symbol"_a = 2, "signal_power"_a = air::transmit_power,
             "node_ppm"_a = std::vector<double>{}, "nodes"_a = std::vector<int>{},
             "profile"_a = "flat", "sample_rate"_a = 15.36e6, "delay"_a = 0,
             "delay_spread_ns"_a = 100.0, "doppler_hz"_a = 0.0, "rounded"_a = false,
             "evm_db"_a = py::none())
        .def("set_path_delay", &radio_channel::set_path_delay, "receiver"_a, "delay"_a,
             "transmitter"_a,
             "Adds `delay` samples to the path from `transmitter` to `receiver`, which count from "
             "0.")
        .def("set_snr_db", &radio_channel::set_snr_db, "snr_db"_a,
             "Sets the signal-to-noise ratio Es/N0, in dB.")
        .def("set_evm_db", &radio_channel::set_evm_db, "evm_db"_a,
             "Sets the senders' error vector magnitude in dB. With -200 there is none.")
        .def("set_interferer", &radio_channel::set_interferer, "kind"_a, "power_db"_a = 0.0,
             "receiver"_a = -1,
             "Adds another transmitter at `receiver`, or with -1 at all. `kind` is none, "
             "neighbour, tone, "
             "hopper, clicks, noise, single-carrier or ofdm. While it sends, it is `power_db` "
             "above the mean signal.")
        .def("set_drop_every", &radio_channel::set_drop_every, "seconds"_a, "receiver"_a = -1,
             "Makes `receiver`, or with -1 each, lose up to 5,000 samples without a word, on "
             "average so many "
             "`seconds` apart. With 0 it loses none.")
        .def("set_doppler_hz", &radio_channel::set_doppler_hz, "doppler_hz"_a,
             "Sets the largest Doppler shift, in hertz. The paths' gains jump once.")
        .def("set_delay_spread_ns", &radio_channel::set_delay_spread_ns, "delay_spread_ns"_a,
             "Sets the rms delay spread of a tapped delay line profile, in nanoseconds.")
        .def("set_path_gain_db", &radio_channel::set_path_gain_db, "receiver"_a, "gain_db"_a,
             "transmitter"_a = -1,
             "Sets the mean gain in dB of the path from `transmitter`, or with -1 from all, to "
             "`receiver`. Both count from 0. A gain of -200 dB blocks the path.")
        .def("set_path_offset", &radio_channel::set_path_offset, "receiver"_a, "offset"_a,
             "transmitter"_a,
             "Adds a carrier offset in cycles per symbol to the path from `transmitter` to "
             "`receiver`, which count from 0.");
}

} // namespace gr::coop::bindings::transmission_blocks_part
