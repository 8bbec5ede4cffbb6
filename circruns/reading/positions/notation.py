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


@dataclass(frozen=True)
class Notation:
    """`unit` is what the cells are written in; `scale` is the circle that they are tested on.

    The unit `is_assumed` if neither the user, the header nor the cells name it.
    """

    unit: UnitName
    scale: Scale
    clock: Clock | None = None
    date_order: str | None = None
    letter_o: str = ""
    missing: tuple[str, ...] = ()
    wrap: bool | None = None
    is_assumed: bool = False


def settle_notation(profiles: list[Profile], columns: list[Texts], recipe: Recipe, notes: Notes) -> Notation:
    """What the user chose, and a guess for the rest."""
    evidence = Evidence(profiles, notes)
    unit, period = recipe.unit, recipe.period
    if period is not None and not 0 < period < math.inf:
        raise InputError("The period must be a positive number: the length of one cycle, such as 29.53.")
    if recipe.angles_of:
        unit = unit_of_angles(evidence, recipe.angles_of, recipe)
        scale = _scale(unit, period if unit == CUSTOM else None, bool(recipe.axial))
        return Notation(unit, scale, missing=tuple(map(cleaned, recipe.missing)), wrap=recipe.wrap)
    if unit is None and evidence.is_numeric:
        period = period or evidence.period()
    is_plain_cycle = unit is None and period is not None and evidence.is_numeric
    if is_plain_cycle:
        within_a_day = bool(((evidence.numbers >= 0) & (evidence.numbers <= 24)).all())
        if period == 360:
            unit = "degrees"
        elif period == 24 and within_a_day:
            unit = "hours"
        else:
            unit = CUSTOM
    unit = unit or evidence.unit()
    scale = _scale(unit, period, bool(recipe.axial))
    if recipe.angles_of is None:
        check_calendar_numbers(evidence, scale.unit)
    if scale.unit == CUSTOM and unit in CALENDAR and not evidence.is_numeric:
        raise InputError(
            f"Calendar values cannot be put on a cycle of {period:g}. Leave the period out, or give "
            "each value as a number: the time since its cycle began."
        )
    if recipe.axial is None and any(
        re.search(r"strike|ax[ie]s|axial|trend", p.name.lower()) for p in profiles
    ):
        notes.guesses.append("The header suggests axes, which point both ways. If so, choose axial data.")

    clock = date_order = None
    if scale.unit == "hours" and len(evidence.numbers):
        clock = recipe.clock or ("decimal" if is_plain_cycle else evidence.clock())
    if unit in CALENDAR:
        date_order = recipe.date_order or dates.settle_order(date_texts(columns), notes)
    letter_o = evidence.letter_o() if unit == "compass" else ""
    missing = tuple(map(cleaned, recipe.missing))
    return Notation(unit, scale, clock, date_order, letter_o, missing, recipe.wrap, evidence.is_assumed)


def _scale(unit: UnitName, period: float | None, axial: bool) -> Scale:
    own_period = UNITS[unit].period if unit in UNITS else math.nan
    if period is None or math.isclose(period, own_period, rel_tol=1e-4):
        return Scale(unit, own_period, axial)
    return Scale(CUSTOM, period, axial)


def date_texts(columns: list[Texts]) -> list[str]:
    found = [cleaned(cell) for cell in stamp_parts(pa.concat_arrays(columns), "date").unique().to_pylist()]
    return [stamp[0] if (stamp := split_stamp(text)) else text for text in found]
