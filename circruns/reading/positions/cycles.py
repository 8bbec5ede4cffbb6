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
from circruns.reading.positions.guessing import MOST_RADIANS, Evidence, usual_reach
from circruns.reading.roles.related_columns import is_same_value
from circruns.reading.texts import pick, spread
from circruns.recipe import CYCLES, Recipe
from circruns.units import CUSTOM, LUNAR_MONTH, UNITS, Cycle, Scale, UnitName
from circruns.wording import quoted

# A header points to the first that has one of its words: "lunar day" to the moon, not the day.
CYCLE_WORDS: dict[Cycle, frozenset[str]] = {
    "moon": word_set("moon lunar luna lune mond synodic"),
    "year": MEANINGS["date"] | MEANINGS["doy"] | MEANINGS["month"] | word_set("year annual season"),
    "day": MEANINGS["time"] | MEANINGS["hour"] | word_set("diel circadian"),
    "cycle": word_set("phase acrophase cycle tidal"),
}
DIRECTION_WORDS = word_set("bearing heading direction dir azimuth orientation compass")
IN_WORDS: dict[Cycle, str] = {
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
UNITS_OF_CYCLE: dict[Cycle, tuple[UnitName, ...]] = {"day": ("hours",), "year": ("date", "month")}
FEWEST_NUMBERS = 5
COMPARED_ROWS = 60
IN_STEP = 0.98  # the mean resultant length of angles less their months; scatter within a month leaves 0.989
FEW_DEGREES = 31  # numbers that stay below it may be hours, months or days of the moon


def unit_of_angles(evidence: Evidence, cycle: Cycle, recipe: Recipe) -> UnitName:
    """The unit that the angles are written in: degrees, radians, or that of the recipe's period.

    A unit such as hours in the recipe names what the angles stand for, and so does not decide this.
    """
    has_marked_cells = evidence.kinds["degrees"] > 0 or evidence.kinds["radians"] > 0
    is_other_unit = recipe.unit not in (None, "degrees", "radians", *UNITS_OF_CYCLE.get(cycle, ()))
    if is_other_unit or not (evidence.is_numeric or has_marked_cells):
        raise InputError(
            f"The values in {evidence.name} are not read as degrees or radians, so they need no converting. "
            "Leave out what the angles stand for, or choose the column of angles."
        )
    if recipe.unit in ("degrees", "radians"):
        return recipe.unit
    if evidence.meaning in ("degrees", "radians"):
        return evidence.meaning
    if has_marked_cells:
        return "radians" if evidence.kinds["radians"] else "degrees"
    if recipe.period is not None and cycle != "cycle" and _are_on_period(evidence.numbers, recipe.period):
        return CUSTOM
    if _seem_radians(evidence.numbers):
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


def _are_on_period(numbers: Floats, period: float) -> bool:
    """Whether the numbers run up to the period. If not, they are angles, and it is the cycle's length."""
    if period > 2 * MOST_RADIANS and _seem_radians(numbers):
        return False
    return bool(np.sum(np.abs(numbers) <= period) > 0.9 * len(numbers))


def _seem_radians(numbers: Floats) -> bool:
    """Whether the numbers are small, and mostly not whole."""
    if len(numbers) == 0 or usual_reach(numbers) > MOST_RADIANS:
        return False
    return bool(np.mean(numbers % 1 != 0) > 0.5)


def check_calendar_numbers(evidence: Evidence, unit: UnitName) -> None:
    """Asks about dates in radians, which would pass for early January, or for the months up to June."""
    numbers = evidence.numbers
    if unit in UNITS_OF_CYCLE["year"] and len(numbers) >= FEWEST_NUMBERS and _seem_radians(numbers):
        raise Question(
            f"The numbers in {evidence.name} are fractions below 6.3, as radians are. Do they stand for "
            "the time of year?",
            "angles_of",
            {"year": CYCLES["year"], "": "They are days or months"},
            is_recommended=True,
        )


def scale_of_time(written: Scale, cycle: Cycle, length: float | None) -> Scale:
    """The scale that the angles are converted to. Another cycle with no `length` stays in degrees."""
    converted = replace(written, cycle=cycle, written_period=written.full_period)
    if cycle in UNITS_OF_CYCLE:
        unit = UNITS_OF_CYCLE[cycle][0]
        return replace(converted, unit=unit, full_period=UNITS[unit].period)
    if cycle == "moon":
        return replace(converted, unit=CUSTOM, full_period=LUNAR_MONTH)
    return replace(converted, unit=CUSTOM, full_period=length or 360)


def note_meaning(
    table: Table, values: str, written: Scale, cycle: Cycle, length: float | None, notes: Notes
) -> None:
    """Says what the angles stood for, and warns if they seem to be whole months."""
    subject = f"Values on {written.label}" if written.unit == CUSTOM else f"Angles in {written.unit}"
    if cycle in ORIGINS:
        notes.add_method(f"{subject} stood for {IN_WORDS[cycle]}, with {ORIGINS[cycle]}.")
    elif length:
        notes.add_method(f"{subject} stood for {IN_WORDS[cycle]} of length {length:g}.")
    else:
        notes.add_method(f"{subject} stood for {IN_WORDS[cycle]}.")
    if cycle == "year" and values and _go_in_steps_of_a_month(table.profiles[values].numbers, written):
        notes.guesses.append(
            "The angles go in steps of a month, and 0 was taken for 1 January. If each stands for a whole "
            "month, the dates are half a month off. A column of the months themselves gives them rightly."
        )


def _go_in_steps_of_a_month(angles: Floats, written: Scale) -> bool:
    months = 12 * angles / written.full_period
    are_whole = np.abs(months - months.round()) < 0.05  # radians are rounded
    return len(np.unique(months)) > 2 and bool(are_whole.all())


def note_suggestion(table: Table, values: str, notes: Notes) -> None:
    """Warns if angles that were read as directions may stand for a time."""
    if cycle := suggested_cycle(table, values):
        notes.guesses.append(
            f"{quoted(values)} was read as directions, but may stand for {IN_WORDS[cycle]}. If it does, say "
            f"so (--angles-of {cycle}), and the words and the dial will follow."
        )


@cached_with_owner
def suggested_cycle(table: Table, name: str) -> Cycle | None:
    """The cycle that a column of angles may stand for: by its header, or by a column that says the same."""
    angles = table.profiles.get(name)
    if angles is None or angles.words & DIRECTION_WORDS:
        return None
    for cycle, words in CYCLE_WORDS.items():
        if angles.words & words:
            return cycle
    for column in table.profiles.values():
        if column.kind in ("clock", "stamp") and is_same_value(table, angles, column):
            return "day"
        if column.kind == "month" and _follow_the_months(table, name, column.name):
            return "year"
    return None


def _follow_the_months(table: Table, angle_column: str, month_column: str) -> bool:
    """Whether the angles, in degrees or radians, advance by a twelfth of the circle with each month."""
    rows = spread(len(table.rows), COMPARED_ROWS)
    angles = plain_numbers(pick(table.columns[angle_column], rows))
    month_cells = pick(table.columns[month_column], rows).to_pylist()
    months = np.array([month_of(cleaned(cell)) for cell in month_cells], dtype=np.float64)
    both_known = ~np.isnan(angles + months)
    if len(np.unique(months[both_known])) < FEWEST_NUMBERS:
        return False
    for period in (360, math.tau):
        gaps = angles[both_known] / period - months[both_known] / 12
        if abs(np.exp(2j * np.pi * gaps).mean()) > IN_STEP:
            return True
    return False
