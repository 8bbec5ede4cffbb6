"""Entries written once for a block of rows, as a bird's name is beside its trials, carried down the block."""

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table, conditions
from circruns.reading.notations.kinds import kind_of
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import MEANINGS
from circruns.reading.notes import Notes
from circruns.reading.roles.group_columns import is_bookkeeping
from circruns.reading.roles.roles import Roles
from circruns.reading.texts import Texts, distinct, filled, matches, pick
from circruns.recipe import Recipe
from circruns.wording import listed

DITTO = ('"', "''", "〃", "ditto")
STRAY_ROWS = 5
FEW_SINGLES = 0.2  # of the blocks; tags that are known for only some rows often stand next to each other


def carried_down(table: Table, inherits: Bools) -> Ints:
    """For each row, the nearest row at or above it in its own file that has an entry."""
    sources = np.where(inherits, 0, np.arange(len(inherits)))
    for span in table.spans:
        sources[span.start] = span.start
    return np.maximum.accumulate(sources)


def first_record(table: Table, roles: Roles) -> int:
    """The first row with a value. Above it, a blank label is no sign that labels are missing."""
    tops = zip(*(table.columns[name][:STRAY_ROWS].to_pylist() for name in roles.value_columns), strict=True)
    return next((row for row, cells in enumerate(tops) if set(map(kind_of, cells)) - {"missing", "text"}), 0)


def with_entries_carried_down(table: Table, roles: Roles, recipe: Recipe, notes: Notes) -> Table:
    """The groups are not among these columns, since the user can say what their blanks mean."""
    blanks_wanted = {each.column for each in conditions(table, recipe.where) if not each.value.strip()}
    rewritten = {}
    for name, profile in table.profiles.items():
        if name in (*blanks_wanted, *table.added) or not (
            name == roles.reference or _describes_rows(profile, roles)
        ):
            continue
        column = table.columns[name]
        inherits = np.zeros(len(column), dtype=bool)
        if any(cell.lower() in DITTO for cell in profile.cells):
            inherits |= matches(column, f"(?i)^({'|'.join(DITTO)})$")
        elif profile.may_head_blocks and _is_written_once_per_block(profile, table, roles):
            inherits |= ~filled(column)
        if inherits.any():
            rewritten[name] = pick(column, carried_down(table, inherits))
    if not rewritten:
        return table
    notes.guesses.append(
        f"Blank or ditto cells in {listed(list(rewritten), 4)} were given the entry above them."
    )
    return table.changed(columns=rewritten)


def _describes_rows(column: Profile, roles: Roles) -> bool:
    """Could it name individuals, date a record or serve as a filter?"""
    is_label = subject_of(column.name) >= Subject.UNKNOWN or column.meaning in ("group", "category")
    return (
        column.name not in roles.taken and (is_label or _is_the_date(column)) and not is_bookkeeping(column)
    )


def _is_the_date(column: Profile) -> bool:
    return bool(column.words) and column.words <= MEANINGS["date"]


def _is_written_once_per_block(profile: Profile, table: Table, roles: Roles) -> bool:
    """Blanks may as well mean "not known", so the blocks must show in some other way too."""
    column = table.columns[profile.name]
    written = filled(column)
    if table.lacking(profile.name):
        return False
    if profile.top > first_record(table, roles) or _repeats_the_row_above(column, written):
        return False
    lengths = np.diff(np.flatnonzero(written), append=len(written))
    is_named = subject_of(profile.name) >= Subject.PLACE or _is_the_date(profile)
    are_equal = np.ptp(lengths[:-1] if len(lengths) > 3 else lengths) == 0  # a total may follow the last
    return bool(
        (are_equal and lengths[0] > 1)  # a column that just stops early has no blocks
        or (is_named and np.mean(lengths == 1) <= FEW_SINGLES)
        or any(
            _counts_from(written, other, table) for other in table.profiles.values() if other is not profile
        )
    )


def _repeats_the_row_above(column: Texts, written: Bools) -> bool:
    return bool((written[1:] & (np.diff(distinct(column)[1]) == 0)).any())


def _counts_from(starts: Bools, counter: Profile, table: Table) -> bool:
    """As the number of the trial does, afresh for each animal."""
    return counter.is_whole and np.array_equal(matches(table.columns[counter.name], r"^0*1(\.0)?$"), starts)
