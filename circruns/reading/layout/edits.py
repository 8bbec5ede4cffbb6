"""Cells that the user corrected, or left out, without changing the file."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.texts import fold, split_at_name, texts
from circruns.wording import quoted

LEFT_OUT = "NA"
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

    @property
    def sentence(self) -> str:
        sheet = f"{quoted(self.sheet)}, " if self.sheet else ""
        done = "left out" if self.new == LEFT_OUT else f"changed to {quoted(self.new)}"
        return f"Edited: {quoted(self.old)} in {sheet}row {self.row} of {quoted(self.column)} was {done}."


def address(sheet: str, row: int, column: str) -> str:
    """An edit of that cell, but for the new text."""
    return f"{sheet}!{row}:{column}=" if sheet else f"{row}:{column}="


def edits_of(typed: Sequence[str], *names: str) -> tuple[str, ...]:
    """Those that name one of these sheets or tables."""
    wanted = set(map(fold, names))
    return tuple(
        text for text in typed if (match := FORM.fullmatch(text)) and fold(match["sheet"] or "") in wanted
    )


def edits_by_sheet(typed: Sequence[str], sheets: Sequence[str], usual: str | None) -> dict[str, list[str]]:
    """`usual` is the sheet of an edit that names none."""
    known, found = {fold(name): name for name in sheets}, dict[str, list[str]]()
    for text in typed:
        if not (match := FORM.fullmatch(text)):
            raise InputError(f"{quoted(text)} is no edit. Write it as ROW:COLUMN=TEXT, such as 6:bearing=30.")
        sheet = known.get(fold(match["sheet"])) if match["sheet"] else usual
        if sheet is None:
            raise InputError(
                f"The edit {quoted(text)} names no sheet of this file. Write it as SHEET!ROW:COLUMN=TEXT."
            )
        found.setdefault(sheet, []).append(text)
    return found


def edited(table: Table, sheet: str, typed: Sequence[str]) -> tuple[Table, list[Edit]]:
    """Of two edits of one cell, the later holds."""
    if not typed:
        return table, []
    edits = dict(_located(table, sheet, text) for text in typed)
    columns, overlong = dict(table.columns), table.overlong.copy()
    for name in {column for column, _ in edits}:
        places = sorted(place for column, place in edits if column == name)
        mask = pa.array(np.isin(np.arange(len(table.rows)), places))
        columns[name] = pc.replace_with_mask(
            columns[name], mask, texts([edits[name, at].new for at in places])
        )
        overlong[places] = False  # its owner has now said what the row holds
    return replace(table, columns=columns, overlong=overlong), [e for e in edits.values() if e.new != e.old]


def _located(table: Table, sheet: str, typed: str) -> tuple[tuple[str, int], Edit]:
    match = FORM.fullmatch(typed)
    assert match
    (name, text), row = split_at_name(match["rest"], table.find), int(match["row"])
    column, place = table.find(name), int(np.searchsorted(table.rows, row))
    if column is None or row not in table.rows[place : place + 1]:
        lacking = f"column {quoted(name)}" if column is None else f"data in row {row}"
        raise InputError(f"The edit {quoted(typed)} fits no cell: the table has no {lacking}. {WAY_OUT}")
    new = unicodedata.normalize("NFC", " ".join(text.split()))
    old = table.columns[column][place].as_py()
    return (column, place), Edit(typed, typed.removesuffix(text), sheet, row, column, old, new)
