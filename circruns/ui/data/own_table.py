"""The user's own table, in which a cell can be corrected or left out."""

import re
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from circruns.arrays import Ints
from circruns.reading.layout.edits import LEFT_OUT, Edit, address
from circruns.reading.positions.placing import KEPT
from circruns.reading.roles.roles import Roles
from circruns.reading.second_table import NO_MATCH
from circruns.reading.sheets import Sheet
from circruns.reading.texts import pick
from circruns.resources import ASSETS
from circruns.ui.controls import value_of
from circruns.ui.data.workspace import Workspace
from circruns.units import ANGLES, Scale
from circruns.wording import counted, quoted
from circruns.work import Work

ROWS = 30
MOST_COLUMNS = 60
CELL_WIDTH = 300  # letters
QUOTED_WIDTH = 40
POINT_ROLES = ("start", "start", "end", "end")
SCRIPT = (ASSETS / "own_table.js").read_text(encoding="utf-8")
Cell = dict[str, Any]


def show_table(workspace: Workspace) -> None:
    sheet = workspace.sheet
    edits = workspace.work.recipe.edit
    frame = st.container()
    with st.container(key="under_table", horizontal=True, vertical_alignment="center"):
        start = _ask_start(sheet, workspace.key) if sheet else 0
        if edits and workspace.error and not (sheet and sheet.all_edits):  # no cell offers to restore it
            st.button("Take back the last edit", on_click=workspace.keep, args=("edit", edits[:-1]))
    if sheet is None:
        return
    size = len(sheet.written.rows)
    marked = _marked_places(workspace, sheet) if start == 0 else np.empty(0, dtype=np.int64)
    following = np.arange(start, min(start + ROWS, size))
    places = np.append(marked, following[~np.isin(following, marked)])
    content = _content(workspace, sheet, places)
    with frame:
        # In a list, as Streamlit imports pandas to look for data frames in a dictionary, which takes 0.3 s.
        st.components.v2.component("own_table", js=SCRIPT, isolate_styles=False)(
            key="own_table", data=[content], on_changes_change=lambda: _apply(workspace, sheet)
        )
        rows = counted(size, "row")
        extent = f"{rows}, the marked ones first." if len(marked) else f"{rows}."
        st.caption(f"{extent} Click a cell to correct it. Your file stays as it is.")


def _content(workspace: Workspace, sheet: Sheet, places: Ints) -> dict[str, Any]:
    """What assets/own_table.js draws."""
    roles = _roles(workspace, sheet)
    others = [name for name in sheet.written.columns if name not in roles]
    names = [*roles, *others][:MOST_COLUMNS]
    asked_about = _asked_about(workspace, sheet)
    return {
        "table": workspace.key,
        "applied": workspace.tab.cell_changes,
        "columns": [{"name": name, "role": roles.get(name, "")} for name in names],
        "rows": [
            {"place": place, "number": int(sheet.written.rows[place]), "is_asked_about": place in asked_about}
            for place in places.tolist()
        ],
        "cells": [_cells(workspace, sheet, name, places) for name in names],
    }


def _apply(workspace: Workspace, sheet: Sheet) -> None:
    """The table numbers its changes, and sends each again until it sees that it was applied."""
    tab = workspace.tab
    for change in value_of("own_table", {}).get("changes") or ():
        if change["number"] > tab.cell_changes:
            tab.cell_changes = change["number"]
            if change["table"] == workspace.key:
                workspace.act(change["name"], partial(_with_cells, change["cells"], sheet.name or None))


def _with_cells(cells: list[tuple[str, str | None]], sheet: str | None, work: Work) -> Work:
    for cell, text in cells:
        work = work.edited(cell, text)
    return work.pinning(sheet=sheet)


def _ask_start(sheet: Sheet, identity: str) -> int:
    """Where sheets or files were stacked, their rows are counted on from one to the next."""
    rows = sheet.written.rows
    if len(rows) <= ROWS:
        return 0
    numbers = np.arange(1, len(rows) + 1) if sheet.written.parts else rows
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
    roles = workspace.roles
    if roles is None:
        return {}
    if workspace.awaits_columns:
        role_of = _contenders(roles, workspace.undecided)
    else:
        role_of = {
            roles.group: "groups",
            roles.values: "values",
            roles.finer: "values",
            roles.count: "counts",
        }
    role_of.update(zip(roles.points, POINT_ROLES, strict=False))
    if sheet.table.trials:
        role_of |= dict.fromkeys(sheet.table.trials.columns, "values")
    if workspace.dataset and roles.layout != "long":
        for header, name in workspace.dataset.new_names.items():
            if name in workspace.names:
                role_of[header] = "sample"
    role_of[roles.reference] = "reference"
    role_of |= dict.fromkeys(workspace.recipe.individual or (), "id")
    return {name: role for name, role in role_of.items() if name in sheet.written.columns}


def _contenders(roles: Roles, undecided: tuple[str, ...]) -> dict[str, str]:
    """While a role is open, its likeliest columns come first, and none has its label."""
    answers = [answer.choices for doubt in roles.doubts for answer in doubt.answers]
    role_of = {str(choices[option]): "" for option in undecided for choices in answers if option in choices}
    if "group" not in undecided:
        role_of[roles.group] = "groups"
    if "values" not in undecided:
        role_of[roles.values] = "values"
    return role_of


def _sheet_of(sheet: Sheet, place: int) -> str:
    part = sheet.written.part_at(place)
    return part.name if part else sheet.name


