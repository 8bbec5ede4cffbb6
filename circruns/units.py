"""The circular units, and how positions and spans are written in each."""

import math
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Final, Literal

UnitName = Literal["degrees", "radians", "compass", "hours", "date", "month", "weekday", "custom"]
Cycle = Literal["day", "year", "moon", "cycle"]  # that angles may stand for

CUSTOM: Final = "custom"  # the unit of a cycle whose length the user gives
ANGLES: tuple[UnitName, ...] = ("degrees", "radians", "compass")

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip
DEGREES_PER_POINT = 360 / len(COMPASS_POINTS)
MOON_TICKS = ("new", "¼", "full", "¾")
SUN_TICKS = {6: "rise", 18: "set"}
RADIAN_TICKS = ("0", "π/4", "π/2", "3π/4", "π", "5π/4", "3π/2", "7π/4")

NEW_YEAR = date(2000, 1, 1)  # of a leap year, so that 29 February has a place between its neighbours
COMMON_YEAR = 2001  # for the usual lengths of the months
LUNAR_MONTH = 29.53  # days
ROUNDING_ERROR = 1e-6


@dataclass(frozen=True)
class Unit:
    label: str
    period: float
    sectors: int  # of a rose, unless the user chooses
    noun: str  # for one position
    steps: str  # what a distance is counted in


UNITS: dict[UnitName, Unit] = {
    "degrees": Unit("degrees", period=360, sectors=16, noun="direction", steps="degrees"),
    "radians": Unit("radians", period=math.tau, sectors=16, noun="direction", steps="radians"),
    "compass": Unit("compass points", period=360, sectors=16, noun="direction", steps="degrees"),
    "hours": Unit("time of day", period=24, sectors=24, noun="time", steps="hours"),
    "date": Unit("time of year", period=366, sectors=12, noun="date", steps="days"),
    "month": Unit("months", period=12, sectors=12, noun="month", steps="months"),
    "weekday": Unit("days of the week", period=7, sectors=7, noun="weekday", steps="days"),
}


