"""In which unit, and in which notation, the values are written."""

import math
import re
from dataclasses import dataclass

import pyarrow as pa

from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.notations import dates
from circruns.reading.notations.bulk import stamp_parts
from circruns.reading.notations.clock import split_stamp
from circruns.reading.notations.kinds import cleaned
from circruns.reading.notes import Notes
from circruns.reading.positions.cycles import check_calendar_numbers, unit_of_angles
from circruns.reading.positions.guessing import Evidence
from circruns.reading.texts import Texts
from circruns.recipe import Clock, Recipe
from circruns.units import CUSTOM, UNITS, Scale, UnitName

CALENDAR: tuple[UnitName, ...] = ("date", "month", "weekday")
AXIAL_HEADER = re.compile(r"strike|ax[ie]s|axial|trend")


@dataclass(frozen=True)
class Notation:
    """All that it takes to read a cell of the values."""

    unit: UnitName  # what the cells are written in
    scale: Scale  # the circle that they are tested on
    clock: Clock | None = None  # how bare numbers write a time of day
    date_order: str | None = None
    letter_o: str = ""  # "e" or "w": the compass point that O stands for
    missing: tuple[str, ...] = ()  # the user's codes for no value
    wrap: bool | None = None  # whether values beyond one period go on round the circle; None if not yet asked
    is_assumed: bool = False  # neither the user, the header nor the cells name the unit


def settle_notation(profiles: list[Profile], columns: list[Texts], recipe: Recipe, notes: Notes) -> Notation:
    """The notation of these columns: what the user chose, and a guess for the rest."""
    evidence = Evidence(profiles, notes)
    if recipe.period is not None and not 0 < recipe.period < math.inf:
        raise InputError("The period must be a positive number: the length of one cycle, such as 29.53.")
    missing = tuple(cleaned(code) for code in recipe.missing)
    if recipe.angles_of:
        unit = unit_of_angles(evidence, recipe.angles_of, recipe)
        scale = _scale(unit, recipe.period if unit == CUSTOM else None, recipe)
        return Notation(unit, scale, missing=missing, wrap=recipe.wrap)

    period = recipe.period
    unit_of_period = None
    if recipe.unit is None and evidence.is_numeric:
        period = period or evidence.period()
        unit_of_period = _unit_of_period(period, evidence)
    unit = recipe.unit or unit_of_period or evidence.unit()
    scale = _scale(unit, period, recipe)
    if recipe.angles_of is None:
        check_calendar_numbers(evidence, scale.unit)
    if scale.unit == CUSTOM and unit in CALENDAR and not evidence.is_numeric:
        raise InputError(
            f"Calendar values cannot be put on a cycle of {period:g}. Leave the period out, or give "
            "each value as a number: the time since its cycle began."
        )
    if recipe.axial is None and any(AXIAL_HEADER.search(profile.name.lower()) for profile in profiles):
        notes.guesses.append("The header suggests axes, which point both ways. If so, choose axial data.")

    clock = None
    if scale.unit == "hours" and len(evidence.numbers):
        clock = recipe.clock or ("decimal" if unit_of_period else evidence.clock())
    date_order = None
    if unit in CALENDAR:
        date_order = recipe.date_order or dates.settle_order(date_texts(columns), notes)
    return Notation(
        unit=unit,
        scale=scale,
        clock=clock,
        date_order=date_order,
        letter_o=evidence.letter_o() if unit == "compass" else "",
        missing=missing,
        wrap=recipe.wrap,
        is_assumed=evidence.is_assumed,
    )


def _unit_of_period(period: float | None, evidence: Evidence) -> UnitName | None:
    """The unit of bare numbers on a cycle of this length."""
    if period is None:
        return None
    if period == 360:
        return "degrees"
    if period == 24 and ((evidence.numbers >= 0) & (evidence.numbers <= 24)).all():
        return "hours"
    return CUSTOM


def _scale(unit: UnitName, period: float | None, recipe: Recipe) -> Scale:
    """The unit's usual circle, unless the period differs from that by more than rounding, as in 6.283."""
    usual_period = UNITS[unit].period if unit in UNITS else math.nan
    if period is None or math.isclose(period, usual_period, rel_tol=1e-4):
        return Scale(unit, usual_period, bool(recipe.axial))
    return Scale(CUSTOM, period, bool(recipe.axial))


def date_texts(columns: list[Texts]) -> list[str]:
    """The dates that occur in these columns, as cleaned text and without any time of day."""
    cells = stamp_parts(pa.concat_arrays(columns), "date").unique().to_pylist()
    return [_without_time(cleaned(cell)) for cell in cells]


def _without_time(text: str) -> str:
    stamp = split_stamp(text)
    return stamp[0] if stamp else text
