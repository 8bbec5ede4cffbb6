"""Guessing the unit and notation of values from their headers and a sample of their cells."""

import math
import re
from collections import Counter
from typing import TypeVar

import numpy as np

from circruns.arrays import Floats
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.notations.clock import NIGHT_END, hours_of_numbers, split_stamp
from circruns.reading.notations.dates import DUMMY_DATE
from circruns.reading.notations.kinds import CellKind, cleaned
from circruns.reading.notations.vocabulary import CIRCULAR, Meaning
from circruns.reading.notes import Notes
from circruns.recipe import CLOCKS, Clock
from circruns.units import UNITS, UnitName
from circruns.wording import quoted

UNIT_OF_KIND: dict[CellKind, UnitName] = {
    "clock": "hours",
    "degrees": "degrees",
    "radians": "radians",
    "compass": "compass",
    "month": "month",
    "weekday": "weekday",
}
UNIT_OF_HEADER: dict[Meaning, UnitName] = {
    "hour": "hours",
    "time": "hours",
    "since midnight": "hours",
    "doy": "date",
    "date": "date",
    "degrees": "degrees",
    "radians": "radians",
    "month": "month",
    "weekday": "weekday",
}
PERIOD_OF_HEADER: dict[Meaning, int] = {"mils": 6400, "gon": 400, "week": 52}
MOST_RADIANS = math.tau + 0.02  # 2π may be written as 6.3
Guess = TypeVar("Guess", bound=str)
ANY_UNIT: dict[str, str] = {name: unit.label.capitalize() for name, unit in UNITS.items()}


