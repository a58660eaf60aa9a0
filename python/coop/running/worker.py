# SPDX-License-Identifier: GPL-3.0-or-later
"""The process of one node, under a supervisor that it talks to over a socket.

It gets the testbed and the job, and then the words "go", "finish" and "stop". It answers with
("status", figures), and last ("done", figures) or ("failed", exception). It also stops when the
socket closes.
"""

import contextlib
import gc
import os
import sys
from multiprocessing.connection import Connection

from gnuradio import gr

from ..flowgraph import FlowgraphError
from ..messages import describe_bug, use_short_warnings
from .node import RunningNode


def _work(name: str, supervisor: Connection) -> None:
    testbed, job = supervisor.recv()  # This loads the testbed's plug-ins.
    node = testbed.node(name)
    with RunningNode(testbed, node, job) as running:

        def watch() -> bool:
            supervisor.send(("status", running.status()))
            word = supervisor.recv() if supervisor.poll() else None
            if word == "finish":
                running.finish()
            return word == "stop"

        supervisor.send(("status", running.status()))
        # A further user waits for the first one's beat.
        waits = testbed.role(node).sends_payload and not node.receive
        while waits and not supervisor.poll(0.05):
            supervisor.send(("status", running.status()))
        if not waits or supervisor.recv() == "go":
            running.run(watch)
    supervisor.send(("done", running.status(last=True)))


def main(name: str, descriptor: str) -> None:
    """Runs the node called `name`, supervised over the socket with this file `descriptor`."""
    gr.logging().set_default_level(gr.log_levels.critical)
    use_short_warnings()
    gc.freeze()  # A collection stops Python, so it should not search the imported modules.
    supervisor = Connection(int(descriptor))
    with contextlib.suppress(EOFError, ConnectionError):
        try:
            _work(name, supervisor)
        except (ValueError, OSError, FlowgraphError) as error:
            supervisor.send(("failed", error))
            os._exit(1)  # A UHD block that failed to open can crash a tidy exit.
        except EOFError:
            raise
        except Exception as error:
            supervisor.send(("failed", RuntimeError(f"in {name}, {describe_bug(error)}")))
            os._exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
