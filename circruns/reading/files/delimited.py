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
from circruns.reading.notations.kinds import CellKind, family, kind_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, flags, matches, pick, spread, texts, trimmed

SEPARATORS = "\t;|,"  # a comma comes last because it may be a decimal mark
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n')  # as Excel takes it
QUOTED_CELL = re.compile(r'(?<![^\t;|, ])"(?:[^"]|"")*"(?![^\t;|, ])')  # from separator to separator
NO_DECIMAL_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d+[,.]|\.\d+,")  # a,1 or 1,a or 1,2,3 or 1.2,3

# Where spaces part the cells, one is in quotes, or is a word. "2021-05-03 6:30 pm" is one cell too.
DATE_BEFORE_TIME = r"\d{4}-\d\d-\d\d (?=\d\d?:)"
AM_OR_PM = r" [AaPp](?:\.\s?)?[Mm]\.?(?!\S)"
SPACED_CELL = re.compile(rf"\"([^\"]*)\"|((?:{DATE_BEFORE_TIME})?\S+(?:{AM_OR_PM})?)")
MARKED_NAME = re.compile(r"(?:# (?:of )?)?\S+")  # "aspect", "# fir" or "# of fir"

SAMPLED_CHARACTERS = 200_000
SAMPLED_LINES = 300
LAST_LINES = 20  # of the sample, which are data whatever stands above them
SAMPLED_ROWS = 30
CHECKED_CELLS = 2000
MOST_REPEATS = 500  # Arrow refuses a pattern that repeats a part much more often


def read_delimited(text: str, notes: Notes) -> Grid:
    """Read a table whose cells are parted by one of the SEPARATORS, or by spaces."""
    lines = _sampled_lines(text)
    declared = DECLARED_SEPARATOR.match(text)
    if declared and declared[1] in SEPARATORS:
        separator = declared[1]
        text = text[declared.end() - 1 :]  # its line stays, empty, so that the rows keep their numbers
    else:
        separator = _guess_separator(lines)
    if separator == " ":
        return _read_spaced(text, notes)
    widths = Counter(len(_split(line, separator)) for line in lines)
    [(usual_width, _)] = widths.most_common(1)
    return _read_separated(text, separator, usual_width, notes)


def _sampled_lines(text: str) -> list[str]:
    """Return the first lines that are not blank, without the comments unless there is nothing else."""
    lines = [line for line in text[:SAMPLED_CHARACTERS].split("\n")[:SAMPLED_LINES] if line.strip()]
    uncommented = [line for line in lines if not line.startswith("#")]
    return uncommented or lines or [""]


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            "A cell is far too long for a table. Look for a quotation mark that is never closed, "
            "or save the data again as CSV."
        ) from None


def _guess_separator(lines: list[str]) -> str:
    """Return the mark that parts most of the lines, or a space. A single column gets a tab."""
    lines = [QUOTED_CELL.sub("x", line) for line in lines]
    shares = {
        mark: sum(mark in line and len(_split(line, mark)) > 1 for line in lines) / len(lines)
        for mark in SEPARATORS
    }
    spaced_share = sum(_has_spaced_cells(line) for line in lines) / len(lines)
    commas_are_decimal = not any(NO_DECIMAL_COMMA.search(line) for line in lines)
    has_other_marks = any(shares[mark] for mark in SEPARATORS if mark != ",")
    if commas_are_decimal and spaced_share > 0.9 and not has_other_marks:
        return " "
    # Titles and short rows lack the separator, so it need not be on every line.
    best_share = max(shares.values())
    candidates = [mark for mark in SEPARATORS if shares[mark] > 0 and shares[mark] >= 0.8 * best_share]
    if candidates and (best_share >= 0.5 or spaced_share < 0.5):
        return next((mark for mark in candidates if _sets_values_apart(lines, mark)), candidates[0])
    return " " if spaced_share > 0 else "\t"


def _has_spaced_cells(line: str) -> bool:
    """Tell whether a line has several words, and is not one value such as "3 May"."""
    return len(SPACED_CELL.findall(line)) > 1 and kind_of(line.strip()) == "text"


def _sets_values_apart(lines: list[str], mark: str) -> bool:
    """Tell whether cutting at this mark yields a value. A semicolon in every note of a CSV yields none."""
    cells = (cell.strip() for line in lines[-LAST_LINES:] for cell in line.split(mark))
    return any(kind_of(cell) not in ("text", "missing") for cell in cells)


