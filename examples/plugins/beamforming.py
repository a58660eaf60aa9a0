# SPDX-License-Identifier: GPL-3.0-or-later
"""Distributed beamforming: senders with their own oscillators, whose signals arrive in phase.

The receiver reports each follower's phase against the leader's, and each follower predicts that
over the feedback's delay. docs/beamforming.md has the figures.

gr_coop loopback examples/plugins/beamforming.py --senders 4 --fading static --snr-db 10
gr_coop testbed examples/testbeds/beamforming.toml --virtual --frames 8000
gr_coop reproduce examples/studies/beamforming.toml
"""

import functools
import math

import numpy as np
from gnuradio import coop

FRAMES, SYMBOLS = 8, 600
TURN = 2 * math.pi
# The predictor's model. Phases are in cycles, and times in symbols.
#: The variance that each path's phase gains in a symbol, for 1 degree of `phase_noise_degrees`.
WALK = 6 / 1843 / 360**2
#: How fast an offset may drift, and the variance that the drift gains in a symbol.
DRIFT, WANDER = 1e-10, 1e-28
#: The pilots and preamble symbols from which the receiver measures one sender.
KNOWN = 400


def slot_of(senders):
    return coop.slot_symbols("qpsk", FRAMES, SYMBOLS, senders=senders)


def report_variances(snrs, degrees, length):
    """Of each follower's phase and offset against the leader's, in a burst of `length` symbols."""
    noise = (1 / snrs[0] + 1 / snrs[1:]) / (2 * KNOWN * TURN**2)
    walk = 2 * WALK * degrees**2 * length
    return noise + walk / 12, (12 * noise + 2 * walk) / length**2


def share_of_ideal(gains):
    return abs(gains.sum()) ** 2 / abs(gains).sum() ** 2


class Predictor:
    """A Kalman filter for one follower's phase, offset and drift against the leader's."""

    def __init__(self, degrees=1.0):
        self.walk, self.time = 2 * WALK * degrees**2, None

    def at(self, time):
        """Returns the phase and the offset that it expects at `time`."""
        return (0.0, 0.0) if self.time is None else (self.step(time) @ self.state)[:2]

    def step(self, time):
        lapse = time - self.time
        return np.array([[1, lapse, lapse**2 / 2], [0, 1, lapse], [0, 0, 1]])

    def add(self, time, phase, offset, variances):
        if self.time is not None and time > self.time:
            step, lapse = self.step(time), time - self.time
            state = step @ self.state
            spread = step @ self.spread @ step.T + lapse * np.diag([self.walk, 0, WANDER])
            surprise = np.array([math.remainder(phase - state[0], 1), offset - state[1]])
            doubt = spread[:2, :2] + np.diag(variances)
            if abs(surprise[1]) < 6 * math.sqrt(doubt[1, 1]):
                # The phase may jump, as when a radio is tuned, and leave the offset as it was.
                jumped = abs(surprise[0]) > 5 * math.sqrt(doubt[0, 0])
                spread[0, 0] += jumped
                doubt[0, 0] += jumped
                gain = spread[:, :2] @ np.linalg.inv(doubt)
                self.state, self.spread = state + gain @ surprise, spread - gain @ spread[:2]
                self.time = time
                return
        self.time, self.state = time, np.array([phase, offset, 0])
        self.spread = np.diag([*variances, DRIFT**2])


def senders_at(site):
    """A testbed may have fewer followers than the option asks for."""
    count = site.options["senders"]
    return min(count, 1 + len(site.peers["follower"]))


def encoding():
    return coop.frame_encoder(), coop.symbol_mapper()


def leader(site):
    node, senders = coop.NodeBlock("leader", ["bytes"], ["air", "payload"]), senders_at(site)
    node.slot = slot_of(senders) * site.samples_per_symbol
    framer = coop.burst_framer(site.options["modulation"], FRAMES, SYMBOLS, "group", senders)
    # Beacons show the followers the slots. On radios, as many more let them measure their delays.
    beacons = math.ceil(site.turnaround / slot_of(senders)) + 6
    shaper = coop.group_shaper(site.samples_per_symbol, beacons, 0, beacons * site.on_radio)
    node.connect(node, framer, *encoding(), shaper, node)
    node.connect(framer, coop.payload_packer(site.number), *node.outputs("payload"))
    return node


def follower(site):
    node = coop.NodeBlock("follower", ["air", "payload"], ["air"])
    rate, slot, inbox = site.samples_per_symbol, slot_of(senders_at(site)), site.inbox("phases")
    predictor, sent = Predictor(), {}

    def steer(burst):
        # The receiver must hear a burst out, and a report takes the turnaround to act.
        for message in inbox.before(burst, site.turnaround + 2 * slot):
            report = np.frombuffer(message.data).reshape(4, -1)[:, site.place]
            then = sent.pop(message.number, None)
            if then and report[2] < 0.05**2:  # Or else this sender was hardly heard.
                predictor.add(then[0], report[0] + then[1], report[1] + then[2], report[2:])
        middle = burst.symbols / 2
        phase, offset = predictor.at(burst.time + middle)
        if not burst.get("beacon"):
            sent[burst.number] = burst.time + middle, phase, offset
        if len(sent) > 500:
            del sent[next(iter(sent))]
        return burst.but(weight=np.exp(-1j * TURN * (phase - offset * middle)), shift=-offset)

    slots = coop.slot_follower(slot, site.turnaround, site.clock, site.loop_delay)
    slots.set_sender(site.place + 1)
    steering = coop.burst_function(steer, "byte", "byte")
    sending = coop.group_shaper(rate), coop.burst_weighter(samples_per_symbol=rate)
    node.connect(node, coop.burst_synchronizer(rate, "leader"), slots)
    node.connect(*node.inputs("payload"), (slots, 1))
    node.connect(slots, steering, *encoding(), *sending, node)
    return node


