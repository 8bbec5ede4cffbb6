"""The figures for a paper. Each is declared here alone: when it applies, what it holds, and its words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.figures.displays.circle import printed_circle
from circruns.figures.displays.curves import has_curves, lay_out_curves
from circruns.figures.displays.matrix import printed_matrix
from circruns.figures.displays.roses import printed_levels, printed_roses
from circruns.figures.displays.shifts import has_shifts, lay_out_shifts
from circruns.figures.displays.trend import lay_out_trend
from circruns.figures.displays.turns import printed_turns
from circruns.figures.page import Printable, PrintedFigure
from circruns.figures.style import Style
from circruns.figures.theme import Theme
from circruns.reporting.paper import captions
from circruns.reporting.paper.terms import Terms

FEWEST_TO_SMOOTH = 20  # records in each group
MANY_RECORDS = 150  # in all


@dataclass(frozen=True, kw_only=True)
class FigureKind:
    """`columns` gives its usual width in a journal. One `of_pairs` applies only where there are pairs."""

    label: str
    applies: Callable[[Findings], bool] = lambda _: True
    of_pairs: bool = False
    content: Callable[[Findings, Style, AllPairs | None], Printable]
    caption: Callable[[PrintedFigure, Terms], Iterator[str]]
    columns: Callable[[Findings], int] = lambda _: 1


def _is_of_two(findings: Findings) -> bool:
    return findings.recipe.command == "test"


def suits_curves(findings: Findings, style: Style) -> bool:
    """Studies of activity print curves, where there are records enough to smooth."""
    records = findings.study.records
    are_many = min(records) >= FEWEST_TO_SMOOTH and sum(records) >= MANY_RECORDS
    return findings.scale.unit == "hours" and are_many and not style.asks_for_a_round_figure


# By the names that --draw takes. The first that applies is the main one, but see `Manuscript.kinds`.
FIGURES = {
    "circle": FigureKind(
        label="Circle",
        applies=_is_of_two,
        content=lambda findings, style, _: printed_circle(findings, style),
        caption=captions.of_circles,
    ),
    "roses": FigureKind(
        label="Roses",
        applies=lambda findings: not _is_of_two(findings),
        content=lambda findings, style, _: printed_roses(findings, style),
        caption=captions.of_circles,
        columns=lambda findings: 1 if len(findings.names) == 1 else 2,
    ),
    "curves": FigureKind(
        label="Curves",
        applies=has_curves,
        content=lambda findings, style, _: lay_out_curves(findings, Theme(style, is_printed=True)),
        caption=captions.of_curves,
    ),
    "turns": FigureKind(
        label="Turns",
        applies=lambda findings: _is_of_two(findings) and findings.turn_test is not None,
        content=lambda findings, style, _: printed_turns(findings, style),
        caption=captions.of_turns,
    ),
    "levels": FigureKind(
        label="Levels",
        applies=lambda findings: findings.study.levels is not None,
        content=lambda findings, style, _: printed_levels(findings, style),
        caption=captions.of_levels,
        columns=lambda _: 2,
    ),
    "shifts": FigureKind(
        label="Shifts",
        applies=has_shifts,
        content=lambda findings, style, _: lay_out_shifts(findings, Theme(style, is_printed=True)),
        caption=captions.of_shifts,
    ),
    "trend": FigureKind(
        label="Trend",
        applies=lambda findings: findings.trend is not None,
        content=lambda findings, style, _: lay_out_trend(findings, Theme(style, is_printed=True)),
        caption=captions.of_trend,
    ),
    "matrix": FigureKind(
        label="Pairs",
        of_pairs=True,
        content=partial(printed_matrix, of_overlap=False),
        caption=captions.of_pairs,
    ),
    "overlaps": FigureKind(
        label="Overlaps",
        of_pairs=True,
        content=partial(printed_matrix, of_overlap=True),
        caption=captions.of_overlaps,
    ),
}
