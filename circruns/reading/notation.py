"""In which unit, and in which notation, the values are written."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from circruns.arrays import Floats
from circruns.errors import InputError, Question
from circruns.reading import dates
from circruns.reading.cells import cleaned
from circruns.reading.clock import hours_of_numbers, split_stamp
from circruns.reading.columns import stamp_parts
from circruns.reading.grid import Texts
from circruns.reading.options import CLOCKS, Notes, Options, quoted
from circruns.reading.profile import Profile
from circruns.units import CUSTOM, UNITS, Scale

UNIT_OF_KIND = {"clock": "hours"} | {unit: unit for unit in UNITS}
UNIT_OF_HEADER = {"doy": "date", "hour": "hours", "time": "hours", "since midnight": "hours"} | {
    unit: unit for unit in UNITS
}
ANY_UNIT = {name: unit.label.capitalize() for name, unit in UNITS.items()}
CALENDAR = ("date", "month", "weekday")


@dataclass(frozen=True)
class Notation:
    """`unit` is what the cells are written in; `scale` is the circle that they are tested on."""

    unit: str
    scale: Scale
    clock: str | None = None
    date_order: str | None = None
    letter_o: str = ""
    missing: tuple[str, ...] = ()


def settle_notation(
    profiles: list[Profile], columns: list[Texts], options: Options, notes: Notes
) -> Notation:
    kinds = sum((profile.kinds for profile in profiles), Counter[str]())
    numbers = np.concatenate([profile.numbers for profile in profiles])
    cells = [cleaned(cell) for profile in profiles for cell in profile.cells]
    if options.period is None and options.unit is None and 2 * kinds["number"] > kinds.total():
        options = replace(options, period=_period_of_header(profiles[0], notes))
    if options.period is not None and not 0 < options.period < math.inf:
        raise InputError("The period must be a positive number: the length of one cycle, such as 29.53.")
    if options.period is not None and options.unit is None and 2 * kinds["number"] >= kinds.total():
        unit = {360: "degrees", 24: "hours"}.get(
            int(options.period) if options.period % 1 == 0 else 0, CUSTOM
        )
        unit = CUSTOM if unit == "hours" and ((numbers < 0) | (numbers > 24)).any() else unit
    else:
        unit = options.unit or _guess_unit(profiles, kinds, numbers, cells, notes)
    own_period = UNITS[unit].period if unit in UNITS else math.nan
    if options.period is None or math.isclose(options.period, own_period, rel_tol=1e-4):
        scale = Scale(unit, own_period, options.axial)
    elif unit in CALENDAR and 2 * kinds["number"] < kinds.total():
        raise InputError(
            f"Calendar values cannot be put on a cycle of {options.period:g}. Leave the period out, or give "
            "each value as a number: the time since its cycle began."
        )
    else:
        scale = Scale(CUSTOM, options.period, options.axial)
    if not options.axial and any(re.search(r"strike|ax[ie]s|axial|trend", p.name.lower()) for p in profiles):
        notes.guesses.append("The header suggests axes, which point both ways. If so, choose axial data.")

    clock = date_order = None
    if unit == "hours" and len(numbers):
        plain = options.period is not None and options.unit is None
        clock = options.clock or (
            "decimal" if plain or scale.unit == CUSTOM else _guess_clock(profiles[0], numbers, cells, notes)
        )
    if unit in CALENDAR:
        date_order = options.date_order or dates.settle_order(_date_texts(columns), notes)
    letter_o = _letter_o(cells, notes) if unit == "compass" else ""
    return Notation(unit, scale, clock, date_order, letter_o, tuple(map(cleaned, options.missing)))


def _period_of_header(column: Profile, notes: Notes) -> float | None:
    """Units that are simply a circle of another length."""
    is_numbered = column.meaning == "sector" and column.is_row_number
    period = {"mils": 6400, "gon": 400, "week": 52}.get(
        column.meaning, column.distinct if is_numbered else None
    )
    if column.meaning == "week" and 53 in column.numbers:
        period = 53
    if period:
        notes.guesses.append(f"Going by its header, {quoted(column.name)} was read on a cycle of {period}.")
    return period


def _guess_unit(
    profiles: list[Profile], kinds: Counter[str], numbers: Floats, cells: list[str], notes: Notes
) -> str:
    name = quoted(profiles[0].name) if len(profiles) == 1 else "these columns"
    meaning = next(
        (p.meaning for p in profiles if p.meaning in (*UNIT_OF_HEADER, "angle", "day", "stamp")), ""
    )
    if len(profiles) > 1 and (meaning == "day" or any(p.meaning != meaning for p in profiles)):
        meaning = ""  # samples called "day" and "night" say nothing about the unit
    marked = Counter({kind: count for kind, count in kinds.items() if kind not in ("number", "text")})
    stamps = [stamp for cell in cells if (stamp := split_stamp(cell))] if kinds["stamp"] else []
    if len({time for _, time in stamps}) > 1 or (stamps and stamps[0][1].strip("0:.z+ ") and kinds["date"]):
        if len({date for date, _ in stamps}) == 1:
            return "hours"
        raise Question(
            f"The time stamps in {name} hold both a date and a time. Compare the time of day or the time "
            "of year?",
            "unit",
            {unit: ANY_UNIT[unit] for unit in ("hours", "date")},
        )
    kind = marked.most_common(1)[0][0] if marked else ""
    if kind and (
        marked.total() >= kinds["number"] or kind == "degrees" or (kind == "clock" and meaning != "angle")
    ):
        if (
            kind == "clock"
            and meaning in ("degrees", "angle")
            and not any(re.search("[ap]m", c) for c in cells)
        ):
            raise Question(
                f"Are the values in {name} times of day, or degrees and minutes?",
                "unit",
                {unit: ANY_UNIT[unit] for unit in ("hours", "degrees")},
            )
        return UNIT_OF_KIND.get(kind, "date")
    if len(numbers) == 0:
        return "degrees"
    return _unit_of_numbers(name, meaning, numbers, cells, notes)


def _unit_of_numbers(name: str, meaning: str, numbers: Floats, cells: list[str], notes: Notes) -> str:
    # A few wild values are typos, and must not decide the unit.
    reach = float(np.quantile(np.abs(numbers), 0.9, method="lower"))
    whole = bool((numbers % 1 == 0).all())
    could_be_hhmm = whole and np.mean(np.isnan(hours_of_numbers(numbers, "hhmm"))) <= 0.2
    unit = UNIT_OF_HEADER.get(meaning)
    if unit == "radians" and reach > 4 * math.pi:
        unit, meaning = None, "radians"
    elif unit and (unit != "hours" or reach <= 24 or could_be_hhmm or meaning == "since midnight"):
        return unit
    if meaning == "day" and 31 < reach <= 366:
        notes.guesses.append(f"The numbers in {name} were read as days of the year.")
        return "date"
    if whole and ((numbers > 19_000_000) & (numbers < 21_000_000)).mean() > 0.9:
        return "date"
    padded = any(re.fullmatch(r"0\d{3}", cell) for cell in cells)
    if meaning == "" and could_be_hhmm and (padded or 720 < reach <= 2400):
        notes.guesses.append(f"The numbers in {name} were read as times of day: 630 is 06:30.")
        return "hours"
    if meaning not in ("", "angle") or reach > (3600 if meaning else 720):
        raise Question(
            f"In which unit are the numbers in {name}? They reach {numbers.max():g}. For any other cycle, "
            "such as a tide, give its length as the period.",
            "unit",
            ANY_UNIT,
        )
    if reach <= math.tau + 0.02 and not whole:
        notes.guesses.append(
            f"The numbers in {name} are small enough to be radians, and were read so. Check the unit."
        )
        return "radians"
    if reach <= 24:
        notes.guesses.append(
            f"The numbers in {name} were read as degrees, but could be hours or months. Check the unit."
        )
    elif not meaning:
        notes.facts.append("Nothing names the unit, so degrees were assumed.")
    return "degrees"


def _guess_clock(column: Profile, numbers: Floats, cells: list[str], notes: Notes) -> str:
    if column.meaning == "since midnight":
        return "minutes" if "min" in column.name.lower() else "seconds"
    fractional = numbers[numbers % 1 != 0]
    if len(fractional) and (numbers.max() <= 1 or np.median(numbers) > 10_000):
        notes.guesses.append(
            "The times were read as fractions of a day, as spreadsheets store them: 0.5 is noon."
        )
        return "fraction"
    if not len(fractional) and (
        np.mean(numbers >= 100) > 0.3 or any(re.fullmatch(r"0\d{3}", c) for c in cells)
    ):
        if np.isnan(hours_of_numbers(numbers, "hhmm")).mean() > 0.25:
            raise Question(
                f"How do numbers such as {numbers.max():.0f} give the time of day?", "clock", CLOCKS
            )
        could_be_degrees = numbers.max() <= 360
        told = notes.guesses if could_be_degrees else notes.facts
        told.append("The numbers were read as hours and minutes: 230 is 02:30.")
        return "hhmm"
    if len(fractional) and numbers.max() <= math.tau:
        notes.guesses.append("The times were read as decimal hours, but could be radians. Check the unit.")
    two_digits = [cell for cell in cells if re.fullmatch(r"\d\d?[.,][0-5]\d", cell)]
    if two_digits and not np.isnan(hours_of_numbers(fractional, "h.mm")).any():
        if len(np.unique(np.round(fractional % 1, 2))) >= 12:  # so many decimals would not all stay below .60
            notes.guesses.append(f"No time ends above .59, so {two_digits[0]} was read as hours and minutes.")
            return "h.mm"
        notes.guesses.append(
            f"Times such as {two_digits[0]} were read as decimal hours. If the digits after the point are "
            f"minutes, choose “{CLOCKS['h.mm']}”."
        )
    return "decimal"


def _date_texts(columns: list[Texts]) -> list[str]:
    found = [cleaned(cell) for cell in stamp_parts(pa.concat_arrays(columns), "date").unique().to_pylist()]
    return [stamp[0] if (stamp := split_stamp(text)) else text for text in found]


def _letter_o(cells: list[str], notes: Notes) -> str:
    """O is east (Ost) where W or V is used, and west (ouest, oeste) where E is."""
    letters = set("".join(cell for cell in cells if re.fullmatch("[nszeowv]{1,3}", cell)))
    has_west = bool(letters & {"w", "v"})
    if "o" not in letters or has_west == ("e" in letters):
        return ""
    notes.guesses.append(f"The compass letter O was read as {'east' if has_west else 'west'}.")
    return "e" if has_west else "w"
