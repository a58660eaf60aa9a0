# SPDX-License-Identifier: GPL-3.0-or-later
"""A two-antenna source, a compress-and-forward relay and a destination (Jiang et al.)."""

import math
from fractions import Fraction

from ...coop_python import VirtualMimoTrial, burst_framer, dsp, frame_bytes
from ...options import Options, follows_paper
from ..scheme import Scheme, Trial
from ..surroundings import own_options, scene_of
from ..topology import Sampling
from ..waveforms import sizes_to_send, traits_of, waveform_of
from .options import OPTIONS, check, code_of, is_alamouti, streams_of, typical_modulation
from .topology import TOPOLOGY


class VirtualMimo(Scheme):
    """A relay compresses what it hears, and the destination detects as a 2x2 receiver."""

    paper = (
        "Jiang, Thompson, Sun and Grant: Practical Analysis of Codebook Design and Frequency "
        "Offset Estimation for Virtual-MIMO Systems"
    )
    options = OPTIONS
    topology = TOPOLOGY
    dumps = True

    def make_trial(self, options: Options) -> Trial:
        check(options)
        own = {name: value for name, value in own_options(options).items() if name != "transmit"}
        own |= {"alamouti": is_alamouti(options), "as_in_paper": follows_paper(options)}
        own["tx_antennas"] = streams_of(options)
        trial: Trial = VirtualMimoTrial(**own, scene=scene_of(options, TOPOLOGY))
        return trial

    def ebn0_offset_db(self, options: Options) -> float:
        # The paper counts the bits of one stream, however many share the energy.
        streams = 1 if follows_paper(options) or is_alamouti(options) else streams_of(options)
        rate = Fraction(code_of(options)["code_rate"])
        return 10 * math.log10(streams * dsp.bits_per_symbol(options["modulation"]) * rate)

    def costs(self, options: Options) -> tuple[float, float | None]:
        """Users with a single carrier have no link, and are charged as one source's antennas."""
        traits, code = traits_of(options), code_of(options)
        modulation, alamouti = options["modulation"], is_alamouti(options)
        framer = burst_framer(
            modulation,
            traits.frames_per_burst,
            antennas=streams_of(options),
            alamouti=alamouti,
            users=options["users"] if traits.has_sizes else 1,
            **code,
            **sizes_to_send(**waveform_of(options)),
        )
        size = frame_bytes(modulation, antennas=options["tx_antennas"], alamouti=alamouti, **code)
        bursts = Sampling(options["sample_rate"]).symbol_rate / framer.period()
        bits = {"none": None, "ideal": 64}.get(options["relay"], options["relay_bits"])
        return 8 * size * traits.frames_per_burst * options["users"] * bursts, bits

    def like_a_link(self, options: Options) -> Options:
        # A link has 131 pilots or more, and the paper's model of carrier offsets has 4.
        return {
            "cfo": "none",
            "sync_error_hz": 0.0,
            "modulation": typical_modulation(options),
        }


SCHEME: Scheme = VirtualMimo("virtual-mimo")
