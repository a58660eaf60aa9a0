# SPDX-License-Identifier: GPL-3.0-or-later
"""Asks one radio about itself through pyuhd, which needs a process without gr-uhd.

It reads a pickled testbed and a node's name on standard input, and writes its findings likewise.
It never transmits.
"""

import os
import pickle
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import virtual_usrp
from ..radios.opening import (
    gps_locks,
    how_to_find,
    quiet_uhd,
    reference_locks,
    references_of,
    turn_to_open,
)
from ..radios.settings import Setup
from ..testbeds.config import FrontEnd, Node, Testbed
from ..testbeds.hardware import COMMON_RATE, Hardware, droop_warning
from ..testbeds.models import MODELS
from .findings import Finding, judge


def _examine(testbed: Testbed, node: Node) -> Iterator[Finding]:
    if node.driver == "soapy":
        from .soapy_probe import examine_soapy

        yield from examine_soapy(testbed, node)
        return
    testbed = replace(testbed, sample_rate=testbed.rate_of(node))
    quiet_uhd()
    try:
        import uhd

        open_usrp = uhd.usrp.MultiUSRP
    except (ImportError, AttributeError) as error:
        yield Finding("pyuhd", str(error), "install python3-uhd, of the same version as UHD")
        return
    if node.is_virtual:
        virtual_usrp.load()
    try:
        channels = testbed.transmit_channels(node)
        with turn_to_open(node.name):
            listed = [each.to_string() for each in uhd.find(node.device)]
            hardware = Hardware.found(node.device, listed)
            usrp = open_usrp(hardware.completed(node.device, testbed.sample_rate, channels))
    except (RuntimeError, LookupError, ValueError) as error:
        yield Finding("radio", " ".join(str(error).split()), how_to_find(node))
        return
    yield Finding("radio", usrp.get_mboard_name())
    yield Finding("master clock", f"{usrp.get_master_clock_rate() / 1e6:.9g} MHz")
    for board in range(usrp.get_num_mboards()):
        clock, time_source = references_of(node, board, usrp.get_num_mboards())
        own = replace(node, clock_source=clock, time_source=time_source)
        for finding in _references(usrp, own, board):
            yield replace(finding, check=f"{finding.check} {board}") if board else finding

    def named(front_end: FrontEnd) -> FrontEnd:
        """With the radio's own name for the antenna."""
        names = {k: v for model in MODELS.values() for k, v in model.antennas.items()}
        own = names.get(front_end.antenna)
        return (
            replace(front_end, antenna=own) if own and own in usrp.get_rx_antennas() else front_end
        )

    if node.transmit:
        yield from _settings(
            uhd, usrp, "tx", testbed, named(node.transmit), testbed.transmit_channels(node)
        )
    if node.receive:
        yield from _settings(uhd, usrp, "rx", testbed, named(node.receive), 1)
        yield _level(uhd, usrp)
    filters = usrp.get_rx_bandwidth_range() if node.receive else usrp.get_tx_bandwidth_range()
    try:
        Setup.of(testbed, node).lo_offset(filters, usrp.get_master_clock_rate())
    except ValueError as error:
        yield Finding("filters", "they do not fit", str(error))


def _references(usrp: Any, node: Node, board: int) -> Iterator[Finding]:
    if node.clock_source not in (sources := usrp.get_clock_sources(board)):
        mend = f"set clock_source to one of {', '.join(sources)}"
        yield Finding("reference", node.clock_source, mend)
    else:
        usrp.set_clock_source(node.clock_source, board)
        locked = node.clock_source == "internal" or reference_locks(usrp, board)
        state = f"{node.clock_source}, {'locked' if locked else 'not locked'}"
        yield judge("reference", state, locked, "check the 10 MHz cable and its level")

    if node.time_source and node.time_source not in (sources := usrp.get_time_sources(board)):
        yield Finding("time", node.time_source, f"set time_source to one of {', '.join(sources)}")
    elif node.time_source in ("external", "gpsdo"):
        usrp.set_time_source(node.time_source, board)
        before = usrp.get_time_last_pps(board).get_real_secs()
        time.sleep(1.1)
        ticks = usrp.get_time_last_pps(board).get_real_secs() != before
        state = f"{node.time_source}, {'with' if ticks else 'without'} a pulse per second"
        yield judge("time", state, ticks, "check the PPS cable and its level")

    if "gpsdo" in (node.clock_source, node.time_source):
        fix = gps_locks(usrp, board)
        mend = "give the antenna a view of the sky, and some minutes"
        yield judge("GPS", "locked" if fix else "no fix", fix, mend)


