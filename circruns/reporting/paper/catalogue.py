"""The figures for a paper. Each is declared here alone: when it applies, what it holds, and its words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.figures.charts.curves import has_curves
from circruns.figures.groups.levels import has_shifts
from circruns.figures.plates.dials import circle_plate, levels_plate, roses_plate, turns_plate
from circruns.figures.plates.plate import (
    Content,
    Plate,
    curves_plate,
    matrix_plate,
    shifts_plate,
    trend_plate,
)
from circruns.figures.style import Style
from circruns.reporting.paper import captions
from circruns.reporting.paper.terms import Terms

FEWEST_TO_SMOOTH, MANY_RECORDS = 20, 150  # in each group; in all


@dataclass(frozen=True, kw_only=True)
class Figure:
    """`columns` gives its usual width in a journal. One `of_pairs` applies only where there are pairs."""

    label: str
    applies: Callable[[Findings], bool] = lambda _: True
    of_pairs: bool = False
    content: Callable[[Findings, Style, AllPairs | None], Content]
    caption: Callable[[Plate, Terms], Iterator[str]]
    columns: Callable[[Findings], int] = lambda _: 1


def _is_of_two(findings: Findings) -> bool:
    return findings.recipe.command == "test"


def suits_curves(findings: Findings, style: Style) -> bool:
    """Studies of activity print curves, where there are records enough to smooth."""
    records = findings.study.records
    are_many = min(records) >= FEWEST_TO_SMOOTH and sum(records) >= MANY_RECORDS
    return findings.scale.unit == "hours" and are_many and not style.asks_for_a_dial


# By the names that --draw takes. The first that applies is the main one, but see `Manuscript.kinds`.
FIGURES = {
    "circle": Figure(
        label="Circle",
        applies=_is_of_two,
        content=lambda findings, style, _: circle_plate(findings, style),
        caption=captions.of_circles,
    ),
    "roses": Figure(
        label="Roses",
        applies=lambda findings: not _is_of_two(findings),
        content=lambda findings, style, _: roses_plate(findings, style),
        caption=captions.of_circles,
        columns=lambda findings: 1 if len(findings.names) == 1 else 2,
    ),
    "curves": Figure(
        label="Curves",
        applies=has_curves,
        content=lambda findings, style, _: curves_plate(findings, style),
        caption=captions.of_curves,
    ),
    "turns": Figure(
        label="Turns",
        applies=lambda findings: _is_of_two(findings) and findings.turn_test is not None,
        content=lambda findings, style, _: turns_plate(findings, style),
        caption=captions.of_turns,
    ),
    "levels": Figure(
        label="Levels",
        applies=lambda findings: findings.study.levels is not None,
        content=lambda findings, style, _: levels_plate(findings, style),
        caption=captions.of_levels,
        columns=lambda _: 2,
    ),
    "shifts": Figure(
        label="Shifts",
        applies=has_shifts,
        content=lambda findings, style, _: shifts_plate(findings, style),
        caption=captions.of_shifts,
    ),
    "trend": Figure(
        label="Trend",
        applies=lambda findings: findings.trend is not None,
        content=lambda findings, style, _: trend_plate(findings, style),
        caption=captions.of_trend,
    ),
    "matrix": Figure(
        label="Pairs",
        of_pairs=True,
        content=partial(matrix_plate, of_overlap=False),
        caption=captions.of_pairs,
    ),
    "overlaps": Figure(
        label="Overlaps",
        of_pairs=True,
        content=partial(matrix_plate, of_overlap=True),
        caption=captions.of_overlaps,
    ),
}
