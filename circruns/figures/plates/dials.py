"""The round figures: one circle or many, each with a rim of radius 1. Angles are degrees as drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Floats
from circruns.figures.charts import turns
from circruns.figures.charts.turns import lay_out_turns
from circruns.figures.groups.levels import drawn_groups, lay_out_levels
from circruns.figures.groups.panel import PETALS, Rose, lay_out_panel
from circruns.figures.labels import labels_of, level_labels
from circruns.figures.plates.stacks import Stacks, Tally, pooled_dots, single_dots
from circruns.figures.ring.arcs import Arc
from circruns.figures.ring.geometry import Petals, drawn, lay_out, mean_arrows
from circruns.figures.style import Style
from circruns.markup import italic
from circruns.stats.describing.summary import mean_vector, rayleigh_limit
from circruns.units import Scale

LARGE_DOTS, SMALL_DOTS = (0.075, 0.056, 0.044, 0.034), (0.11, 0.085, 0.064)  # on one circle; on several
ROUND_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1.0)


@dataclass(frozen=True, eq=False)
class Shown:
    """One sample on a circle. `look` numbers its colour and shapes. `limit` is Rayleigh's."""

    look: int
    petals: Petals
    tally: Tally
    means: list[tuple[float, float]]
    intervals: list[tuple[float, float]]
    limit: float | None = None
    is_small: bool = False
    has_several_peaks: bool = False
    individuals: Floats = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True, eq=False)
class Dial:
    """`band` is as in `Circle`."""

    samples: list[Shown]
    heading: str = ""
    notes: tuple[str, ...] = ()
    arcs: Sequence[Arc] = ()
    band: Floats | None = None


@dataclass(frozen=True, eq=False)
class Dials:
    """`legend` names each look, unless the headings do. `dot_noun` is what one dot stands for."""

    dials: list[Dial]
    scale: Scale
    ticks: list[tuple[float, str]]
    clockwise: bool = True
    legend: Sequence[str] = ()
    expected: float | None = None
    stacks: Stacks | None = None
    is_classic: bool = False
    dot_noun: str = "record"
    noun: str = "individual"

    @property
    def samples(self) -> list[Shown]:
        return [sample for dial in self.dials for sample in dial.samples]

    @property
    def arcs(self) -> list[Arc]:
        return [arc for dial in self.dials for arc in dial.arcs]

    @property
    def layers(self) -> list[str]:
        held = {
            "runs": any(dial.arcs or dial.band is not None for dial in self.dials),
            "dots": self.stacks,
            "petals": not self.is_classic,
            "means": any(sample.means for sample in self.samples),
            "intervals": any(sample.intervals for sample in self.samples),
            "expected": self.expected is not None,
            "night": self.scale.is_solar,
        }
        return [layer for layer, is_held in held.items() if is_held]

    @property
    def are_overlaid(self) -> bool:
        """Whether the samples share their circles."""
        return len(self.legend) > 1

    @property
    def has_several_limits(self) -> bool:
        """On one circle, where samples of different sizes have different Rayleigh limits, or one has none."""
        return any(len({sample.limit for sample in dial.samples}) > 1 for dial in self.dials)

    @property
    def rings(self) -> dict[float, float]:
        """The radial scale: one or two round shares, each with the length of a petal that holds it."""
        full = min(self.samples, key=lambda sample: sample.is_small).petals.full_share
        fitting = [share for share in ROUND_SHARES if share <= full * PETALS**2 * 1.05] or [ROUND_SHARES[0]]
        inner = [share for share in fitting if share <= fitting[-1] / 2][-1:]
        return {share: math.sqrt(share / full) for share in (*inner, fitting[-1])}


def _size(text: str) -> str:
    return f"{italic('n')} = {text}"


def _shown(rose: Rose, look: int, findings: Findings, style: Style) -> Shown:
    group, laps = rose.group, findings.scale.laps
    # The classic figure shows what its arrow and Rayleigh's test rest on.
    at, counts = group.tested if style.classic else (group.fractions, group.counts)
    limit = rayleigh_limit(group.summary.n) if style.classic and not group.is_small else None
    tally = drawn(at, laps), np.tile(counts, laps)
    means = mean_arrows(group, laps) if limit else rose.means
    return Shown(
        look, rose.petals, tally, means, rose.intervals, limit, group.is_small, group.has_several_peaks
    )


