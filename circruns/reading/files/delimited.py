"""Text with separated cells to a grid."""

import csv
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from circruns.arrays import Bools
from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.files.grid import Grid, grid_of_rows
from circruns.reading.notations.kinds import family, kind_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, flags, matches, pick, spread, texts, trimmed

SEPARATORS = "\t;|,"  # a comma comes last because it may be a decimal mark
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n')  # as Excel takes it
SPACED_CELL = re.compile(
    r"\"([^\"]*)\"|((?:\d{4}-\d\d-\d\d (?=\d\d?:))?\S+(?: [AaPp](?:\.\s?)?[Mm]\.?(?!\S))?)"
)
QUOTED_CELL = re.compile(r'(?<![^\t;|, ])"(?:[^"]|"")*"(?![^\t;|, ])')
MARKED_NAME = re.compile(r"(?:# (?:of )?)?\S+")
SAMPLE_CHARACTERS, SAMPLE_LINES = 200_000, 300

CHECKED_CELLS = 2000
SAMPLED_ROWS = 30


def read_delimited(text: str, notes: Notes) -> Grid:
    lines = [line for line in text[:SAMPLE_CHARACTERS].split("\n")[:SAMPLE_LINES] if line.strip()]
    lines = [line for line in lines if not line.startswith("#")] or lines or [""]
    declared = DECLARED_SEPARATOR.match(text)
    if declared and declared[1] in SEPARATORS:
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        separator = _separator(lines)
    if separator == " ":
        return _read_spaced(text, notes)
    width = Counter(len(_split(line, separator)) for line in lines).most_common(1)[0][0]
    return _read_separated(text, separator, width, notes)


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            "A cell is far too long for a table. Look for a quotation mark that is never closed, "
            "or save the data again as CSV."
        ) from None


def _separator(lines: list[str]) -> str:
    lines = [QUOTED_CELL.sub("x", line) for line in lines]
    shares = {
        mark: sum(mark in line and len(_split(line, mark)) > 1 for line in lines) / len(lines)
        for mark in SEPARATORS
    }
    spaced = [len(SPACED_CELL.findall(line)) > 1 and kind_of(line.strip()) == "text" for line in lines]
    only_decimals = not any(re.search(r"(?<!\d),|,(?!\d)|,\d+[,.]|\.\d+,", line) for line in lines)
    if only_decimals and np.mean(spaced) > 0.9 and not any(shares[mark] for mark in "\t;|"):
        return " "
    # Titles and short rows lack the separator, so it need not be on every line.
    best = max(shares.values())
    usual = [mark for mark in SEPARATORS if shares[mark] > 0 and shares[mark] >= 0.8 * best]
    if usual and (best >= 0.5 or np.mean(spaced) < 0.5):
        return next((mark for mark in usual if _frees_values(lines, mark)), usual[0])
    return " " if any(spaced) else "\t"


def _frees_values(lines: list[str], mark: str) -> bool:
    """As a semicolon in every note of a comma file does not."""
    return any(
        kind_of(cell.strip()) not in ("text", "missing") for line in lines[-20:] for cell in line.split(mark)
    )


def _read_separated(text: str, separator: str, width: int, notes: Notes) -> Grid:
    if '"' in text[:SAMPLE_CHARACTERS] and separator != "\t":
        text = text.replace(f'{separator} "', f'{separator}"')
    ragged: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
    data = text.encode() if text.endswith("\n") else (text + "\n").encode()
    line_count = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
    limits.check_area(line_count, width)
    table = pyarrow.csv.read_csv(
        pa.BufferReader(data),
        # One thread and one block, because only then are the numbers of ragged rows known.
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    )
    columns = [
        column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns
    ]
    grid = Grid(columns, np.arange(1, len(table) + 1))
    if ragged:
        grid = _with_ragged_rows(grid, {index: _split(line, separator) for index, line in ragged.items()})
    if '"' in text and len(grid.rows) < line_count:
        check_quotes(grid, separator, width, notes)
    if text.isascii() and not any(mark in text for mark in ' \t"' if mark != separator):
        return grid  # nothing to trim
    return replace(grid, columns=[trimmed(column) for column in grid.columns])


