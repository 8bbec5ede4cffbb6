"""The user's own table, in which a cell can be corrected or left out."""

import re
from typing import Any

import numpy as np
import streamlit as st

from circruns.arrays import Ints
from circruns.reading.layout.edits import LEFT_OUT, address
from circruns.reading.layout.table import SHEET_COLUMN
from circruns.reading.sheets import ALL_SHEETS, Sheet
from circruns.reading.texts import pick
from circruns.resources import ASSETS
from circruns.ui.data.workspace import Workspace
from circruns.units import ANGLES, Scale
from circruns.wording import counted

ROWS, MOST_COLUMNS, CELL_WIDTH = 30, 60, 300
SCRIPT = (ASSETS / "own_table.js").read_text(encoding="utf-8")
Cell = dict[str, str]


def show_table(workspace: Workspace) -> None:
    sheet, edits = workspace.sheet, workspace.work.recipe.edit
    place = st.container()
    with st.container(key="under_table", horizontal=True, vertical_alignment="center"):
        start = _ask_start(sheet, id(workspace.work)) if sheet else 0
        if edits:
            st.button("Undo the last edit", on_click=lambda: workspace.keep(edit=edits[:-1]))
    if sheet is None:
        return
    table, first = sheet.written, _in_need(workspace, sheet) if start == 0 else np.empty(0, dtype=np.int64)
    rest = np.arange(start, min(start + ROWS, len(table.rows)))
    places, roles = np.append(first, rest[~np.isin(rest, first)]), _roles(workspace, sheet)
    names = [*roles, *(name for name in table.columns if name not in roles)][:MOST_COLUMNS]
    content = {
        "columns": [{"name": name, "role": roles.get(name, "")} for name in names],
        "rows": [
            {"place": at, "number": row}
            for at, row in zip(places.tolist(), table.rows[places].tolist(), strict=True)
        ],
        "cells": [_cells(workspace, sheet, name, places) for name in names],
    }
    with place:
        st.components.v2.component("own_table", js=SCRIPT, isolate_styles=False)(
            key="own_table",
            data=content,
            on_edit_change=lambda: _edit(workspace, sheet, st.session_state.own_table["edit"]),
        )
        size = f"{counted(len(table.rows), 'row')}{', the marked ones first' * bool(len(first))}."
        st.caption(f"{size} Click a cell to correct it. Your file stays as it is.")


def _ask_start(sheet: Sheet, identity: int) -> int:
    """Where sheets were put together, their rows are counted on from one to the next."""
    rows = sheet.written.rows
    if len(rows) <= ROWS:
        return 0
    numbers = np.arange(1, len(rows) + 1) if sheet.name == ALL_SHEETS else rows
    wanted = st.number_input(
        "Go to row",
        value=None,
        step=ROWS,
        key=f"row_{identity}",
        placeholder="Go to row",
        width=150,
        label_visibility="collapsed",
    )
    return min(int(np.searchsorted(numbers, wanted or 0)), len(rows) - 1)


def _roles(workspace: Workspace, sheet: Sheet) -> dict[str, str]:
    """The chosen columns, which come first so that they are in sight however wide the table is."""
    roles, dataset = workspace.roles, workspace.dataset
    if roles is None:
        return {}
    parts = {roles.group: "groups", roles.values: "values", roles.finer: "values", roles.count: "counts"}
    parts |= dict.fromkeys(sheet.table.trials.columns if sheet.table.trials else (), "values")
    if dataset and roles.layout != "long":
        parts |= {old: "sample" for old, new in dataset.new_names.items() if new in workspace.names}
    parts |= {roles.reference: "reference"} | dict.fromkeys(workspace.recipe.individual or (), "id")
    return {name: part for name, part in parts.items() if name in sheet.written.columns}


def _sheet_of(sheet: Sheet, place: int) -> str:
    return str(sheet.written.columns[SHEET_COLUMN][place]) if sheet.name == ALL_SHEETS else sheet.name


