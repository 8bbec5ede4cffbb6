"""What stands above and below the data: titles, preambles, the header, and means and totals."""

import re
from collections import Counter

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.reading.files.grid import Grid
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import CellKind, family, is_error, is_number, kind_of
from circruns.reading.notations.vocabulary import SUMMARY_ROWS, meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import fold, matches, pick

SEARCHED_ROWS = 60
SAMPLED_ROWS = 200
SAMPLED_CELLS = 6000

FOOTER_ROWS = 8


def find_header(grid: Grid, used: Ints, names: set[str]) -> int | None:
    """The header's place among the `used` rows. `names` are folded column names that the user gave."""
    rows = grid.cells(used[: max(8, min(SAMPLED_ROWS, SAMPLED_CELLS // len(grid.columns)))])
    kind_of_cell = {cell: family(kind_of(cell)) for cell in set().union(*rows)}
    kinds = [[kind_of_cell[cell] for cell in row] for row in rows]
    # The later rows show what the data look like, whatever stands above them.
    later = [[k for k in column if k != "missing"] for column in zip(*kinds[len(rows) // 3 :], strict=True)]
    usual = [_usual_kind(column, [row[i] for row in kinds]) for i, column in enumerate(later)]
    occurrences = [Counter(map(fold, column)) for column in zip(*rows, strict=True)]
    width = sum(map(bool, later))

    best, best_score, data_above = None, (0, False), 0
    for place, (row, row_kinds) in enumerate(zip(rows[:SEARCHED_ROWS], kinds, strict=False)):
        if len(names) > 1 and names <= set(map(fold, row)):
            return place
        valued = [i for i, kind in enumerate(usual) if kind != "text" and row_kinds[i] != "missing"]
        unlike = [
            i
            for i in valued
            if row_kinds[i] != usual[i]
            or (not data_above and _stands_out(row[i], [r[i] for r in rows[place + 1 :]]))
        ]
        known = [i for i, kind in enumerate(row_kinds) if kind == "text" and meaning_of(row[i])]
        # A row with a typo in its value still carries a group's label; a header does not.
        labels = [i for i, kind in enumerate(usual) if kind == "text" and row[i]]
        recurring = any(occurrences[i][fold(row[i])] > rows.count(row) for i in labels)
        fullness = sum(bool(cell) and not is_error(cell.lower()) for cell in row)
        # Trials may be headed 1, 2, 3.
        counts_up = len(valued) > 2 and [row[i] for i in valued] == [str(n + 1) for n in range(len(valued))]
        is_naming = bool(set(known) & set(valued)) or (counts_up and not recurring and bool(labels))
        names_values = fullness >= width and is_naming and not data_above
        is_unlike_data = 2 * len(unlike) > len(valued) or names_values or (known and not valued)
        if not is_unlike_data or (recurring and not known):
            data_above += bool(valued) and fullness >= width
            continue
        # What looks like data above a header is a logger's preamble only if the header is beyond doubt.
        if data_above and (not known or len(known) + len(unlike) < 3 or len(rows) - place <= data_above):
            continue
        score = (min(fullness, width), bool(known))
        if best is None:
            improves = 2 * fullness >= width
        else:
            in_preamble = bool(valued) and not _has_data(kinds[best + 1 : place], usual)
            improves = not is_unit_row(row) and row != rows[best] and in_preamble and score >= best_score
        if improves:
            best, best_score = place, score
    return best


def _usual_kind(later: list[CellKind], everywhere: list[CellKind]) -> CellKind:
    found: list[CellKind] = later or [kind for kind in everywhere[1:] if kind != "missing"] or ["text"]
    values = Counter(kind for kind in found if kind != "text")
    return values.most_common(1)[0][0] if 2 * values.total() >= len(found) else "text"


def _has_data(kinds: list[list[CellKind]], usual: list[CellKind]) -> bool:
    return sum(row == usual for row in kinds) > 1


def _stands_out(cell: str, below: list[str]) -> bool:
    """A name that reads as a value: 2024 above small numbers, or North above N and SW."""
    if cell.isdecimal():
        small = [to_float(other) <= 1000 for other in below if is_number(other)]
        return 1800 < to_float(cell) < 2200 and len(small) > 1 and all(small)
    return cell.isalpha() and len(cell) > 3 and len(below) > 4 and max(map(len, below)) <= 3


def is_unit_row(row: list[str]) -> bool:
    """A row such as "", "(deg)", "hh:mm" or a logger's "TS", "RN", "Avg" under the names."""
    cells = [cell for cell in row if cell]
    if {kind_of(cell) for cell in cells} - {"text", "missing"} or set(cells) == {"-"}:
        return False
    bracketed = all(cell[0] in "([" and cell[-1] in ")]" for cell in cells)
    units = sum(cell.strip("()[]").lower() in UNIT_WORDS for cell in cells)
    return bracketed or (units > 0 and 2 * units >= len(cells))


UNIT_WORDS = frozenset(
    (
        *("°", "deg", "degree", "degrees", "rad", "radians", "h", "hh:mm", "hh:mm:ss", "hours", "-"),
        *("g", "kg", "m", "mm", "cm", "km", "m/s", "°c", "s", "%", "ts", "rn", "smp", "avg", "text"),
    )
)


def footer_rows(table: Table, value_columns: tuple[str, ...], group: str, notes: Notes) -> Bools:
    return np.concatenate([_footer(table.select(span), value_columns, group, notes) for span in table.spans])


def _footer(table: Table, value_columns: tuple[str, ...], group: str, notes: Notes) -> Bools:
    part = table.part_at(0)
    first_column = next(iter(part.columns if part else table.columns))
    found = np.zeros(len(table.rows), dtype=bool)
    tail = np.arange(max(0, len(found) - FOOTER_ROWS), len(found))
    for name in {*value_columns, group, first_column} & table.columns.keys():
        for index, cell in zip(tail, pick(table.columns[name], tail).to_pylist(), strict=True):
            word = fold(cell).rstrip(":")
            # A word that labels several rows is a group.
            is_label = word in SUMMARY_ROWS and matches(table.columns[name], f"(?i)^{word}:?$").sum() == 1
            if is_label or (name in value_columns and re.fullmatch(r"n ?= ?\d+", word)):
                found[index : None if name in value_columns and index > 2 else index + 1] = True
    gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    if len(value_columns) > 1 and len(gaps) == 1 and len(found) - gaps[0] <= min(4, len(found) / 4):
        start = int(gaps[0])
        if all(_summarises(table, name, start) for name in value_columns):
            found[start:] = True
        elif any(_has_values(table, name, start + np.flatnonzero(~found[start:])) for name in value_columns):
            notes.guesses.append(
                f"From {table.row_name(start)} on, the rows stand apart but were read as data. "
                "If they hold means or totals, remove them."
            )
    return found


def _has_values(table: Table, name: str, places: Ints) -> bool:
    return any(kind_of(cell) != "missing" for cell in pick(table.columns[name], places).to_pylist())


def _summarises(table: Table, name: str, row: int) -> bool:
    numbers = plain_numbers(table.columns[name])
    above = numbers[:row][~np.isnan(numbers[:row])]
    return len(above) > 0 and bool(
        (np.abs(numbers[row] - [above.mean(), above.sum(), len(above)]) <= 0.5).any()
    )
