"""How round figures are arranged on paper: in one panel or many, each with a rim of radius 1.

From the rim outwards lie the dots, the runs, their numbers and the labels of the ticks.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Floats
from circruns.figures.marks import (
    Areas,
    Arrow,
    Dots,
    Lines,
    Mark,
    Paint,
    Texts,
    Ticks,
    Transform,
    along,
    from_polar,
    see_through,
)
from circruns.figures.page import MARGIN, SWATCH, TEXT, KeyEntry, Page, swatch
from circruns.figures.ring.arcs import Arc, any_moved, arc_lines, leader
from circruns.figures.ring.rose import (
    LONGEST_PETAL,
    Intervals,
    Means,
    Petals,
    Rose,
    band_bars,
    drawn_angles,
    expected_angles,
    interval_arcs,
    is_sideways,
    labels_of_ticks,
    mean_arrows,
    means_of,
    night,
    ring,
    spokes,
)
from circruns.figures.ring.spacing import Stacks, Tally, pooled_dots, single_dots, spread_round
from circruns.figures.style import Style
from circruns.figures.theme import DASHED, DOTTED, FAINT_INK, INK, PAPER_DASHES, WHITE, Theme
from circruns.markup import italic
from circruns.stats.describing.summary import rayleigh_limit
from circruns.wording import counted

# As shares of the rim's radius
DOTS_ON_ONE_PANEL = (0.075, 0.056, 0.044, 0.034)
DOTS_ON_SEVERAL = (0.11, 0.085, 0.064)
GAP = 0.04
LANE = 0.055  # of one sample's arcs
BAND_REACH = 0.12
FOR_LEADERS = 0.1
# In points
BEFORE_NUMBERS = 3.0
ROOMY_RADIUS = 42.0  # has room for all its labels
LARGEST_AMONG_MANY = 62.0

NARROWEST_CELL = 11  # times the font's size
ROUND_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1.0)
SHARE_LABEL_ANGLES = (22.5, 337.5, 157.5, 202.5, 45, 315, 135, 225, 0, 180)  # in order of choice
LIMIT_DASHES = (DASHED, (1.2, 1.2), (8, 2))  # of each group
ONE_LIMIT = Paint(INK, 0.6, dash=DASHED)
EXPECTED = Paint(INK, 0.8, dash=(5, 1.5, 1, 1.5))
SHARE_RING = Paint("#555555", 0.5, dash=DOTTED)
LEADER = Paint(FAINT_INK, 0.3)


@dataclass(frozen=True, eq=False, kw_only=True)
class PanelRose:
    """One sample in a panel. `group` is its place among the colours. `limit` is Rayleigh's."""

    group: int
    petals: Petals
    tally: Tally
    means: Means
    intervals: Intervals
    limit: float | None = None
    is_small: bool = False
    has_several_peaks: bool = False
    individuals: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, rose: Rose, group: int, style: Style) -> "PanelRose":
        own = rose.group
        # The classic figure shows what its arrow and Rayleigh's test rest on.
        fractions, counts = own.tested if style.classic else (own.fractions, own.counts)
        has_limit = style.classic and not own.is_small
        return cls(
            group=group,
            petals=rose.petals,
            tally=(drawn_angles(fractions, rose.laps), np.tile(counts, rose.laps)),
            means=means_of(own, rose.laps) if has_limit else rose.means,
            intervals=rose.intervals,
            limit=rayleigh_limit(own.summary.n) if has_limit else None,
            is_small=own.is_small,
            has_several_peaks=own.has_several_peaks,
        )


