"""In which unit, and in which notation, the values are written."""

import math
import re
from collections import Counter
from dataclasses import dataclass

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
UNIT_OF_HEADER = {"doy": "date", "hour": "hours", "time": "hours"} | {unit: unit for unit in UNITS}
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
            "decimal" if plain or scale.unit == CUSTOM else _guess_clock(numbers, cells, notes)
        )
    if unit in CALENDAR:
        date_order = options.date_order or dates.settle_order(_date_texts(columns), notes)
    letter_o = _letter_o(cells, notes) if unit == "compass" else ""
    return Notation(unit, scale, clock, date_order, letter_o, tuple(map(cleaned, options.missing)))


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
    timed = (
        any((stamp := split_stamp(cell)) and stamp[1].strip("0:.z+ ") for cell in cells)
        if kinds["stamp"]
        else False
    )
    if timed:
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
    elif unit and (unit != "hours" or reach <= 24 or could_be_hhmm):
        return unit
    if meaning == "day" and 31 < reach <= 366:
        notes.guesses.append(f"The numbers in {name} were read as days of the year.")
        return "date"
    padded = any(re.fullmatch(r"0\d{3}", cell) for cell in cells)
    if meaning == "" and could_be_hhmm and (padded or reach > 720):
        notes.guesses.append(f"The numbers in {name} were read as times of day: 630 is 06:30.")
        return "hours"
    if meaning not in ("", "angle") or (reach > 720 and meaning != "angle"):
        raise Question(
            f"In which unit are the numbers in {name}? They reach {numbers.max():g}.", "unit", ANY_UNIT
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
    return "degrees"


def _guess_clock(numbers: Floats, cells: list[str], notes: Notes) -> str:
    fractional = numbers[numbers % 1 != 0]
    if len(fractional) and (numbers.max() <= 1 or np.median(numbers) > 10_000):
        notes.guesses.append(
            "The times were read as fractions of a day, as spreadsheets store them: 0.5 is noon."
        )
        return "fraction"
    if not len(fractional) and (
        np.mean(numbers >= 100) > 0.3 or any(re.fullmatch(r"0\d{3}", c) for c in cells)
    ):
        could_be_degrees = numbers.max() <= 360
        told = notes.guesses if could_be_degrees else notes.facts
        told.append("The numbers were read as hours and minutes: 230 is 02:30.")
        return "hhmm"
    two_digits = [cell for cell in cells if re.fullmatch(r"\d\d?[.,][0-5]\d", cell)]
    if two_digits and not np.isnan(hours_of_numbers(fractional, "h.mm")).any():
        notes.guesses.append(
            f"Times such as {two_digits[0]} were read as decimal hours. If the digits after the point are "
            f"minutes, choose “{CLOCKS['h.mm']}”."
        )
    return "decimal"


def _date_texts(columns: list[Texts]) -> list[str]:
    found = [cleaned(cell) for cell in stamp_parts(pa.concat_arrays(columns), "date").unique().to_pylist()]
    return [stamp[0] if (stamp := split_stamp(text)) else text for text in found]


def _letter_o(cells: list[str], notes: Notes) -> str:
    """O is east (Ost) where W is used, and west (ouest, oeste) where E is."""
    letters = set("".join(cell for cell in cells if re.fullmatch("[nseow]{1,3}", cell)))
    if "o" not in letters or ("w" in letters) == ("e" in letters):
        return ""
    notes.guesses.append(f"The compass letter O was read as {'east' if 'w' in letters else 'west'}.")
    return "e" if "w" in letters else "w"