class Evidence:
    """What the columns of values show together. Each guess is noted, and doubt raises a Question."""

    def __init__(self, profiles: list[Profile], notes: Notes) -> None:
        self.notes, self.first = notes, profiles[0]
        self.kinds = sum((profile.kinds for profile in profiles), Counter[CellKind]())
        self.numbers = np.concatenate([profile.numbers for profile in profiles])
        self.cells = [cleaned(cell) for profile in profiles for cell in profile.cells]
        self.name = quoted(self.first.name) if len(profiles) == 1 else "these columns"
        self.meaning = _shared_meaning(profiles)
        self.is_assumed = False

    @property
    def is_numeric(self) -> bool:
        return 2 * self.kinds["number"] >= self.kinds.total()

    def period(self) -> float | None:
        """For units that are simply a circle of another length."""
        period = PERIOD_OF_HEADER.get(self.meaning)
        if self.meaning == "week" and 53 in self.numbers:
            period = 53
        elif self.meaning == "sector" and self.first.is_row_number:
            period = self.first.distinct
        if period:
            self.notes.guesses.append(f"Going by the header, the values were read on a cycle of {period}.")
        return period

    def unit(self) -> UnitName:
        if self._has_times_of_day_in_stamps():
            return "hours"
        marked = Counter(
            {kind: count for kind, count in self.kinds.items() if kind not in ("number", "text")}
        )
        kind = marked.most_common(1)[0][0] if marked else None
        is_angle = self.meaning in ("degrees", "angle")
        settles_the_numbers = kind == "degrees" or (kind == "clock" and not is_angle)
        if not kind or (marked.total() < self.kinds["number"] and not settles_the_numbers):
            return self._unit_of_numbers() if len(self.numbers) else "degrees"
        if kind == "clock" and is_angle and not any(re.search("[ap]m", cell) for cell in self.cells):
            question = f"Are the values in {self.name} times of day, or degrees and minutes?"
            raise Question(question, "unit", {unit: ANY_UNIT[unit] for unit in ("hours", "degrees")})
        return UNIT_OF_KIND.get(kind, "date")

    def _has_times_of_day_in_stamps(self) -> bool:
        """Stamps in which only the date, or only the time, varies leave nothing to ask."""
        stamps = [stamp for cell in self.cells if (stamp := split_stamp(cell))] if self.kinds["stamp"] else []
        times = {time for _, time in stamps}
        if len(times) < 2 and not (self.kinds["date"] and any(time.strip("0:.z+ ") for time in times)):
            return False
        if len({date for date, _ in stamps if not DUMMY_DATE.match(date)}) > 1 or self.kinds["date"]:
            raise Question(
                f"The time stamps in {self.name} hold both a date and a time. Compare the time of day or "
                "the time of year?",
                "unit",
                {unit: ANY_UNIT[unit] for unit in ("hours", "date")},
                is_recommended=True,
            )
        return True

    def _unit_of_numbers(self) -> UnitName:
        numbers, meaning, name = self.numbers, self.meaning, self.name
        # A few wild values are typos, and must not decide the unit.
        reach = float(np.quantile(np.abs(numbers), 0.9, method="lower"))
        whole = bool((numbers % 1 == 0).all())
        could_be_hhmm = whole and np.mean(np.isnan(hours_of_numbers(numbers, "hhmm"))) <= 0.2
        unit = UNIT_OF_HEADER.get(meaning)
        fits = {
            "radians": reach <= 4 * math.pi,
            "hours": reach <= 24 or could_be_hhmm or _is_one_night(numbers),
        }
        if unit and (fits.get(unit, True) or meaning == "since midnight"):
            return unit
        if whole and 19_000_000 < reach < 21_000_000:
            return "date"
        if meaning == "day" and 31 < reach <= 366:
            return self._guessed("date", f"The numbers in {name} were read as days of the year.")
        if not meaning and could_be_hhmm and (self._is_padded or 720 < reach <= 2400):
            return self._guessed("hours", f"The numbers in {name} were read as times of day: 630 is 06:30.")
        if meaning not in ("", "angle", "sector") or reach > (3600 if meaning else 720):
            raise Question(
                f"In which unit are the numbers in {name}? They reach {numbers.max():g}. For any other "
                "cycle, such as a tide, give its length as the period.",
                "unit",
                ANY_UNIT,
            )
        self.is_assumed = True
        if reach <= MOST_RADIANS and not whole:
            return self._guessed(
                "radians",
                f"The numbers in {name} are small enough to be radians, and were read so. Check the unit.",
            )
        if reach <= 24:
            return self._guessed(
                "degrees",
                f"The numbers in {name} were read as degrees, but could be hours or months. Check the unit.",
            )
        if not meaning:
            self.notes.facts.append("Nothing names the unit, so degrees were assumed.")
        return "degrees"

    def clock(self) -> Clock:
        """How bare numbers write a time of day."""
        numbers = self.numbers
        if self.meaning == "since midnight":
            return "minutes" if "min" in self.first.name.lower() else "seconds"
        fractional = numbers[numbers % 1 != 0]
        if len(fractional) == 0:
            return self._hhmm() if np.mean(numbers >= 100) > 0.3 or self._is_padded else "decimal"
        if numbers.max() <= 1 or np.median(numbers) > 10_000:
            return self._guessed(
                "fraction",
                "The times were read as fractions of a day, as spreadsheets store them: 0.5 is noon.",
            )
        example = next((cell for cell in self.cells if re.fullmatch(r"\d\d?[.,][0-5]\d", cell)), None)
        if example and not np.isnan(hours_of_numbers(fractional, "h.mm")).any():
            if len(np.unique(np.round(fractional % 1, 2))) >= 12:  # so many would not all stay below .60
                return self._guessed(
                    "h.mm", f"No time ends above .59, so {example} was read as hours and minutes."
                )
            return self._guessed(
                "decimal",
                f"Times such as {example} were read as decimal hours. If the digits after the point are "
                f"minutes, choose “{CLOCKS['h.mm']}”.",
            )
        if numbers.max() <= math.tau:
            return self._guessed(
                "decimal", "The times were read as decimal hours, but could be radians. Check the unit."
            )
        return "decimal"

    def _hhmm(self) -> Clock:
        largest = self.numbers.max()
        if np.isnan(hours_of_numbers(self.numbers, "hhmm", NIGHT_END)).mean() > 0.25:
            raise Question(f"How do numbers such as {largest:.0f} give the time of day?", "clock", CLOCKS)
        told = self.notes.guesses if largest <= 360 else self.notes.facts  # small ones could be degrees
        told.append("The numbers were read as hours and minutes: 230 is 02:30.")
        return "hhmm"

    def letter_o(self) -> str:
        """On a compass, O is east (Ost) where W or V is used, and west (ouest, oeste) where E is."""
        letters = set("".join(cell for cell in self.cells if re.fullmatch("[nszeowv]{1,3}", cell)))
        has_west = bool(letters & {"w", "v"})
        if "o" not in letters or has_west == ("e" in letters):
            return ""
        side = "east" if has_west else "west"
        return self._guessed(side[0], f"The compass letter O was read as {side}.")

    @property
    def _is_padded(self) -> bool:
        return any(re.fullmatch(r"0\d{3}", cell) for cell in self.cells)

    def _guessed(self, answer: Guess, note: str) -> Guess:
        self.notes.guesses.append(note)
        return answer


def _is_one_night(numbers: Floats) -> bool:
    """From the afternoon on, and past midnight."""
    return bool(numbers.min() >= 12 and numbers.max() <= NIGHT_END)


def _shared_meaning(profiles: list[Profile]) -> Meaning:
    """What the headers say about the unit. Samples called "Week 1" or "Long day" say nothing about it."""
    meaning = profiles[0].meaning
    if meaning not in CIRCULAR or any(profile.meaning != meaning for profile in profiles):
        return ""
    is_numbered = any(re.search(r"\d", profile.name) for profile in profiles)
    names_occasions = meaning == "day" or (
        is_numbered and meaning in ("week", "month", "hour", "time", "date")
    )
    return "" if len(profiles) > 1 and names_occasions else meaning