@dataclass(frozen=True)
class Scale:
    """A unit and the length of its full circle. Methods take fractions of the circle that is tested."""

    unit: UnitName = "degrees"
    full_period: float = 360.0
    axial: bool = False
    is_relative: bool = False  # measured from a reference, so that zero is not north
    is_solar: bool = False  # sun time, with sunrise at 06:00 and sunset at 18:00
    is_utc: bool = False  # times of day that are not on the local clock
    cycle: Cycle | None = None  # what the values stand for, if they were converted from angles
    written_period: float = 360.0  # the full circle of those angles

    @property
    def is_phase(self) -> bool:
        """Whether the values are degrees of some cycle, which point in no direction."""
        return self.cycle == "cycle" and self.full_period == 360

    @property
    def laps(self) -> int:
        """How often the tested circle goes into the drawn one."""
        return 2 if self.axial else 1

    @property
    def period(self) -> float:
        """The length of the tested circle, which for axial data is half the full one."""
        return self.full_period / self.laps

    @property
    def can_run_anticlockwise(self) -> bool:
        """Only plain angles can. Compass points, times and dates have a sense of their own."""
        return self.unit in ("degrees", "radians")

    @property
    def label(self) -> str:
        """What the values are read as, such as "time of day in UTC" or "degrees (axial)"."""
        if self.is_solar:
            label = "sun time"
        elif self.cycle == "moon":
            label = "lunar phase"
        elif self.cycle == "cycle":
            label = "phase of a cycle"
        else:
            label = self._unit.label
        if self.is_utc:
            label += " in UTC"
        if self.axial:
            label += " (axial)"
        return label

    @property
    def noun(self) -> str:
        """What one position is called, as in "the mean direction"."""
        if self.cycle == "moon":
            return "lunar phase"
        if self.cycle == "cycle":
            return "phase"
        return "axis" if self.axial else self._unit.noun

    @property
    def steps(self) -> str:
        """What a distance is counted in."""
        if self.cycle == "moon":
            return "days"
        return "degrees" if self.is_phase else self._unit.steps

    @property
    def sectors(self) -> int:
        """How many sectors a rose has, unless the user chooses."""
        return self._unit.sectors

    @property
    def _unit(self) -> Unit:
        if self.unit in UNITS:
            return UNITS[self.unit]
        label = f"a cycle of length {self.full_period:g}"
        return Unit(label, period=self.full_period, sectors=12, noun="position", steps="units")

    def position(self, fraction: float) -> str:
        """A place on the circle as it is written, such as "82.9°", "06:30" or "3 Mar"."""
        value = fraction * self.period
        if self.unit == "hours":
            hour, minute = divmod(round(value * 60) % round(self.period * 60), 60)
            return f"{hour:02d}:{minute:02d}"
        if self.unit == "date":
            day = NEW_YEAR + timedelta(days=round(value) % round(self.period))
            return f"{day.day} {MONTHS[day.month - 1]}"
        if self.unit in ("month", "weekday"):
            return _month_or_weekday(value, self.unit)
        if self.cycle == "moon":
            age = round(value % self.period, 1)
            return f"day {age % round(self.period, 1):g}"  # rounding may have reached the next new moon
        text = self.span(fraction % 1)
        if text == self.span(1):  # rounded up to the full circle
            text = self.span(0)
        if self.unit == "compass" and not self.is_relative:
            point = COMPASS_POINTS[round(value / DEGREES_PER_POINT) % len(COMPASS_POINTS)]
            is_on_point = abs(math.remainder(value, DEGREES_PER_POINT)) < ROUNDING_ERROR
            return point if is_on_point else f"{text} ({point})"
        return text

    def span(self, fractions: float) -> str:
        """A distance along the circle as it is written, such as "40°" or "2 h 10 min"."""
        value = fractions * self.period
        if self.unit == "hours":
            hours, minutes = divmod(round(value * 60), 60)
            return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"
        if self.steps == "units":
            decimals = 3 - math.floor(math.log10(self.period))  # the period then has four digits
            return f"{round(value, decimals):g}"
        if self.steps == "radians":
            return f"{round(value, 3):g} rad"
        if self.steps == "degrees":
            return f"{round(value, 1):g}°"
        return f"{round(value, 1):g} {self.steps}"

    def change(self, value: float) -> str:
        """A distance with its sign, such as "+40°". It is given in the unit itself, and not as a fraction."""
        size = self.span(abs(value) / self.period)
        if size == self.span(0):
            return size
        return f"+{size}" if value > 0 else f"−{size}"

    def ticks(self, *, north: bool = True) -> list[tuple[float, str]]:
        """Labels for the drawn circle, each with its fraction of that circle. Zero may not be `north`."""
        if self.unit == "date":
            days = UNITS["date"].period
            return [(day_position(month, 1) / days, name) for month, name in enumerate(MONTHS, start=1)]
        labels = self._evenly_spaced_labels(north)
        return [(index / len(labels), label) for index, label in enumerate(labels)]

    def _evenly_spaced_labels(self, north: bool) -> Sequence[str]:
        degrees = [f"{angle}°" for angle in range(0, 360, 45)]
        if self.cycle == "moon" and not self.is_relative:
            return MOON_TICKS
        if self.is_phase:
            return degrees
        match self.unit:
            case "compass" if not self.is_relative:
                return COMPASS_POINTS[::2]
            case "degrees" if north and not self.is_relative:
                return ["N", "45°", "E", "135°", "S", "225°", "W", "315°"]
            case "degrees" | "compass":
                return degrees
            case "radians":
                return RADIAN_TICKS
            case "hours":
                named = SUN_TICKS if self.is_solar else {}
                return [named.get(hour, f"{hour} h") for hour in range(0, 24, 3)]
            case "month":
                return MONTHS
            case "weekday":
                return WEEKDAYS
            case _:
                return [f"{self.full_period * eighth / 8:.4g}" for eighth in range(8)]


def day_position(month: int, day: int) -> int:
    """The number of days since 1 January, in a leap year."""
    return (date(NEW_YEAR.year, month, day) - NEW_YEAR).days


def _month_or_weekday(value: float, unit: UnitName) -> str:
    """The name of a month or a day, or the date or hour within it.

    A whole number stands for the middle of its month or day, and is written as the name alone.
    """
    names = MONTHS if unit == "month" else WEEKDAYS
    whole, elapsed = divmod(round(value + 0.5, 9), 1)
    index = int(whole) % len(names)
    if abs(elapsed - 0.5) < ROUNDING_ERROR:
        return names[index]
    if unit == "weekday":
        return f"{names[index]} {int(24 * elapsed):02d}:00"
    _, days_in_month = monthrange(COMMON_YEAR, index + 1)
    return f"{int(elapsed * days_in_month) + 1} {names[index]}"
