"""Means and totals under the data, which must not be taken for observations."""

import re

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import kind_of
from circruns.reading.notations.vocabulary import SUMMARY_ROWS
from circruns.reading.notes import Notes
from circruns.reading.texts import fold, matches, pick

FOOTER_ROWS = 8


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