def _read_separated(text: str, separator: str, width: int, notes: Notes) -> Grid:
    """Read text whose rows mostly have `width` cells."""
    if '"' in text[:SAMPLED_CHARACTERS] and separator != "\t":
        text = text.replace(f'{separator} "', f'{separator}"')  # Arrow sees no quote after a space
    data = text.encode() if text.endswith("\n") else (text + "\n").encode()
    line_count = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
    limits.check_area(line_count, width)
    grid = _parsed(data, separator, width)
    if '"' in text and len(grid.rows) < line_count:
        _check_quotes(grid, separator, width, notes)
    if text.isascii() and not any(mark in text for mark in ' \t"' if mark != separator):
        return grid  # nothing to trim
    return replace(grid, columns=[trimmed(column) for column in grid.columns])


def _parsed(data: bytes, separator: str, width: int) -> Grid:
    """Have Arrow read the rows of `width` cells, and Python the ragged ones, which have more or fewer."""
    ragged: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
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
    grid = Grid(columns, rows=np.arange(1, len(table) + 1))
    if not ragged:
        return grid
    return _with_ragged_rows(grid, {index: _split(line, separator) for index, line in ragged.items()})


def _with_ragged_rows(grid: Grid, ragged: dict[int, list[str]]) -> Grid:
    """Put the ragged rows back at their indices, and fill all rows up to the longest."""
    regular_count = len(grid.rows)
    total = regular_count + len(ragged)
    ragged_indices = list(ragged)
    ragged_widths = [len(row) for row in ragged.values()]
    width = max(len(grid.columns), *ragged_widths)
    limits.check_area(total, width)

    # Each column gets the ragged rows' cells at its foot, and is then put into this order.
    order = np.full(total, -1)
    order[ragged_indices] = np.arange(regular_count, total)
    order[order < 0] = np.arange(regular_count)
    columns = []
    for index in range(width):
        regular = grid.columns[index] if index < len(grid.columns) else pa.repeat("", regular_count)
        foot = texts([row[index] if index < len(row) else "" for row in ragged.values()])
        columns.append(pick(pa.concat_arrays([regular, foot]), order))
    row_widths = np.full(total, len(grid.columns))
    row_widths[ragged_indices] = ragged_widths
    return Grid(columns, rows=np.arange(1, total + 1), row_widths=row_widths)


def _check_quotes(grid: Grid, separator: str, width: int, notes: Notes) -> None:
    """Refuse a file in which a stray quotation mark has swallowed rows, and warn where one may have."""
    usual_kinds = _usual_kinds(grid)
    for index, column in enumerate(grid.columns):
        has_lines = flags(pc.match_substring(column, "\n"))
        if not has_lines.any():
            continue
        is_suspect = has_lines & ~_is_bracketed(column)
        plain_cases = np.flatnonzero(is_suspect & matches(column, _swallowed_rows(separator, width)))
        if len(plain_cases):
            raise _unclosed_quote(grid.rows[plain_cases[0]])
        for place in np.flatnonzero(is_suspect)[:CHECKED_CELLS]:
            lines = [line.split(separator) for line in column[place].as_py().split("\n")]
            is_ragged = grid.row_widths is not None and grid.row_widths[place] != width
            if _read_as_rows(lines, index, usual_kinds, is_ragged=is_ragged):
                raise _unclosed_quote(grid.rows[place])
        doubtful = np.flatnonzero(is_suspect & flags(pc.match_substring(column, separator)))
        if len(doubtful):
            row = int(grid.rows[doubtful[0]])
            notes.guesses.append(several_lines_note(row))


def several_lines_note(row: int) -> str:
    return (
        f"A quoted cell in row {row} runs over several lines. If those are rows of their own, remove "
        'the quotation mark (").'
    )


def _unclosed_quote(row: int) -> InputError:
    return InputError(
        f'A quotation mark (") in row {row} is not closed, so the rows after it '
        "run together. Remove that mark, or save the data as XLSX."
    )


def _swallowed_rows(separator: str, width: int) -> str:
    """Return the pattern of a cell that plainly holds rows of the table."""
    full_row = rf"\n(?:[^\n{separator}]*[{separator}]){{{min(width - 1, MOST_REPEATS)}}}"  # to its last cell
    signs = (
        r"\n$",  # it ends with a line end, as the file does
        rf"{full_row}.*\n",  # a whole row lies inside it
        rf"{full_row}[^a-zA-Z\n]*$",  # it ends with a row whose last cell has no letter
        rf"\d.*{full_row}$",  # a line with a number, and then a row up to its last cell
        rf"^[{separator}].*\n",  # it begins with a separator
    )
    return "|".join(signs)


def _is_bracketed(column: Texts) -> Bools:
    """Mark the cells that a bracket holds together across lines, as in R's c(...), JSON or a geometry."""
    first_lines = pc.replace_substring_regex(column, r"(?s)\n.*", "")
    opened = pc.count_substring_regex(first_lines, r"[(\[{]")
    closed = pc.count_substring_regex(first_lines, r"[)\]}]")
    return matches(column, r"(?s)^[\w ]*[(\[{].*[)\]}]$") & flags(pc.greater(opened, closed))


