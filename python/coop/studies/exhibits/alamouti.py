# SPDX-License-Identifier: GPL-3.0-or-later
"""What the Alamouti studies show besides error-rate curves."""

import time
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from numpy.typing import NDArray

from ...coop_python import dsp
from ...sweep.api import simulate
from ...sweep.plot import COLOURS, MAX_CURVES, finish, new_figure, plot_curves, style
from ...sweep.results import Estimate, Results
from ..exhibit import Exhibit, Exhibitor, exact, planned, proportion

#: The paper's two carrier offsets, in cycles a symbol.
OFFSETS = np.array([0.03, -0.012])
_CODE = dsp.OrthogonalDesign.complex(2)
#: The curves that are set against theory, and the offsets that the receiver of each assumes.
_ASSUMED = {"Offsets known": OFFSETS, "Offsets unknown": np.zeros(2)}


def _received(symbols: Any, gains: Any, snr_db: float | None, frame: int = 0) -> Any:
    turns = np.exp(2j * np.pi * np.outer(OFFSETS, np.arange(len(symbols))))
    clean = np.asarray(gains) @ (turns * _CODE.encode(symbols)) / np.sqrt(2)
    variance = 0 if snr_db is None else 10 ** (-snr_db / 10)
    return clean + dsp.gaussian_noise(len(symbols), variance, 0, frame)


def analytic_ber(snr_db: float, assumed: Any, draws: int, detector: str = "conventional") -> float:
    """The bit error probability of QPSK by the paper's formulas (section III-F), with `OFFSETS`.

    Args:
        snr_db: The energy of a symbol over the noise density, Es/N0, in dB.
        assumed: The two carrier offsets that the receiver assumes, in cycles a symbol.
        draws: The number of Rician channels to average over. They are the channels of the
            simulation's first frames.
        detector: The name of the detector, as in the option `--detector`.
    """
    gains = (dsp.rician_gains(0, frame) / np.sqrt(2) for frame in range(draws))
    noise = 10 ** (-snr_db / 10)
    return float(
        np.mean(
            [dsp.alamouti_error_probability(detector, g, OFFSETS, assumed, noise) for g in gains]
        )
    )


def _plan_analytic(curves: Mapping[str, Results]) -> Collection[str]:
    if len(curves) > MAX_CURVES:
        raise ValueError(f"takes at most {MAX_CURVES} curves")
    return planned(*_ASSUMED, labels=list(_ASSUMED))(curves)


