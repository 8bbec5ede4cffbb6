"""Cells that the user corrected, or left out, without changing the file."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.errors import InputError
from circruns.reading.files.grid import Source
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import kind_of
from circruns.reading.texts import fold, split_at_name, texts
from circruns.wording import quoted

LEFT_OUT = "NA"
HEADER = -1  # in place of a row's place
FORM = re.compile(r"(?s)(?:(?!\d+:)(?P<sheet>.*?)!)?(?P<row>\d{1,9}):(?P<rest>.*=.*)")
WAY_OUT = "Undo that edit, or read the table as it was when you made it."


@dataclass(frozen=True)
class Edit:
    """An edit that was applied. `typed` is how the recipe holds it, and `address` that without its text."""

    typed: str
    address: str
    sheet: str
    row: int
    column: str
    old: str
    new: str
    is_of_header: bool = False

    @property
    def sentence(self) -> str:
        sheet = f"{quoted(self.sheet)}, " if self.sheet else ""
        if self.is_of_header:
            return f"Edited: header {quoted(self.old)} in {sheet}row {self.row} became {quoted(self.new)}."
        done = "left out" if self.new == LEFT_OUT else f"changed to {quoted(self.new)}"
        return f"Edited: {quoted(self.old)} in {sheet}row {self.row} of {quoted(self.column)} was {done}."


def address(sheet: str, row: int, column: str) -> str:
    """An edit of that cell, but for the new text."""
    return f"{sheet}!{row}:{column}=" if sheet else f"{row}:{column}="


def edits_of(typed: Sequence[str], *names: str) -> tuple[str, ...]:
    """Those that name one of these sheets or files, or a sheet of such a file."""
    wanted = set(map(fold, names))

    def is_wanted(sheet: str) -> bool:
        return fold(sheet) in wanted or fold(sheet.partition(": ")[0]) in wanted

    return tuple(
        text for text in typed if (match := FORM.fullmatch(text)) and is_wanted(match["sheet"] or "")
    )


def edits_by_sheet(typed: Sequence[str], source: Source, usual: str | None) -> dict[str, list[str]]:
    """`usual` is the sheet of an edit that names none, or only the file."""
    known = {fold(source.file_name): usual, "": usual}
    known |= {fold(name): sheet for sheet in source.grids for name in (source.title(sheet), sheet)}
    found: dict[str, list[str]] = {}
    for text in typed:
        if not (match := FORM.fullmatch(text)):
            raise InputError(f"{quoted(text)} is no edit. Write it as ROW:COLUMN=TEXT, such as 6:bearing=30.")
        if (sheet := known.get(fold(match["sheet"] or ""))) is None:
            sheet = (
                source.title("SHEET") if source.file_name and edits_of([text], source.file_name) else "SHEET"
            )
            raise InputError(
                f"The edit {quoted(text)} names no sheet of this file. Write it as {sheet}!ROW:COLUMN=TEXT."
            )
        found.setdefault(sheet, []).append(text)
    return found


def edited(table: Table, sheet: str, typed: Sequence[str]) -> tuple[Table, list[Edit]]:
    """Of two edits of one cell, the later holds. One in the header row renames its column."""
    edits: dict[tuple[str, int], Edit] = {}
    names = {name: name for name in table.columns}  # each one that a column has had, with its own
    for text in typed:
        edit, place = _located(table, sheet, text, names)
        edits[edit.column, place] = edit
        if place == HEADER:
            names[edit.new] = edit.column
    if not edits:
        return table, []
    columns, overlong = dict(table.columns), table.overlong.copy()
    for name in {column for column, place in edits if place != HEADER}:
        places = sorted(place for column, place in edits if column == name and place != HEADER)
        mask = pa.array(np.isin(np.arange(len(table.rows)), places))
        columns[name] = pc.replace_with_mask(
            columns[name], mask, texts([edits[name, at].new for at in places])
        )
        overlong[places] = False  # its owner has now said what the row holds
    new_name = {name: edits[name, HEADER].new if (name, HEADER) in edits else name for name in columns}
    columns = {new_name[name]: column for name, column in columns.items()}
    applied = [replace(edit, column=new_name[edit.column]) for edit in edits.values() if edit.new != edit.old]
    return replace(table, columns=columns, overlong=overlong), applied


def _located(table: Table, sheet: str, typed: str, names: dict[str, str]) -> tuple[Edit, int]:
    """With the place of its row."""

    def find(name: str) -> str | None:
        return table.find(name) or names.get(name)

    match = FORM.fullmatch(typed)
    assert match
    (name, text), row = split_at_name(match["rest"], find), int(match["row"])
    column, place = find(name), int(np.searchsorted(table.rows, row))
    new = unicodedata.normalize("NFC", " ".join(text.split()))
    is_header = row == table.header_row > 0 and kind_of(new) == "text"  # a value was meant for another row
    if column is None or not (is_header or row in table.rows[place : place + 1]):
        lacking = f"column {quoted(name)}" if column is None else f"data in row {row}"
        raise InputError(f"The edit {quoted(typed)} fits no cell: the table has no {lacking}. {WAY_OUT}")
    if is_header and find(new) not in (None, column):
        raise InputError(f"The edit {quoted(typed)} must give the column a name that no other has.")
    old = column if is_header else table.columns[column][place].as_py()
    edit = Edit(typed, typed.removesuffix(text), sheet, row, column, old, new, is_header)
    return edit, HEADER if is_header else place
