"""Angles that stand for a time: of the day, of the year, of the moon, or of another cycle."""

import math
from dataclasses import replace

import numpy as np

from circruns.arrays import Floats
from circruns.caches import cached_with_owner
from circruns.errors import InputError, Question
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.dates import month_of
from circruns.reading.notations.kinds import cleaned
from circruns.reading.notations.vocabulary import MEANINGS, word_set
from circruns.reading.notes import Notes
from circruns.reading.positions.guessing import MOST_RADIANS, Evidence
from circruns.reading.roles.related_columns import is_same_value
from circruns.reading.texts import pick, spread
from circruns.recipe import CYCLES, Recipe
from circruns.units import CUSTOM, LUNAR_MONTH, UNITS, Cycle, Scale, UnitName
from circruns.wording import quoted

# The words of a header that point to each. "Lunar day" is of the moon, and "day of year" of the year.
WORDS: dict[Cycle, frozenset[str]] = {
    "moon": word_set("moon lunar luna lune mond synodic"),
    "year": MEANINGS["date"] | MEANINGS["doy"] | MEANINGS["month"] | word_set("year annual season"),
    "day": MEANINGS["time"] | MEANINGS["hour"] | word_set("diel circadian"),
    "cycle": word_set("phase acrophase cycle tidal"),
}
POINTING = word_set("bearing heading direction dir azimuth orientation compass")
MEANS: dict[Cycle, str] = {
    "day": "the time of day",
    "year": "the time of year",
    "moon": "the lunar phase",
    "cycle": "the phase of a cycle",
}
ORIGINS: dict[Cycle, str] = {
    "day": "0 at midnight",
    "year": "0 on 1 January",
    "moon": f"0 at new moon and {LUNAR_MONTH} days to the circle",
}
OWN_UNITS: dict[Cycle, tuple[UnitName, ...]] = {"day": ("hours",), "year": ("date", "month")}
FEWEST_NUMBERS, COMPARED_ROWS = 5, 60
FEW_DEGREES = 31  # numbers that stay below it may be hours, months or days of the moon


@cached_with_owner
def suggested_cycle(table: Table, name: str) -> Cycle | None:
    """That which the header of some angles points to, or another column that says the same as they do."""
    angles = table.profiles.get(name)
    if angles is None or angles.words & POINTING:
        return None
    if named := next((cycle for cycle, words in WORDS.items() if angles.words & words), None):
        return named
    for column in table.profiles.values():
        if column.kind in ("clock", "stamp") and is_same_value(table, angles, column):
            return "day"
        if column.kind == "month" and _are_months(table, name, column.name):
            return "year"
    return None


def _are_months(table: Table, angles: str, months: str) -> bool:
    """Is each month a twelfth of the circle after the last?"""
    rows = spread(len(table.rows), COMPARED_ROWS)
    numbers = plain_numbers(pick(table.columns[angles], rows))
    month = np.array(
        [month_of(cleaned(cell)) for cell in pick(table.columns[months], rows).to_pylist()], float
    )
    known = ~np.isnan(numbers + month)
    if len(np.unique(month[known])) < FEWEST_NUMBERS:
        return False
    gaps = (numbers[known] / period - month[known] / 12 for period in (360, math.tau))
    return any(abs(np.exp(2j * np.pi * own).mean()) > 0.98 for own in gaps)