@dataclass(frozen=True, eq=False)
class Panel:
    """One circle. `band` is as in `Circle`."""

    roses: list[PanelRose]
    heading: str = ""
    notes: Sequence[str] = ()
    arcs: Sequence[Arc] = ()
    band: Floats | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundFigure:
    """`names` are the groups' in the key, unless the headings give them. One dot stands for a `dot_noun`."""

    panels: list[Panel]
    names: Sequence[str]
    ticks: Ticks
    clockwise: bool
    expected: Sequence[float]
    expected_label: str
    has_night: bool
    wants_dots: bool
    is_classic: bool
    dot_noun: str
    individual_noun: str

    @classmethod
    def of(
        cls,
        panels: list[Panel],
        findings: Findings,
        style: Style,
        *,
        names: Sequence[str] = (),
        wants_dots: bool,
    ) -> "RoundFigure":
        study = findings.study
        return cls(
            panels=panels,
            names=names,
            ticks=labels_of_ticks(findings),
            clockwise=findings.is_drawn_clockwise,
            expected=expected_angles(findings),
            expected_label="" if findings.expected is None else findings.scale.position(findings.expected),
            has_night=findings.scale.is_solar,
            wants_dots=wants_dots,
            is_classic=style.classic,
            dot_noun=study.noun if style.classic and study.is_by_cluster else "record",
            individual_noun=study.noun,
        )

    @property
    def roses(self) -> list[PanelRose]:
        return [rose for panel in self.panels for rose in panel.roses]

    @property
    def arcs(self) -> list[Arc]:
        return [arc for panel in self.panels for arc in panel.arcs]

    @property
    def has_band(self) -> bool:
        return self.panels[0].band is not None

    @cached_property
    def stacks(self) -> Stacks | None:
        """The classic figure always has dots. The others have them only where each can be seen."""
        tallies = [[rose.tally for rose in panel.roses] for panel in self.panels]
        sizes = DOTS_ON_ONE_PANEL if len(self.panels) == 1 else DOTS_ON_SEVERAL
        if self.is_classic:
            return single_dots(tallies, sizes) or pooled_dots(tallies, sizes[-2])
        return single_dots(tallies, sizes[:-1]) if self.wants_dots else None

    @cached_property
    def layers(self) -> list[str]:
        held = {
            "runs": bool(self.arcs) or self.has_band,
            "dots": self.stacks is not None,
            "petals": not self.is_classic,
            "means": any(rose.means for rose in self.roses),
            "intervals": any(rose.intervals for rose in self.roses),
            "expected": bool(self.expected),
            "night": self.has_night,
        }
        return [layer for layer, is_held in held.items() if is_held]

    @property
    def has_several_limits(self) -> bool:
        """In one panel, where samples of different sizes have different Rayleigh limits, or one has none."""
        return any(len({rose.limit for rose in panel.roses}) > 1 for panel in self.panels)

    @property
    def share_rings(self) -> dict[float, float]:
        """The radial scale: one or two round shares, each with the length of a petal that holds it."""
        full = min(self.roses, key=lambda rose: rose.is_small).petals.full_share
        fitting = [share for share in ROUND_SHARES if share <= full * LONGEST_PETAL**2 * 1.05]
        outer = max(fitting, default=ROUND_SHARES[0])
        inner = [share for share in fitting if share <= outer / 2][-1:]
        return {share: math.sqrt(share / full) for share in (*inner, outer)}

    def draw_on(self, page: Page) -> None:
        arrangement = _Arrangement(self, page)
        arrangement.draw_panels()
        page.write_key(arrangement.key())


