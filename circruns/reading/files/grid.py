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
    """The cells of a sheet, before a header is known."""

    columns: list[Texts]
    rows: Ints  # the number by which the user knows each row
    is_lists: bool = False  # each column is a sample, named in the first row
    row_widths: Ints | None = None  # each row's number of cells, where a stray separator could have split one
    is_turned: bool = False  # its header ran down the side
    hidden_rows: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))

    def cells(self, indices: Ints) -> list[list[str]]:
        """Return the rows at these indices."""
        columns = [pick(column, indices).to_pylist() for column in self.columns]
        return [list(row) for row in zip(*columns, strict=True)]

    def row(self, index: int) -> list[str]:
        return self.cells(np.array([index]))[0]


@dataclass(eq=False)
class Source:
    """An opened file. Its sheets, or packed files, go by their names; a text file has one, NO_SHEET."""

    grids: dict[str, Grid] = field(default_factory=dict)
    notes: dict[str, Notes] = field(default_factory=dict)  # what was assumed in opening each sheet
    hidden: set[str] = field(default_factory=set)
    refused: dict[str, str] = field(default_factory=dict)  # why each sheet without a grid could not be read
    file_name: str = ""
    size: int = 0  # in bytes, once it is unpacked
    is_archive: bool = False
    resources: dict[str, str] = field(default_factory=dict)  # a data package's sheet of each declared kind

    def title(self, sheet: str) -> str:
        """Return the name by which a sheet is known among those of other files."""
        return f"{self.file_name}: {sheet}" if sheet else self.file_name

    @property
    def has_lists(self) -> bool:
        return any(grid.is_lists for grid in self.grids.values())

    @property
    def cells(self) -> int:
        """The number of cells in all its grids."""
        return sum(len(grid.rows) * len(grid.columns) for grid in self.grids.values())


def grid_of_rows(rows: Sequence[Sequence[str]], first_row: int = 1, *, is_lists: bool = False) -> Grid:
    """Make a grid of rows that may differ in length. They are numbered from `first_row`."""
    limits.check_area(len(rows), max(map(len, rows), default=0))
    columns = [trimmed(texts(column)) for column in zip_longest(*rows, fillvalue="")]
    return Grid(columns, np.arange(len(rows)) + first_row, is_lists)