def report(node, burst):
    """Each follower's phase in the middle of the burst, its offset, and the variances of those."""
    gains = burst.gains * np.exp(1j * math.pi * burst.offsets * burst.symbols)
    node.measure(gain=share_of_ideal(gains))
    snrs = abs(gains) ** 2 / burst["noise_variance"] + 1e-9
    phases = np.angle(gains[1:] * gains[0].conj()) / TURN
    variances = report_variances(snrs, 1.0, burst.symbols)
    return burst.but(np.array([phases, burst.offsets[1:] - burst.offsets[0], *variances]).tobytes())


def receiver(site):
    node = coop.NodeBlock("receiver", ["air"], ["bytes", "symbols", "phases"])
    heard = coop.burst_synchronizer(site.samples_per_symbol, "group")
    detector = coop.coherent_detector()
    decoding = coop.llr_deinterleaver(), coop.viterbi_decoder(), coop.burst_deframer()
    node.connect(node, heard, detector, *decoding, node)
    node.connect((detector, 1), *node.outputs("symbols"))
    reporter = coop.burst_function(functools.partial(report, node), "complex", "byte")
    node.connect(heard, reporter, *node.outputs("phases"))
    if site.link:
        node.connect(heard, coop.timing_reporter(site.link))
    return node


class Steering(coop.Trial):
    """One frame on a still channel, after the followers have had a second of reports."""

    options = (
        coop.Option(
            "feedback_ms",
            "From a burst to the first that uses its report, at a million symbols a second.",
            55.0,
            limits=(0.0, 1000.0),
            unit="ms",
        ),
        coop.Option(
            "phase_noise_degrees",
            "Each path's rms phase noise over 1.8 ms, as a random walk. Typical flaws have 1.",
            1.0,
            limits=(0.0, 10.0),
        ),
    )

    def __init__(self):
        self.frame_bits = SYMBOLS * coop.dsp.bits_per_symbol(self.modulation) // 2 - 6

    def errors_of_phase(self, snrs, random):
        """What is left of each sender's phase after its prediction, in cycles."""
        slot, degrees = slot_of(self.senders), self.phase_noise_degrees
        times = np.append(np.arange(-1e6, 0, slot), 0)
        times[-1] = times[-2] + 1e3 * self.feedback_ms
        steps = np.sqrt(WALK * degrees**2 * np.diff(times, prepend=times[0]))
        walks = (random.normal(size=(self.senders, len(times))) * steps).cumsum(axis=1)
        left = [0.0]
        for walk, *variances in zip(walks[1:], *report_variances(snrs, degrees, slot), strict=True):
            drift, predictor = random.uniform(-DRIFT, DRIFT), Predictor(degrees)
            truth = np.array([walk - walks[0] + drift * times**2 / 2, drift * times])
            seen = truth + random.normal(size=truth.shape) * np.sqrt(variances)[:, None]
            for time, phase, offset in zip(times[:-1], *seen, strict=False):
                predictor.add(time, phase, offset, variances)
            left.append(truth[0, -1] - predictor.at(times[-1])[0])
        return np.array(left)

    def frame(self, snr_db, random):
        names = ["leader", "follower", "follower2", "follower3"][: self.senders]
        means = [10 ** (self.gain_db(name, "receiver") / 10) / self.senders for name in names]
        powers, noise = random.exponential(means), 10 ** (-snr_db / 10)
        gains = np.sqrt(powers) * np.exp(1j * TURN * self.errors_of_phase(powers / noise, random))
        bits = random.integers(2, size=self.frame_bits)
        mixer = coop.dsp.Interleaver(2 * (self.frame_bits + 6))
        coded = mixer.interleave(coop.dsp.convolutional_encode(bits))
        variance = noise / abs(gains.sum()) ** 2
        heard = coop.dsp.map_symbols(self.modulation, coded)
        heard += random.normal(0, math.sqrt(variance / 2), 2 * SYMBOLS).view(complex)
        llrs = mixer.deinterleave(coop.dsp.demap(self.modulation, heard, variance))
        errors = np.count_nonzero(coop.dsp.viterbi_decode(llrs) != bits)
        return errors, {"gain": share_of_ideal(gains)}

    def ebn0_offset_db(self):
        return 10 * math.log10(coop.dsp.bits_per_symbol(self.modulation) / 2)


class Beamforming(coop.Scheme):
    """Up to four senders steer their phases, so that their signals add up at the receiver."""

    options = (
        coop.Option("senders", "They share the power that the SNR counts.", 4, limits=(1, 4)),
        coop.Option("modulation", "The constellation.", "qpsk", ("bpsk", "qpsk", "16qam", "64qam")),
    )
    topology = coop.Topology(
        roles=[
            coop.Role("receiver", receiver, receives=True, gets_payload=True),
            coop.Role("leader", leader, transmit_channels=1, sends_payload=True),
            coop.Role(
                "follower",
                follower,
                receives=True,
                transmit_channels=1,
                listens_while_sending=True,
                fewest=0,
                most=3,
                counted_by="senders",
                beside=1,
            ),
        ],
        air=[
            coop.AirPath("leader", "receiver"),
            coop.AirPath("follower", "receiver"),
            coop.AirPath("leader", "follower", gain_db=10),
        ],
        conference=[
            coop.ConferencePath("payload", "leader", "follower"),
            coop.ConferencePath("phases", "receiver", "follower"),
        ],
    )
    trial = Steering
    depends_on = ()
