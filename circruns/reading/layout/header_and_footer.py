"""What stands above and below the data: titles, preambles, the header, and means and totals."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.reading.files.grid import Grid
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import CellKind, family, is_error, is_number, kind_of
from circruns.reading.notations.vocabulary import SUMMARY_ROWS, meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, fold, matches, pick

SEARCHED_ROWS = 60  # for the header
# The data are judged by a sample from the top, which has fewer rows the wider the table is.
MOST_SAMPLED_ROWS = 200
FEWEST_SAMPLED_ROWS = 8
SAMPLED_CELLS = 6000
FOOTER_ROWS = 8
MOST_SUMMARY_ROWS = 4
EARLIEST_YEAR = 1800
LATEST_YEAR = 2200
FAR_BELOW_YEARS = 1000
LONGEST_ABBREVIATION = 3  # letters, as in NNE or Jan
UNIT_WORDS = frozenset(
    (
        *("°", "deg", "degree", "degrees", "rad", "radians", "h", "hh:mm", "hh:mm:ss", "hours", "-"),
        *("g", "kg", "m", "mm", "cm", "km", "m/s", "°c", "s", "%", "ts", "rn", "smp", "avg", "text"),
    )
)


class _Signs(NamedTuple):
    """What tells whether a row is a header. Each set holds the indices of columns."""

    in_value_columns: set[int]  # it has a cell in these columns of values
    unlike_values: set[int]  # of those, where its cell is unlike the values
    known_words: set[int]  # its cell has a word that headers use, such as "bearing"
    has_group_label: bool  # a label of its own recurs in other rows
    numbers_trials: bool  # it has a name, and then 1, 2, 3 above the values
    filled_count: int


class _Top:
    """The first rows of a grid, and what the data among them look like."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        kind_of_cell = {cell: family(kind_of(cell)) for cell in set().union(*rows)}
        self.kinds = [[kind_of_cell[cell] for cell in row] for row in rows]
        self.occurrences = [Counter(map(fold, column)) for column in zip(*rows, strict=True)]
        self.usual_kinds: list[CellKind] = []
        self.width = 0  # the number of columns that hold data
        for column in zip(*self.kinds, strict=True):
            # The later rows show what the data look like, whatever stands above them.
            later = _present(column[len(rows) // 3 :])
            self.usual_kinds.append(_usual_kind(later or _present(column[1:])))
            if later:
                self.width += 1

    def signs(self, place: int, *, is_below_data: bool) -> _Signs:
        row, kinds, usual = self.rows[place], self.kinds[place], self.usual_kinds
        columns = range(len(row))
        values = [index for index in columns if usual[index] != "text" and kinds[index] != "missing"]
        labels = [index for index in columns if usual[index] == "text" and row[index]]
        unlike = {index for index in values if kinds[index] != usual[index]}
        if not is_below_data:
            below = self.rows[place + 1 :]
            unlike |= {
                index for index in values if _stands_out(row[index], [later[index] for later in below])
            }
        copies = self.rows.count(row)  # a header may be repeated
        has_group_label = any(self.occurrences[index][fold(row[index])] > copies for index in labels)
        counts_up = len(values) > 2 and all(
            row[index] == str(number) for number, index in enumerate(values, start=1)
        )
        return _Signs(
            in_value_columns=set(values),
            unlike_values=unlike,
            known_words={index for index in columns if kinds[index] == "text" and meaning_of(row[index])},
            has_group_label=has_group_label,
            numbers_trials=counts_up and bool(labels) and not has_group_label,
            filled_count=sum(1 for cell in row if cell and not is_error(cell.lower())),
        )

    def may_replace(self, earlier: int, place: int) -> bool:
        """Tell whether the row at `place` could be the header, with the `earlier` one in its preamble."""
        data_between = self.kinds[earlier + 1 : place].count(self.usual_kinds)
        return (
            data_between <= 1 and self.rows[place] != self.rows[earlier] and not is_unit_row(self.rows[place])
        )


def find_header(grid: Grid, used: Ints, names: set[str]) -> int | None:
    """Return the header's place among the `used` rows. `names` are folded column names that the user gave.

    The first row that looks like a header and is at least half full serves, unless a later one is as good.
    """
    sampled = max(FEWEST_SAMPLED_ROWS, min(MOST_SAMPLED_ROWS, SAMPLED_CELLS // len(grid.columns)))
    top = _Top(grid.cells(used[:sampled]))
    best = None
    best_score = (0, False)
    data_above = 0
    for place, row in enumerate(top.rows[:SEARCHED_ROWS]):
        if len(names) > 1 and names <= {fold(cell) for cell in row}:
            return place
        signs = top.signs(place, is_below_data=data_above > 0)
        is_full = signs.filled_count >= top.width
        if not _looks_like_header(signs, is_first_full_row=is_full and data_above == 0):
            if is_full and signs.in_value_columns:
                data_above += 1
            continue
        # What looks like data above a header is a logger's preamble only if the header is beyond doubt.
        if data_above and not (_is_beyond_doubt(signs) and data_above < len(top.rows) - place):
            continue
        score = (min(signs.filled_count, top.width), bool(signs.known_words))
        if best is None:
            is_better = signs.filled_count >= top.width / 2
        else:
            is_better = score >= best_score and bool(signs.in_value_columns) and top.may_replace(best, place)
        if is_better:
            best, best_score = place, score
    return best


def _looks_like_header(signs: _Signs, *, is_first_full_row: bool) -> bool:
    # A row with a typo in its value still carries a group's label; a header does not.
    if signs.has_group_label and not signs.known_words:
        return False
    if not signs.in_value_columns:
        return bool(signs.known_words)
    if len(signs.unlike_values) > len(signs.in_value_columns) / 2:
        return True
    names_values = bool(signs.known_words & signs.in_value_columns) or signs.numbers_trials
    return is_first_full_row and names_values


def _is_beyond_doubt(signs: _Signs) -> bool:
    return bool(signs.known_words) and len(signs.known_words) + len(signs.unlike_values) >= 3


def _present(kinds: tuple[CellKind, ...]) -> list[CellKind]:
    return [kind for kind in kinds if kind != "missing"]


def _usual_kind(kinds: list[CellKind]) -> CellKind:
    """Return the most frequent kind of value, or "text" if values are fewer than half."""
    values = Counter(kind for kind in kinds if kind != "text")
    if not values or values.total() < len(kinds) / 2:
        return "text"
    return values.most_common(1)[0][0]


def _stands_out(cell: str, below: list[str]) -> bool:
    """Tell whether what reads as a value is a name: 2024 above small numbers, or North above N and SW."""
    if cell.isdecimal():
        if not EARLIEST_YEAR < to_float(cell) < LATEST_YEAR:
            return False
        numbers = [to_float(other) for other in below if is_number(other)]
        return len(numbers) > 1 and max(numbers) <= FAR_BELOW_YEARS
    is_long_word = cell.isalpha() and len(cell) > LONGEST_ABBREVIATION
    return is_long_word and len(below) > 4 and all(len(other) <= LONGEST_ABBREVIATION for other in below)


def is_unit_row(row: list[str]) -> bool:
    """Tell whether a row holds units, such as "(deg)", "hh:mm" or a logger's "TS", "RN" and "Avg"."""
    cells = [cell for cell in row if cell]
    has_values = any(kind_of(cell) not in ("text", "missing") for cell in cells)
    if has_values or set(cells) == {"-"}:
        return False
    if all(cell[0] in "([" and cell[-1] in ")]" for cell in cells):
        return True
    units = [cell for cell in cells if cell.strip("()[]").lower() in UNIT_WORDS]
    return len(units) >= len(cells) / 2


def footer_rows(table: Table, value_columns: tuple[str, ...], group: str, notes: Notes) -> Bools:
    """Mark the rows of means, totals and sizes at the foot of the table, or of each part of a stack."""
    return np.concatenate([_footer(table.select(span), value_columns, group, notes) for span in table.spans])


def _footer(table: Table, value_columns: tuple[str, ...], group: str, notes: Notes) -> Bools:
    is_footer = _labelled_summaries(table, value_columns, group)
    start = _start_of_rows_apart(table) if len(value_columns) > 1 else None
    if start is None:
        return is_footer
    unlabelled = start + np.flatnonzero(~is_footer[start:])
    if all(_summarises(table.columns[name], start) for name in value_columns):
        is_footer[start:] = True
    elif any(_has_values(table.columns[name], unlabelled) for name in value_columns):
        notes.guesses.append(
            f"From {table.row_name(start)} on, the rows stand apart but were read as data. "
            "If they hold means or totals, remove them."
        )
    return is_footer


def _labelled_summaries(table: Table, value_columns: tuple[str, ...], group: str) -> Bools:
    """Mark those of the last rows that say "Mean", "Total", "n = 12" or the like."""
    part = table.part_at(0)
    first_column = next(iter(part.columns if part else table.columns))
    length = len(table.rows)
    is_summary = np.zeros(length, dtype=bool)
    last_places = np.arange(max(0, length - FOOTER_ROWS), length)
    for name in {*value_columns, group, first_column} & table.columns.keys():
        column = table.columns[name]
        holds_values = name in value_columns
        for place, cell in zip(last_places, pick(column, last_places).to_pylist(), strict=True):
            word = fold(cell).rstrip(":")
            # A word that labels several rows is a group.
            is_label = word in SUMMARY_ROWS and matches(column, f"(?i)^{word}:?$").sum() == 1
            is_size = holds_values and re.fullmatch(r"n ?= ?\d+", word)
            if is_label or is_size:
                is_summary[place] = True
                if holds_values and place > 2:  # a label among the values has its number below it
                    is_summary[place:] = True
    return is_summary


def _start_of_rows_apart(table: Table) -> int | None:
    """Return the place of the row after the table's only gap, if just a few rows follow that."""
    after_gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    if len(after_gaps) != 1:
        return None
    start = int(after_gaps[0])
    length = len(table.rows)
    return start if length - start <= min(MOST_SUMMARY_ROWS, length / 4) else None


def _has_values(column: Texts, places: Ints) -> bool:
    return any(kind_of(cell) != "missing" for cell in pick(column, places).to_pylist())


def _summarises(column: Texts, place: int) -> bool:
    """Tell whether the number at `place` is the mean, sum or count of those above, up to rounding."""
    numbers = plain_numbers(column)
    above = numbers[:place][~np.isnan(numbers[:place])]
    if len(above) == 0:
        return False
    return any(abs(numbers[place] - summary) <= 0.5 for summary in (above.mean(), above.sum(), len(above)))
