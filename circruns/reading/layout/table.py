"""Named columns of text, where each row came from, and conditions on the columns."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.layout.profile import Profile, profile_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, fold, pick, texts
from circruns.wording import listed, quoted

ROW_COLUMN = "Individual (row)"
SHEET_COLUMN = "Sheet"
FILE_COLUMN = "file"

DERIVED_PARTS = ("year", "month", "light", "stem")  # as in "date:month"

SIGNS = {"=": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
SIGN = re.compile(r"(?=(!=|<=|>=|=|<|>))")  # it looks ahead, so that both <= and its = are found


class Tallied(NamedTuple):
    """The names of the two columns that replace a column of counts for each month or hour."""

    values: str
    counts: str


@dataclass(frozen=True)
class Trials:
    """The `columns` that were put under each other as `values`. `owner` names the row that each came from."""

    columns: tuple[str, ...]
    values: str
    owner: str


@dataclass(frozen=True)
class Bearings:
    """The `column` that was worked out from the `points`: x and y of the start, and then of the end."""

    column: str
    points: tuple[str, ...]


@dataclass(frozen=True)
class StackedPart:
    """One of several sheets or files that were stacked."""

    name: str
    columns: dict[str, str]  # its own name for each of the stack's columns that it has
    header_row: int
    repeats: str = ""  # an earlier part with mostly the same rows, of which it may be a corrected copy


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns of equal length. A row's "place" is its index in them."""

    columns: dict[str, Texts]
    rows: Ints  # the number by which the user knows each row
    header_row: int  # 0 if there is none
    overlong: Bools  # the row has a value beyond the header's last column
    hidden: Bools  # the workbook does not show the row
    notes: Notes
    is_lists: bool = False
    tallied: Tallied | None = None
    trials: Trials | None = None
    bearings: Bearings | None = None
    added: frozenset[str] = frozenset()  # the columns that come from a second table, or were derived
    parts: tuple[StackedPart, ...] = ()
    part_of: Ints | None = None  # each row's index among the `parts`
    file_column: str = ""  # the column that names each row's file, where files were stacked

    @property
    def is_reshaped(self) -> bool:
        """Whether its rows are no longer those of the file."""
        return bool(self.tallied or self.trials)

    @property
    def points(self) -> tuple[str, ...]:
        """The columns that its bearings were worked out from, if any were."""
        return self.bearings.points if self.bearings else ()

    def is_worked_out(self, column: str) -> bool:
        return self.bearings is not None and self.bearings.column == column

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        profiles = {name: profile_of(name, column) for name, column in self.columns.items()}
        if self.file_column in profiles:
            profiles[self.file_column] = replace(profiles[self.file_column], names_files=True)
        return profiles

    def changed(
        self, *, notes: Notes | None = None, columns: dict[str, Texts] | None = None, **fields: Any
    ) -> "Table":
        """Return a copy with other notes or fields, or with some columns rewritten or added."""
        columns = columns or {}
        added = self.added | (columns.keys() - self.columns.keys())
        table = replace(
            self, notes=notes or self.notes, columns=self.columns | columns, added=added, **fields
        )
        # Fill the copy's cache, so that the other columns are not profiled again.
        new_profiles = {name: profile_of(name, column) for name, column in columns.items()}
        vars(table)["profiles"] = self.profiles | new_profiles
        return table

    def find(self, name: str) -> str | None:
        """Return a column's name as the table spells it, whatever its case and spacing, or None."""
        return name if name in self.columns else self._by_folded_name.get(fold(name))

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {fold(name): name for name in reversed(self.columns)}  # reversed, so that the first wins

    def require(self, name: str) -> str:
        """Find a column, or raise an InputError that lists those there are."""
        column = self.find(name)
        if column is None:
            raise InputError(
                f"There is no column {quoted(name)}. Choose one of {listed(list(self.columns), 30)}."
            )
        return column

    def free_name(self, wanted: str) -> str:
        """Return a name for a new column: "file", or "file 2" if that is taken."""
        name = wanted
        number = 1
        while self.find(name):
            number += 1
            name = f"{wanted} {number}"
        return name

    def row_name(self, place: int) -> str:
        """Name a row as the user would look for it: "row 7", or "row 7 of “b.csv”"."""
        part = self.part_at(place)
        return f"row {self.rows[place]} of {quoted(part.name)}" if part else f"row {self.rows[place]}"

    def row_ids(self) -> Texts:
        """Return a column with a different id for each row."""
        if self.part_of is None:
            return texts([str(row) for row in self.rows])
        return texts(
            [f"{self.parts[index].name} {row}" for index, row in zip(self.part_of, self.rows, strict=True)]
        )

    def part_at(self, place: int) -> StackedPart | None:
        return None if self.part_of is None else self.parts[self.part_of[place]]

    def lacking(self, column: str) -> list[StackedPart]:
        """Return the parts that have rows here but no such column, if another part has it."""
        if not any(column in part.columns for part in self.parts):
            return []
        return [part for part, _ in self.parts_with_spans if column not in part.columns]

    @property
    def parts_with_spans(self) -> list[tuple[StackedPart, slice]]:
        return [(part, span) for span in self.spans if (part := self.part_at(span.start))]

    @cached_property
    def spans(self) -> list[slice]:
        """The places of each part's rows, or of all rows as one."""
        if self.part_of is None:
            return [slice(0, len(self.rows))]
        starts = np.flatnonzero(np.diff(self.part_of, prepend=-1)).tolist()
        return [slice(start, stop) for start, stop in pairwise([*starts, len(self.rows)])]

    def select(self, indices: Ints | slice) -> "Table":
        """Return the table of the rows at these places."""
        columns = {
            name: column[indices] if isinstance(indices, slice) else pick(column, indices)
            for name, column in self.columns.items()
        }
        return replace(
            self,
            columns=columns,
            rows=self.rows[indices],
            overlong=self.overlong[indices],
            hidden=self.hidden[indices],
            part_of=None if self.part_of is None else self.part_of[indices],
        )