def _address(sheet: Sheet, column: str, place: int) -> str | None:
    """A joined cell is mended in the second table, and so for every record of that station or animal."""
    join = sheet.join
    if join and column in join.columns:
        row = int(join.rows[place])
        return None if row == NO_MATCH else address(join.name, row, join.columns[column])
    if sheet.table.is_worked_out(column):
        return None
    row = int(sheet.written.rows[place])
    if part := sheet.written.part_at(place):
        return address(part.name, row, part.columns[column]) if column in part.columns else None
    return address(sheet.name, row, column)


def _why_locked(sheet: Sheet, column: str) -> str:
    if sheet.table.is_worked_out(column):
        return "This is worked out from the two points. Correct those."
    if sheet.join and column in sheet.join.columns:
        return (
            f"This row found no match in {quoted(sheet.join.name)}. Correct its {quoted(sheet.join.key.own)}."
        )
    if sheet.written.lacking(column):
        return "This row’s file has no such column."
    return "This is the name of the sheet or file, and no cell of it."


def _edited_places(sheet: Sheet) -> list[int]:
    """One for each edit."""
    found = []
    for edit in sheet.edits:
        places = np.flatnonzero(sheet.written.rows == edit.row).tolist()
        found += [place for place in places if _sheet_of(sheet, place) == edit.sheet]
    if sheet.join and not sheet.table.is_reshaped:
        for edit in sheet.join.edits:
            found += np.flatnonzero(sheet.join.rows == edit.row)[:1].tolist()
    return found


def _asked_about(workspace: Workspace, sheet: Sheet) -> set[int]:
    """The places of the rows that the doubts on show are about."""
    if sheet.table.is_reshaped or not workspace.work.is_asking:
        return set()
    return {place for doubt in workspace.doubts for place in doubt.places}


def _marked_places(workspace: Workspace, sheet: Sheet) -> Ints:
    """The rows that are asked about, or have a suspect cell.

    Edited ones are among them, so that a row stays put when it is mended.
    """
    suspect: set[int] = set()
    for flagged in workspace.marks:
        if flagged.is_suspect:
            suspect.update(flagged.places[:ROWS].tolist())
    first_suspect = sorted(suspect)[:ROWS]
    last_edited = _edited_places(sheet)[-ROWS:]
    return np.array(sorted({*first_suspect, *last_edited, *_asked_about(workspace, sheet)}), dtype=np.int64)


def _cells(workspace: Workspace, sheet: Sheet, column: str, places: Ints) -> list[Cell]:
    texts = pick(sheet.written.columns[column], places).to_pylist()
    cells: dict[int, Cell] = {
        place: {"text": text[:CELL_WIDTH]} for place, text in zip(places.tolist(), texts, strict=True)
    }
    for place, reading in _readings(workspace, column, cells).items():
        cells[place]["reading"] = reading
    for flagged in workspace.marks:
        if flagged.column != column:
            continue
        for place in places[np.isin(places, flagged.places)].tolist():
            cells[place]["remark"] = flagged.remark
            cells[place]["mark"] = "suspect" if flagged.is_suspect else "skipped"
            cells[place]["leaves_out"] = _leaving_out(workspace, sheet, column, place)
    edits = {address(edit.sheet, edit.row, edit.column): edit for edit in sheet.all_edits}
    for place, cell in cells.items():
        cell_address = _address(sheet, column, place)
        if cell_address is None:
            cell["locked"] = _why_locked(sheet, column)
        elif edit := edits.get(cell_address):
            cell |= {"address": edit.address, "is_edited": True}
            if cell.get("mark") != "suspect":
                cell |= {"remark": _what_it_was(edit, sheet), "mark": "edited"}
        else:
            cell["address"] = cell_address
    return list(cells.values())


def _what_it_was(edit: Edit, sheet: Sheet) -> str:
    was = f"was {edit.old[:QUOTED_WIDTH] or 'blank'}"
    if sheet.join and edit in sheet.join.edits:
        was += f" for this {sheet.join.key.own[:QUOTED_WIDTH]}"
    return f"left out; {was}" if edit.new == LEFT_OUT else was


def _leaving_out(workspace: Workspace, sheet: Sheet, column: str, place: int) -> list[tuple[str, str]]:
    """Leaving out a label or an id leaves out the value that goes with it."""
    roles = workspace.roles
    if roles and sheet.table.is_worked_out(roles.values):
        columns = [name for name in roles.points if name in sheet.written.columns][-1:]
    elif roles and not sheet.table.trials and column not in roles.value_columns:
        columns = list(roles.value_columns)
    else:
        columns = [column]
    addresses = [_address(sheet, name, place) for name in columns]
    return [(cell_address, LEFT_OUT) for cell_address in addresses if cell_address]


def _readings(workspace: Workspace, column: str, cells: dict[int, Cell]) -> dict[int, str]:
    """Where on the circle each value was put, unless its cell says just that."""
    dataset = workspace.dataset
    if dataset is None or dataset.table.is_reshaped or workspace.question:
        return {}
    records = next((records for records in dataset.records if records.column == column), None)
    if records is None:
        return {}
    shown = np.flatnonzero(np.isin(dataset.kept, list(cells)) & (records.skips == KEPT))
    values = records.positions[shown]
    if records.references is not None:
        values = values - records.references[shown]
    scale = dataset.scale
    readings = {}
    for place, value in zip(dataset.kept[shown].tolist(), values.tolist(), strict=True):
        face_value = _at_face_value(cells[place]["text"], scale)
        if np.isfinite(value) and not np.isclose(face_value, value % scale.period):
            readings[place] = scale.position(value / scale.period % 1)
    return readings


def _at_face_value(text: str, scale: Scale) -> float:
    if scale.unit == "hours" and re.fullmatch(r"\d\d?(:\d\d){1,2}", text):
        return sum(int(part) / 60**power for power, part in enumerate(text.split(":")))
    if scale.unit in ANGLES and re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    return np.nan
