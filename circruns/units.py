"""The circular units, and how positions and spans are written in each."""

import math
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Final, Literal

UnitName = Literal["degrees", "radians", "compass", "hours", "date", "month", "weekday", "custom"]
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
COMPASS_POINTS = (
    *("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"),
    *("S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"),
)
NEW_YEAR = date(2000, 1, 1)  # of a leap year, so that 29 February has a place between its neighbours


@dataclass(frozen=True)
class Unit:
    label: str
    period: float
    sectors: int
    noun: str


UNITS: dict[UnitName, Unit] = {
    "degrees": Unit("degrees", 360, 16, "direction"),
    "radians": Unit("radians", math.tau, 16, "direction"),
    "compass": Unit("compass points", 360, 16, "direction"),
    "hours": Unit("time of day", 24, 24, "time"),
    "date": Unit("time of year", 366, 12, "date"),
    "month": Unit("months", 12, 12, "month"),
    "weekday": Unit("days of the week", 7, 7, "weekday"),
}
Cycle = Literal["day", "year", "moon", "cycle"]  # that angles may stand for
LUNAR_MONTH = 29.53  # days
MOON_TICKS = ("new", "¼", "full", "¾")
SUN_TICKS = {6: "rise", 18: "set"}
CUSTOM: Final = "custom"
ANGLES: tuple[UnitName, ...] = ("degrees", "radians", "compass")


def day_position(month: int, day: int) -> int:
    return (date(NEW_YEAR.year, month, day) - NEW_YEAR).days


def _within_cycle(value: float, unit: UnitName) -> str:
    """A whole number is a month or a day, and stands at its middle. Between them are dates and hours."""
    names = MONTHS if unit == "month" else WEEKDAYS
    whole, part = divmod(round(value + 0.5, 9), 1)
    index = int(whole) % len(names)
    if abs(part - 0.5) < 1e-6:
        return names[index]
    if unit == "weekday":
        return f"{names[index]} {int(24 * part):02d}:00"
    return f"{int(part * monthrange(2001, index + 1)[1]) + 1} {names[index]}"


@dataclass(frozen=True)
class Scale:
    """A unit and the length of its full circle. Methods take fractions of the circle that is tested."""

    unit: UnitName = "degrees"
    full_period: float = 360.0
    axial: bool = False
    is_relative: bool = False  # measured from a reference, so that zero is not north
    is_solar: bool = False  # sun time, with sunrise at 06:00 and sunset at 18:00
    is_utc: bool = False  # times of day that are not on the local clock
    cycle: Cycle | None = None  # if the values were converted from angles,
    written_period: float = 360.0  # whose full circle was this

    @property
    def is_phase(self) -> bool:
        """In degrees of some cycle, so that they point nowhere."""
        return self.cycle == "cycle" and self.full_period == 360

    @property
    def laps(self) -> int:
        """How often the tested circle goes into the drawn one."""
        return 2 if self.axial else 1

    @property
    def period(self) -> float:
        return self.full_period / self.laps

    @property
    def can_run_anticlockwise(self) -> bool:
        """Compass points, times and dates have a sense of their own."""
        return self.unit in ("degrees", "radians")

    @property
    def label(self) -> str:
        name = UNITS[self.unit].label if self.unit in UNITS else f"a cycle of length {self.full_period:g}"
        name = {"moon": "lunar phase", "cycle": "phase of a cycle"}.get(self.cycle or "", name)
        name = "sun time" if self.is_solar else name
        name = f"{name} in UTC" if self.is_utc else name
        return f"{name} (axial)" if self.axial else name

    @property
    def noun(self) -> str:
        if self.cycle in ("moon", "cycle"):
            return "lunar phase" if self.cycle == "moon" else "phase"
        if self.axial:
            return "axis"
        return UNITS[self.unit].noun if self.unit in UNITS else "position"

    @property
    def steps(self) -> str:
        """What a distance is counted in."""
        if self.cycle == "moon" or self.is_phase:
            return "degrees" if self.is_phase else "days"
        named = {"compass": "degrees", "date": "days", "weekday": "days", "month": "months", CUSTOM: "units"}
        return named.get(self.unit, self.unit)

    @property
    def sectors(self) -> int:
        return UNITS[self.unit].sectors if self.unit in UNITS else 12

    def position(self, fraction: float) -> str:
        value = fraction * self.period
        if self.unit == "hours":
            minutes = round(value * 60) % round(self.period * 60)
            return f"{minutes // 60:02d}:{minutes % 60:02d}"
        if self.unit == "date":
            day = NEW_YEAR + timedelta(round(value) % round(self.period))
            return f"{day.day} {MONTHS[day.month - 1]}"
        if self.unit in ("month", "weekday"):
            return _within_cycle(value, self.unit)
        if self.cycle == "moon":
            return f"day {round(value % self.period, 1) % round(self.period, 1):g}"
        text = self.span(fraction % 1)
        text = self.span(0) if text == self.span(1) else text
        if self.unit == "compass" and not self.is_relative:
            point = COMPASS_POINTS[round(value / 22.5) % 16]
            return point if abs(math.remainder(value, 22.5)) < 1e-6 else f"{text} ({point})"
        return text

    def span(self, fractions: float) -> str:
        value = fractions * self.period
        if self.unit == "hours":
            hours, minutes = divmod(round(value * 60), 60)
            return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"
        if self.cycle == "moon":
            return f"{round(value, 1):g} days"
        if self.unit == CUSTOM and not self.is_phase:
            return f"{round(value, 3 - math.floor(math.log10(self.period))):g}"
        if self.unit == "radians":
            return f"{round(value, 3):g} rad"
        suffix = {"date": " days", "weekday": " days", "month": " months"}.get(self.unit, "°")
        return f"{round(value, 1):g}{suffix}"

    def change(self, value: float) -> str:
        """A signed distance, given in the unit itself."""
        text = self.span(abs(value) / self.period)
        return text if text == self.span(0) else f"{'+' if value > 0 else '−'}{text}"

    def ticks(self, *, north: bool = True) -> list[tuple[float, str]]:
        """Labels for the drawn circle, each with its fraction of that circle."""
        if self.unit == "date":
            return [(day_position(month, 1) / 366, name) for month, name in enumerate(MONTHS, start=1)]
        degrees = [f"{angle}°" for angle in range(0, 360, 45)]
        if self.cycle == "moon" and not self.is_relative:
            return [(index / 4, label) for index, label in enumerate(MOON_TICKS)]
        if self.is_phase:
            return [(index / 8, label) for index, label in enumerate(degrees)]
        if north and not self.is_relative:
            degrees[::2] = COMPASS_POINTS[::4]
        labels = {
            "degrees": degrees,
            "compass": degrees if self.is_relative else list(COMPASS_POINTS[::2]),
            "radians": ["0", "π/4", "π/2", "3π/4", "π", "5π/4", "3π/2", "7π/4"],
            "hours": [(self.is_solar and SUN_TICKS.get(hour)) or f"{hour} h" for hour in range(0, 24, 3)],
            "month": list(MONTHS),
            "weekday": list(WEEKDAYS),
        }.get(self.unit) or [f"{self.full_period * step / 8:.4g}" for step in range(8)]
        return [(index / len(labels), label) for index, label in enumerate(labels)]
