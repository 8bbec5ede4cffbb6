"""The shift in each level of a second factor, with its interval."""

import math
from dataclasses import dataclass

from circruns.analysis.findings.findings import Findings
from circruns.figures.displays.roses import drawn_levels
from circruns.figures.labels import group_labels, level_labels
from circruns.figures.marks import Axis, Cartesian, Chart, Dots, Lines, Mark, Paint, Rows
from circruns.figures.page import Page
from circruns.figures.theme import DASHED, FAINT, FAINT_INK, INK, NAME_WIDTH, NO_GROUP, WHITE, Theme
from circruns.stats.describing.shifts import Shift
from circruns.units import Scale
from circruns.wording import short_names

ROW_PIXELS = 30


@dataclass(frozen=True)
class ShiftRow:
    """In the data's unit."""

    label: str
    shift: float
    margin: float
    is_average: bool

    @property
    def interval(self) -> list[float]:
        return [self.shift - self.margin, self.shift + self.margin]


@dataclass(frozen=True)
class Shifts:
    rows: list[ShiftRow]
    title: str
    scale: Scale
    theme: Theme

    @property
    def layers(self) -> list[str]:
        return []

    def draw_on(self, page: Page) -> None:
        page.draw_chart(self.chart())

    def chart(self) -> Chart:
        """It has no group's colour, which would be taken for that group."""
        theme = self.theme
        rows = Rows([row.label for row in self.rows], font=13)
        texts = [self._text(row) for row in self.rows]
        intervals = Lines.of(
            theme.either(screen=Paint(NO_GROUP, 2.5), paper=Paint(INK, 1.1)),
            [(row.interval, place) for place, row in enumerate(self.rows)],
        )
        paints = [self._dot_paint(row) for row in self.rows]
        dots = Dots(paints, [row.shift for row in self.rows], range(len(self.rows)), hover=texts)
        zero_paint = theme.either(screen=Paint(FAINT, 2), paper=Paint(FAINT_INK, 0.6, dash=DASHED))
        zero = Lines(zero_paint, 0, sorted(rows.limits))
        key: dict[Mark, str] = {intervals: "95% CI", zero: "no shift"} if theme.is_printed else {}
        ends = [0, *(end for row in self.rows for end in row.interval)]
        spare = 0.05 * (max(ends) - min(ends)) or 1
        return Chart(
            [zero, intervals, dots],
            Cartesian(Axis((min(ends) - spare, max(ends) + spare), self.title, font=13), rows),
            description=f"The shift in each level, with its 95% interval. {'; '.join(texts)}.",
            height=ROW_PIXELS * len(self.rows) + 80,
            key=key,
        )

    def _text(self, row: ShiftRow) -> str:
        margin = self.scale.change(row.margin).removeprefix("+")
        return f"{row.label}: {self.scale.change(row.shift)} ± {margin}"

    def _dot_paint(self, row: ShiftRow) -> Paint:
        if not self.theme.is_printed:
            return Paint(fill=NO_GROUP, symbol="diamond" if row.is_average else "circle", size=11)
        if row.is_average:
            return Paint(INK, 0.6, fill=WHITE, symbol="diamond", size=4.7)
        return Paint(INK, 0.6, fill=INK, symbol="circle", size=4.4)


def _drawn_shifts(findings: Findings) -> dict[str, Shift]:
    if not (findings.effect and findings.levels):
        return {}
    shown = {level.name for level in drawn_levels(findings)}
    return {
        str(part.level): shift for part, shift in findings.effect.known_shifts.items() if part.level in shown
    }


def has_shifts(findings: Findings) -> bool:
    return bool(_drawn_shifts(findings))


def lay_out_shifts(findings: Findings, theme: Theme) -> Shifts:
    """Of a study that `has_shifts`."""
    shifts = _drawn_shifts(findings)
    scale = findings.scale
    average = findings.effect.shift if findings.effect else None
    centre = average.estimate if average else 0.0

    def row(label: str, shift: Shift, *, is_average: bool = False) -> ShiftRow:
        fraction = centre + math.remainder(shift.estimate - centre, 1)  # +179° and −179° agree
        return ShiftRow(label, fraction * scale.period, shift.margin * scale.period, is_average)

    labels = level_labels(findings) if theme.is_printed else short_names(list(shifts), NAME_WIDTH)
    rows = [row(labels[name], shift) for name, shift in shifts.items()]
    if average:
        rows.append(row("Average", average, is_average=True))
    first, second = group_labels(findings, theme).values()
    return Shifts(rows, f"Shift from {first} to {second} ({scale.steps} {findings.sense})", scale, theme)
