"""The circle unrolled: its observations in order and evenly spaced, or its band."""

from collections.abc import Iterator

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.figures.displays.circle import SHARED_VALUE, Circle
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
    Texts,
    Ticks,
    inward,
    see_through,
)
from circruns.figures.ring.arcs import Arc
from circruns.figures.ring.rose import band_bars
from circruns.figures.ring.spacing import spread_along
from circruns.figures.theme import FAINT, GREY, PALE

MOST_MARKERS = 150
NUMBERS_IN_A_ROW = 20  # on a phone
MARGINS = (8, 8, 8, 69)
# Heights for each sample. The first lies above the second, and so do its numbers.
BAR_BASES = (0.5, 0.0)
NUMBER_HEIGHTS = (1.45, -0.55)
LEADER_HEIGHTS = ((1.0, 1.25), (0.0, -0.35))


def strip_chart(circle: Circle, font: int = 14, picked: int | None = None) -> Chart:
    """A circle without arcs gives a row whose runs are still to be counted."""
    if circle.band is not None:
        return _band_chart(circle, circle.band, font)
    runs = circle.runs
    total = circle.blocks.total
    # The cut goes before run 1, so that no run is split.
    order = np.roll(np.arange(total), -int(runs.first[0]))
    marks: list[Mark] = []
    description = f"The {total:,} observations in order, unrolled into a row."
    if circle.arcs:
        marks += [_bars(circle, picked), *_numbers(circle, font)]
        description = f"The {total:,} observations in order, unrolled into a row of {len(runs):,} runs."
    if total <= MOST_MARKERS:
        marks += [*_observations(circle, order), _shared_values(circle, order)]
    places = np.unique(((np.arange(5) + 0.5) * total / 5).astype(int)).tolist()
    ticks = [(place, runs.position(int(order[place]), circle.scale)) for place in places]
    axes = _axes((-0.5, total - 0.5), (-0.8, 1.7), ticks, font)
    return Chart(marks, axes, description=description, height=160, font=font, margins=MARGINS)


def _axes(across: tuple[float, float], up: tuple[float, float], ticks: Ticks, font: int) -> Cartesian:
    return Cartesian(Axis(across, ticks=ticks, has_tick_marks=True, font=font - 2), Axis(up, is_hidden=True))


def _centres(circle: Circle) -> Floats:
    sizes = circle.runs.sizes
    return np.asarray(np.cumsum(sizes) - sizes / 2 - 0.5)


def _bars(circle: Circle, picked: int | None) -> Bars:
    runs = circle.runs
    paints = []
    for run, sample in enumerate(runs.samples.tolist()):
        if picked is None:
            opacity = PALE if circle.blocks.total <= MOST_MARKERS else 0.85
        else:
            opacity = 0.55 if run == picked else 0.1
        colour = circle.style.colours[sample]
        # Without an outline, a short run among hundreds would vanish.
        paints.append(Paint(colour, 0.7, fill=see_through(colour, opacity)))
    return Bars(
        paints,
        _centres(circle),
        0.5,
        width=runs.sizes,
        base=np.take(BAR_BASES, runs.samples),
        hover=[runs.describe(run, circle.short_names, circle.scale) for run in range(len(runs))],
    )


def _numbers(circle: Circle, font: int) -> Iterator[Mark]:
    runs = circle.runs
    total = circle.blocks.total
    gap = total / NUMBERS_IN_A_ROW
    paint = Paint(size=font - 1 if len(runs) < 10 else 12)
    for sample in (0, 1):
        own = np.flatnonzero(runs.samples == sample)
        centres = _centres(circle)[own]
        places = spread_along(centres, gap, gap / 2 - 0.5, total - gap / 2 - 0.5)
        leaders: list[Path] = [
            ([centre, place], LEADER_HEIGHTS[sample])
            for centre, place in zip(centres, places, strict=True)
            if abs(place - centre) > gap / 4
        ]
        yield Lines.of(Paint(FAINT, 1), leaders)
        yield Texts(paint, places, NUMBER_HEIGHTS[sample], texts=[str(run + 1) for run in own], is_bold=True)


def _observations(circle: Circle, order: Ints) -> Iterator[Dots]:
    size = min(11, max(4, 420 / len(order)))
    for sample in (0, 1):
        places = np.flatnonzero(circle.runs.in_second[order] == sample)
        texts = [circle.observation_text(observation) for observation in order[places].tolist()]
        yield Dots(circle.theme.dot(sample, size), places, BAR_BASES[sample] + 0.25, hover=texts)


def _shared_values(circle: Circle, order: Ints) -> Lines:
    """A line under the observations that share each value. The cut may part them."""
    paths: list[Path] = []
    for block in circle.blocks.shared:
        inside = np.flatnonzero(circle.runs.block_of[order] == block)
        for stretch in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1):
            paths.append(([stretch[0] - 0.35, stretch[-1] + 0.35], -0.12))
    return Lines.of(Paint(GREY, 3), paths, hover=[SHARED_VALUE] * len(paths))


def _band_chart(circle: Circle, band: Floats, font: int) -> Chart:
    """One lap. The other end of axial data lies beyond the axes."""
    lap = 360 / circle.scale.laps
    rose = circle.roses[0]
    start = float(rose.sectors.edges[0]) * lap
    paints = [Paint(fill=colour) for colour in circle.style.colours]
    marks: list[Mark] = [
        band_bars(band, rose.petals, paints, middle=0.4, reach=0.4, hover=circle.sector_texts)
    ]
    for arc in circle.arcs[: len(circle.arcs) // circle.scale.laps]:
        marks += _telling_run(arc, circle.style.colours[arc.sample], start, lap, font)
    ticks = [(angle, label) for angle, label in circle.ticks if angle < lap]
    return Chart(
        marks,
        _axes((start, start + lap), (0, 1.5), ticks, font),
        description=(
            "The circle unrolled: by how much one sample leads in each sector, and the most telling runs."
        ),
        height=150,
        margins=MARGINS,
        font=font,
    )


def _telling_run(arc: Arc, colour: str, start: float, lap: float, font: int) -> Iterator[Mark]:
    for stretches, paint in (
        ([(arc.start, arc.end)], Paint(see_through(colour, PALE), 1.2)),
        (list(arc.solid), Paint(colour, 1.2)),
    ):
        # A run across the cut shows at both ends.
        yield Lines.of(paint, [(np.add(stretch, shift), 0.9) for shift in (-lap, 0) for stretch in stretches])
    anchor = (arc.anchor - start) % lap + start
    yield Texts(
        Paint(size=font - 1),
        anchor,
        1.05,
        texts=[arc.label],
        align=inward(anchor, (start, start + lap), near=0.1),
        is_bold=True,
        hover=[arc.about],
    )