def _usual_kinds(grid: Grid) -> list[CellKind]:
    """Return the most frequent family of cells in each column."""
    columns = zip(*grid.cells(spread(len(grid.rows), SAMPLED_ROWS)), strict=True)
    kinds = [[family(kind_of(cell)) for cell in column] for column in columns]
    return [max(column, key=column.count) for column in kinds]


def _read_as_rows(lines: list[list[str]], index: int, usual: list[CellKind], *, is_ragged: bool) -> bool:
    """Tell whether the `lines` of a cell in the column `index` would fit the table as rows of their own."""
    first, *later = lines
    # Swallowed rows would reach as far as this column, or leave the row with too many cells.
    if not is_ragged and not any(len(cells) > index for cells in later):
        return False
    completes_its_row = _fit_columns(first[1:], usual[index + 1 :])
    return completes_its_row or any(len(cells) > 1 and _fit_columns(cells, usual) for cells in later)


def _fit_columns(cells: list[str], usual: list[CellKind]) -> bool:
    """Tell whether the cells hold a value of the usual kind wherever their columns do, and at least once."""
    fits = [
        family(kind_of(cell.strip())) == kind
        for cell, kind in zip(cells, usual, strict=False)
        if kind not in ("text", "missing")
    ]
    return bool(fits) and all(fits)


def _read_spaced(text: str, notes: Notes) -> Grid:
    """Read a table whose cells are parted by spaces, where a blank cell shows only by the alignment."""
    lines = text.split("\n")
    rows: list[list[str]] = []
    full_line = ""  # the latest line that has every cell, to align short rows by
    width = 0
    has_short_rows = False
    for index, line in enumerate(lines):
        row = _spaced_cells(line)
        if line.startswith("#"):
            row = [line]
        elif _ends_in_values(row):
            if len(row) >= width:
                full_line = line
                width = len(row)
            else:
                row = _aligned(line, full_line) or row
                has_short_rows = True
        elif len(row) > width and (fitting := _first_full_line(lines[index:SAMPLED_LINES], len(row))):
            # A header looks ahead, for the rows just below it may be short.
            full_line = fitting
            width = len(row)
        rows.append(row)

    top = _top_of_data(rows, width)
    if top > 0:
        header = _split_if_marked_header(rows[top - 1], width)
        rows[top - 1] = header
        if len(header) > width > 1:
            notes.guesses.append(
                f"Spaces separate the columns, and row {top} has more words than the rows below have cells. "
                "If a column’s name holds a space, the names are shifted: write it like mean_angle."
            )
    if has_short_rows:
        notes.guesses.append(
            "Spaces separate the columns and some rows are short, so their cells were placed by position. "
            "Check the preview."
        )
    return replace(grid_of_rows(rows), row_widths=np.array([len(row) for row in rows]))


def _spaced_cells(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in SPACED_CELL.findall(line)]


def _ends_in_values(row: list[str]) -> bool:
    """Tell whether one of the last three cells is more than text, as in a row of data."""
    return any(kind_of(cell) != "text" for cell in row[-3:])


def _first_full_line(lines: list[str], width: int) -> str:
    """Return the first line of data that has `width` cells, or "" if none does."""
    for line in lines:
        row = _spaced_cells(line)
        if len(row) == width and _ends_in_values(row):
            return line
    return ""


def _top_of_data(rows: list[list[str]], width: int) -> int:
    """Return the index of the first full row that is not all text, or 0."""
    for index, row in enumerate(rows):
        if len(row) == width and {kind_of(cell) for cell in row} != {"text"}:
            return index
    return 0


def _split_if_marked_header(row: list[str], width: int) -> list[str]:
    """Split a line that begins with # into a header, if it has a name for each column."""
    if row and row[0].startswith("#"):
        names = MARKED_NAME.findall(row[0])
        if len(names) == width and all(kind_of(name) == "text" for name in names):
            return names
    return row


def _aligned(line: str, full_line: str) -> list[str] | None:
    """Put the cells of a short row under the nearest cells of a full one, if the text is laid out so."""
    if not line.startswith(" ") and "  " not in line.rstrip():
        return None
    centres = np.array([_centre(cell) for cell in SPACED_CELL.finditer(full_line)])
    row = [""] * len(centres)
    for cell in SPACED_CELL.finditer(line):
        nearest = int(np.abs(centres - _centre(cell)).argmin())
        if any(row[nearest:]):
            return None  # two cells would share a column, or change places
        quoted, bare = cell.groups("")
        row[nearest] = quoted or bare
    return row


def _centre(cell: re.Match[str]) -> float:
    return (cell.start() + cell.end()) / 2
