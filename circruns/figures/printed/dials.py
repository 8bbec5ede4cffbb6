"""The round figures. From the rim outwards lie the dots, the runs, their numbers and the dial's labels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from circruns.figures.plates.dials import Dial, Dials, Shown
from circruns.figures.plates.plate import Plate
from circruns.figures.printed.pens import DASHED, DOTTED, FAINT, SWATCH, Entry, Pen, Swatch, patch, rule
from circruns.figures.printed.sheet import INK, MARGIN, Sheet
from circruns.figures.ring.arcs import along
from circruns.figures.ring.geometry import drawn
from circruns.markup import italic
from circruns.wording import counted

GAP, LANE, BAND = 0.04, 0.055, 0.12
LIMITS, EXPECTED = (DASHED, (0, (2, 1.5)), (0, (8, 2))), (0, (5, 1.5, 1, 1.5))
NARROWEST_CELL = 11  # times the font's size
ROOMY, LARGEST_AMONG_MANY = 42.0, 62.0  # radii in points; a roomy one has all its labels


@dataclass(frozen=True)
class Face:
    """One circle's place on the sheet."""

    sheet: Sheet
    x: float
    y: float
    radius: float
    clockwise: bool

    def at(self, angles: Any, radii: Any) -> tuple[Any, Any]:
        turned = np.radians(angles) if self.clockwise else np.pi / 2 - np.radians(angles)
        reach = self.radius * np.asarray(radii)
        return self.x + reach * np.sin(turned), self.y - reach * np.cos(turned)

    def ring(self, radius: float, colour: str, width: float, **look: Any) -> None:
        self.sheet.line(*self.at(along(0, 360), radius), colour, width, **look)

    def wedge(self, middle: float, width: float, outer: float, inner: float = 0) -> Any:
        angles = along(middle - width / 2, middle + width / 2)
        back = angles[::-1] if inner else angles[:1]
        return np.hstack([self.at(angles, outer), self.at(back, inner)]).T

    def label(self, angle: float, radius: float, text: str, **look: Any) -> None:
        """Just outside that radius, whatever its size."""
        x, y = self.at(angle, 1)
        across, down = (x - self.x) / self.radius, (y - self.y) / self.radius
        half_width, half_height = self.sheet.measure(text) / 2, self.sheet.style.font_size / 2
        clear = abs(across) * half_width + abs(down) * half_height + 1.5
        self.sheet.write(*self.at(angle, radius + clear / self.radius), text, "center", **look)