def unit_of_angles(evidence: Evidence, cycle: Cycle, recipe: Recipe) -> UnitName:
    """In which the cells are written. To name the unit of the time says nothing of that."""
    marked = evidence.kinds["degrees"] + evidence.kinds["radians"]
    is_other_unit = recipe.unit not in (None, "degrees", "radians", *OWN_UNITS.get(cycle, ()))
    if is_other_unit or not (evidence.is_numeric or marked):
        raise InputError(
            f"The values in {evidence.name} are not read as degrees or radians, so they need no converting. "
            "Leave out what the angles stand for, or choose the column of angles."
        )
    if recipe.unit in ("degrees", "radians"):
        return recipe.unit
    if evidence.meaning in ("degrees", "radians"):
        return evidence.meaning
    if marked:
        return "radians" if evidence.kinds["radians"] else "degrees"
    if recipe.period is not None and cycle != "cycle" and _fill(evidence, recipe.period):
        return CUSTOM
    if _seem_radians(evidence):
        evidence.notes.guesses.append(
            f"The numbers in {evidence.name} are small enough to be radians, and were read so."
        )
        return "radians"
    if np.abs(evidence.numbers).max(initial=0) < FEW_DEGREES:
        evidence.notes.guesses.append(
            f"The numbers in {evidence.name} were read as degrees, but all lie below {FEW_DEGREES}. If "
            "they are hours, months or days, choose that unit, or give their cycle’s length as the period."
        )
    return "degrees"


def _fill(evidence: Evidence, period: float) -> bool:
    """Else the period is the length of the day or of the lunar month, and the numbers are angles."""
    if period > 2 * MOST_RADIANS and _seem_radians(evidence):
        return False
    return bool(np.sum(np.abs(evidence.numbers) <= period) > 0.9 * len(evidence.numbers))


def _seem_radians(evidence: Evidence) -> bool:
    numbers = evidence.numbers
    is_small = len(numbers) > 0 and np.quantile(np.abs(numbers), 0.9, method="lower") <= MOST_RADIANS
    return bool(is_small and np.mean(numbers % 1 != 0) > 0.5)


def check_calendar_numbers(evidence: Evidence, unit: UnitName) -> None:
    """Dates in radians would pass for the first week of January, or for the months up to June."""
    if unit in OWN_UNITS["year"] and len(evidence.numbers) >= FEWEST_NUMBERS and _seem_radians(evidence):
        raise Question(
            f"The numbers in {evidence.name} are fractions below 6.3, as radians are. Do they stand for "
            "the time of year?",
            "angles_of",
            {"year": CYCLES["year"], "": "They are days or months"},
            is_recommended=True,
        )


def scale_of_time(written: Scale, cycle: Cycle, length: float | None) -> Scale:
    """`length` is that of another cycle. With none, its phase stays in degrees."""
    converted = replace(written, cycle=cycle, written_period=written.full_period)
    if cycle in OWN_UNITS:
        unit = OWN_UNITS[cycle][0]
        return replace(converted, unit=unit, full_period=UNITS[unit].period)
    return replace(converted, unit=CUSTOM, full_period=LUNAR_MONTH if cycle == "moon" else length or 360)


def _go_by_months(angles: Floats, written: Scale) -> bool:
    months = 12 * angles / written.full_period
    return len(np.unique(months)) > 2 and bool((np.abs(months - months.round()) < 0.05).all())


def note_meaning(
    table: Table, values: str, written: Scale, cycle: Cycle, length: float | None, notes: Notes
) -> None:
    numbers = f"Values on {written.label}" if written.unit == CUSTOM else f"Angles in {written.unit}"
    if cycle in ORIGINS:
        said = f"{numbers} stood for {MEANS[cycle]}, with {ORIGINS[cycle]}."
    elif length:
        said = f"{numbers} stood for {MEANS[cycle]} of length {length:g}."
    else:
        said = f"{numbers} stood for {MEANS[cycle]}."
    notes.facts.append(said)
    notes.methods.append(said)
    if cycle == "year" and values and _go_by_months(table.profiles[values].numbers, written):
        notes.guesses.append(
            "The angles go in steps of a month, and 0 was taken for 1 January. If each stands for a whole "
            "month, the dates are half a month off. A column of the months themselves gives them rightly."
        )


def note_suggestion(table: Table, values: str, notes: Notes) -> None:
    if cycle := suggested_cycle(table, values):
        notes.guesses.append(
            f"{quoted(values)} was read as directions, but may stand for {MEANS[cycle]}. If it does, say so "
            f"(--angles-of {cycle}), and the words and the dial will follow."
        )
