"""A small rose for each group, or for each level of a second factor, all on one scale."""

from collections.abc import Sequence

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.arrays import Floats
from circruns.figures.labels import labels_of, level_labels
from circruns.figures.marks import Chart, Mark, Paint, Polar, Texts, see_through
from circruns.figures.ring.panels import Panel, PanelRose, RoundFigure
from circruns.figures.ring.rose import (
    LONGEST_PETAL,
    Rose,
    expected_angles,
    interval_arcs,
    is_sideways,
    mean_arrows,
    night,
    petals_of,
    ring,
    roses_of,
    spokes,
    ticks_of,
)
from circruns.figures.sectors import choose_sectors
from circruns.figures.style import Style
from circruns.figures.theme import ACCENT, FAINT, GREY, Theme, sample_size
from circruns.units import Scale

MOST_LEVELS = 30
MOST_GROUPS = 3  # on one level's circle
COLOUR = Style().colours[0]


def drawn_levels(findings: Findings) -> list[Level]:
    """The largest of those that can tell, in their own order."""
    ranked = sorted(
        findings.levels, key=lambda level: (not level.has_several_groups, -sum(level.study.records))
    )
    return [level for level in findings.levels if level in ranked[:MOST_LEVELS]]


def drawn_groups(findings: Findings) -> list[str]:
    """Those that a level's circle shows."""
    sizes = dict(zip(findings.names, findings.study.records, strict=True))
    largest = sorted(sizes, key=lambda name: -sizes[name])[:MOST_GROUPS]
    return [name for name in findings.names if name in largest]


def roses_by_level(findings: Findings, sectors: int | None = None) -> dict[Level, list[Rose]]:
    names = drawn_groups(findings)
    groups = {level: [own for own in level.groups if own.name in names] for level in drawn_levels(findings)}
    roses = roses_of(findings, [group for own in groups.values() for group in own], sectors)
    rose_of = {rose.group: rose for rose in roses}
    return {level: [rose_of[group] for group in own] for level, own in groups.items()}


def printed_roses(findings: Findings, style: Style) -> RoundFigure:
    labels = labels_of(findings, style)
    panels = [
        Panel(
            [PanelRose.of(rose, 0, style)],
            heading=labels[rose.group.name],
            notes=sample_size(rose.group.size).split(", "),
        )
        for rose in roses_of(findings, findings.groups, style.sectors)
    ]
    return RoundFigure.of(panels, findings, style, wants_dots=len(panels) <= 2)


def printed_levels(findings: Findings, style: Style) -> RoundFigure:
    names = drawn_groups(findings)
    labels = labels_of(findings, style)
    headings = level_labels(findings)
    panels = [
        Panel(
            [PanelRose.of(rose, names.index(rose.group.name), style) for rose in roses],
            heading=headings[level.name],
            notes=[sample_size(", ".join(f"{rose.group.summary.n:,}" for rose in roses))],
        )
        for level, roses in roses_by_level(findings, style.sectors).items()
        if roses
    ]
    return RoundFigure.of(panels, findings, style, names=[labels[name] for name in names], wants_dots=False)


def rose_chart(
    findings: Findings,
    roses: Sequence[Rose],
    colours: Sequence[str] = (),
    *,
    is_small: bool = False,
    is_alone: bool = False,
) -> Chart:
    """Roses on one circle. With `colours`, each rose's petals and mean have its own.

    One that `is_small` has fewer labels. One that `is_alone` is shown much larger, so its lines are thinner.
    """
    weight = 0.6 if is_alone else 1
    clockwise = findings.is_drawn_clockwise
    petal_colours = colours or [GREY if rose.group.is_small else COLOUR for rose in roses]
    mean_colours = colours or [ACCENT] * len(roses)
    marks: list[Mark] = [night(1, Theme())] if findings.scale.is_solar else []
    marks.append(ring(1, Paint(FAINT, 1.5 * weight)))
    for rose, colour in zip(roses, petal_colours, strict=True):
        marks.append(rose.petals.bars(Paint(colour, weight, fill=see_through(colour, 0.3))))
    marks.append(spokes(expected_angles(findings), 0, 1.12, Paint(GREY, 3 * weight, dash=(8 / 3, 2))))
    for rose, colour in zip(roses, mean_colours, strict=True):
        paint = Paint(colour, 4.5 * weight, size=13)
        marks += [interval_arcs(rose.intervals, 1, paint), *mean_arrows(rose.means, 1, paint)]
    ticks = ticks_of(findings)
    for angle, label in ticks[:: max(len(ticks) // 4, 1)]:
        if not (is_small and is_sideways(angle, clockwise=clockwise)):
            marks.append(Texts(Paint(size=30 if is_small else 19 * weight), angle, 1.24, texts=[label]))
    return Chart(marks, Polar(1, clockwise), height=276, margins=(48, 48, 38, 38))


def thumbnail_chart(fractions: Floats, scale: Scale | None) -> Chart:
    """A bare rose of some values, with a label at the top. With no scale, an empty ring."""
    marks: list[Mark] = [ring(1, Paint(GREY, 3))]
    if scale and len(fractions):
        positions, counts = np.unique(fractions, return_counts=True)
        sectors = choose_sectors(positions, len(fractions), scale, None)
        [petals] = petals_of([sectors.tally(positions, counts)], sectors, scale.laps, LONGEST_PETAL)
        _, label = scale.ticks()[0]
        marks.append(petals.bars(Paint(fill=see_through(COLOUR, 0.75))))
        marks.append(Texts(Paint(size=38), 0, 1.213, texts=[label]))
    return Chart(marks, Polar(1), height=244, margins=(4, 4, 40, 4))
