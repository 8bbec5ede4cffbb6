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
from circruns.figures.ring.arcs import along, any_moved
from circruns.figures.ring.geometry import drawn
from circruns.figures.ring.spacing import spread_round
from circruns.markup import italic
from circruns.wording import counted

GAP, LANE, BAND, FOR_LEADERS = 0.04, 0.055, 0.12, 0.1
LIMITS = (DASHED, (0, (1.2, 1.2)), (0, (8, 2)))
EXPECTED = (0, (5, 1.5, 1, 1.5))
LABEL_ANGLES = (22.5, 337.5, 157.5, 202.5, 45, 315, 135, 225, 0, 180)  # of the scale, in order of choice
LEADER = 3.0  # points between the arcs and their numbers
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

    def arc(self, middle: float, width: float, radius: float) -> Any:
        return np.transpose(self.at(along(middle - width / 2, middle + width / 2), radius))

    def wedge(self, middle: float, width: float, outer: float, inner: float = 0) -> Any:
        back = self.arc(middle, width, inner)
        return np.vstack([self.arc(middle, width, outer), back[::-1] if inner else back[:1]])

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
        self.data_edge = self.runs_from - GAP
        if plate.shows("runs") and any_moved(content.arcs):
            self.runs_from += FOR_LEADERS
        self.edge = self.runs_from
        if plate.shows("runs"):
            self.edge += 2 * BAND + LANE if self.has_band else 2 * LANE
        self.has_two_rows = len(content.dials) == 1 and any(arc.row for arc in content.arcs)
        self.number_size = self.for_numbers = 0.0
        if self.has_numbers:
            widths = [sheet.measure(_number(arc.label)) for arc in content.arcs]
            self.number_size = max([sheet.style.font_size, *widths])
            self.for_numbers = LEADER + (2 if self.has_two_rows else 1) * (self.number_size + 3)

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
            ticks = [(angle, "" if self._is_sideways(angle) else label) for angle, label in ticks]
        radius = max((cell / 2 - self._beside(ticks)) / self.edge, 5)
        radius = min(radius, LARGEST_AMONG_MANY) if len(dials) > 2 else radius
        half = radius * self.edge + self.for_numbers + sheet.leading + 1
        for first in range(0, len(dials), across):
            row = dials[first : first + across]
            top = sheet.bottom + sheet.leading / 2 if first else sheet.bottom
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
        if self.shows("runs"):
            self._runs(face, dial)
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

    def _petals(self, face: Face, dial: Dial) -> None:
        for sample in dial.samples:
            petals = list(zip(sample.petals.angles, sample.petals.widths, sample.petals.lengths, strict=True))
            pen = Pen(self.sheet, sample.look, sample.is_small)
            if self._is_outlined(sample.look) and not sample.is_small:
                pen.outline([np.vstack([face.arc(*petal) for petal in petals])])
            else:
                pen.area([face.wedge(*petal) for petal in petals if petal[2]])
        if all(sample.is_small for sample in dial.samples):
            return
        rings = self.content.rings
        for share, radius in rings.items():
            face.ring(radius, "#555555", 0.5, linestyle=DOTTED)
            has_room = (max(rings.values()) - radius or 1) * face.radius > 1.1 * self.sheet.leading
            if has_room and face.radius > 5 * self.sheet.leading:  # else the key has to do
                self._label_ring(face, dial, radius, f"{share:.0%}")

    def _is_outlined(self, look: int) -> bool:
        return self.content.are_overlaid and look > 0

    def _label_ring(self, face: Face, dial: Dial, radius: float, text: str) -> None:
        """Only where it covers nothing."""
        reach = math.hypot(self.sheet.measure(text), self.sheet.style.font_size) / 2 / face.radius
        half_angle = math.degrees(math.asin(min(reach / radius, 1)))
        for angle in LABEL_ANGLES:
            if _farthest_mark(dial, angle, half_angle) < radius - reach:
                ground = {"facecolor": "white", "linewidth": 0, "pad": 0.6, "alpha": 0.85}
                self.sheet.write(*face.at(angle, radius), text, "center", bbox=ground)
                return

    def _summary(self, face: Face, sample: Shown, lane: int, weight: float) -> None:
        pen, width = Pen(self.sheet, sample.look), 1.6 * weight
        if sample.limit and self.content.has_several_limits:
            face.ring(sample.limit, pen.colour, 0.8, linestyle=LIMITS[sample.look])
        elif sample.limit and lane == 0:
            face.ring(sample.limit, INK, 0.6, linestyle=DASHED)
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
            if arc.moved_from is not None:  # from the rim, straight out behind its dots, and then aside
                aside = np.linspace((arc.moved_from, self.data_edge), (arc.anchor, radius), 12)
                leader = np.vstack([(arc.moved_from, 1), aside])
                self.sheet.line(*face.at(*leader.T), FAINT, 0.3)
            pen.stroke(*face.at(along(arc.start, arc.end), radius), width, is_faint=True)
            for stretch in arc.solid:
                pen.stroke(*face.at(along(*stretch), radius), width)
        if self.has_numbers:
            self._number(face, dial)

    def _number(self, face: Face, dial: Dial) -> None:
        """One that would touch another is led aside. If there is no room at all, short runs go without."""
        rows = {0: list(dial.arcs)}
        if self.has_two_rows:
            rows = {row: [arc for arc in dial.arcs if arc.row == row] for row in (0, 1)}
        for row, arcs in rows.items():
            radius = self.edge + (LEADER + (row + 0.5) * (self.number_size + 3)) / face.radius
            apart = math.degrees(1.45 * self.number_size / face.radius / radius)
            longest = sorted(arcs, key=lambda arc: -arc.size)[: int(360 / apart)]
            if not (arcs := sorted(longest, key=lambda arc: arc.anchor % 360)):
                continue
            anchors = np.array([arc.anchor % 360 for arc in arcs])
            for arc, anchor, angle in zip(arcs, anchors, spread_round(anchors, apart, 360), strict=True):
                if row or abs(angle - anchor) > 1:
                    near = radius - 0.6 * self.number_size / face.radius
                    self.sheet.line(*face.at([anchor, angle], [self.edge, near]), FAINT, 0.3)
                self.sheet.write(*face.at(angle, radius), _number(arc.label), "center")

    def key(self) -> Iterator[Entry]:
        sheet, content, ink = self.sheet, self.content, Pen(self.sheet)
        for look, name in enumerate(content.legend):
            yield self._marks_of(look), name
        if self.stacks and (not content.legend or self.stacks.per_dot > 1 or content.dot_noun != "record"):
            dots = counted(self.stacks.per_dot, content.dot_noun)
            yield [_dot(ink)], f"up to {dots}" if self.stacks.per_dot > 1 else dots
        if self.shows("means"):
            yield [_arrow(ink)], f"mean ({italic('r')} = 1 at the rim)"
        if self.shows("intervals"):
            yield [_bracket(ink)], "its 95% CI"
        if content.has_several_limits:
            yield [], "Rayleigh’s 5% limit: the broken line beside each group’s name"
        elif any(sample.limit for sample in content.samples):
            yield [rule(sheet.line, INK, 0.6, linestyle=DASHED)], "Rayleigh’s 5% limit"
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

    def _marks_of(self, look: int) -> list[Swatch]:
        pen, marks = Pen(self.sheet, look), []
        if self.shows("petals"):
            marks.append(patch(pen.outline if self._is_outlined(look) else pen.area))
        if self.stacks:
            marks.append(_dot(pen))
        has_own_limit = self.content.has_several_limits and any(
            sample.limit for sample in self.content.samples if sample.look == look
        )
        if not marks or (self.shows("means") and (self.sheet.style.black_and_white or has_own_limit)):
            marks.append(_arrow(pen))
        if has_own_limit:
            marks.append(rule(self.sheet.line, pen.colour, 0.8, linestyle=LIMITS[look]))
        return marks

    def _key_to_runs(self) -> Iterator[Entry]:
        arc = [rule(Pen(self.sheet).stroke, 2.2)]
        if self.has_band:
            bars = [patch(Pen(self.sheet, side).solid) for side in (0, 1)]
            yield bars, "difference of the shares"
            if self.has_numbers and self.content.dials[0].arcs:
                yield arc, "long run (outside), with its size"
        elif self.shows("runs"):
            yield arc, "run, numbered in order" if self.has_numbers else "run"


def _number(label: str) -> str:
    return label.partition("\n")[0]


def _farthest_mark(dial: Dial, angle: float, half_angle: float) -> float:
    """How far the petals, arrows and individuals' means reach within that sector."""
    reaches = [0.0]
    for sample in dial.samples:
        petals = sample.petals
        is_near = np.abs((petals.angles - angle + 180) % 360 - 180) <= half_angle + petals.widths / 2
        reaches += petals.lengths[is_near].tolist()
        marks = [*sample.means, *((at, 1.0) for at in sample.individuals)]
        reaches += [length for at, length in marks if abs(math.remainder(at - angle, 360)) <= half_angle + 5]
    return max(reaches)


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
