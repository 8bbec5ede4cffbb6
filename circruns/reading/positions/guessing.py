"""Guessing the unit and notation of values from their headers and a sample of their cells."""

import math
import re
from collections import Counter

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

ANY_UNIT: dict[str, str] = {name: unit.label.capitalize() for name, unit in UNITS.items()}  # as answers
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
TWO_LAPS_IN_RADIANS = 2 * math.tau
TWO_LAPS, TEN_LAPS = 720, 3600  # degrees
FIRST_YYYYMMDD, LAST_YYYYMMDD = 19_000_000, 21_000_000
LEAST_DAY_COUNT = 10_000  # spreadsheets count the days from 1900, and keep the time as the fraction
MANY_MINUTES = 12  # so many different decimals would not all stay below .60 by chance


class Evidence:
    """What the columns of values show together. Each guess is noted, and doubt raises a Question."""

    def __init__(self, profiles: list[Profile], notes: Notes) -> None:
        self.notes = notes
        self.first = profiles[0]
        self.name = quoted(self.first.name) if len(profiles) == 1 else "these columns"
        self.meaning = _shared_meaning(profiles)
        self.kinds = sum((profile.kinds for profile in profiles), Counter[CellKind]())
        self.numbers = np.concatenate([profile.numbers for profile in profiles])
        self.cells = [cleaned(cell) for profile in profiles for cell in profile.cells]
        self.is_assumed = False  # `unit` sets it if nothing names the unit

    @property
    def is_numeric(self) -> bool:
        """Whether at least half of the cells are bare numbers."""
        return 2 * self.kinds["number"] >= self.kinds.total()

    def period(self) -> float | None:
        """The length of the cycle, if the header names a unit that is just a circle of another length."""
        period = PERIOD_OF_HEADER.get(self.meaning)
        if self.meaning == "week" and 53 in self.numbers:
            period = 53
        elif self.meaning == "sector" and self.first.is_row_number:
            period = self.first.distinct
        if period:
            self._note_guess(f"Going by the header, the values were read on a cycle of {period}.")
        return period

    def unit(self) -> UnitName:
        """The unit that most cells are marked with, as by ° or a colon, or else that of the bare numbers."""
        if self._has_times_of_day_in_stamps():
            return "hours"
        marked = Counter(
            {kind: count for kind, count in self.kinds.items() if kind not in ("number", "text")}
        )
        if not marked:
            return self._unit_of_numbers()
        [(kind, _)] = marked.most_common(1)
        has_angle_header = self.meaning in ("degrees", "angle")
        # Even a few cells like 45° or 6:30 tell what the bare numbers beside them are.
        speaks_for_all = kind == "degrees" or (kind == "clock" and not has_angle_header)
        if marked.total() < self.kinds["number"] and not speaks_for_all:
            return self._unit_of_numbers()
        if kind == "clock" and has_angle_header and not any(re.search("[ap]m", cell) for cell in self.cells):
            question = f"Are the values in {self.name} times of day, or degrees and minutes?"
            raise Question(question, "unit", {unit: ANY_UNIT[unit] for unit in ("hours", "degrees")})
        return UNIT_OF_KIND.get(kind, "date")

    def _has_times_of_day_in_stamps(self) -> bool:
        """Whether the cells are stamps in which only the time varies. Asks if the date varies too."""
        if not self.kinds["stamp"]:
            return False
        stamps = [stamp for cell in self.cells if (stamp := split_stamp(cell))]
        times = {time for _, time in stamps}
        has_bare_dates = self.kinds["date"] > 0  # they may be stamps at midnight
        has_time_past_midnight = any(time.strip("0:.z+ ") for time in times)
        if len(times) < 2 and not (has_bare_dates and has_time_past_midnight):
            return False
        real_dates = {date for date, _ in stamps if not DUMMY_DATE.match(date)}
        if len(real_dates) > 1 or has_bare_dates:
            raise Question(
                f"The time stamps in {self.name} hold both a date and a time. Compare the time of day or "
                "the time of year?",
                "unit",
                {unit: ANY_UNIT[unit] for unit in ("hours", "date")},
                is_recommended=True,
            )
        return True

    def _unit_of_numbers(self) -> UnitName:
        """The unit that the header names if the numbers fit it, or else the one that their size suggests."""
        if len(self.numbers) == 0:
            return "degrees"
        reach = usual_reach(self.numbers)
        are_whole = bool((self.numbers % 1 == 0).all())
        could_be_hhmm = are_whole and bool(np.isnan(hours_of_numbers(self.numbers, "hhmm")).mean() <= 0.2)
        header_unit = UNIT_OF_HEADER.get(self.meaning)
        if header_unit and self._numbers_fit(header_unit, reach, could_be_hhmm=could_be_hhmm):
            return header_unit
        if are_whole and FIRST_YYYYMMDD < reach < LAST_YYYYMMDD:
            return "date"
        if self.meaning == "day" and 31 < reach <= 366:
            self._note_guess(f"The numbers in {self.name} were read as days of the year.")
            return "date"
        if not self.meaning and could_be_hhmm and (self._has_leading_zeros or TWO_LAPS < reach <= 2400):
            self._note_guess(f"The numbers in {self.name} were read as times of day: 630 is 06:30.")
            return "hours"
        largest_angle = TEN_LAPS if self.meaning else TWO_LAPS
        if self.meaning not in ("", "angle", "sector") or reach > largest_angle:
            raise Question(
                f"In which unit are the numbers in {self.name}? They reach {self.numbers.max():g}. For any "
                "other cycle, such as a tide, give its length as the period.",
                "unit",
                ANY_UNIT,
            )
        return self._assumed_unit_of_angles(reach, are_whole=are_whole)

    def _numbers_fit(self, unit: UnitName, reach: float, *, could_be_hhmm: bool) -> bool:
        if unit == "radians":
            return reach <= TWO_LAPS_IN_RADIANS
        if unit == "hours" and self.meaning != "since midnight":
            return reach <= 24 or could_be_hhmm or _is_one_night(self.numbers)
        return True

    def _assumed_unit_of_angles(self, reach: float, *, are_whole: bool) -> UnitName:
        self.is_assumed = True
        if reach <= MOST_RADIANS and not are_whole:
            self._note_guess(
                f"The numbers in {self.name} are small enough to be radians, and were read so. "
                "Check the unit."
            )
            return "radians"
        if reach <= 24:
            self._note_guess(
                f"The numbers in {self.name} were read as degrees, but could be hours or months. "
                "Check the unit."
            )
        elif not self.meaning:
            self.notes.facts.append("Nothing names the unit, so degrees were assumed.")
        return "degrees"

    def clock(self) -> Clock:
        """How the bare numbers write a time of day."""
        if self.meaning == "since midnight":
            return "minutes" if "min" in self.first.name.lower() else "seconds"
        fractional = self.numbers[self.numbers % 1 != 0]
        if len(fractional):
            return self._clock_of_fractional_numbers(fractional)
        return self._clock_of_whole_numbers()

    def _clock_of_whole_numbers(self) -> Clock:
        many_have_three_digits = np.mean(self.numbers >= 100) > 0.3
        if not (many_have_three_digits or self._has_leading_zeros):
            return "decimal"
        largest = self.numbers.max()
        share_impossible = np.isnan(hours_of_numbers(self.numbers, "hhmm", NIGHT_END)).mean()
        if share_impossible > 0.25:
            raise Question(f"How do numbers such as {largest:.0f} give the time of day?", "clock", CLOCKS)
        note = "The numbers were read as hours and minutes: 230 is 02:30."
        if largest <= 360:  # they could be degrees
            self._note_guess(note)
        else:
            self.notes.facts.append(note)
        return "hhmm"

    def _clock_of_fractional_numbers(self, fractional: Floats) -> Clock:
        if self.numbers.max() <= 1 or np.median(self.numbers) > LEAST_DAY_COUNT:
            self._note_guess(
                "The times were read as fractions of a day, as spreadsheets store them: 0.5 is noon."
            )
            return "fraction"
        example = next((cell for cell in self.cells if re.fullmatch(r"\d\d?[.,][0-5]\d", cell)), None)
        decimals_could_be_minutes = example and not np.isnan(hours_of_numbers(fractional, "h.mm")).any()
        if decimals_could_be_minutes:
            if len(np.unique(np.round(fractional % 1, 2))) >= MANY_MINUTES:
                self._note_guess(f"No time ends above .59, so {example} was read as hours and minutes.")
                return "h.mm"
            self._note_guess(
                f"Times such as {example} were read as decimal hours. If the digits after the point are "
                f"minutes, choose “{CLOCKS['h.mm']}”."
            )
        elif self.numbers.max() <= math.tau:
            self._note_guess("The times were read as decimal hours, but could be radians. Check the unit.")
        return "decimal"

    def letter_o(self) -> str:
        """The compass point that O stands for, "e" or "w", or nothing if the cells do not tell.

        It is east (Ost) where W or V is used, and west (ouest, oeste) where E is.
        """
        points = [cell for cell in self.cells if re.fullmatch("[nszeowv]{1,3}", cell)]
        letters = set("".join(points))
        has_west = "w" in letters or "v" in letters
        has_east = "e" in letters
        if "o" not in letters or has_west == has_east:
            return ""
        if has_west:
            self._note_guess("The compass letter O was read as east.")
            return "e"
        self._note_guess("The compass letter O was read as west.")
        return "w"

    @property
    def _has_leading_zeros(self) -> bool:
        """Whether any number is written like 0630, which no angle is."""
        return any(re.fullmatch(r"0\d{3}", cell) for cell in self.cells)

    def _note_guess(self, note: str) -> None:
        self.notes.guesses.append(note)


def usual_reach(numbers: Floats) -> float:
    """The size that nine in ten numbers keep within, so that a few typos do not decide the unit."""
    return float(np.quantile(np.abs(numbers), 0.9, method="lower"))


def _is_one_night(hours: Floats) -> bool:
    """Whether the hours could run from an afternoon on past 24."""
    return bool(hours.min() >= 12 and hours.max() <= NIGHT_END)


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
