"""Named columns of text, and where each row came from."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, pairwise
from typing import Any

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.layout.profile import Profile, profile_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, fold, pick, texts
from circruns.wording import listed, quoted

ROW_COLUMN = "Individual (row)"
SHEET_COLUMN, FILE_COLUMN = "Sheet", "file"

PARTS = ("year", "month", "light", "stem")
SIGNS = {"=": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
SIGN = re.compile(r"(?=(!=|<=|>=|=|<|>))")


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
    """One of several sheets or files that were stacked. `columns` gives its own name for each that it has.

    It `repeats` the earlier part of that name if it has mostly the same rows, as a corrected copy does.
    """

    name: str
    columns: dict[str, str]
    header_row: int
    repeats: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """`overlong` marks the rows that have a value beyond the header's last column, `hidden` those that
    a workbook does not show. A table that had a column per month or hour names its new values and counts in
    `tallied`. The `added` columns come from a second table, or were derived.

    Where several `parts` were stacked, `part_of` gives each row's place among them, and the `file_column`
    names any files.
    """

    columns: dict[str, Texts]
    rows: Ints
    header_row: int
    overlong: Bools
    hidden: Bools
    notes: Notes
    is_lists: bool = False
    tallied: tuple[str, str] | None = None
    trials: Trials | None = None
    bearings: Bearings | None = None
    added: frozenset[str] = frozenset()
    parts: tuple[StackedPart, ...] = ()
    part_of: Ints | None = None
    file_column: str = ""

    @property
    def is_reshaped(self) -> bool:
        """If so, its rows are not its owner's."""
        return bool(self.tallied or self.trials)

    @property
    def points(self) -> tuple[str, ...]:
        """Those that its bearings were worked out from, if any were."""
        return self.bearings.points if self.bearings else ()

    def is_worked_out(self, column: str) -> bool:
        return self.bearings is not None and self.bearings.column == column

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        found = {name: profile_of(name, column) for name, column in self.columns.items()}
        if self.file_column in found:
            found[self.file_column] = replace(found[self.file_column], names_files=True)
        return found

    def changed(
        self, *, notes: Notes | None = None, columns: dict[str, Texts] | None = None, **fields: Any
    ) -> "Table":
        """With other notes, or some columns rewritten or added. The profiles of the others are kept."""
        columns = columns or {}
        added = self.added | (columns.keys() - self.columns.keys())
        table = replace(
            self, notes=notes or self.notes, columns=self.columns | columns, added=added, **fields
        )
        vars(table)["profiles"] = self.profiles | {name: profile_of(name, c) for name, c in columns.items()}
        return table

    def find(self, name: str) -> str | None:
        return name if name in self.columns else self._by_folded_name.get(fold(name))

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {fold(name): name for name in reversed(self.columns)}

    def free_name(self, name: str) -> str:
        """For a new column: "file", or "file 2" if that is taken."""
        names = (f"{name} {number}" if number > 1 else name for number in count(1))
        return next(each for each in names if not self.find(each))

    def require(self, name: str) -> str:
        if (found := self.find(name)) is None:
            raise InputError(
                f"There is no column {quoted(name)}. Choose one of {listed(list(self.columns), 30)}."
            )
        return found

    def row_name(self, place: int) -> str:
        """As its owner would look for it."""
        part = self.part_at(place)
        return f"row {self.rows[place]} of {quoted(part.name)}" if part else f"row {self.rows[place]}"

    def row_ids(self) -> Texts:
        """A different one for each row."""
        if self.part_of is None:
            return texts([str(row) for row in self.rows])
        return texts(
            [f"{self.parts[at].name} {row}" for at, row in zip(self.part_of, self.rows, strict=True)]
        )

    def part_at(self, place: int) -> StackedPart | None:
        return None if self.part_of is None else self.parts[self.part_of[place]]

    def lacking(self, column: str) -> list[StackedPart]:
        """Those of its rows' parts that have no such column, though others do."""
        if not any(column in part.columns for part in self.parts):
            return []
        return [part for part, _ in self.parts_with_spans if column not in part.columns]

    @property
    def parts_with_spans(self) -> list[tuple[StackedPart, slice]]:
        return [(part, span) for span in self.spans if (part := self.part_at(span.start))]

    @cached_property
    def spans(self) -> list[slice]:
        """The rows of each part, or all as one."""
        starts = [0] if self.part_of is None else np.flatnonzero(np.diff(self.part_of, prepend=-1)).tolist()
        return [slice(start, stop) for start, stop in pairwise([*starts, len(self.rows)])]

    def select(self, indices: Ints | slice) -> "Table":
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
    column: str
    sign: str
    value: str

    @property
    def typed(self) -> str:
        return f"{self.column}{self.sign}{self.value}"


def source_of(table: Table, name: str) -> tuple[str, str] | None:
    """The column and the part of it that a name asks for. A column of the file's own comes first."""
    source, _, part = name.rpartition(":")
    is_own = table.find(name) and table.find(name) not in table.added
    found = table.find(source) if part.strip().lower() in PARTS and not is_own else None
    return (found, part.strip().lower()) if found else None


def column_named(table: Table, name: str) -> str | None:
    """As the table spells it, or will once it is derived."""
    return ":".join(found) if (found := source_of(table, name)) else table.find(name)


def condition_of(table: Table, text: str) -> Condition | None:
    """A header may itself hold a sign, so the longest that is known wins; or else the shortest name."""
    splits = [(text[: at.start()], at[1], text[at.end(1) :]) for at in SIGN.finditer(text)]
    for name, sign, value in reversed(splits):
        if column := column_named(table, name):
            return Condition(column, sign, value)
    return Condition(*splits[0]) if splits else None


def conditions(table: Table, where: tuple[str, ...]) -> list[Condition]:
    found = {text: condition_of(table, text) for text in where}
    for text in (text for text, condition in found.items() if condition is None):
        raise InputError(
            f"{quoted(text)} is no condition. Write it like site=north, site!=south or mass>=20."
        )
    return list(dict.fromkeys(filter(None, found.values())))