@dataclass(frozen=True)
class Condition:
    """A comparison, such as mass>=20, by one of the SIGNS."""

    column: str
    sign: str
    value: str

    @property
    def typed(self) -> str:
        return f"{self.column}{self.sign}{self.value}"


def conditions(table: Table, where: tuple[str, ...]) -> list[Condition]:
    """Read the typed conditions, and return each once."""
    different = []
    for text in where:
        condition = condition_of(table, text)
        if condition is None:
            raise InputError(
                f"{quoted(text)} is no condition. Write it like site=north, site!=south or mass>=20."
            )
        if condition not in different:
            different.append(condition)
    return different


def condition_of(table: Table, text: str) -> Condition | None:
    """Read a typed condition, or return None if it has no sign.

    A header may itself hold a sign, so the longest name of a column wins, or else the shortest name.
    """
    readings = [
        Condition(column=text[: match.start()], sign=match[1], value=text[match.end(1) :])
        for match in SIGN.finditer(text)
    ]
    for reading in reversed(readings):
        if column := column_named(table, reading.column):
            return replace(reading, column=column)
    return readings[0] if readings else None


def column_named(table: Table, name: str) -> str | None:
    """Return a column's name as the table spells it, or will once it is derived."""
    if derived := derivation_of(table, name):
        source, part = derived
        return f"{source}:{part}"
    return table.find(name)


def derivation_of(table: Table, name: str) -> tuple[str, str] | None:
    """Return the column and the part that a name like "date:month" asks for, unless it is the file's own."""
    source, _, part = name.rpartition(":")
    part = part.strip().lower()
    namesake = table.find(name)
    if part not in DERIVED_PARTS or (namesake and namesake not in table.added):
        return None
    column = table.find(source)
    return (column, part) if column else None
