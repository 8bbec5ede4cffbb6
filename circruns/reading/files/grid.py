"""A sheet as columns of trimmed text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from circruns.arrays import Ints
from circruns.reading.files import limits
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, pick, texts, trimmed

NO_SHEET = ""
ALL_SHEETS = "[all sheets]"  # no workbook allows brackets in a sheet's name


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` holds the number by which the user knows each row.

    `is_lists` says that each column is a sample, named in the first row. `fields` holds each row's number of
    cells where a stray separator could have split one. A grid that `is_turned` had its header down the side.
    """

    columns: list[Texts]
    rows: Ints
    is_lists: bool = False
    fields: Ints | None = None
    is_turned: bool = False
    hidden_rows: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))

    def cells(self, indices: Ints) -> list[list[str]]:
        return [list(row) for row in zip(*(pick(c, indices).to_pylist() for c in self.columns), strict=True)]


@dataclass(eq=False)
class Source:
    """A file's grids, by the name of their sheet or packed file; a text file has one, under NO_SHEET.

    `refused` says why each of the others could not be read. `notes` hold what was assumed for each. `size`
    is in bytes, once it is unpacked. `resources` gives the table of each kind that a data package declares.
    """

    grids: dict[str, Grid] = field(default_factory=dict)
    notes: dict[str, Notes] = field(default_factory=dict)
    hidden: set[str] = field(default_factory=set)
    refused: dict[str, str] = field(default_factory=dict)
    file_name: str = ""
    size: int = 0
    is_archive: bool = False
    resources: dict[str, str] = field(default_factory=dict)

    def title(self, sheet: str) -> str:
        """By which a sheet is known among those of other files."""
        return f"{self.file_name}: {sheet}" if sheet else self.file_name

    @property
    def has_lists(self) -> bool:
        return any(grid.is_lists for grid in self.grids.values())

    @property
    def cells(self) -> int:
        return sum(len(grid.rows) * len(grid.columns) for grid in self.grids.values())


def grid_of_rows(rows: Sequence[Sequence[str]], first_row: int = 1, *, is_lists: bool = False) -> Grid:
    limits.check_area(len(rows), max(map(len, rows), default=0))
    columns = [trimmed(texts(column)) for column in zip_longest(*rows, fillvalue="")]
    return Grid(columns, np.arange(len(rows)) + first_row, is_lists)
