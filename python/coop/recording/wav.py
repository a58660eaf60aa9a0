# SPDX-License-Identifier: GPL-3.0-or-later
"""Baseband WAV files, with I in the left channel and Q in the right."""

import warnings
from pathlib import Path
from typing import IO

from .dataset import Recording, Run, file_identity


def is_wav(file: IO[bytes]) -> bool:
    """Tells whether `file` begins as a WAV file does, whatever its name is."""
    head = file.read(12)
    return head[:4] in (b"RIFF", b"RIFX", b"RF64") and head[8:] == b"WAVE"


def read_wav(path: Path, file: IO[bytes]) -> Recording:
    """Returns the recording in the WAV file `path`, which is open as `file`."""
    from scipy.io import wavfile

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Radio programs add chunks of their own.
            rate, samples = wavfile.read(path, mmap=True)
    except Exception as error:  # It has many kinds for a damaged header.
        mend = "it must be whole, with 8, 16 or 32 bits a sample"
        raise ValueError(f"the WAV file cannot be read ({error}): {mend}") from None
    if samples.shape[1:] != (2,):
        raise ValueError("a WAV file must have two channels, for I and Q")
    runs = [Run(0, len(samples), samples.offset)]
    return Recording(str(path), file, samples.dtype, runs, rate, {}, file_identity(file))