def _dials(
    dials: list[Dial], findings: Findings, style: Style, legend: Sequence[str], has_dots: bool
) -> Dials:
    scale, clockwise = findings.scale, findings.is_drawn_clockwise
    tallies = [[sample.tally for sample in dial.samples] for dial in dials]
    sizes = LARGE_DOTS if len(dials) == 1 else SMALL_DOTS
    stacks = (
        single_dots(tallies, sizes if style.classic else sizes[:-1]) if has_dots or style.classic else None
    )
    into_month = 15 * (scale.unit == "date")
    return Dials(
        dials,
        scale,
        [(360 * turn + into_month, label) for turn, label in scale.ticks(north=clockwise)],
        clockwise,
        legend,
        findings.expected,
        stacks or (pooled_dots(tallies, sizes[-2]) if style.classic else None),
        style.classic,
        findings.study.noun if style.classic and findings.study.is_by_cluster else "record",
        findings.study.noun,
    )


def circle_plate(findings: Findings, style: Style) -> Dials:
    roses = lay_out_panel(findings, findings.samples, style.sectors, are_alike=True).roses
    circle, labels = lay_out(findings, style), labels_of(findings, style)
    samples = [_shown(rose, side, findings, style) for side, rose in enumerate(roses)]
    if circle.individual_means and not style.classic:
        samples = [
            replace(s, individuals=own) for s, own in zip(samples, circle.individual_means, strict=True)
        ]
    samples = [replace(sample, is_small=False) for sample in samples]
    arcs, band = ([], None) if style.classic else (circle.arcs, circle.band)
    names = [(labels[rose.group.name], _size(rose.group.size)) for rose in roses]
    if not style.side_by_side:
        legend = [f"{name} ({size})" for name, size in names]
        return _dials([Dial(samples, arcs=arcs, band=band)], findings, style, legend, True)
    dials = [
        Dial([sample], name, (size,), [arc for arc in arcs if arc.sample == sample.look and band is None])
        for sample, (name, size) in zip(samples, names, strict=True)
    ]
    return _dials(dials, findings, style, (), True)


def roses_plate(findings: Findings, style: Style) -> Dials:
    labels, dials = labels_of(findings, style), []
    for rose in lay_out_panel(findings, (), style.sectors).roses:
        notes = tuple(_size(rose.group.size).split(", "))
        dials.append(Dial([_shown(rose, 0, findings, style)], labels[rose.group.name], notes))
    return _dials(dials, findings, style, (), len(dials) <= 2)


def levels_plate(findings: Findings, style: Style) -> Dials:
    names, labels, levels = (
        drawn_groups(findings),
        labels_of(findings, style),
        lay_out_levels(findings, style.sectors)[1],
    )
    short = level_labels(findings)
    dials = [
        Dial(
            [_shown(rose, names.index(rose.group.name), findings, style) for rose in roses],
            short[level.name],
            (_size(", ".join(f"{rose.group.summary.n:,}" for rose in roses)),),
        )
        for level, roses in levels.items()
        if roses
    ]
    return _dials(dials, findings, style, [labels[name] for name in names], False)


def turns_plate(findings: Findings, style: Style) -> Dials:
    rose = lay_out_turns(findings)
    ones = np.ones(len(rose.changes), dtype=np.int64)
    means = [] if rose.mean is None else [(rose.mean, mean_vector(rose.changes, ones)[1])]
    intervals = [(rose.interval[0], rose.interval[-1])] if means else []
    limit = rayleigh_limit(rose.pairs) if style.classic and rose.pairs > 2 else None
    sample = Shown(0, rose.petals, (rose.changes % 1 * 360, ones), means, intervals, limit)
    return replace(
        _dials([Dial([sample])], findings, style, [f"turns ({_size(f'{rose.pairs:,}')})"], True),
        scale=Scale(),
        ticks=list(zip(turns.TICKS, rose.tick_labels, strict=True)),
        clockwise=True,
        expected=None,
        dot_noun=findings.study.noun,
    )