class DialPrinter:
    def __init__(self, sheet: Sheet, plate: Plate, content: Dials) -> None:
        self.sheet, self.shows, self.content = sheet, plate.shows, content
        self.stacks = content.stacks if plate.shows("dots") else None
        self.has_band = plate.shows("runs") and content.dials[0].band is not None
        self.has_numbers = plate.shows("runs") and plate.style.run_numbers
        self.runs_from = 1 + GAP + (self.stacks.height + GAP if self.stacks else 0)
        self.edge = self.runs_from + plate.shows("runs") * (2 * BAND + LANE if self.has_band else 2 * LANE)
        numbers = [sheet.measure(_number(arc.label)) for dial in content.dials for arc in dial.arcs]
        self.for_numbers = self.has_numbers * (max([*numbers, sheet.style.font_size]) + 3)

    def draw(self) -> None:
        sheet, dials, room = self.sheet, self.content.dials, self.sheet.width - 2 * MARGIN
        ticks = self.content.ticks
        few = ticks[:: len(ticks) // 4] if len(ticks) % 4 == 0 else ticks
        most = max(int(room / NARROWEST_CELL / sheet.style.font_size), min(len(dials), 2))
        across = math.ceil(len(dials) / math.ceil(len(dials) / most))
        cell = room / across
        if (cell / 2 - self._beside(ticks)) / self.edge < ROOMY * sheet.style.font_size / 7:
            ticks = few
        if (cell / 2 - self._beside(ticks)) / self.edge < ROOMY / 2 and len(dials) > 1:
            ticks = [(angle, label * (not self._is_sideways(angle))) for angle, label in ticks]
        radius = max((cell / 2 - self._beside(ticks)) / self.edge, 5)
        radius = min(radius, LARGEST_AMONG_MANY) if len(dials) > 2 else radius
        half = radius * self.edge + self.for_numbers + sheet.leading + 1
        for first in range(0, len(dials), across):
            row, top = dials[first : first + across], sheet.bottom + bool(first) * sheet.leading / 2
            headings = [sheet.wrapped(dial.heading, cell - 4, bold=True) for dial in row]
            notes = [[line for note in dial.notes for line in sheet.wrapped(note, cell - 4)] for dial in row]
            below = top + sheet.leading * max(len(h) + len(n) for h, n in zip(headings, notes, strict=True))
            for column in range(len(row)):
                x = MARGIN + (column + 0.5) * cell
                sheet.paragraph(
                    x, sheet.paragraph(x, top, headings[column], "center", bold=True), notes[column], "center"
                )
                self._dial(
                    Face(sheet, x, below + half, radius, self.content.clockwise), first + column, ticks
                )
            sheet.bottom = below + 2 * half

    def _beside(self, ticks: list[tuple[float, str]]) -> float:
        """The room that the labels take at a circle's sides."""
        widths = (self.sheet.measure(label) for angle, label in ticks if self._is_sideways(angle))
        return max(widths, default=0) + self.for_numbers + 4

    def _is_sideways(self, angle: float) -> bool:
        return abs(math.remainder(angle - 90 * self.content.clockwise, 180)) < 50

    def _dial(self, face: Face, index: int, ticks: list[tuple[float, str]]) -> None:
        dial, sheet, weight = self.content.dials[index], self.sheet, min(max(face.radius / ROOMY, 0.75), 1)
        if self.shows("night"):
            Pen(sheet).night([face.wedge(0, 180, 1)])
        for angle, label in ticks:
            sheet.line(*face.at([angle, angle], [1, self.edge]), "#C8C8C8" if self.edge > 1.1 else INK, 0.4)
            face.label(angle, self.edge + self.for_numbers / face.radius, label)
        if self.shows("petals"):
            self._petals(face, dial)
        face.ring(1, INK, 0.6)
        if self.shows("expected"):
            for angle in drawn(np.array([self.content.expected]), self.content.scale.laps):
                sheet.line(*face.at([angle, angle], [0, 1]), INK, 0.8, linestyle=EXPECTED)
        for lane, sample in enumerate(dial.samples):
            self._summary(face, sample, lane, weight)
            if self.stacks:
                angles, storeys = self.stacks.placed[index][lane]
                radii, size = 1.015 + self.stacks.size * (storeys + 0.5), self.stacks.size * face.radius
                Pen(sheet, sample.look).dots(*face.at(angles, radii), size)
        if self.shows("runs"):
            self._runs(face, dial)

    def _petals(self, face: Face, dial: Dial) -> None:
        for sample in dial.samples:
            petals = zip(sample.petals.angles, sample.petals.widths, sample.petals.lengths, strict=True)
            Pen(self.sheet, sample.look, sample.is_small).area(
                [face.wedge(*each) for each in petals if each[2]]
            )
        rings = self.content.rings
        for share, radius in rings.items() if not all(sample.is_small for sample in dial.samples) else ():
            face.ring(radius, "#555555", 0.5, linestyle=DOTTED)
            has_room = (max(rings.values()) - radius or 1) * face.radius > 1.1 * self.sheet.leading
            if has_room and face.radius > 5 * self.sheet.leading:  # else the key has to do
                ground = {"facecolor": "white", "linewidth": 0, "pad": 0.6, "alpha": 0.85}
                self.sheet.write(*face.at(_emptiest(dial), radius), f"{share:.0%}", "center", bbox=ground)

    def _summary(self, face: Face, sample: Shown, lane: int, weight: float) -> None:
        pen, width = Pen(self.sheet, sample.look), 1.6 * weight
        if sample.limit:
            face.ring(sample.limit, pen.colour, 0.6, linestyle=LIMITS[lane])
        for interval in sample.intervals if self.shows("intervals") else ():
            radius, serif = 1 - (lane + 0.7) * 2.2 * width / face.radius, width / face.radius
            pen.stroke(*face.at(along(*interval), radius), width)
            for end in interval:
                self.sheet.line(*face.at([end, end], [radius - serif, radius + serif]), pen.colour, 0.7)
        pen.dots(*face.at(sample.individuals, 0.87 - 0.04 * lane), 4.5, is_open=True)
        for angle, length in sample.means if self.shows("means") else ():
            pen.arrow(face.at(0, 0), face.at(angle, length), weight)

    def _runs(self, face: Face, dial: Dial) -> None:
        if dial.band is not None:
            middle, petals = self.runs_from + BAND, dial.samples[0].petals
            for side, sign in enumerate((-1, 1)):
                sectors = zip(petals.angles, petals.widths, dial.band, strict=True)
                bars = [
                    face.wedge(a, w, middle + BAND * lead, middle)
                    for a, w, lead in sectors
                    if sign * lead > 0
                ]
                Pen(self.sheet, side).solid(bars)
            face.ring(middle, FAINT, 0.4)
        for arc in dial.arcs if self.has_numbers or not self.has_band else ():
            pen, lane = Pen(self.sheet, arc.sample), self.runs_from + LANE * (arc.sample + 0.4)
            radius, width = (
                self.edge - LANE / 2 if self.has_band else lane,
                np.clip(0.7 * LANE * face.radius, 1.6, 2.6),
            )
            pen.stroke(*face.at(along(arc.start, arc.end), radius), width, is_faint=True)
            for stretch in arc.solid:
                pen.stroke(*face.at(along(*stretch), radius), width)
        if self.has_numbers:
            self._number(face, dial)

    def _number(self, face: Face, dial: Dial) -> None:
        """The longest runs first, and none that would touch another."""
        apart, taken = math.degrees(1.2 * self.for_numbers / face.radius / self.edge), list[float]()
        for arc in sorted((arc for arc in dial.arcs if arc.label), key=lambda arc: -arc.size):
            if all(abs(math.remainder(arc.anchor - other, 360)) > apart for other in taken):
                taken.append(arc.anchor)
                face.label(arc.anchor, self.edge, _number(arc.label))

    def key(self) -> Iterator[Entry]:
        sheet, content, ink = self.sheet, self.content, Pen(self.sheet)
        for look, name in enumerate(content.legend):
            pen = Pen(sheet, look)
            marks = [patch(pen.area)] * self.shows("petals") + [_dot(pen)] * bool(self.stacks)
            yield (
                marks + [_arrow(pen)] * (not marks or (sheet.style.black_and_white and self.shows("means"))),
                name,
            )
        if self.stacks and (not content.legend or self.stacks.per_dot > 1 or content.dot_noun != "record"):
            yield (
                [_dot(ink)],
                "up to " * (self.stacks.per_dot > 1) + counted(self.stacks.per_dot, content.dot_noun),
            )
        if self.shows("means"):
            yield [_arrow(ink)], f"mean ({italic('r')} = 1 at the rim)"
        if self.shows("intervals"):
            yield [_bracket(ink)], "its 95% CI"
        if any(sample.limit for sample in content.samples):
            lanes = LIMITS[: max(len(dial.samples) for dial in content.dials)]
            yield [rule(sheet.line, INK, 0.6, linestyle=dashes) for dashes in lanes], "Rayleigh’s 5% limit"
        if any(len(sample.individuals) for sample in content.samples):
            yield (
                [_dot(ink, is_open=True)],
                f"{content.noun} mean",
            )
        if self.shows("petals"):
            shares = ", ".join(f"{share:.0%}" for share in content.rings)
            yield [rule(sheet.line, "#555555", 0.7, linestyle=DOTTED)], f"petal scale: {shares}"
            if any(sample.is_small for sample in content.samples):
                yield [patch(Pen(sheet, None, True).area)], f"{italic('n')} < 5, not to scale"
        yield from self._key_to_runs()
        if self.shows("expected") and content.expected is not None:
            line = rule(sheet.line, INK, 0.8, linestyle=EXPECTED)
            yield [line], f"expected ({content.scale.position(content.expected)})"
        if self.shows("night"):
            yield [patch(ink.night)], "night (sun time)"

    def _key_to_runs(self) -> Iterator[Entry]:
        arc = [rule(Pen(self.sheet).stroke, 2.2)]
        if self.has_band:
            bars = [patch(Pen(self.sheet, side).solid) for side in (0, 1)]
            yield bars, "band: which sample has the larger share"
            if self.has_numbers and self.content.dials[0].arcs:
                yield arc, "long run (outside), with its size"
        elif self.shows("runs"):
            yield arc, "run" + ", numbered in order" * self.has_numbers


def _number(label: str) -> str:
    return label.partition("\n")[0]


def _emptiest(dial: Dial) -> float:
    """The angle at which a label covers least. Near the top or the bottom, two labels cannot touch."""
    petals = dial.samples[0].petals
    heights = np.max([sample.petals.lengths for sample in dial.samples], axis=0)
    arrows = [angle for sample in dial.samples for angle, _ in sample.means]

    def cover(angle: float) -> float:
        near = np.abs((petals.angles - angle + 180) % 360 - 180) <= 20 + petals.widths / 2
        return float(heights[near].max()) + sum(abs(math.remainder(angle - a, 360)) < 25 for a in arrows)

    return min((22.5, 337.5, 157.5, 202.5), key=cover)


def _dot(pen: Pen, *, is_open: bool = False) -> Swatch:
    return lambda x, y: pen.dots([x + SWATCH / 2], [y], 5, is_open=is_open)


def _bracket(pen: Pen) -> Swatch:
    def draw(x: float, y: float) -> None:
        pen.stroke([x, x + SWATCH], [y, y], 1.4)
        for end in (x, x + SWATCH):
            pen.sheet.line([end, end], [y - 2, y + 2], pen.colour, 0.7)

    return draw


def _arrow(pen: Pen) -> Swatch:
    return lambda x, y: pen.arrow((x, y), (x + SWATCH, y))
