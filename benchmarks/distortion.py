# SPDX-License-Identifier: GPL-3.0-or-later
"""What whitening gains against a sender's distortion: `./run python -m benchmarks.distortion`.

The same samples of a loopback go to the destination, and to a chain of stage blocks that has the
same detector and decoder but takes each receiver's noise to be independent. Neither iterates.
"""

from gnuradio import blocks, coop
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.loopback import Link
from gnuradio.coop.schemes import SCHEMES


def frame_errors(air: LoopbackChannel, frames: int, **options: object) -> tuple[int, int]:
    """Returns the frames that are lost without whitening and with it, of `frames` in all."""
    link = Link(SCHEMES["virtual-mimo"], options | {"iterations": 1}, air)
    node = link.destination
    detector, deframer = coop.ml_detector(1 + len(node.unpackers)), coop.burst_deframer()
    for port, branch in enumerate([node.receiver.estimator, *node.unpackers]):
        node.connect(branch, (detector, port))
    decoding = coop.llr_deinterleaver(), coop.viterbi_decoder()
    node.connect(detector, *decoding, deframer, blocks.null_sink(1))
    whitened = link.run(Job(frames=frames)).frame_errors
    return frames - deframer.counts().ok, whitened


def main(frames: int = 32_000, snr_db: float = 35) -> None:
    """Prints the frame error rates of `frames` 16QAM frames at `snr_db` dB, as a table."""
    evms = None, -25, -20, -15
    print("| Waveform | Relay | Clean |", *(f"EVM {evm_db} dB |" for evm_db in evms[1:]))
    for waveform, profile in ("single-carrier", "flat"), ("ofdm", "epa"):
        for relay in "ideal", "tsvq":
            options = {"modulation": "16qam", "waveform": waveform, "profile": profile}
            airs = (LoopbackChannel(snr_db, evm_db=evm_db) for evm_db in evms)
            lost = (frame_errors(air, frames, **options, relay=relay) for air in airs)
            cells = (f"{plain / frames:.4f}, {white / frames:.4f} |" for plain, white in lost)
            print(f"| {waveform}, {profile} | {relay} |", *cells, flush=True)


if __name__ == "__main__":
    main()
