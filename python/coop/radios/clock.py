# SPDX-License-Identifier: GPL-3.0-or-later
"""The clock of a USRP."""

import atexit
import threading
import time
from collections.abc import Callable
from typing import Any

import pmt

from ..coop_python import _report_block_error, conference

#: After this many failed readings in a row, a second's worth, the radio counts as lost.
_MOST_FAILURES = 10
#: In seconds. A reading that is further from what was expected shows that the time was set.
_SMALLEST_STEP = 0.02


class radio_clock(conference.RadioClock):
    def __init__(self, radio: Callable[[], Any]) -> None:
        super().__init__()
        self._radio = radio
        self._closed = threading.Event()
        self._failures = 0
        self._look()
        self._thread = threading.Thread(target=self._follow, daemon=True)
        self._thread.start()
        atexit.register(self.close)

    def close(self) -> None:
        """Lets go of the radio."""
        atexit.unregister(self.close)
        self._closed.set()
        self._thread.join()
        self._radio = lambda: None

    def _follow(self) -> None:
        while not self._closed.wait(0.01 if self.now() is None else 0.1):
            self._look()

    def read(self) -> float:
        """Asks the radio itself for its time, in seconds."""
        return float(self._radio().get_time_now().get_real_secs())

    def _ahead_of_host(self) -> Any:
        return None if (stamp := self.stamp()) is None else stamp - time.monotonic()

    @staticmethod
    def _ask_for_timestamp(usrp: Any) -> None:
        """A UHD source does not tag its samples anew when the radio's time is set."""
        if hasattr(usrp, "issue_stream_cmd"):
            command = pmt.dict_add(pmt.make_dict(), pmt.intern("tag"), pmt.PMT_T)
            usrp.to_basic_block()._post(pmt.intern("command"), command)

    def _look(self) -> None:
        if (usrp := self._radio()) is None:
            return
        try:
            if self.now() is None and "virtual_time" in usrp.get_mboard_sensor_names(0):
                self.virtual_time = usrp.get_mboard_sensor("virtual_time", 0).to_bool()
            before = self._ahead_of_host()
            self.observe(self.read)
            if before is not None and abs(self._ahead_of_host() - before) > _SMALLEST_STEP:
                self._ask_for_timestamp(usrp)
            self._failures = 0
        except (RuntimeError, OSError) as error:  # A busy radio can miss one request.
            self._failures += 1
            if self._failures == _MOST_FAILURES:
                _report_block_error("radio_clock", f"the radio does not tell its time: {error}")