def _with_ragged_rows(grid: Grid, ragged: dict[int, list[str]]) -> Grid:
    regular, total = len(grid.rows), len(grid.rows) + len(ragged)
    width = max(len(grid.columns), *map(len, ragged.values()))
    limits.check_area(total, width)
    source, fields = np.full(total, -1), np.full(total, len(grid.columns))
    source[list(ragged)] = np.arange(regular, total)
    source[source < 0] = np.arange(regular)
    fields[list(ragged)] = [len(row) for row in ragged.values()]
    columns = []
    for index in range(width):
        body = grid.columns[index] if index < len(grid.columns) else pa.repeat("", regular)
        rest = texts([row[index] if index < len(row) else "" for row in ragged.values()])
        columns.append(pick(pa.concat_arrays([body, rest]), source))
    return Grid(columns, np.arange(1, total + 1), fields=fields)


def _read_spaced(text: str, notes: Notes) -> Grid:
    lines, rows = text.split("\n"), list[list[str]]()
    full_line, width, short = "", 0, 0
    for at, line in enumerate(lines):
        row = _spaced_cells(line)
        if line.startswith("#"):
            row = [line]
        elif _has_values(row) and len(row) >= width:
            full_line, width = line, len(row)
        elif _has_values(row):
            row, short = _aligned(line, full_line) or row, short + 1
        elif len(row) > width and (fitting := _first_full_line(lines[at:SAMPLE_LINES], len(row))):
            full_line, width = fitting, len(row)  # of a header, for the rows just below it may be short
        rows.append(row)
    if top := _top_of_data(rows, width):
        header = rows[top - 1] = _split_if_marked_header(rows[top - 1], width)
        if len(header) > width > 1:
            notes.guesses.append(
                f"Spaces separate the columns, and row {top} has more words than the rows below have cells. "
                "If a column’s name holds a space, the names are shifted: write it like mean_angle."
            )
    if short:
        notes.guesses.append(
            "Spaces separate the columns and some rows are short, so their cells were placed by position. "
            "Check the preview."
        )
    return replace(grid_of_rows(rows), fields=np.array([len(row) for row in rows]))


def _spaced_cells(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in SPACED_CELL.findall(line)]


def _has_values(row: list[str]) -> bool:
    return any(kind_of(cell) != "text" for cell in row[-3:])


def _first_full_line(lines: list[str], width: int) -> str:
    return next((line for line in lines if len(row := _spaced_cells(line)) == width and _has_values(row)), "")


def _top_of_data(rows: list[list[str]], width: int) -> int:
    with_values = (
        at for at, row in enumerate(rows) if len(row) == width and set(map(kind_of, row)) != {"text"}
    )
    return next(with_values, 0)


def _split_if_marked_header(row: list[str], width: int) -> list[str]:
    """Just above the data, a line that begins with # is a header if it has a name for each column."""
    if row and row[0].startswith("#"):
        names = MARKED_NAME.findall(row[0])
        if len(names) == width and all(kind_of(name) == "text" for name in names):
            return names
    return row


def _aligned(line: str, full_line: str) -> list[str] | None:
    """Put the cells of a short row under the nearest cells of a full one, if the text is laid out so."""
    if not line.startswith(" ") and "  " not in line.rstrip():
        return None
    centres = np.array([sum(cell.span()) for cell in SPACED_CELL.finditer(full_line)])
    row = [""] * len(centres)
    for cell in SPACED_CELL.finditer(line):
        nearest = int(np.abs(centres - sum(cell.span())).argmin())
        if any(row[nearest:]):
            return None
        row[nearest] = cell[1] or cell[2] or ""
    return row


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
