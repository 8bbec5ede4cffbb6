"""A sheet as columns of trimmed text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from circruns.arrays import Ints
from circruns.reading.files import limits
from circruns.reading.texts import Texts, pick, texts, trimmed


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

    def cells(self, indices: Ints) -> list[list[str]]:
        return [list(row) for row in zip(*(pick(c, indices).to_pylist() for c in self.columns), strict=True)]


def grid_of_rows(rows: Sequence[Sequence[str]], first_row: int = 1, *, is_lists: bool = False) -> Grid:
    limits.check_area(len(rows), max(map(len, rows), default=0))
    columns = [trimmed(texts(column)) for column in zip_longest(*rows, fillvalue="")]
    return Grid(columns, np.arange(len(rows)) + first_row, is_lists)
