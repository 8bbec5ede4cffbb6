"""Which rows take part."""

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import SIGNS, Condition, Table, conditions
from circruns.reading.notes import Notes
from circruns.reading.positions.ordering import SUCH_AS, meets
from circruns.reading.texts import matches
from circruns.recipe import Recipe
from circruns.wording import counted, quoted

CLOCK_FLAG = "timestampIssues"  # as Camtrap DP calls it
IN_TIME = {"<": "is before", "<=": "is no later than", ">": "is after", ">=": "is no earlier than"}


def _clauses(table: Table, where: tuple[str, ...]) -> dict[str, list[Condition]]:
    """All must hold, each by any of its conditions: several = on one column are one clause."""
    found: dict[object, list[Condition]] = {}
    for condition in conditions(table, where):
        found.setdefault(condition.column if condition.sign == "=" else condition, []).append(condition)
    return {_in_words(table, own): own for own in found.values()}


def _in_words(table: Table, clause: list[Condition]) -> str:
    column, sign = clause[0].column, clause[0].sign
    values = (quoted(each.value) if sign in ("=", "!=") else each.value.strip() for each in clause)
    is_time = column in table.profiles and table.profiles[column].kind in SUCH_AS
    return f"{quoted(column)} {(SIGNS | IN_TIME if is_time else SIGNS)[sign]} {' or '.join(values)}"


def describe_filter(table: Table, where: tuple[str, ...]) -> str:
    return " and ".join(_clauses(table, where))


def filter_rows(table: Table, recipe: Recipe, notes: Notes) -> Ints:
    where, keep = recipe.where, np.ones(len(table.rows), dtype=bool)
    for words, own in _clauses(table, where).items():
        met, blank = np.any([meets(table, condition, recipe.date_order) for condition in own], axis=0)
        without = int((keep & ~met & blank).sum())
        left_out = counted(int((keep & ~met).sum()), "row")
        blanks = f", {without:,} of them with no value" if without else ""
        notes.facts.append(f"Keeping those where {words} left out {left_out}{blanks}.")
        keep &= met
    if not keep.any():
        raise InputError(f"There is no row where {describe_filter(table, where)}. Remove a filter.")
    if where:
        notes.facts.append(f"Kept {keep.sum():,} of the {len(keep):,} rows.")
    if recipe.visible_only and (hidden := int((keep & table.hidden).sum())):
        notes.facts.append(f"{counted(hidden, 'hidden row')} left out.")
        keep &= ~table.hidden
        if not keep.any():
            raise InputError(
                "All these rows are hidden. Show them in the spreadsheet, or include hidden rows."
            )
    if recipe.bad_clocks == "skip" and (is_flagged := keep & have_bad_clocks(table)).any():
        records = counted(int(is_flagged.sum()), "record")
        notes.facts.append(f"{records} of deployments with {CLOCK_FLAG} left out.")
        notes.methods.append(
            f"We omitted {records} of deployments whose time stamps were flagged as unreliable."
        )
        keep &= ~is_flagged
        if not keep.any():
            raise InputError(
                f"All these records are of deployments with {CLOCK_FLAG}. Correct the times, or keep those "
                "records (--bad-clocks keep)."
            )
    return np.flatnonzero(keep)


def have_bad_clocks(table: Table) -> Bools:
    if (name := table.find(CLOCK_FLAG)) is None:
        return np.zeros(len(table.rows), dtype=bool)
    return matches(table.columns[name], "(?i)^(true|1)$")
