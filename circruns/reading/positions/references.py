"""What the values are measured from: a typed value, or a column in a unit and notation of its own."""

import math
import re
from dataclasses import replace

import numpy as np

from circruns.arrays import Floats
from circruns.errors import InputError, Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.clock import NIGHT_END, hours_of_numbers
from circruns.reading.notations.vocabulary import MEANINGS, Meaning
from circruns.reading.notes import Notes
from circruns.reading.positions.guessing import (
    LEAST_DAY_COUNT,
    PERIOD_OF_HEADER,
    TWO_LAPS_IN_RADIANS,
    Evidence,
    usual_reach,
)
from circruns.reading.positions.notation import CALENDAR, Notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.roles.roles import Roles
from circruns.reading.texts import Texts, texts
from circruns.recipe import CLOCKS, Clock, Recipe
from circruns.units import ANGLES, CUSTOM, UNITS, Scale
from circruns.wording import listed, quoted

ANGLE_SCALES: dict[Meaning, Scale] = {
    "radians": Scale("radians", UNITS["radians"].period),
    "degrees": Scale("degrees", UNITS["degrees"].period),
    "mils": Scale(CUSTOM, PERIOD_OF_HEADER["mils"]),
    "gon": Scale(CUSTOM, PERIOD_OF_HEADER["gon"]),
}
TYPOS = 0.1  # the share of a column's numbers that may be impossible on the clock that it keeps


def read_references(table: Table, roles: Roles, notation: Notation, recipe: Recipe, notes: Notes) -> Floats:
    """What each row is measured from, in the unit of the values, or NaN. `notation` is the values'."""
    if notation.scale.unit in CALENDAR:
        raise InputError(
            "Dates cannot be measured from a reference. Give the days since it as numbers, with the length "
            "of the cycle as the period."
        )
    if roles.reference:
        return _references_of_column(table, roles, notation, recipe, notes)
    typed = (recipe.relative_to or "").strip()
    return np.full(len(table.rows), _typed_reference(table, typed, notation))


def _references_of_column(
    table: Table, roles: Roles, of_values: Notation, recipe: Recipe, notes: Notes
) -> Floats:
    column = table.profiles[roles.reference]
    values = table.profiles[roles.value_columns[0]]
    notation = of_values
    scale = _scale_of_column(column, values, of_values.scale, notes)
    if scale != of_values.scale:
        notation = replace(notation, unit=scale.unit, scale=scale, clock=None)
    if scale.unit == "hours" and len(column.numbers):
        clock = _clock_of_column(column, of_values=notation.clock, chosen=recipe.clock, notes=notes)
        notation = replace(notation, clock=clock)
    positions = _read(table.columns[column.name], notation)
    if np.isnan(positions).all():
        raise _unreadable(f"{quoted(column.name)} holds nothing readable as {scale.label}", table)
    return positions * (of_values.scale.full_period / scale.full_period)


def _typed_reference(table: Table, typed: str, notation: Notation) -> float:
    cells = texts([typed])
    [number] = plain_numbers(cells)
    if notation.clock in (None, "decimal") and not math.isnan(number):
        is_hhmm = notation.scale.unit == "hours" and re.fullmatch(r"\d{3,4}", typed)
        if not is_hhmm:
            return float(number)  # it may be negative, as no time of day is
        notation = replace(notation, clock="hhmm")
    [position] = _read(cells, notation)
    if math.isnan(position):
        raise _unreadable(f"{quoted(typed)} is neither a column nor a value as {notation.scale.label}", table)
    return float(position)


def _read(cells: Texts, notation: Notation) -> Floats:
    positions, skips = read_positions(cells, notation, Notes())
    return np.where(skips == KEPT, positions, np.nan)


def _unreadable(cause: str, table: Table) -> InputError:
    columns = listed(list(table.columns), 12)
    return InputError(
        f"{cause}, so the values cannot be measured from it. Give a value, or one of {columns}."
    )


def _scale_of_column(column: Profile, values: Profile, of_values: Scale, notes: Notes) -> Scale:
    """The scale of the values, unless the column's header or cells show that it has another."""
    if of_values.unit == CUSTOM and Scale(CUSTOM, of_values.full_period) not in ANGLE_SCALES.values():
        return of_values  # nothing converts to a cycle such as the tide's
    unit = _unit_in_header(column)
    if not unit:
        return _scale_by_cells(column, of_values, notes)
    # Where both headers name one unit, a unit chosen for the values holds for both.
    if unit == _unit_in_header(values) or ANGLE_SCALES[unit].full_period == of_values.full_period:
        return of_values
    notes.facts.append(f"Going by its header, {quoted(column.name)} was read as {unit} and converted.")
    return ANGLE_SCALES[unit]


def _unit_in_header(column: Profile) -> Meaning:
    """The unit of angle among the header's words. Its meaning will not do: "sunset_deg" means a sunset."""
    words = set(column.words)
    if "°" in column.name:
        words.add("°")
    return next((unit for unit in ANGLE_SCALES if words & MEANINGS[unit]), "")


def _scale_by_cells(column: Profile, of_values: Scale, notes: Notes) -> Scale:
    name = quoted(column.name)
    reach = usual_reach(column.numbers) if len(column.numbers) else 0
    if of_values.unit == "radians":
        is_time = column.kind in ("clock", "stamp") or column.meaning in ("time", "hour")
        if is_time and (column.kind != "number" or reach > math.tau):
            notes.guesses.append(f"{name} was read as time of day, with 24 hours to the circle.")
            return Scale("hours", UNITS["hours"].period)
        if reach > TWO_LAPS_IN_RADIANS:
            notes.guesses.append(
                f"The numbers in {name} are too large for radians, and were read as degrees."
            )
            return ANGLE_SCALES["degrees"]
    elif of_values.unit in ANGLES and 0 < reach <= math.tau and not column.is_whole:
        # A declination is as small as this, so the numbers alone cannot tell.
        notes.guesses.append(f"{name} was read as degrees. If it holds radians, add “rad” to its header.")
    return of_values


def _clock_of_column(
    column: Profile, *, of_values: Clock | None, chosen: Clock | None, notes: Notes
) -> Clock:
    """How the column's bare numbers write a time: as those among the values do, if that suits them."""
    clock = of_values or chosen
    if clock is None or column.meaning == "since midnight" or not _suits_clock(column, clock):
        try:
            clock = Evidence([column], Notes()).clock()
        except Question as question:
            if of_values is None:
                raise
            # An answer to the question would change how the values are read too.
            raise InputError(
                f"The numbers in {quoted(column.name)} cannot be read as times of day. Write them like 19:30."
            ) from question
    if clock != of_values:
        notes.guesses.append(f"The numbers in {quoted(column.name)} were read as “{CLOCKS[clock]}”.")
    return clock


def _suits_clock(column: Profile, clock: Clock) -> bool:
    numbers = column.numbers
    if clock in ("hhmm", "minutes", "seconds") and numbers.max() <= 24:
        return False  # hours, rather than the first minutes after midnight
    if clock == "fraction":
        return not column.is_whole and bool(numbers.max() <= 1 or numbers.min() > LEAST_DAY_COUNT)
    return bool(np.isnan(hours_of_numbers(numbers, clock, NIGHT_END)).mean() <= TYPOS)
