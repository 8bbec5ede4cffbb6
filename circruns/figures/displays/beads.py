"""Rings and rows of beads, for teaching. A bead is True where it belongs to the second sample."""

from collections.abc import Sequence

import numpy as np

from circruns.arrays import Bools
from circruns.figures.marks import (
    Axis,
    Bars,
    Cartesian,
    Chart,
    Dots,
    Lines,
    Mark,
    Paint,
    Path,
    Polar,
    Texts,
    along,
    see_through,
)
from circruns.figures.ring.rose import ring, spokes
from circruns.figures.ring.runs import find_runs
from circruns.figures.theme import FAINT, GREY, PALE, WHITE, Theme
from circruns.stats.blocks import Blocks

THEME = Theme()
BEAD_NAMES = ("blue", "orange")


def _paints(beads: Bools | Sequence[bool], size: float) -> list[Paint]:
    return [THEME.dot(int(bead), size) for bead in beads]


def _in_words(beads: Bools) -> str:
    return ", ".join(BEAD_NAMES[int(bead)] for bead in beads)


def ring_chart(beads: Bools, font: int, cut: int | None = None) -> Chart:
    """Numbered beads with their runs. `cut` draws a cut before that bead. A click reports a bead's index."""
    count = len(beads)
    step = 360 / count
    angles = step * np.arange(count)
    numbers = [str(place + 1) for place in range(count)]
    runs = find_runs(Blocks(np.arange(count) / count, 1 - beads, beads.astype(np.int64)), "fewest")
    labels = Texts(Paint(WHITE, size=16), texts=numbers, is_bold=True)
    hover = [f"Bead {number}" for number in numbers]
    marks: list[Mark] = [Dots(_paints(beads, 38), angles, 0.78, labels=labels, hover=hover, ids=range(count))]
    starts = step * (runs.first - 0.4)
    ends = step * (runs.first + runs.sizes - 0.6)
    for sample in (0, 1):
        arcs: list[Path] = [
            (along(starts[run], ends[run]), 1.02) for run in np.flatnonzero(runs.samples == sample)
        ]
        marks.append(Lines.of(Paint(THEME.colour(sample), 8), arcs))
    names = [f"run {run + 1}" for run in range(len(runs))]
    marks.append(Texts(Paint(size=font), (starts + ends) / 2, 1.27, texts=names, is_bold=True))
    if cut is not None:
        marks.append(spokes([step * (cut - 0.5)], 0.33, 1.1, Paint(GREY, 4, dash=(3, 3))))
    description = f"A ring of {count} beads in {len(runs)} runs: {_in_words(beads)}."
    return Chart(marks, Polar(1.42), description=description, height=480, font=font)


def row_chart(beads: Bools, cut: int, font: int) -> Chart:
    """The ring opened at `cut` and laid straight."""
    row = np.roll(beads, -cut)
    starts = np.flatnonzero(np.append(True, row[1:] != row[:-1]))
    sizes = np.diff(starts, append=len(row))
    middles = starts + (sizes - 1) / 2
    paints = [Paint(FAINT, fill=see_through(THEME.colour(int(row[start])), PALE)) for start in starts]
    marks = [
        Bars(paints, middles, 1, width=sizes - 0.08),
        Texts(
            Paint(size=font), middles, 1.27, texts=[str(run + 1) for run in range(len(starts))], is_bold=True
        ),
        Dots(_paints(row, 20), range(len(row)), 0.5),
    ]
    return Chart(
        marks,
        Cartesian(Axis((-0.5, len(row) - 0.5), is_hidden=True), Axis((0, 1.7), is_hidden=True)),
        description=f"The beads on a line, in {len(starts)} runs: {_in_words(row)}.",
        height=100,
        font=font,
    )


def pattern_chart(beads: tuple[bool, ...]) -> Chart:
    """A small ring."""
    dots = Dots(_paints(beads, min(22, 210 / len(beads))), 360 * np.arange(len(beads)) / len(beads), 1)
    return Chart([ring(1, Paint(GREY, 1)), dots], Polar(1), height=100, margins=(14, 14, 14, 14))
