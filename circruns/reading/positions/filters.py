"""Which rows take part."""

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import SIGNS, Condition, Table, conditions
from circruns.reading.notes import Notes
from circruns.reading.positions.ordering import SUCH_AS, rows_meeting
from circruns.reading.texts import matches
from circruns.recipe import Recipe
from circruns.wording import counted, quoted

CLOCK_FLAG = "timestampIssues"  # as Camtrap DP calls it
SIGNS_OF_TIME = SIGNS | {
    "<": "is before",
    "<=": "is no later than",
    ">": "is after",
    ">=": "is no earlier than",
}


def filter_rows(table: Table, recipe: Recipe, notes: Notes) -> Ints:
    """The indices of the rows that the recipe keeps. Each step notes how many it left out."""
    is_kept = _meeting_conditions(table, recipe, notes)
    if recipe.visible_only:
        is_kept = _without_hidden(table, is_kept, notes)
    if recipe.bad_clocks == "skip":
        is_kept = _without_bad_clocks(table, is_kept, notes)
    return np.flatnonzero(is_kept)


def describe_filter(table: Table, where: tuple[str, ...]) -> str:
    """The conditions in words, to follow "where"."""
    return " and ".join(_clauses(table, where))


def have_bad_clocks(table: Table) -> Bools:
    """Marks the records of cameras whose clocks were flagged as unreliable."""
    name = table.find(CLOCK_FLAG)
    if name is None:
        return np.zeros(len(table.rows), dtype=bool)
    return matches(table.columns[name], "(?i)^(true|1)$")


def _meeting_conditions(table: Table, recipe: Recipe, notes: Notes) -> Bools:
    is_kept = np.ones(len(table.rows), dtype=bool)
    for words, clause in _clauses(table, recipe.where).items():
        alternatives = [rows_meeting(table, condition, recipe.date_order) for condition in clause]
        is_met = np.any([rows.is_met for rows in alternatives], axis=0)
        is_blank = alternatives[0].is_blank  # they are all about one column
        is_dropped = is_kept & ~is_met
        dropped = counted(int(is_dropped.sum()), "row")
        if blanks := int((is_dropped & is_blank).sum()):
            notes.facts.append(
                f"Keeping those where {words} left out {dropped}, {blanks:,} of them with no value."
            )
        else:
            notes.facts.append(f"Keeping those where {words} left out {dropped}.")
        is_kept &= is_met
    if not is_kept.any():
        raise InputError(f"There is no row where {describe_filter(table, recipe.where)}. Remove a filter.")
    if recipe.where:
        notes.facts.append(f"Kept {is_kept.sum():,} of the {len(is_kept):,} rows.")
    return is_kept


def _without_hidden(table: Table, is_kept: Bools, notes: Notes) -> Bools:
    if hidden := int((is_kept & table.hidden).sum()):
        notes.facts.append(f"{counted(hidden, 'hidden row')} left out.")
    remains = is_kept & ~table.hidden
    if not remains.any():
        raise InputError("All these rows are hidden. Show them in the spreadsheet, or include hidden rows.")
    return remains


def _without_bad_clocks(table: Table, is_kept: Bools, notes: Notes) -> Bools:
    is_flagged = is_kept & have_bad_clocks(table)
    if is_flagged.any():
        records = counted(int(is_flagged.sum()), "record")
        notes.facts.append(f"{records} of deployments with {CLOCK_FLAG} left out.")
        notes.methods.append(
            f"We omitted {records} of deployments whose time stamps were flagged as unreliable."
        )
    remains = is_kept & ~is_flagged
    if not remains.any():
        raise InputError(
            f"All these records are of deployments with {CLOCK_FLAG}. Correct the times, or keep those "
            "records (--bad-clocks keep)."
        )
    return remains


def _clauses(table: Table, where: tuple[str, ...]) -> dict[str, list[Condition]]:
    """The clauses that a row must all meet, by their wording.

    Several = on one column make one clause, which any of them can meet. Any other condition stands alone.
    """
    clauses: dict[str | Condition, list[Condition]] = {}
    for condition in conditions(table, where):
        key = condition.column if condition.sign == "=" else condition
        clauses.setdefault(key, []).append(condition)
    return {_in_words(table, clause): clause for clause in clauses.values()}


def _in_words(table: Table, clause: list[Condition]) -> str:
    column = clause[0].column
    sign = clause[0].sign
    if sign in ("=", "!="):
        values = " or ".join(quoted(condition.value) for condition in clause)
    else:
        values = clause[0].value.strip()
    holds_times = column in table.profiles and table.profiles[column].kind in SUCH_AS
    verb = SIGNS_OF_TIME[sign] if holds_times else SIGNS[sign]
    return f"{quoted(column)} {verb} {values}"
