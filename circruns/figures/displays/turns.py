"""The rose of the turns that paired individuals made. Zero, at the top, is no change."""

import math
from dataclasses import dataclass, replace

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Floats
from circruns.figures.marks import Chart, Mark, Paint, Polar, Ticks, see_through
from circruns.figures.ring.panels import Panel, PanelRose, RoundFigure
from circruns.figures.ring.rose import Intervals, Means, Petals, interval_arcs, mean_arrows, petals_of
from circruns.figures.sectors import Sectors
from circruns.figures.style import Style
from circruns.figures.theme import ACCENT, NO_GROUP, sample_size
from circruns.stats.describing.summary import mean_vector, rayleigh_limit
from circruns.wording import counted

SECTORS = 24
LONGEST_PETAL = 0.85
INTERVAL_RADIUS = 0.94  # on the screen, where the arrow reaches it


@dataclass(frozen=True, eq=False)
class _Turns:
    """`fractions` has each pair's turn. What is clockwise in the data is drawn so, whichever sign it has."""

    fractions: Floats
    petals: Petals
    means: Means
    intervals: Intervals
    ticks: Ticks


def _sign(findings: Findings) -> int:
    return 1 if findings.is_drawn_clockwise else -1


def _turns_of(findings: Findings) -> _Turns:
    fractions = (_sign(findings) * findings.turns_of_pairs + 0.5) % 1 - 0.5
    # A turn on a boundary goes outwards, so that the rose leans to neither side.
    nearest = np.round(fractions * SECTORS * (1 + 1e-9)).astype(np.int64) % SECTORS
    sectors = Sectors((np.arange(SECTORS + 1) - 0.5) / SECTORS, np.full(SECTORS, 1 / SECTORS))
    [petals] = petals_of([np.bincount(nearest, minlength=SECTORS)], sectors, 1, LONGEST_PETAL)
    means = []
    intervals = []
    if mean := findings.mean_turn:
        angle = 360 * _sign(findings) * mean.estimate
        _, length = mean_vector(fractions, np.ones(len(fractions), dtype=np.int64))
        means.append((angle, length))
        intervals.append((angle - 360 * mean.margin, angle + 360 * mean.margin))
    return _Turns(fractions, petals, means, intervals, _ticks(findings))


def _ticks(findings: Findings) -> Ticks:
    scale = findings.scale
    if scale.unit == "radians" and not scale.axial:
        quarter, half = "π/2", "π"
    else:
        quarter, half = (scale.span(fraction).removesuffix(" 00 min") for fraction in (0.25, 0.5))
    right, left = ("+", "−") if findings.is_drawn_clockwise else ("−", "+")
    return [(0, "no change"), (90, f"{right}{quarter}"), (180, f"±{half}"), (270, f"{left}{quarter}")]


def turns_chart(findings: Findings, description: str) -> Chart:
    """Of a study with pairs."""
    turns = _turns_of(findings)
    scale = findings.scale
    texts = []
    for sector, count in enumerate(turns.petals.counts.tolist()):
        middle = _sign(findings) * math.remainder(sector / SECTORS, 1)
        texts.append(f"{counted(count, findings.study.noun)} around {scale.change(middle * scale.period)}")
    directions = [(angle, 1.0) for angle, _ in turns.means]
    marks: list[Mark] = [
        turns.petals.bars(Paint(NO_GROUP, 0.7, fill=see_through(NO_GROUP, 0.35)), texts),
        *mean_arrows(directions, INTERVAL_RADIUS, Paint(ACCENT, 2.5, size=12)),
        interval_arcs(turns.intervals, INTERVAL_RADIUS, Paint(ACCENT, 6)),
    ]
    axes = Polar(1, ticks=turns.ticks)
    return Chart(marks, axes, description=description, height=280, margins=(80, 80, 28, 28))


def printed_turns(findings: Findings, style: Style) -> RoundFigure:
    turns = _turns_of(findings)
    pairs = len(turns.fractions)
    rose = PanelRose(
        group=0,
        petals=turns.petals,
        tally=(turns.fractions % 1 * 360, np.ones(pairs, dtype=np.int64)),
        means=turns.means,
        intervals=turns.intervals,
        limit=rayleigh_limit(pairs) if style.classic and pairs > 2 else None,
    )
    name = f"turns ({sample_size(f'{pairs:,}')})"
    figure = RoundFigure.of([Panel([rose])], findings, style, names=[name], wants_dots=True)
    return replace(
        figure, ticks=turns.ticks, clockwise=True, expected=(), has_night=False, dot_noun=findings.study.noun
    )
