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
STRAY_ROWS = 5  # such as a row of units, that may stand between the header and the first record
FEW_SINGLES = 0.2  # of the blocks; tags that are known for only some rows often stand next to each other


def with_entries_carried_down(table: Table, roles: Roles, recipe: Recipe, notes: Notes) -> Table:
    """Fills the blank and ditto cells of the reference, and of the columns that describe the rows.

    The groups are not among these, since the user can say what their blanks mean.
    """
    filtered_for_blanks = {
        condition.column for condition in conditions(table, recipe.where) if not condition.value.strip()
    }
    rewritten = {}
    for name, profile in table.profiles.items():
        if name in filtered_for_blanks or name in table.added:
            continue
        if name == roles.reference or _describes_rows(profile, roles):
            inherits = _cells_that_inherit(profile, table, roles)
            if inherits.any():
                rewritten[name] = pick(table.columns[name], carried_down(table, inherits))
    if not rewritten:
        return table
    notes.guesses.append(
        f"Blank or ditto cells in {listed(list(rewritten), 4)} were given the entry above them."
    )
    return table.changed(columns=rewritten)


def carried_down(table: Table, inherits: Bools) -> Ints:
    """For each row, the nearest row at or above it in its own file that has an entry."""
    sources = np.where(inherits, 0, np.arange(len(inherits)))
    for span in table.spans:
        sources[span.start] = span.start
    return np.maximum.accumulate(sources)


def first_record(table: Table, roles: Roles) -> int:
    """The first row with a value. Above it, a blank label is no sign that labels are missing."""
    tops = [table.columns[name][:STRAY_ROWS].to_pylist() for name in roles.value_columns]
    for row, cells in enumerate(zip(*tops, strict=True)):
        if any(kind_of(cell) not in ("missing", "text") for cell in cells):
            return row
    return 0


def _describes_rows(column: Profile, roles: Roles) -> bool:
    """Whether a column with no role could name individuals, date a record or serve as a filter."""
    if column.name in roles.taken or is_bookkeeping(column):
        return False
    is_label = subject_of(column.name) >= Subject.UNKNOWN or column.meaning in ("group", "category")
    return is_label or _is_headed_date(column)


def _is_headed_date(column: Profile) -> bool:
    """Whether the header says just "date". A "hatching date" may well be unknown for some rows."""
    return bool(column.words) and column.words <= MEANINGS["date"]


def _cells_that_inherit(profile: Profile, table: Table, roles: Roles) -> Bools:
    """Marks the ditto cells of a column that has some, or else its blanks if it is written in blocks."""
    column = table.columns[profile.name]
    if any(cell.lower() in DITTO for cell in profile.cells):
        return matches(column, f"(?i)^({'|'.join(DITTO)})$")
    if profile.may_head_blocks and _is_written_once_per_block(profile, table, roles):
        return ~filled(column)
    return np.zeros(len(column), dtype=bool)


def _is_written_once_per_block(profile: Profile, table: Table, roles: Roles) -> bool:
    """Whether a mostly blank column shows blocks in some other way too, as blanks may mean "not known"."""
    if table.lacking(profile.name) or profile.top > first_record(table, roles):
        return False
    column = table.columns[profile.name]
    is_written = filled(column)
    if _repeats_the_row_above(column, is_written):
        return False
    block_lengths = np.diff(np.flatnonzero(is_written), append=len(is_written))
    if _are_equal_blocks(block_lengths):
        return True
    names_a_unit = subject_of(profile.name) >= Subject.PLACE or _is_headed_date(profile)
    if names_a_unit and np.mean(block_lengths == 1) <= FEW_SINGLES:
        return True
    others = [other for other in table.profiles.values() if other is not profile]
    return any(_counts_from_one_at(is_written, other, table) for other in others)


def _repeats_the_row_above(column: Texts, is_written: Bools) -> bool:
    _spellings, codes = distinct(column)
    return bool((is_written[1:] & (codes[1:] == codes[:-1])).any())


def _are_equal_blocks(lengths: Ints) -> bool:
    if len(lengths) > 3:
        lengths = lengths[:-1]  # a total may follow the last
    return bool(np.ptp(lengths) == 0 and lengths[0] > 1)  # a column that just stops early has no blocks


def _counts_from_one_at(is_start: Bools, counter: Profile, table: Table) -> bool:
    """Whether a column is 1 in just these rows, as the number of the trial is for each new animal."""
    if not counter.is_whole:
        return False
    return np.array_equal(matches(table.columns[counter.name], r"^0*1(\.0)?$"), is_start)