def _edited(sheet: Sheet) -> dict[tuple[str, int], int]:
    """Each edit's index, by its column and place."""
    return {
        (edit.column, place): index
        for index, edit in enumerate(sheet.edits)
        for place in np.flatnonzero(sheet.written.rows == edit.row).tolist()
        if _sheet_of(sheet, place) == edit.sheet
    }


def _in_need(workspace: Workspace, sheet: Sheet) -> Ints:
    """The rows with a suspect cell. Edited ones are among them, so that a row stays put when it is mended."""
    suspect = [marks.places[:ROWS] for marks in workspace.marks if marks.is_suspect]
    edited = np.array([place for _, place in _edited(sheet)], dtype=np.int64)
    return np.union1d(np.unique(np.concatenate([edited[:0], *suspect]))[:ROWS], edited[-ROWS:])


def _cells(workspace: Workspace, sheet: Sheet, column: str, places: Ints) -> list[Cell]:
    cells = [{"text": text[:CELL_WIDTH]} for text in pick(sheet.written.columns[column], places).to_pylist()]
    at = dict(zip(places.tolist(), cells, strict=True))
    for place, reading in _readings(workspace, column, at).items():
        at[place]["reading"] = reading
    for marks in (marks for marks in workspace.marks if marks.column == column):
        for place in places[np.isin(places, marks.places)].tolist():
            at[place] |= {"remark": marks.remark, "mark": "suspect" if marks.is_suspect else "skipped"}
    for (name, place), index in _edited(sheet).items():
        if name == column and place in at:
            edit, cell = sheet.edits[index], at[place]
            was = f"{'left out; ' * (edit.new == LEFT_OUT)}was {edit.old[:40] or 'blank'}"
            cell |= {"undo": edit.typed} | (
                {} if cell.get("mark") == "suspect" else {"remark": was, "mark": "edited"}
            )
    return cells


def _readings(workspace: Workspace, column: str, cells: dict[int, Cell]) -> dict[int, str]:
    """Where on the circle each value was put, unless its cell says just that."""
    dataset = workspace.dataset
    records = next((r for r in dataset.records if r.column == column), None) if dataset else None
    if dataset is None or records is None or dataset.table.is_reshaped or workspace.question:
        return {}
    scale, indices = dataset.scale, np.flatnonzero(np.isin(dataset.kept, list(cells)) & (records.skips == 0))
    values = records.positions[indices] - (0 if records.references is None else records.references[indices])
    return {
        place: scale.position(value / scale.period % 1)
        for place, value in zip(dataset.kept[indices].tolist(), values.tolist(), strict=True)
        if np.isfinite(value)
        and not np.isclose(_at_face_value(cells[place]["text"], scale), value % scale.period)
    }


def _at_face_value(text: str, scale: Scale) -> float:
    if scale.unit == "hours" and re.fullmatch(r"\d\d?(:\d\d){1,2}", text):
        return sum(int(part) / 60**power for power, part in enumerate(text.split(":")))
    return float(text) if scale.unit in ANGLES and re.fullmatch(r"\d+(\.\d+)?", text) else np.nan


def _edit(workspace: Workspace, sheet: Sheet, change: dict[str, Any] | None) -> None:
    """Leaving out a label or an id leaves out the value that goes with it."""
    if not change:
        return
    edits, roles = workspace.work.recipe.edit, workspace.roles
    if "undo" in change:
        workspace.keep(edit=tuple(typed for typed in edits if typed != change["undo"]))
        return
    place, column, text = change["place"], change["column"], change.get("text", LEFT_OUT)
    is_ours = (sheet.name == ALL_SHEETS and column == SHEET_COLUMN) or column in sheet.written.added
    columns = (
        [column]
        if "text" in change or not roles or sheet.table.trials or column in roles.value_columns
        else roles.value_columns
    )
    row = int(sheet.written.rows[place])
    added = [address(_sheet_of(sheet, place), row, name) + text for name in columns if not is_ours]
    workspace.keep(edit=(*edits, *added), sheet=sheet.name or None)
