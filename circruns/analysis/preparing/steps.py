"""The steps to which values are rounded, and the grids that they make on the circle."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Bools, Floats
from circruns.errors import InputError
from circruns.reading.notations.dates import LEAP_DAY
from circruns.units import ANGLES, CUSTOM, Scale, day_position
from circruns.wording import quoted

DEGREES = (1, 2, 5, 10, 15, 22.5, 30, 45)
MINUTES = (1, 5, 6, 10, 15, 30, 60)  # 6 is a tenth of an hour
MONTH_STARTS = np.array([day_position(month, 1) for month in range(1, 13)])
TYPED = re.compile(r"(?:an? )?(\d+(?:[.,]\d*)?|[.,]\d+)? ?([a-z°]*?)(?:(?<=[a-z]{2})s)?")
SUFFIXES = {
    "degrees": dict.fromkeys(("°", "deg", "degree"), 1.0),
    "radians": dict.fromkeys(("°", "deg", "degree"), math.pi / 180) | {"rad": 1.0},
    "hours": dict.fromkeys(("h", "hr", "hour"), 1.0)
    | dict.fromkeys(("m", "min", "minute"), 1 / 60)
    | dict.fromkeys(("s", "sec", "second"), 1 / 3600),
    "date": {"d": 1.0, "day": 1.0, "w": 7.0, "week": 7.0, "month": 30.5},
    "month": {"month": 1.0},
}


@dataclass(frozen=True)
class Step:
    """An even grid through zero. `typed` is how --round takes it; `size` is in the data's unit."""

    label: str
    typed: str
    size: float

    def holds(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        """Which values lie on the grid. `counts` says how often each occurs."""
        return np.asarray(np.abs(values - np.round(values / self.size) * self.size) < tolerance)

    def halfway(self, values: Floats) -> Bools:
        return np.asarray(np.abs(values / self.size % 1 - 0.5) < 1e-7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """`upwards` decides for the values that lie halfway."""
        return np.asarray(np.round(values / self.size + self.halfway(values) * (upwards - 0.5)) * self.size)


class CalendarStep(Step, ABC):
    """Weeks and months are uneven, and visits may fall on any day of them, so the commonest day is taken."""

    @abstractmethod
    def days_in(self, values: Floats) -> Floats:
        """How far into its week or month each date lies."""

    def usual_day(self, values: Floats, counts: Floats | None = None) -> int:
        return int(np.bincount(self.days_in(values).astype(np.int64), counts).argmax())

    def holds(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        return np.asarray(np.floor(self.days_in(values)) == self.usual_day(values, counts))

    def halfway(self, values: Floats) -> Bools:
        return np.zeros(len(values), dtype=bool)


class Week(CalendarStep):
    def days_in(self, values: Floats) -> Floats:
        return np.asarray((values - (values > LEAP_DAY)) % 7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        day = self.usual_day(values)
        days = day + 7 * (np.round((values - (values > LEAP_DAY) - day) / 7) % 52)
        return np.asarray(days + (days >= LEAP_DAY))


class Month(CalendarStep):
    def days_in(self, values: Floats) -> Floats:
        return np.asarray(values - MONTH_STARTS[np.searchsorted(MONTH_STARTS, values, side="right") - 1])

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """The 15th of the same month: a date written as the 1st stands for any day of its month."""
        return np.round(values - self.days_in(values)) + 14


def usual_steps(scale: Scale) -> list[Step]:
    """From fine to coarse."""
    if scale.unit in ANGLES or scale.cycle not in (None, "day"):  # which were rounded while they were angles
        suffix = "" if scale.unit in ("degrees", "compass") else "deg"
        degree = scale.full_period / 360
        return [Step(f"{step:g}°", f"{step:g}{suffix}", step * degree) for step in DEGREES]
    if scale.unit == "hours":
        of_angles = [round(4 * step) for step in DEGREES] if scale.cycle else []  # 1° is 4 minutes
        minutes = sorted({*MINUTES, *of_angles})
        return [
            Step(f"{step} min" if step % 60 else f"{step // 60} h", f"{step}min", step / 60)
            for step in minutes
        ]
    if scale.unit == "date" and not scale.axial:
        return [Week("a week", "week", 7), Month("a month", "month", 30.5)]
    if scale.unit != CUSTOM:
        return []
    top = math.floor(math.log10(scale.period))
    sizes = [digit * 10.0**power for power in range(top - 2, top + 1) for digit in (1, 2, 5)]
    fitting = [size for size in sizes if 8 * size <= scale.full_period and _divides(size, scale)]
    return [Step(f"{size:g}", f"{size:g}", size) for size in fitting]


def _divides(size: float, scale: Scale) -> bool:
    points = scale.period / size
    return 1.5 < points < 1e9 and abs(points - round(points)) < 0.02  # 0.1745 rad is meant as 10°


def read_step(typed: str, scale: Scale) -> Step | None:
    """None for 0, which turns rounding off."""
    usual = usual_steps(scale)
    such_as = (
        ", ".join(step.typed for step in usual[-5:])
        or f"{scale.period / round(scale.sectors / scale.laps):g}"
    )
    way_out = f"Choose a step such as {such_as}, or 0 for no rounding."
    match = TYPED.fullmatch(typed.strip().lower())
    factors = {"": 1.0} | SUFFIXES.get("degrees" if scale.unit == "compass" else scale.unit, {})
    if scale.cycle:
        factors |= dict.fromkeys(SUFFIXES["degrees"], scale.full_period / 360)
    if not match or not any(match.groups()) or match[2] not in factors:
        raise InputError(f"{quoted(typed)} is no step for {scale.label}. {way_out}")
    size = float((match[1] or "1").replace(",", ".")) * factors[match[2]]
    if size == 0:
        return None
    if known := next((step for step in usual if math.isclose(step.size, size, rel_tol=1e-3)), None):
        return known
    if not _divides(size, scale):
        raise InputError(
            f"A step of {typed} does not divide the circle of {scale.span(1)} into equal parts. {way_out}"
        )
    size = scale.period / round(scale.period / size)
    is_seconds = scale.unit == "hours" and size * 60 % 1 > 1e-6
    return Step(f"{size * 3600:g} s" if is_seconds else scale.span(size / scale.period), typed, size)