def _analytic(curves: Mapping[str, Results], quick: bool) -> Exhibit:
    figure = plot_curves(list(curves.values()), "snr_db", "ber")
    axes, figures = figure.axes[0], {}
    for label, assumed in _ASSUMED.items():
        points = list(curves[label])
        theory = [
            analytic_ber(p.point.snr_db, assumed, min(p.counts.frames, 5000 if quick else 50_000))
            for p in points
        ]
        axes.plot(curves[label].snr_db, theory, "x", color="k", markersize=8)
        value, low, high = points[len(points) // 3].estimate("ber")
        expected = theory[len(points) // 3]  # At a high SNR it can round to zero.
        figures[label] = (
            Estimate(value / expected, low / expected, high / expected)
            if expected
            else Estimate(np.nan, -np.inf, np.inf)
        )
    axes.plot([], [], "x", color="k", label="Analytic, eq. 14 to 17")
    levels = np.linspace(0, 24)
    for branches in 1, 2:
        each = 10 ** (levels / 10) / 2 / branches
        miss = (1 - np.sqrt(each / (1 + each))) / 2
        rate = miss if branches == 1 else miss**2 * (3 - 2 * miss)
        axes.plot(
            levels,
            rate,
            ":",
            color="0.4",
            label="Rayleigh, 1 and 2 branches" if branches == 1 else None,
        )
    axes.legend(fontsize=9, loc="lower left")
    return Exhibit(figure, figures=figures)


def _offset_map(curves: Mapping[str, Results], quick: bool) -> Exhibit:
    steps = np.linspace(-0.04, 0.04, 9)
    pairs = [[first, second] for second in steps for first in steps]
    frames = 2000 if quick else 30_000
    single = simulate(
        "alamouti", conventions="paper", snr_db=10, transmitters=1, frames=10 * frames
    )[0].counts.ber
    figure, figures = new_figure(7.4, 3.6), {}
    for axes, error in zip(figure.subplots(1, 2, sharey=True), (0.0, 0.03), strict=True):
        results = simulate(
            "alamouti",
            conventions="paper",
            snr_db=10,
            offsets=pairs,
            offset_errors=[error] * 2,
            frames=frames,
        )
        rates = results.ber.reshape(len(steps), -1)
        mesh = axes.pcolormesh(steps, steps, rates, norm=LogNorm(0.01, 0.06), cmap="cividis")
        if rates.max() > single:
            axes.contour(steps, steps, rates, [single], colors="w")
        axes.set(
            title=f"Estimates {error:.0%} too large" if error else "Offsets known",
            xlabel="$\\zeta_1$",
        )
        figures[f"worst {error:g}"] = Estimate(
            *(v / single for v in results[int(rates.argmax())].estimate("ber"))
        )
    figure.axes[0].set_ylabel("$\\zeta_2$")
    figure.colorbar(mesh, label="Bit error rate at 10 dB")
    return Exhibit(figure, figures=figures)


def _gain_estimates(curves: Mapping[str, Results], quick: bool) -> Exhibit:
    received = _received(np.ones(34), [1, 1], None)
    estimates = (received[::2] + received[1::2]) / np.sqrt(2)
    true = np.exp(2j * np.pi * OFFSETS[0] * np.arange(0, 34, 2))
    figure = new_figure(5, 4.6)
    axes = figure.subplots()
    axes.plot([true.real, estimates.real], [true.imag, estimates.imag], color="0.6", linewidth=0.8)
    for number, (points, label) in enumerate([(true, "$h_1[k]$"), (estimates, "Its estimate")]):
        axes.plot(points.real, points.imag, label=label, **(style(number) | {"linestyle": ""}))
    for k in 0, 4, 8, 12:
        axes.annotate(
            f"k = {2 * k}", (0.8 * true[k].real, 0.85 * true[k].imag), ha="center", fontsize=9
        )
    finish(axes, "Real part", "Imaginary part")
    axes.set_aspect("equal")
    axes.legend(loc="center")
    return Exhibit(figure, figures={"error": exact(float(abs(estimates - true).mean()))})


def _training_errors(snr_db: float | None, lengths: Any, frame: int = 0) -> NDArray[np.float64]:
    received = _received(np.ones(max(lengths)), [1, 1], snr_db, frame)
    return np.array([dsp.offsets_from_training(received[:n]) / OFFSETS - 1 for n in lengths])


def _training(snr_db: float | None) -> Callable[[Mapping[str, Results], bool], Exhibit]:
    def show(curves: Mapping[str, Results], quick: bool) -> Exhibit:
        lengths = np.arange(4, 202, 2)
        errors = _training_errors(snr_db, lengths)
        figure = new_figure()
        axes = figure.subplots()
        for s, offset in enumerate(OFFSETS):
            axes.plot(
                lengths,
                100 * errors[:, s],
                color=COLOURS[s],
                linestyle=("-", "--")[s],
                label=f"$\\zeta_{s + 1}$ = {offset:g}",
            )
        axes.axhspan(-3, 3, color="0.5", alpha=0.2, label="Within 3%")
        finish(axes, "Training symbols", "Relative error (%)")
        axes.set_ylim(-30, 30)
        axes.legend()
        within = [abs(_training_errors(snr_db, [62], n)).max() <= 0.03 for n in range(2000)]
        settled = lengths[np.flatnonzero(abs(errors).max(axis=1) > 0.03)[-1]] + 2
        return Exhibit(
            figure, figures={"settled": exact(float(settled)), "within": proportion(within)}
        )

    return show


def _blind(curves: Mapping[str, Results], quick: bool) -> Exhibit:
    bits = np.random.default_rng(0).integers(0, 2, (20, 256))
    blocks = [
        _received(dsp.map_symbols("qpsk", b), dsp.rician_gains(0, n), 20, n)
        for n, b in enumerate(bits)
    ]
    spectrum = dsp.blind_offsets(np.array(blocks))[1] / len(blocks)
    figure = new_figure()
    axes = figure.subplots()
    axes.plot(np.arange(len(spectrum)) / len(spectrum), spectrum, color=COLOURS[0], linewidth=1)
    for place, name in (4 * OFFSETS[0], "$4\\zeta_1$"), (1 + 4 * OFFSETS[1], "$1 + 4\\zeta_2$"):
        axes.annotate(
            name,
            (place, spectrum[round(place * len(spectrum))]),
            (-8, -4),
            textcoords="offset points",
            ha="right",
        )
    finish(axes, "Frequency (cycles a symbol)", "Mean magnitude of the FFT of $y^4$")
    return Exhibit(figure)


def _complexity(curves: Mapping[str, Results], quick: bool) -> Exhibit:
    received, pairs = dsp.gaussian_noise(4000), 2000
    times = list(range(len(received)))
    table = [
        [
            "Modulation",
            "Paper's flops: conventional, ZF, ML",
            "Our ns a pair: conventional",
            "ZF",
            "ML",
        ]
    ]
    costs = {}
    for modulation, flops in (
        ("bpsk", 110),
        ("qpsk", 430),
        ("8psk", 1700),
        ("16qam", 7000),
        ("64qam", 110_000),
    ):
        for detector in "conventional", "zf", "ml":
            runs = []
            for _ in range(9):
                started = time.thread_time()
                _CODE.detect(modulation, received, [1, 1j], OFFSETS, 0.1, detector, times)
                runs.append((time.thread_time() - started) / pairs * 1e9)
            costs[modulation, detector] = min(runs)
        table.append(
            [
                modulation,
                f"20, 30, {flops:,}",
                *(f"{v:.0f}" for k, v in costs.items() if k[0] == modulation),
            ]
        )
    return Exhibit(
        table=table, figures={m: exact(costs[m, "ml"] / costs[m, "zf"]) for m in ("qpsk", "64qam")}
    )


#: By the name that a study file gives as its `exhibit`.
EXHIBITS: dict[str, Exhibitor] = {
    "analytic": Exhibitor(_analytic, _plan_analytic),
    "offset-map": Exhibitor(_offset_map, planned("worst 0", "worst 0.03")),
    "gain-estimates": Exhibitor(_gain_estimates, planned("error")),
    "training-without-noise": Exhibitor(_training(None), planned("settled", "within")),
    "training-at-20-db": Exhibitor(_training(20), planned("settled", "within")),
    "blind": Exhibitor(_blind, planned()),
    "complexity": Exhibitor(_complexity, planned("qpsk", "64qam")),
}