class _Arrangement:
    """A round figure on its page. `radius` is the rim's, in points, and other radii are shares of it."""

    def __init__(self, figure: RoundFigure, page: Page) -> None:
        self.figure = figure
        self.page = page
        self.theme = page.theme
        self.stacks = figure.stacks if self.shows("dots") else None
        self.has_band = self.shows("runs") and figure.has_band
        self.has_numbers = self.shows("runs") and page.theme.style.run_numbers
        self.has_two_rows = len(figure.panels) == 1 and any(arc.row for arc in figure.arcs)

        self.beyond_dots = 1 + self.stacks.height + GAP if self.stacks else 1
        self.runs_from = self.beyond_dots + GAP
        if self.shows("runs") and any_moved(figure.arcs):
            self.runs_from += FOR_LEADERS
        self.edge = self.runs_from
        if self.shows("runs"):
            self.edge += 2 * BAND_REACH + LANE if self.has_band else 2 * LANE

        self.number_size = 0.0
        self.for_numbers = 0.0
        if self.has_numbers:
            self.number_size = max(page.font_size, page.widest(arc.label for arc in figure.arcs))
            rows = 2 if self.has_two_rows else 1
            self.for_numbers = BEFORE_NUMBERS + rows * (self.number_size + 3)

        count = len(figure.panels)
        room = page.width - 2 * MARGIN
        most_across = max(int(room / NARROWEST_CELL / page.font_size), min(count, 2))
        self.across = math.ceil(count / math.ceil(count / most_across))
        self.cell = room / self.across
        self.ticks = self._ticks_that_fit()
        self.radius = max(self._radius_with(self.ticks), 5)
        if count > 2:
            self.radius = min(self.radius, LARGEST_AMONG_MANY)

    def shows(self, layer: str) -> bool:
        return layer in self.figure.layers and self.theme.shows(layer)

    def _is_sideways(self, angle: float) -> bool:
        return is_sideways(angle, clockwise=self.figure.clockwise)

    def _radius_with(self, ticks: Ticks) -> float:
        labels = self.page.widest(label for angle, label in ticks if self._is_sideways(angle))
        return (self.cell / 2 - labels - self.for_numbers - 4) / self.edge

    def _ticks_that_fit(self) -> Ticks:
        ticks = self.figure.ticks
        if self._radius_with(ticks) < ROOMY_RADIUS * self.page.font_size / 7 and len(ticks) % 4 == 0:
            ticks = ticks[:: len(ticks) // 4]
        if self._radius_with(ticks) < ROOMY_RADIUS / 2 and len(self.figure.panels) > 1:
            ticks = [(angle, "" if self._is_sideways(angle) else label) for angle, label in ticks]
        return ticks

    def draw_panels(self) -> None:
        page = self.page
        half_height = self.radius * self.edge + self.for_numbers + page.leading + 1
        for first in range(0, len(self.figure.panels), self.across):
            row = self.figure.panels[first : first + self.across]
            top = page.bottom + page.leading / 2 if first else page.bottom
            middles = [MARGIN + (column + 0.5) * self.cell for column in range(len(row))]
            below = max(self._write_heading(panel, x, top) for panel, x in zip(row, middles, strict=True))
            for column, x in enumerate(middles):
                page.place(
                    self._marks(first + column), self._centred_on(x, below + half_height), is_polar=True
                )
            page.bottom = below + 2 * half_height

    def _write_heading(self, panel: Panel, x: float, top: float) -> float:
        """Returns where it ends."""
        page = self.page
        below = page.paragraph(
            x, top, page.wrapped(panel.heading, self.cell - 4, bold=True), "center", bold=True
        )
        for note in panel.notes:
            below = page.paragraph(x, below, page.wrapped(note, self.cell - 4), "center")
        return below

    def _centred_on(self, x: float, y: float) -> Transform:
        def transform(angles: Floats, radii: Floats) -> tuple[Floats, Floats]:
            right, down = from_polar(angles, self.radius * radii, clockwise=self.figure.clockwise)
            return x + right, y + down

        return transform

    def _marks(self, index: int) -> Iterator[Mark]:
        panel = self.figure.panels[index]
        if self.shows("night"):
            yield night(1, self.theme)
        yield from self._ticks()
        if self.shows("petals"):
            yield from map(self._petals, panel.roses)
            yield from self._share_rings(panel)
        if self.shows("runs"):
            yield from self._runs(panel)
        yield ring(1, Paint(INK, 0.6))
        if self.shows("expected"):
            yield spokes(self.figure.expected, 0, 1, EXPECTED)
        for lane, rose in enumerate(panel.roses):
            yield from self._summary(rose, lane)
            if self.stacks:
                angles, rows = self.stacks.placed[index][lane]
                paint = self.theme.dot(rose.group, self.stacks.size * self.radius)
                yield Dots(paint, angles, 1.015 + self.stacks.size * (rows + 0.5))

    def _ticks(self) -> Iterator[Mark]:
        """Each label lies just outside the figure, whatever its size."""
        angles = [angle for angle, _ in self.ticks]
        labels = [label for _, label in self.ticks]
        yield spokes(angles, 1, self.edge, Paint("#C8C8C8" if self.edge > 1.1 else INK, 0.4))
        right, down = from_polar(angles, 1, clockwise=self.figure.clockwise)
        widths = np.array([self.page.measure(label) for label in labels])
        clearance = np.abs(right) * widths / 2 + np.abs(down) * self.page.font_size / 2 + 1.5
        yield Texts(TEXT, angles, self.edge + (self.for_numbers + clearance) / self.radius, texts=labels)

    def _is_outlined(self, group: int) -> bool:
        """Where roses lie over each other, two fills would mix."""
        return len(self.figure.names) > 1 and group > 0

    def _petal_paint(self, group: int) -> Paint:
        colour = self.theme.colour(group)
        if self._is_outlined(group):
            return Paint(colour, 0.9, dash=PAPER_DASHES[group - 1])
        if self.theme.is_black_and_white and group > 0:
            return Paint(colour, 0.4, hatch="//////")
        return Paint(colour, 0.4, fill=see_through(colour, 0.3))

    def _petals(self, rose: PanelRose) -> Mark:
        petals = rose.petals
        if rose.is_small:
            return petals.bars(_small_petal(self.theme, rose.group))
        if not self._is_outlined(rose.group):
            return petals.bars(self._petal_paint(rose.group))
        tips = list(map(along, petals.angles - petals.widths / 2, petals.angles + petals.widths / 2))
        radii = np.repeat(petals.lengths, [len(tip) for tip in tips])
        return Areas(self._petal_paint(rose.group), np.concatenate(tips), radii)

    def _share_rings(self, panel: Panel) -> Iterator[Mark]:
        if all(rose.is_small for rose in panel.roses):
            return
        rings = self.figure.share_rings
        leading = self.page.leading
        for share, radius in rings.items():
            yield ring(radius, SHARE_RING)
            to_outer_ring = max(rings.values()) - radius
            has_room = to_outer_ring == 0 or to_outer_ring * self.radius > 1.1 * leading
            if has_room and self.radius > 5 * leading:  # else the key has to do
                yield from self._share_label(panel, radius, f"{share:.0%}")

    def _share_label(self, panel: Panel, radius: float, text: str) -> list[Texts]:
        """The label of a ring, at the first angle where it covers no mark. There may be no such angle."""
        reach = math.hypot(self.page.measure(text), self.page.font_size) / 2 / self.radius
        half_angle = math.degrees(math.asin(min(reach / radius, 1)))
        for angle in SHARE_LABEL_ANGLES:
            if _farthest_mark(panel, angle, half_angle) < radius - reach:
                return [Texts(Paint(INK, fill=see_through(WHITE, 0.85)), angle, radius, texts=[text])]
        return []

    def _summary(self, rose: PanelRose, lane: int) -> Iterator[Mark]:
        theme = self.theme
        weight = min(max(self.radius / ROOMY_RADIUS, 0.75), 1)  # small panels get thinner lines
        if rose.limit and self.figure.has_several_limits:
            yield ring(rose.limit, _own_limit(theme, rose.group))
        elif rose.limit and lane == 0:
            yield ring(rose.limit, ONE_LIMIT)
        if self.shows("intervals"):
            width = 1.6 * weight
            serif = width / self.radius
            radius = 1 - (lane + 0.7) * 2.2 * serif
            ends = [end for interval in rose.intervals for end in interval]
            yield interval_arcs(rose.intervals, radius, theme.solid(rose.group, width))
            yield spokes(ends, radius - serif, radius + serif, Paint(theme.colour(rose.group), 0.7))
        yield Dots(replace(theme.dot(rose.group, 4.5), fill=None), rose.individuals, 0.87 - 0.04 * lane)
        if self.shows("means"):
            yield from mean_arrows(rose.means, 1, _arrow(theme, rose.group, weight))

    def _runs(self, panel: Panel) -> Iterator[Mark]:
        if panel.band is not None:
            middle = self.runs_from + BAND_REACH
            yield band_bars(
                panel.band, panel.roses[0].petals, self._band_paints, middle=middle, reach=BAND_REACH
            )
            yield ring(middle, Paint(FAINT_INK, 0.4))
        if self.has_numbers or not self.has_band:
            yield from self._arcs(panel)
        if self.has_numbers and self.has_two_rows:
            for row in (0, 1):
                yield from self._numbers([arc for arc in panel.arcs if arc.row == row], row)
        elif self.has_numbers:
            yield from self._numbers(panel.arcs, 0)

    @property
    def _band_paints(self) -> list[Paint]:
        return [self.theme.solid(sample, 0.4) for sample in (0, 1)]

    def _lane(self, sample: int) -> float:
        return self.edge - LANE / 2 if self.has_band else self.runs_from + LANE * (sample + 0.4)

    def _arcs(self, panel: Panel) -> Iterator[Mark]:
        for arc in panel.arcs:
            if arc.moved_from is not None:  # from the rim, straight out behind its dots, and then aside
                on_the_arc = arc.mark_nearest(arc.moved_from), self._lane(arc.sample)
                angles, radii = leader((arc.moved_from, self.beyond_dots), on_the_arc)
                yield Lines(LEADER, np.append(arc.moved_from, angles), np.append(1, radii))
        width = min(max(0.7 * LANE * self.radius, 1.6), 2.6)
        for sample in (0, 1):
            arcs = [arc for arc in panel.arcs if arc.sample == sample]
            thin = Paint(see_through(self.theme.colour(sample), 0.45), 0.5)
            yield arc_lines(arcs, self._lane(sample), thin, whole=True)
            yield arc_lines(arcs, self._lane(sample), self.theme.solid(sample, width), whole=False)

    def _numbers(self, arcs: Sequence[Arc], row: int) -> Iterator[Mark]:
        """One that would touch another is led aside. If there is no room at all, short runs go without."""
        radius = self.edge + (BEFORE_NUMBERS + (row + 0.5) * (self.number_size + 3)) / self.radius
        apart = math.degrees(1.45 * self.number_size / self.radius / radius)
        longest = sorted(arcs, key=lambda arc: -arc.size)[: int(360 / apart)]
        numbered = sorted(longest, key=lambda arc: arc.anchor % 360)
        if not numbered:
            return
        anchors = np.array([arc.anchor % 360 for arc in numbered])
        angles = spread_round(anchors, apart, 360)
        for anchor, angle in zip(anchors, angles, strict=True):
            if row or abs(angle - anchor) > 1:
                yield Lines(
                    LEADER, [anchor, angle], [self.edge, radius - 0.6 * self.number_size / self.radius]
                )
        yield Texts(TEXT, angles, radius, texts=[arc.label for arc in numbered])

    def key(self) -> Iterator[KeyEntry]:
        figure = self.figure
        theme = self.theme
        for group, name in enumerate(figure.names):
            yield KeyEntry(name, self._swatches_of(group))
        if self.stacks:
            dot = [swatch(Dots, theme.dot(None, 5))]
            if self.stacks.per_dot > 1:
                yield KeyEntry(f"up to {counted(self.stacks.per_dot, figure.dot_noun)}", dot)
            elif not figure.names or figure.dot_noun != "record":
                yield KeyEntry(counted(1, figure.dot_noun), dot)
        if self.shows("means"):
            yield KeyEntry(f"mean ({italic('r')} = 1 at the rim)", [swatch(Arrow, _arrow(theme, None))])
        if self.shows("intervals"):
            serifs = Lines.of(Paint(INK, 0.7), [(0, [-2, 2]), (SWATCH, [-2, 2])])
            yield KeyEntry("its 95% CI", [[*swatch(Lines, Paint(INK, 1.4)), serifs]])
        if figure.has_several_limits:
            yield KeyEntry("Rayleigh’s 5% limit: the broken line beside each group’s name")
        elif any(rose.limit for rose in figure.roses):
            yield KeyEntry("Rayleigh’s 5% limit", [swatch(Lines, ONE_LIMIT)])
        if any(len(rose.individuals) for rose in figure.roses):
            open_dot = replace(theme.dot(None, 5), fill=None)
            yield KeyEntry(f"{figure.individual_noun} mean", [swatch(Dots, open_dot)])
        if self.shows("petals"):
            shares = ", ".join(f"{share:.0%}" for share in figure.share_rings)
            yield KeyEntry(f"petal scale: {shares}", [swatch(Lines, replace(SHARE_RING, width=0.7))])
            if any(rose.is_small for rose in figure.roses):
                yield KeyEntry(f"{italic('n')} < 5, not to scale", [swatch(Areas, _small_petal(theme, None))])
        yield from self._key_to_runs()
        if self.shows("expected"):
            yield KeyEntry(f"expected ({figure.expected_label})", [swatch(Lines, EXPECTED)])
        if self.shows("night"):
            yield KeyEntry("night (sun time)", [swatch(Areas, theme.night)])

    def _swatches_of(self, group: int) -> list[list[Mark]]:
        theme = self.theme
        swatches = []
        if self.shows("petals"):
            swatches.append(swatch(Areas, self._petal_paint(group)))
        if self.stacks:
            swatches.append(swatch(Dots, theme.dot(group, 5)))
        has_own_limit = self.figure.has_several_limits and any(
            rose.limit for rose in self.figure.roses if rose.group == group
        )
        if not swatches or (self.shows("means") and (theme.is_black_and_white or has_own_limit)):
            swatches.append(swatch(Arrow, _arrow(theme, group)))
        if has_own_limit:
            swatches.append(swatch(Lines, _own_limit(theme, group)))
        return swatches

    def _key_to_runs(self) -> Iterator[KeyEntry]:
        arc = [swatch(Lines, Paint(INK, 2.2))]
        if self.has_band:
            yield KeyEntry("difference of the shares", [swatch(Areas, paint) for paint in self._band_paints])
            if self.has_numbers and self.figure.arcs:
                yield KeyEntry("long run (outside), with its size", arc)
        elif self.shows("runs"):
            yield KeyEntry("run, numbered in order" if self.has_numbers else "run", arc)


def _arrow(theme: Theme, group: int | None, weight: float = 1) -> Paint:
    paint = theme.solid(group, 1.2 * weight, size=5.5 * weight)
    is_hollow = paint.fill != paint.colour
    return replace(paint, width=1.7 * weight) if is_hollow else paint


def _small_petal(theme: Theme, group: int | None) -> Paint:
    return Paint(theme.colour(group), 0.4, dash=DASHED)


def _own_limit(theme: Theme, group: int) -> Paint:
    return Paint(theme.colour(group), 0.8, dash=LIMIT_DASHES[group])


def _farthest_mark(panel: Panel, angle: float, half_angle: float) -> float:
    """How far the petals, arrows and individuals' means reach within that sector."""
    reaches = [0.0]
    for rose in panel.roses:
        petals = rose.petals
        is_near = np.abs((petals.angles - angle + 180) % 360 - 180) <= half_angle + petals.widths / 2
        reaches += petals.lengths[is_near].tolist()
        marks = [*rose.means, *((at, 1.0) for at in rose.individuals)]
        reaches += [length for at, length in marks if abs(math.remainder(at - angle, 360)) <= half_angle + 5]
    return max(reaches)
