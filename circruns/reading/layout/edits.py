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
from circruns.reading.texts import Texts, fold, split_at_name, texts
from circruns.wording import quoted

LEFT_OUT = "NA"
HEADER = -1  # stands for the header where a row's place is expected
# SHEET!ROW:COLUMN=TEXT, where the sheet may be left out
FORM = re.compile(r"(?s)(?:(?!\d+:)(?P<sheet>.*?)!)?(?P<row>\d{1,9}):(?P<assignment>.*=.*)")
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
        row = f"{quoted(self.sheet)}, row {self.row}" if self.sheet else f"row {self.row}"
        if self.is_of_header:
            return f"Edited: header {quoted(self.old)} in {row} became {quoted(self.new)}."
        cell = f"{quoted(self.old)} in {row} of {quoted(self.column)}"
        if self.new == LEFT_OUT:
            return f"Edited: {cell} was left out."
        return f"Edited: {cell} was changed to {quoted(self.new)}."


def address(sheet: str, row: int, column: str) -> str:
    """Return an edit of that cell, up to where its new text would begin."""
    return f"{sheet}!{row}:{column}=" if sheet else f"{row}:{column}="


def edits_of(typed: Sequence[str], *names: str) -> tuple[str, ...]:
    """Return the edits that name one of these sheets or files, or a sheet of such a file."""
    wanted = {fold(name) for name in names}
    edits = []
    for text in typed:
        if match := FORM.fullmatch(text):
            sheet = match["sheet"] or ""
            file = sheet.partition(": ")[0]
            if fold(sheet) in wanted or fold(file) in wanted:
                edits.append(text)
    return tuple(edits)


def edits_by_sheet(typed: Sequence[str], source: Source, default_sheet: str | None) -> dict[str, list[str]]:
    """Sort the edits by their sheets. One that names none, or only the file, is of the `default_sheet`."""
    sheet_of_name = {fold(source.file_name): default_sheet, "": default_sheet}
    sheet_of_name |= {fold(name): sheet for sheet in source.grids for name in (source.title(sheet), sheet)}
    by_sheet: dict[str, list[str]] = {}
    for text in typed:
        match = FORM.fullmatch(text)
        if match is None:
            raise InputError(f"{quoted(text)} is no edit. Write it as ROW:COLUMN=TEXT, such as 6:bearing=30.")
        sheet = sheet_of_name.get(fold(match["sheet"] or ""))
        if sheet is None:
            names_the_file = source.file_name and edits_of([text], source.file_name)
            example = source.title("SHEET") if names_the_file else "SHEET"
            raise InputError(
                f"The edit {quoted(text)} names no sheet of this file. Write it as {example}!ROW:COLUMN=TEXT."
            )
        by_sheet.setdefault(sheet, []).append(text)
    return by_sheet


def edited(table: Table, sheet: str, typed: Sequence[str]) -> tuple[Table, list[Edit]]:
    """Return the edited table, and the edits that changed something.

    Of two edits of one cell, the later holds. An edit in the header row renames its column.
    """
    edits: dict[tuple[str, int], Edit] = {}  # by column and place
    original_of = {name: name for name in table.columns}  # for each name that a column has had
    for text in typed:
        edit, place = _located(table, sheet, text, original_of)
        edits[edit.column, place] = edit
        if place == HEADER:
            original_of[edit.new] = edit.column
    if not edits:
        return table, []

    new_name = {name: name for name in table.columns}
    new_cells: dict[str, dict[int, str]] = {name: {} for name in table.columns}
    overlong = table.overlong.copy()
    for (name, place), edit in edits.items():
        if place == HEADER:
            new_name[name] = edit.new
        else:
            new_cells[name][place] = edit.new
            overlong[place] = False  # its owner has now said what the row holds
    columns = {new_name[name]: _with_cells(column, new_cells[name]) for name, column in table.columns.items()}
    applied = [replace(edit, column=new_name[edit.column]) for edit in edits.values() if edit.new != edit.old]
    return replace(table, columns=columns, overlong=overlong), applied


def _with_cells(column: Texts, text_at: dict[int, str]) -> Texts:
    if not text_at:
        return column
    places = sorted(text_at)
    is_replaced = pa.array(np.isin(np.arange(len(column)), places))
    return pc.replace_with_mask(column, is_replaced, texts([text_at[place] for place in places]))


def _located(table: Table, sheet: str, typed: str, original_of: dict[str, str]) -> tuple[Edit, int]:
    """Return what a typed edit does, and the place of its row. Raises an InputError if it fits no cell."""

    def find(name: str) -> str | None:
        return table.find(name) or original_of.get(name)

    def misfit(lacking: str) -> InputError:
        return InputError(f"The edit {quoted(typed)} fits no cell: the table has no {lacking}. {WAY_OUT}")

    match = FORM.fullmatch(typed)
    assert match
    row = int(match["row"])
    name, text = split_at_name(match["assignment"], find)
    new = unicodedata.normalize("NFC", " ".join(text.split()))
    column = find(name)
    if column is None:
        raise misfit(f"column {quoted(name)}")
    is_of_header = row == table.header_row > 0 and kind_of(new) == "text"  # a value was meant for another row
    if is_of_header:
        if find(new) not in (None, column):
            raise InputError(f"The edit {quoted(typed)} must give the column a name that no other has.")
        place = HEADER
        old = column
    else:
        place = int(np.searchsorted(table.rows, row))
        if place == len(table.rows) or table.rows[place] != row:
            raise misfit(f"data in row {row}")
        old = table.columns[column][place].as_py()
    edit = Edit(
        typed=typed,
        address=typed.removesuffix(text),
        sheet=sheet,
        row=row,
        column=column,
        old=old,
        new=new,
        is_of_header=is_of_header,
    )
    return edit, place
