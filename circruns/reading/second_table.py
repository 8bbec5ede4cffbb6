"""Adding the columns of a table of stations or animals. No row is ever added or doubled."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Ints
from circruns.errors import InputError
from circruns.reading.layout.edits import Edit, edited
from circruns.reading.layout.table import Table
from circruns.reading.positions.ids import id_keys
from circruns.reading.roles.value_columns import ANGLE_HEADERS, CLEAR, value_score
from circruns.reading.texts import Texts, as_numpy, distinct, fold, pick, split_at_name, spread, texts
from circruns.wording import counted, listed, quoted

SAMPLED_ROWS = 2000
MOSTLY = 0.5  # of the rows must find their key, unless it is named alike in both tables
NO_MATCH = -1


@dataclass(frozen=True)
class Key:
    """The column of the records, and the `other` of the second table, whose entries are matched."""

    own: str
    other: str

    @property
    def typed(self) -> str:
        return self.own if self.own == self.other else f"{self.own}={self.other}"

    @property
    def is_named_alike(self) -> bool:
        return fold(self.own) == fold(self.other)


@dataclass(frozen=True, eq=False)
class Join:
    """How the second table `name` was joined."""

    name: str
    key: Key
    columns: dict[str, str]  # the name that each added column has in the second table
    rows: Ints  # the row of the second table that each record found, or NO_MATCH
    edits: list[Edit]  # of the second table


class _KeyScore(NamedTuple):
    """Possible keys are ranked by these, in this order."""

    is_no_coincidence: bool  # small numbers are found in any column of numbers, unlike names
    fit: float  # the share of the records that it finds, times the share of its entries that differ
    is_named_alike: bool


def joined(
    table: Table, second: Table, name: str, key: Key, typed_edits: tuple[str, ...]
) -> tuple[Table, Join]:
    """Edit the `second` table, which is called `name`, and add its columns to the records."""
    second, edits = edited(second, name, typed_edits)
    columns = [column for column in second.columns if column != key.other and not _is_index(second, column)]
    places = _matching_places(table, second, name, key, columns)
    is_unmatched = places == NO_MATCH
    places_or_blank = np.where(is_unmatched, len(second.rows), places)

    added = {}
    names_in_second = {}
    for column in columns:
        cells = pick(pa.concat_arrays([second.columns[column], texts([""])]), places_or_blank)
        namesake = table.find(column)
        if namesake and cells.equals(table.columns[namesake]):
            continue
        new_name = f"{column} (joined)" if namesake else column
        added[new_name] = cells
        names_in_second[new_name] = column

    notes = table.notes.copy()
    notes.facts.append(f"{counted(len(added), 'column')} of {quoted(name)} joined by {quoted(key.own)}.")
    notes.facts += [edit.sentence for edit in edits]
    notes.methods.append(f"A second table was joined by {quoted(key.own)}.")
    if is_unmatched.any():
        lost = pick(table.columns[key.own], np.flatnonzero(is_unmatched))
        notes.guesses.append(
            f"{counted(len(lost), 'row')} found no match in {quoted(name)}: {_examples(lost)}."
        )
    rows = np.where(is_unmatched, NO_MATCH, second.rows[places])
    join = Join(name=name, key=key, columns=names_in_second, rows=rows, edits=edits)
    return table.changed(notes=notes, columns=added), join


def _is_index(table: Table, column: str) -> bool:
    """Tell whether a column has no header and only numbers the rows, as R and pandas write."""
    return column.startswith("Column ") and table.profiles[column].is_row_number


def _matching_places(table: Table, second: Table, name: str, key: Key, columns: list[str]) -> Ints:
    """Return each record's place in the second table, or NO_MATCH.

    Raises an InputError if no record has one, or if one has several that differ in the `columns`.
    """
    wanted = table.columns[key.own]
    known = second.columns[key.other]
    known_ids = id_keys(known)
    exact = _first_places(wanted, among=known)
    loose = _first_places(id_keys(wanted), among=known_ids)
    # "h01" finds "H01" only if it is not listed itself, for they may be two cameras.
    places = np.where((exact == NO_MATCH) | (loose == NO_MATCH), loose, exact)
    if (places == NO_MATCH).all():
        raise InputError(
            f"No entry of {quoted(key.own)}, such as {_examples(wanted[:50])}, is in {quoted(key.other)} of "
            f"{quoted(name)}, which has {_examples(known[:50])}. Spell them alike, or choose another key."
        )
    _check_repeats_agree(second, name, key, columns, entries=known, used=places)
    _check_repeats_agree(second, name, key, columns, entries=known_ids, used=loose[exact == NO_MATCH])
    return places


def _first_places(entries: Texts, among: Texts) -> Ints:
    """Return where each entry first stands `among` the others, or NO_MATCH."""
    places = pc.fill_null(pc.index_in(entries, among, skip_nulls=True), NO_MATCH)
    return np.asarray(as_numpy(places), dtype=np.int64)


def _examples(column: Texts) -> str:
    different, _ = distinct(column)
    return listed(different, 3)


def _check_repeats_agree(
    second: Table, name: str, key: Key, columns: list[str], *, entries: Texts, used: Ints
) -> None:
    """Refuse an entry of the key that is `used`, and stands in several rows that differ in the `columns`."""
    firsts = _first_places(entries, among=entries)
    is_repeat = (firsts != np.arange(len(firsts))) & (firsts != NO_MATCH)
    repeats = np.flatnonzero(is_repeat & np.isin(firsts, used))
    for column in columns:
        first_cells = pick(second.columns[column], firsts[repeats]).to_pylist()
        later_cells = pick(second.columns[column], repeats).to_pylist()
        for place, first, later in zip(repeats.tolist(), first_cells, later_cells, strict=True):
            if fold(first) != fold(later):
                raise InputError(
                    f"{quoted(name)} lists {quoted(str(second.columns[key.other][place]))} more than once, "
                    f"with {quoted(first)} and {quoted(later)} in {quoted(column)}. Keep one row for it, or "
                    "join by a column that tells them apart."
                )


def find_key(table: Table, second: Table, name: str, typed: str | None) -> Key:
    """Return the key that was `typed`, or else the two columns whose entries match best."""
    if typed:
        return _typed_key(table, second, name, typed)
    scores = _key_scores(table, second)
    if not scores:
        raise InputError(
            f"No column of {quoted(name)} matches one of the data, so it cannot be joined. Both tables need "
            "a column with the same entries, such as the stations’ names. Add one, or name it (--join-on)."
        )
    key = max(scores, key=lambda key: scores[key])
    holds_angles = table.profiles[key.own].meaning in ANGLE_HEADERS
    if holds_angles and key.is_named_alike and second.profiles[key.other].kind == "number":
        raise InputError(
            f"{quoted(name)} matches the data only in {quoted(key.own)}, which holds angles. If it holds "
            "more records, add its rows instead (--add). Else name the matching column (--join-on)."
        )
    return key


def _typed_key(table: Table, second: Table, name: str, typed: str) -> Key:
    """Read OWN=OTHER, or one name that both tables have."""
    if table.find(typed) or "=" not in typed:
        own = other = typed
    else:
        own, other = split_at_name(typed, table.find)
    if not second.find(other):
        raise InputError(
            f"{quoted(name)} has no column {quoted(other)}. It has {listed(list(second.columns), 30)}."
        )
    return Key(own=table.require(own), other=second.require(other))


def _key_scores(table: Table, second: Table) -> dict[Key, _KeyScore]:
    """Score each pair of columns that could be the key, by a sample of the records."""
    places = spread(len(table.rows), SAMPLED_ROWS)
    sampled_ids = {
        name: id_keys(pick(table.columns[name], places)).drop_null()
        for name, profile in table.profiles.items()
        if profile.distinct > 1
    }
    scores = {}
    for other, column in second.columns.items():
        known = id_keys(column).drop_null().unique()
        if len(known) < 2:
            continue
        for own, ids in sampled_ids.items():
            key = Key(own, other)
            profile = table.profiles[own]
            if _is_index(table, own) or (profile.is_row_number and not key.is_named_alike):
                continue  # row numbers match by chance
            found_share = (pc.sum(pc.is_in(ids, known)).as_py() or 0) / len(places)
            if found_share > (0 if key.is_named_alike else MOSTLY):
                scores[key] = _KeyScore(
                    is_no_coincidence=key.is_named_alike or profile.kind == "text",
                    fit=round(found_share * len(known) / len(column), 2),
                    is_named_alike=key.is_named_alike,
                )
    return scores


def likeness_to_records(table: Table) -> tuple[bool, int]:
    """Return a key that sorts records above their stations: they have something circular, or more rows."""
    has_values = any(value_score(profile) >= CLEAR for profile in table.profiles.values())
    return has_values, len(table.rows)
