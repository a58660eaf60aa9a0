# SPDX-License-Identifier: GPL-3.0-or-later
"""One node of a testbed, running in this process."""

import contextlib
import resource
import time
from collections.abc import Callable
from typing import Any

from gnuradio import blocks, gr

from .. import flowgraph
from ..coop_python import conference, delay_meter
from ..diagnose.deafness import DeafnessWatch
from ..radios.radio import PATIENCE, Radio
from ..radios.usrp import radio_error
from ..recording.recorder import Recorder
from ..schemes.surroundings import without_propagation
from ..schemes.waveforms import traits_of, waveform_name
from ..status import Status
from ..testbeds.agreement import describe, differences
from ..testbeds.config import Node, Testbed
from .bench import build_on_radio
from .conference import conference_link
from .job import Job
from .payloads import ENDLESS
from .station import Station
from .view import ViewTaps

#: In seconds: the most that may lie between a radio without timestamps and its node.
_UNTIMED_BACKLOG = 0.6
#: In seconds: the samples that may wait for a node. It sheds work before there are so many.
_BACKLOG = 0.1
_LINK_COUNTS = ("sent", "received", "dropped", "lost", "malformed", "refused")
_MATCH_COUNTS = ("used", "missed", "late", "repeated")


class RunningNode:
    """Opens the conference link and the radio of `node`, and builds its flowgraph for `job`.

    Use it in a `with` statement.
    """

    def __init__(self, testbed: Testbed, node: Node, job: Job) -> None:
        self._testbed, self._node = testbed, node
        self._graph = gr.top_block(node.name)
        self._peers = testbed.called_by(node) + testbed.callers_of(node)
        self._delay_meter: Any = None
        self._view: ViewTaps | None = None
        self._recorder: Recorder | None = None
        self._deafness: DeafnessWatch | None = None
        self._gate: Any = None  # ends the stream of received samples
        self._finish_at: float | None = None
        self._last_samples: tuple[int, float] | None = None  # their count, and when it last grew
        with contextlib.ExitStack() as stack:
            self._build(job, stack)
            self._resources = stack.pop_all()

    def __enter__(self) -> "RunningNode":
        return self

    def __exit__(self, *failure: object) -> None:
        self._resources.close()

    def _build(self, job: Job, stack: contextlib.ExitStack) -> None:
        testbed, node = self._testbed, self._node
        self._radio = Radio(testbed, node, stack)
        self._clock = self._radio.clock
        self._link: Any = self._open_link() if self._peers else None
        source, sink = self._radio.open(self._graph)
        self._gains, self._most_gains = self._radio.gains(), self._radio.most_gains()
        if source:
            self._gate = blocks.head(gr.sizeof_gr_complex, ENDLESS)
            self._gate.set_min_output_buffer(max(1 << 18, round(_BACKLOG * testbed.sample_rate)))
            self._graph.connect(source, self._gate)

        self._member, self._matchers = build_on_radio(
            self._graph, testbed, node, self._clock, self._link, self._gate, sink
        )
        built, self._symbol_rate = self._member.node, testbed.sampling.symbol_rate
        self._synchronizer, self._timer = built.synchronizer, self._member.timer
        about: dict[str, Any] = {
            "scheme": testbed.scheme_name,
            "options": without_propagation(testbed.options),
        }
        self._station = Station(
            self._graph, testbed.topology, [self._member], job, {**about, **self._gains}, stack
        )
        if built.deframer and self._radio.timed and self._clock.stamp() is not None:
            self._delay_meter = delay_meter(self._clock, self._symbol_rate, built.burst_symbols)
            self._graph.connect(built.outputs("bytes")[0], self._delay_meter)
        if job.view and source:
            taps = built.taps()
            self._view = ViewTaps(self._graph, self._gate, taps.symbols or taps.bursts)
        ours = traits_of(testbed.options).can_be_sent and not testbed.sounding
        if source and ours:
            self._deafness = DeafnessWatch(
                self._graph,
                self._gate,
                self._synchronizer,
                testbed.scheme_name,
                testbed.samples_per_symbol,
                waveform_name(testbed.options),
            )
            stack.callback(self._deafness.close)
        if job.record and source:
            about |= {
                "role": node.role_name,
                "gain_db": self._gains["receive_gain_db"],
                "antenna": self._radio.receiving_antenna(),
            }
            self._recorder = Recorder(
                job.record / node.name,
                testbed.sample_rate,
                testbed.samples_per_symbol,
                node.device,
                about,
                self._clock,
            )
            stack.callback(self._recorder.close)
            self._graph.connect(self._gate, self._recorder.samples)
            self._graph.connect(self._synchronizer, self._recorder.bursts)

    def _open_link(self) -> Any:
        testbed, node = self._testbed, self._node
        link = conference_link(
            node.number,
            node.address if testbed.callers_of(node) else "",
            ",".join(peer.address for peer in testbed.called_by(node)),
            testbed.keys or "",
            testbed.insecure,
            self._clock,
            testbed.deadline,
        )
        link.describe(describe(testbed))
        return link

    def run(self, watch: Callable[[], bool | None]) -> None:
        """Runs until the payload is sent, `finish` has taken effect, or `watch` returns True.

        `watch` is called several times a second.
        """
        stopped = False

        def look() -> bool:
            nonlocal stopped
            if self._recorder:
                self._recorder.flush()
            if self._deafness:
                self._deafness.look()
            if self._finish_at is None and self._member.node.has_finished():
                self._finish_soon()
            if self._finish_at is not None and self._heard_until() >= self._finish_at:
                self._gate.set_length(0)
            self._check_radio()
            stopped = bool(watch())
            return stopped

        try:
            self._station.run(look)
        except (flowgraph.RadioError, flowgraph.PluginFailure):
            raise
        except flowgraph.FlowgraphError as error:
            raise radio_error(self._node, error) from None
        if any(payload.reports for payload in self._station.payloads.values()):
            time.sleep(0.2)  # The last reports must leave before the link closes.
        if self._deafness and not stopped:
            self._deafness.conclude()
        # The radio still holds the last bursts, and a follower may still need our link.
        while self._timer and not stopped and self._still_sending():
            time.sleep(0.01)
            stopped = bool(watch())

    def _still_sending(self) -> bool:
        sent = self._timer.status()
        return bool(sent.bursts and self._radio.time() < sent.sent_until + 0.01)

    def _check_radio(self) -> None:
        if self._last_samples is None:
            self._radio.check_rates()
        synchronizer, now = self._synchronizer, time.monotonic()
        samples = synchronizer.status().samples if synchronizer else 0
        if self._last_samples is None or samples > self._last_samples[0]:
            self._last_samples = samples, now
        stalled = self._clock.pace.lapse(now - self._last_samples[1]) > PATIENCE
        if stalled and synchronizer and self._finish_at is None:
            raise radio_error(self._node, f"no samples for {PATIENCE} seconds")

    def finish(self) -> None:
        """Ends the run once all that is on the air by now has gone through the node."""
        self._station.end_input()
        if not self._member.node.user:  # That needs the beat until its last burst has gone.
            self._finish_soon()

    def _finish_soon(self) -> None:
        lag = self._member.node.lag / self._symbol_rate
        if self._finish_at is None and self._gate and not self._radio.timed:
            self._finish_at = self._heard_until() + lag + _UNTIMED_BACKLOG
        elif self._finish_at is None and self._gate:
            now = self._radio.time()
            epochs = round((now - self._heard_until()) / conference.epoch_seconds)
            self._finish_at = now - epochs * conference.epoch_seconds + lag + 0.01

    def _heard_until(self) -> float:
        synchronizer = self._synchronizer
        return float(synchronizer.status().time / self._symbol_rate) if synchronizer else 0

    def status(self, last: bool = False) -> Status:
        """Returns the node's figures. The `last` ones list the gaps in a received file too."""
        figures = self._station.statuses(last)[self._node.name] | self._gains | self._radio.status()
        figures |= self._most_gains
        figures["memory_mb"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        if self._synchronizer and self._clock.pace.lapse(1):
            figures["shed_samples"] = self._synchronizer.status().shed_samples
        if delay := self._member.site.loop_delay:
            figures["loop_delay"] = delay.found()
        if self._deafness and (cause := self._deafness.cause()):
            figures["unheard_because"] = cause
        if self._timer:
            sent = self._timer.status()
            figures |= {
                "bursts_sent": sent.bursts,
                "sent_until": sent.sent_until,
                "pauses": sent.pauses,
                "late_reports": sent.late_reports,
            }
        if self._delay_meter and self._delay_meter.quantile(0):
            figures["median_delay_ms"] = 1e3 * self._delay_meter.quantile(0.5)
            figures["p99_delay_ms"] = 1e3 * self._delay_meter.quantile(0.99)
        if self._view:
            figures["view"] = self._view.latest() | {
                "channel": self._station.meters[self._node.name].channel()
            }
        if self._link:
            figures["conference"] = self._link_status()
        return figures

    def _link_status(self) -> dict[str, Any]:
        counts = self._link.counts()
        figures = {name: getattr(counts, name) for name in _LINK_COUNTS}
        for topic, receiver in self._matchers.items():
            matched = receiver.counts()
            figures[topic] = {name: getattr(matched, name) for name in _MATCH_COUNTS}
        figures["peers"] = {}
        for node in self._peers:
            peer = self._link.peer(node.number)
            figures["peers"][node.name] = {
                "connected": peer.connected,
                "streaming": peer.streaming,
                "connections": peer.connections,
                "delay_ms": peer.delay and 1e3 * peer.delay,
                "skew_ppm": peer.skew and 1e6 * peer.skew.value,
                "skew_error_ppm": peer.skew and 1e6 * peer.skew.standard_error,
                "bytes": peer.bytes,
                "symbols": peer.symbols,
                "differences": list(differences(self._testbed, peer.description)),
            }
        return figures
