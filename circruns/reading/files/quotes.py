"""Telling a note of several lines from rows that a stray quotation mark has swallowed."""

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools
from circruns.errors import InputError
from circruns.reading.files.grid import Grid
from circruns.reading.notations.kinds import family, kind_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, flags, matches, spread

CHECKED_CELLS = 2000
SAMPLED_ROWS = 30


def check_quotes(grid: Grid, separator: str, width: int, notes: Notes) -> None:
    row_like = rf"\n(?:[^\n{separator}]*[{separator}]){{{min(width - 1, 500)}}}"
    plainly_rows = rf"\n$|{row_like}.*\n|{row_like}[^a-zA-Z\n]*$|\d.*{row_like}$|^[{separator}].*\n"
    usual = _usual_kinds(grid)
    for index, column in enumerate(grid.columns):
        spanning = np.flatnonzero(flags(pc.match_substring(column, "\n")))
        if len(spanning) == 0:
            continue
        is_bracketed = _is_bracketed(column)
        spanning = spanning[~is_bracketed[spanning]]
        is_plain = matches(column, plainly_rows) & ~is_bracketed
        for place in [*np.flatnonzero(is_plain)[:1], *spanning[:CHECKED_CELLS]]:
            first, *later = (line.split(separator) for line in column[place].as_py().split("\n"))
            # Swallowed rows would reach as far as this column, or leave the row with too many cells.
            is_whole_row = grid.fields is None or grid.fields[place] == width
            may_be_rows = not is_whole_row or any(len(cells) > index for cells in later)
            fits = _fits(first[1:], usual[index + 1 :]) or any(
                len(cells) > 1 and _fits(cells, usual) for cells in later
            )
            if is_plain[place] or (may_be_rows and fits):
                raise InputError(
                    f'A quotation mark (") in row {grid.rows[place]} is not closed, so the rows after it '
                    "run together. Remove that mark, or save the data as XLSX."
                )
        if len(doubtful := spanning[flags(pc.match_substring(column, separator))[spanning]]):
            row = int(grid.rows[doubtful[0]])
            guess = (
                f"A quoted cell in row {row} runs over several lines. If those are rows of their own, remove "
                'the quotation mark (").'
            )
            notes.guesses.append(guess)
            notes.row_of[guess] = row


def _is_bracketed(column: Texts) -> Bools:
    """A bracket opens on the first line and one closes the cell, as in R's c(...), JSON or a geometry."""
    first_lines = pc.replace_substring_regex(column, r"(?s)\n.*", "")
    opened, closed = (pc.count_substring_regex(first_lines, marks) for marks in (r"[(\[{]", r"[)\]}]"))
    return matches(column, r"(?s)^[\w ]*[(\[{].*[)\]}]$") & flags(pc.greater(opened, closed))


def _usual_kinds(grid: Grid) -> list[str]:
    columns = zip(*grid.cells(spread(len(grid.rows), SAMPLED_ROWS)), strict=True)
    kinds = [[family(kind_of(cell)) for cell in column] for column in columns]
    return [max(column, key=column.count) for column in kinds]


def _fits(cells: list[str], usual: list[str]) -> bool:
    """Do these cells hold a value wherever their columns do?"""
    valued = [
        (cell, kind) for cell, kind in zip(cells, usual, strict=False) if kind not in ("text", "missing")
    ]
    return bool(valued) and all(family(kind_of(cell.strip())) == kind for cell, kind in valued)
