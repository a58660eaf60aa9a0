# SPDX-License-Identifier: GPL-3.0-or-later
"""The random frames that a source sends in place of a file."""

from typing import Any

import numpy as np
from gnuradio import blocks


def known_frames(frame_bytes: int, seed: int) -> bytes:
    """Returns the random test frames of `frame_bytes` bytes each that `seed` gives.

    They are marked as segments of packets, so that no file takes them in. Their number is a prime,
    so that each repetition puts a frame at another place in its burst.
    """
    frames = np.random.default_rng(seed).integers(0, 256, (1021, frame_bytes), dtype=np.uint8)
    frames[:, 3:4] |= 0x40
    return frames.tobytes()


def numbered_frames(graph: Any, frame_bytes: int, seed: int) -> Any:
    """Returns a block in `graph` that gives random frames, each marked as the next packet.

    A receiver can then tell a frame that was sent again from a new one.
    """
    words = (1 << 30 | np.arange(1 << 16) << 14).astype("<u4")
    joined = blocks.stream_mux(1, [4, frame_bytes - 4])
    graph.connect(blocks.vector_source_b(list(words.tobytes()), True), joined)
    graph.connect(random_frames(frame_bytes, seed), (joined, 1))
    return joined


def random_frames(frame_bytes: int, seed: int) -> Any:
    """Returns a source block that repeats `known_frames(frame_bytes, seed)` without end.

    A receiver that knows the seed can count its bit errors against them.
    """
    return blocks.vector_source_b(list(known_frames(frame_bytes, seed)), True)
