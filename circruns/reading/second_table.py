"""Adding the columns of a table of stations or animals. No row is ever added or doubled."""

from dataclasses import dataclass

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
    own: str
    other: str

    @property
    def typed(self) -> str:
        return self.own if self.own == self.other else f"{self.own}={self.other}"


@dataclass(frozen=True, eq=False)
class Join:
    """How the table `name` was joined, once it had its `edits`.

    `columns` gives the name that each added column has there. `rows` gives the row there that each record
    found, or NO_MATCH.
    """

    name: str
    key: Key
    columns: dict[str, str]
    rows: Ints
    edits: list[Edit]


def likeness_to_records(table: Table) -> tuple[bool, int]:
    """Of two tables, the records have something circular, and else more rows."""
    return any(value_score(profile) >= CLEAR for profile in table.profiles.values()), len(table.rows)


def find_key(table: Table, second: Table, name: str, typed: str | None) -> Key:
    if typed:
        own, other = (
            (typed, typed) if table.find(typed) or "=" not in typed else split_at_name(typed, table.find)
        )
        if not second.find(other):
            raise InputError(
                f"{quoted(name)} has no column {quoted(other)}. It has {listed(list(second.columns), 30)}."
            )
        return Key(table.require(own), second.require(other))
    rows = spread(len(table.rows), SAMPLED_ROWS)
    wanted = {
        n: id_keys(pick(table.columns[n], rows)).drop_null()
        for n, p in table.profiles.items()
        if p.distinct > 1
    }
    scores = {}
    for other, column in second.columns.items():
        known = id_keys(column).drop_null().unique()
        for own, keys in wanted.items():
            share = (pc.sum(pc.is_in(keys, known)).as_py() or 0) / len(rows)
            is_alike = fold(own) == fold(other)
            is_chance = table.profiles[own].is_row_number and (not is_alike or own.startswith("Column "))
            if share > (0 if is_alike else MOSTLY) and len(known) > 1 and not is_chance:
                # A key lists each thing once. Small numbers are found in any column of numbers.
                is_telling = is_alike or table.profiles[own].kind == "text"
                scores[Key(own, other)] = is_telling, round(share * len(known) / len(column), 2), is_alike
    if not scores:
        raise InputError(
            f"No column of {quoted(name)} matches one of the data, so it cannot be joined. Both tables need "
            "a column with the same entries, such as the stations’ names. Add one, or name it (--join-on)."
        )
    key = max(scores, key=scores.__getitem__)
    if (
        table.profiles[key.own].meaning in ANGLE_HEADERS
        and fold(key.own) == fold(key.other)
        and second.profiles[key.other].kind == "number"
    ):
        raise InputError(
            f"{quoted(name)} matches the data only in {quoted(key.own)}, which holds angles. If it holds "
            "more records, add its rows instead (--add). Else name the matching column (--join-on)."
        )
    return key


def joined(
    table: Table, second: Table, name: str, key: Key, typed_edits: tuple[str, ...]
) -> tuple[Table, Join]:
    second, edits = edited(second, name, typed_edits)
    keys, rows = second.columns[key.other], len(second.rows)
    exact = _places(table.columns[key.own], keys)
    alike = _places(id_keys(table.columns[key.own]), id_keys(keys))
    # "h01" finds "H01" only if it is not listed itself, for they may be two cameras.
    matches = np.where((exact == NO_MATCH) | (alike == NO_MATCH), alike, exact)
    if (matches == NO_MATCH).all():
        first, other = (
            listed(distinct(t.columns[c][:50])[0], 3) for t, c in ((table, key.own), (second, key.other))
        )
        raise InputError(
            f"No entry of {quoted(key.own)}, such as {first}, is in {quoted(key.other)} of {quoted(name)}, "
            f"which has {other}. Spell them alike, or choose another key."
        )
    described = [
        column
        for column, p in second.profiles.items()
        if column != key.other and not (p.is_row_number and column.startswith("Column "))
    ]
    _check_single(second, name, key, keys, matches, described)
    _check_single(second, name, key, id_keys(keys), alike[exact == NO_MATCH], described)
    added, own_names = {}, {}
    for column in described:
        cells = pick(pa.concat_arrays([second.columns[column], texts([""])]), matches % (rows + 1))
        twin = table.find(column)
        if not (twin and cells.equals(table.columns[twin])):
            shown = f"{column} (joined)" if twin else column
            added[shown] = cells
            own_names[shown] = column
    notes, lost = table.notes.copy(), np.flatnonzero(matches == NO_MATCH)
    notes.facts.append(f"{counted(len(added), 'column')} of {quoted(name)} joined by {quoted(key.own)}.")
    notes.methods.append(f"A second table was joined by {quoted(key.own)}.")
    if len(lost):
        such_as = listed(distinct(pick(table.columns[key.own], lost))[0], 3)
        notes.guesses.append(f"{counted(len(lost), 'row')} found no match in {quoted(name)}: {such_as}.")
    notes.facts += [edit.sentence for edit in edits]
    found_rows = np.where(matches == NO_MATCH, NO_MATCH, second.rows[matches])
    return table.changed(notes=notes, columns=added), Join(name, key, own_names, found_rows, edits)


def _places(keys: Texts, among: Texts) -> Ints:
    """The first place of each."""
    return np.asarray(
        as_numpy(pc.fill_null(pc.index_in(keys, among, skip_nulls=True), NO_MATCH)), dtype=np.int64
    )


def _check_single(second: Table, name: str, key: Key, keys: Texts, used: Ints, columns: list[str]) -> None:
    firsts = _places(keys, keys)
    again = np.flatnonzero((firsts != np.arange(len(firsts))) & (firsts != NO_MATCH) & np.isin(firsts, used))
    for column in columns if len(again) else ():
        first, later = (pick(second.columns[column], rows).to_pylist() for rows in (firsts[again], again))
        for row, one, other in zip(again.tolist(), first, later, strict=True):
            if fold(one) != fold(other):
                raise InputError(
                    f"{quoted(name)} lists {quoted(str(second.columns[key.other][row]))} more than once, "
                    f"with {quoted(one)} and {quoted(other)} in {quoted(column)}. Keep one row for it, or "
                    "join by a column that tells them apart."
                )