def _settings(
    uhd: Any, usrp: Any, way: str, testbed: Testbed, front_end: FrontEnd, channels: int
) -> Iterator[Finding]:
    def call(pattern: str, *arguments: Any) -> Any:
        return getattr(usrp, pattern.format(way))(*arguments)

    have = call("get_{}_num_channels")
    yield judge(
        f"{way} channels", str(have), have >= channels, f"this node needs a radio with {channels}"
    )

    call("set_{}_rate", testbed.sample_rate)
    rate = call("get_{}_rate")
    yield judge(
        f"{way} rate",
        f"{rate:.9g}",
        abs(rate / testbed.sample_rate - 1) <= 1e-6,
        f"set sample_rate to one that all the radios have: {COMMON_RATE}",
    )
    if droop := droop_warning(rate, usrp.get_master_clock_rate()):
        yield Finding(f"{way} filters", "a steep droop", droop)
    if testbed.carrier:
        call("set_{}_freq", uhd.types.TuneRequest(testbed.carrier))
        carrier = call("get_{}_freq")
        yield judge(
            f"{way} frequency",
            f"{carrier / 1e6:.9g} MHz",
            abs(carrier - testbed.carrier) <= 100,
            "set carrier within the radio's range",
        )

    antennas = call("get_{}_antennas")
    if front_end.antenna in antennas:
        call("set_{}_antenna", front_end.antenna)
    yield judge(
        f"{way} antenna",
        front_end.antenna or call("get_{}_antenna"),
        front_end.antenna in ["", *antennas],
        f"use one of {', '.join(antennas)}",
    )
    if front_end.gain is not None:
        gains = call("get_{}_gain_range")
        if way == "rx":
            usrp.set_rx_gain(front_end.gain)
        low = way == "tx" and front_end.gain < gains.stop() / 2
        advice = ", below half its range: more gain and an attenuator give a cleaner signal" * low
        mend = f"set it from {gains.start():g} to {gains.stop():g} dB"
        yield judge(
            f"{way} gain",
            f"{front_end.gain:g} dB{advice}",
            gains.start() <= front_end.gain <= gains.stop(),
            mend,
        )


def _level(uhd: Any, usrp: Any) -> Finding:
    stream = usrp.get_rx_stream(uhd.usrp.StreamArgs("fc32", "sc16"))
    samples, metadata = (
        np.zeros(int(usrp.get_rx_rate() * 0.03), np.complex64),
        uhd.types.RXMetadata(),
    )
    command = uhd.types.StreamCMD(uhd.types.StreamMode.num_done)
    command.num_samps, command.stream_now = len(samples), True
    stream.issue_stream_cmd(command)
    count = stream.recv(samples, metadata, 2.0)
    if count < len(samples):
        return Finding(
            "level",
            metadata.strerror(),
            "use a USB 3 port or a faster network, or lower sample_rate",
        )
    settled = samples[count // 3 :]
    level = 10 * np.log10(max(float(np.var(settled)), 1e-20))
    if np.mean(abs(settled.view(np.float32)) > 0.99) > 1e-4:
        return Finding(
            "level", f"{level:.0f} dBFS, clipping", "lower the gain, or add an attenuator"
        )
    return judge(
        "level", f"{level:.0f} dBFS", level > -100, "raise the gain, and check the antenna"
    )


def main() -> None:
    """Examines the radio of the node given on standard input, and writes the pickled findings."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    testbed, name = pickle.load(sys.stdin.buffer)
    findings = []
    try:
        for finding in _examine(testbed, testbed.node(name)):
            findings.append(finding)
    except (RuntimeError, LookupError, ValueError) as error:
        findings.append(
            Finding("UHD", " ".join(str(error).split()), "see whether uhd_usrp_probe works")
        )
    with answers:
        pickle.dump(findings, answers)


if __name__ == "__main__":
    main()
