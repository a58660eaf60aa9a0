# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that stand in for the radios and the air."""

from ..schemes.surroundings import DROP_EVERY, EVM_LIMITS, INTERFERER, INTERFERER_DB, PROFILES
from ..schemes.virtual_mimo.options import OPTIONS as MIMO
from . import shared as s
from .declaration import Block, Parameter, Port

_PROFILES = (
    *("None", "EPA (pedestrian)", "EVA (vehicular)", "ETU (urban)"),
    *(f"TDL-{letter}" for letter in "ABCDE"),
    *("Pedestrian B", "Typical Urban"),
)
_LAST_PATH = "on the path from the last transmitter to the first receiver"

SIMULATION: tuple[Block, ...] = (
    Block(
        "radio_channel",
        "Radio Channel",
        "Simulates the air and the radios between any transmitters and receivers. Each path has "
        "its own Rayleigh fading, and each receiver its own noise.",
        (
            Parameter(
                "snr_db",
                "SNR (dB)",
                "The energy that all transmitters spend on a symbol, over N0 at one receiver, "
                "for a mean gain of 1.",
                (-100, 200),
                shown=True,
            ),
            Parameter(
                "last_gain_db",
                "Last Rx Gain (dB)",
                "The mean gain of the paths to the last receiver, which moves a relay nearer or "
                "further.",
                (-200, 60),
                shown="last_gain_db",
                default=0.0,
                only="grc",
            ),
            Parameter(
                "fading",
                "Fading",
                "New gains for each `burst`, or `static` ones.",
                choices={"burst": "New for each burst", "static": "Static"},
                shown=True,
            ),
            Parameter(
                "impairments",
                "Impairments",
                "`none`, or `typical`: oscillators within 2 ppm at 2.4 GHz and a million symbols "
                "a second, a random start, a level within 20 dB, DC at -30 dB, an IQ image at "
                "-45 dB, 1 degree of phase noise and a 12-bit converter. Python also takes a "
                "`dsp.Impairments`.",
                choices={"typical": "Typical radios", "none": "None"},
                shown=True,
            ),
            Parameter(
                "seed", "Seed", "The same seed gives the same fading and noise.", (0, 2**63 - 1)
            ),
            Parameter(
                "transmitters",
                "Transmitters",
                "The sending nodes, each with its own oscillator.",
                (1, 8),
            ),
            s.ANTENNAS.but(label="Antennas Each", text="The antennas of each."),
            Parameter(
                "receivers", "Receivers", "The receiving nodes, each with one antenna.", (1, 8)
            ),
            s.RATE,
            Parameter(
                "signal_power",
                "Signal Power",
                "The mean power of all inputs together while they send, against which the noise "
                "is set. The default suits our transmitters.",
                (1e-12, 1e12),
            ),
            Parameter(
                "node_ppm",
                "",
                "Each transmitter's and then each receiver's oscillator error, in place of "
                "random ones.",
                only="python",
            ),
            Parameter(
                "nodes",
                "Node Numbers",
                "A number for each transmitter and then each receiver, or none. A node keeps its "
                "oscillator and its clock in all channels with its number and the same seed, as "
                "a relay must.",
            ),
            Parameter(
                "profile",
                "Multipath",
                "The echoes: `flat`, LTE's `epa`, `eva` or `etu`, 5G's `tdl-a` to `tdl-e`, "
                "`pedb` or `tu6`. Python also takes the .npz file of a measured channel.",
                choices=dict(zip(PROFILES, _PROFILES, strict=True)),
                shown="profile != 'flat'",
                when="not measured",
                code="${measured} or '${profile}'",
            ),
            Parameter(
                "sample_rate",
                "Sample Rate (Hz)",
                "The rate that turns delays and the Doppler shift into samples.",
                (1, 10**9),
                when="profile != 'flat' or doppler_hz or measured",
            ),
            Parameter(
                "delay",
                "Last Tx Delay (samples)",
                f"A further delay {_LAST_PATH}.",
                (0, 4096),
                shown="delay",
            ),
            Parameter(
                "measured",
                "Measured Channel",
                "The .npz file of a measured channel.",
                shown="measured",
                dtype="file_open",
                default="",
                only="grc",
            ),
            Parameter.of(
                MIMO,
                "delay_spread_ns",
                "Delay Spread (ns)",
                shown=True,
                when="profile.startswith('tdl') and not measured",
            ),
            Parameter.of(MIMO, "doppler_hz", "Doppler (Hz)", shown="doppler_hz"),
            Parameter("rounded", "", "Rounds the echoes' delays to samples.", only="python"),
            Parameter(
                "offset",
                "Last Tx Offset (cycles/symbol)",
                f"A further CFO {_LAST_PATH}. Receivers cope with about 0.05.",
                (-0.5, 0.5),
                shown="offset",
                default=0.0,
                only="grc",
            ),
            Parameter(
                "evm_db",
                "Sender EVM (dB)",
                "The distortion of each transmit antenna, which all receivers hear through their "
                "channels. -200 is none.",
                EVM_LIMITS,
                shown="evm_db > -200",
                dtype="real",
                default=-200,
            ),
            Parameter.of(
                [INTERFERER],
                "interferer",
                "Interferer",
                "None",
                "Neighbour",
                "Tone",
                "Hopper",
                "Clicks",
                "Noise",
                "Single-carrier source",
                "OFDM source",
                shown="interferer != 'none'",
                default="none",
                only="grc",
            ),
            Parameter.of(
                [INTERFERER_DB],
                "interferer_db",
                "Interferer (dB)",
                shown=True,
                when="interferer != 'none'",
                default=0.0,
                only="grc",
            ),
            Parameter.of(
                [DROP_EVERY],
                "drop_every",
                "Drop Every (s)",
                shown="drop_every",
                default=0.0,
                only="grc",
            ),
        ),
        [
            Port(
                "tx",
                "complex",
                "A transmit antenna's samples, the first transmitter's first.",
                "transmitters * antennas",
            )
        ],
        [Port("rx", "complex", "What a receiver hears.", "receivers")],
        settings=[
            "set_path_gain_db(${receivers} - 1, ${last_gain_db})",
            "set_path_offset(0, ${offset}, ${transmitters} - 1)",
            "set_interferer('${interferer}', ${interferer_db})",
            "set_drop_every(${drop_every})",
        ],
        callbacks=["set_path_delay(0, ${delay}, ${transmitters} - 1)"],
    ),
    Block(
        "conference_channel",
        "Conference Channel",
        "A conference link that is not free, between a relay and its destination. A message is "
        "ready when its burst has ended, and all times are the air's.",
        (
            Parameter("rate", "Rate (bit/s)", "0 is no limit.", (0, 1e12), shown=True),
            Parameter(
                "delay", "Delay (s)", "That a message takes once it is sent.", (0, 60), shown=True
            ),
            Parameter(
                "loss", "Loss", "The share of the messages that are lost.", (0, 1), shown=True
            ),
            Parameter("symbol_rate", "Symbol Rate (Hz)", "The link's symbol rate.", (1, 10**10)),
            Parameter(
                "deadline",
                "Deadline (s)",
                "A message that would take longer is dropped before it takes any room.",
                (0, 60),
            ),
            Parameter("seed", "Seed", "The seed of the losses.", (0, 2**63 - 1)),
            s.CLOCK,
        ),
        [s.MESSAGES],
        [s.MESSAGES.but(text="Those that arrive in time.")],
    ),
    Block(
        "burst_timeline",
        "Burst Timeline",
        "Places bursts in a continuous stream with zeros between them, as a `burst_timer` and a "
        "radio do.",
        (
            Parameter(
                "slot",
                "Slot (samples)",
                "The bursts' spacing. With 0, each goes to the time in its tag, as a relay's or "
                "a follower's must.",
                (0, 10**8),
                shown=True,
            ),
            Parameter(
                "quiet",
                "Quiet (samples)",
                "The zeros after a source's last burst, in which a relay sends its last copy.",
                (0, 10**8),
            ),
        ),
        [s.stream("Bursts of samples.")],
        [s.stream("The stream, for a `radio_channel`.", "out")],
    ),
)
