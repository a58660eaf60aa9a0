# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the quantize-and-forward scheme."""

from ...options import CONVENTIONS, Option, OptionError, Options
from ..feedback import RETRANSMIT
from ..surroundings import BOUND, NETWORK_ID, channel_options

OPTIONS = (
    CONVENTIONS,
    Option(
        "relay",
        "What the relay forwards: rounded phases (`quantize`), scaled samples (`amplify`), or "
        "the frames that it decodes (`decode`).",
        "quantize",
        choices=("quantize", "amplify", "decode", "none"),
        of_the_senders=True,
        ignorable="none",
    ),
    Option(
        "relay_bits",
        "The relay's bits for each phase (the paper's Q).",
        2,
        limits=(1, 8),
        unit="bits",
        of_the_senders=True,
    ),
    Option(
        "receiver",
        "The channel estimates come from the pilots (`pilot`), are refined by EM (`em`), or also "
        "use the exact likelihood of the phases (`em-exact`). A simulation can tell it the "
        "symbols (`symbols-known`), the channels (`af-known`), or those with the exact "
        "likelihood (`reference`).",
        "em-exact",
        choices=("em", "pilot", "symbols-known", "af-known", "reference", "em-exact"),
        genies=("symbols-known", "af-known", "reference"),
        paper_default="em",
    ),
    Option(
        "modulation",
        "The constellation.",
        "bpsk",
        choices=("bpsk", "qpsk", "8psk"),
        of_the_senders=True,
    ),
    Option(
        "relay_position",
        "The relay's distance from the source, as a share of the destination's.",
        0.5,
        limits=(0.05, 0.95),
        link_limits=(0.2, 0.8),
        of_the_channel=True,
    ),
    Option(
        "path_loss_exponent",
        "A hop's mean power gain is its length to the power of minus this.",
        4.0,
        limits=(0.0, 6.0),
        of_the_channel=True,
    ),
    Option(
        "turnaround_ms",
        "The least time from the source's burst to the relay's copy. That is 10,000 symbols or "
        "more.",
        25.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
    ),
    BOUND,
    RETRANSMIT,
    NETWORK_ID,
    *channel_options(in_simulate=False),
)


def check_geometry(options: Options) -> None:
    """Raises `OptionError` if `options` place the relay in two ways."""
    for option in OPTIONS if options.get("layout", "none") != "none" else ():
        own = option.name in ("relay_position", "path_loss_exponent")
        if own and options[option.name] != option.default:
            raise OptionError(option.name, "has no effect beside a layout")
