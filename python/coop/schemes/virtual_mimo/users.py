# SPDX-License-Identifier: GPL-3.0-or-later
"""One of several single-antenna sources. The first keeps the beat, and the others follow it."""

import math
from typing import Any

from ... import coop_python as stages
from ...options import parse_number
from ...status import Status
from ..node import AIR, BYTES, NodeBlock
from ..senders import check_turnaround, follower_status
from ..waveforms import CYCLIC_PREFIX, FFT_SIZE, sizes_to_send
from .options import CODE

WAVEFORM = "ofdm"


class virtual_mimo_user(NodeBlock):
    waveform = WAVEFORM

    def __init__(
        self,
        user: int = 0,
        users: int = 2,
        modulation: str = "qpsk",
        code: str = "convolutional",
        code_rate: str = "1/2",
        turnaround: float = 40_000,
        start: float = 0,
        clock: Any = None,
        loop_delay: Any = None,
        symbol_rate: float = 1e6,
        frames_per_burst: int = 64,
        frame_symbols: int = 196,
        fft_size: int = FFT_SIZE,
        cyclic_prefix: int = CYCLIC_PREFIX,
    ) -> None:
        self.user = int(parse_number("user", user, 0, int(parse_number("users", users, 2, 4)) - 1))
        self.framer = stages.burst_framer(
            modulation,
            frames_per_burst,
            frame_symbols,
            code=CODE.parse(code),
            code_rate=code_rate,
            users=users,
            user=user,
            **sizes_to_send(WAVEFORM, fft_size, cyclic_prefix),
        )
        period = self.framer.period()
        check_turnaround(turnaround, period)
        # All wait until the followers have the beat. On radios those then probe their loop delays.
        waits = (2 * math.ceil(turnaround / period) + 6) * (2 if clock else 1)
        first_slot = waits + round(start / period)
        self.lag = round(turnaround) + period
        self.mapper, self._loop_delay = stages.symbol_mapper(), loop_delay
        super().__init__("virtual_mimo_user", [BYTES, *[AIR] * (user > 0)], [AIR])
        if user:
            self.synchronizer = stages.burst_synchronizer(2, "leader", 0, WAVEFORM)
            self.slots = stages.slot_follower(period, turnaround, clock, loop_delay)
            self.slots.send_own(self.framer, first_slot)
            self.connect(*self.inputs("air"), self.synchronizer, self.slots)
        else:
            self.slots = stages._slot_leader(self.framer, first_slot, clock, symbol_rate)
            self.slot = period * self.samples_per_symbol
        self.connect(self, self.framer, (self.slots, int(user > 0)))
        shaper = stages.group_shaper(self.samples_per_symbol)
        self.connect(self.slots, stages.frame_encoder(), self.mapper, shaper, self)

    def has_finished(self) -> bool:
        return bool(self.user and self.slots.status().finished)

    def status(self, symbol_rate: float) -> Status:
        return follower_status(self.slots, self._loop_delay) if self.user else {}
