"""Tables laid out for the eye, put into columns of plain values."""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Ints
from circruns.reading.files.grid import Grid, grid_of_rows
from circruns.reading.notations.angles import UNSIGNED, to_float
from circruns.reading.notations.clock import REMARK
from circruns.reading.notations.kinds import cleaned, kind_of, mostly_values
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, distinct, flags, fold, matches, pick, spread, texts
from circruns.wording import quoted

MOST_ROW_SAMPLES = 50
MOST_BINS = 400
BIN = re.compile(rf"({UNSIGNED}) ?°? ?(?:-|to) ?<?({UNSIGNED}) ?[°h]?")
SAMPLED_CELLS = 2000
AXIS_NAMES = {"compass": "Direction", "month": "Month", "weekday": "Weekday", "clock": "Time", "date": "Date"}


def upright(grid: Grid, notes: Notes) -> Grid:
    """Turn a table that has a row for each sample. Any other is returned as it is."""
    if len(grid.rows) > MOST_ROW_SAMPLES or len(grid.columns) < 4 or grid.is_lists:
        return grid
    rows = [row for row in grid.cells(np.arange(len(grid.rows))) if any(row[1:])]
    if not 2 <= len(rows) < len(grid.columns) or len({fold(row[0]) for row in rows}) < len(rows):
        return grid
    labelled = (
        all(row[0] and kind_of(row[0]) == "text" for row in rows[1:]) and kind_of(rows[0][0]) != "number"
    )
    heading = [cell for cell in rows[0][1:] if cell]
    axis = _axis_name(rows[0][0], heading) if len(rows) > 2 else None
    if (
        not labelled
        or not (axis or rows[0][0])
        or not all(mostly_values(row[1:]) for row in rows[bool(axis) :])
    ):
        return grid
    if axis:
        rows[0][0] = axis
    notes.facts.append("Each row was read as a sample. Row numbers count the values along it.")
    turned = grid_of_rows(list(zip_longest(*rows)), 0, is_lists=not axis)
    return replace(turned, is_turned=True)


def _axis_name(corner: str, cells: list[str]) -> str | None:
    """What the first row lists, if it heads the columns and is no sample itself."""
    if len(set(cells)) < len(cells):
        return None
    kinds = {kind_of(cell) for cell in cells if fold(cell) != "total"}
    is_heading = not corner or bool(meaning_of(corner))
    if len(kinds) == 1 and kinds <= set(AXIS_NAMES) and is_heading:
        return AXIS_NAMES[kinds.pop()]
    steps = np.diff([to_float(cleaned(cell)) for cell in cells if kind_of(cell) == "number"])
    if kinds != {"number"} or not is_heading or len(set(steps)) != 1:
        return None
    if meaning_of(corner) not in ("", "group", "category"):
        return corner
    return "Direction" if steps[0] > 1 else {24: "Hour", 12: "Month"}.get(len(cells), "No.")


def with_upper_header(names: list[str], above: list[str]) -> list[str]:
    """Tell repeated names apart by the merged cells above them, as in Control: Bird, Bearing."""
    present = [name for name in names if name]
    if len(set(present)) == len(present) or sum(map(bool, above)) < 2:
        return names
    spanning = list(above)
    for index in range(1, len(above)):
        spanning[index] = above[index] or spanning[index - 1]
    return [name and f"{upper} {name}".strip() for upper, name in zip(spanning, names, strict=True)]


def section_titles(grid: Grid, used: Ints, headers: Ints) -> dict[int, str]:
    """The title just above each of several header rows, by its index; empty unless every one has its own."""
    places = np.searchsorted(used, headers)
    if len(headers) < 2 or places[0] == 0:
        return {}
    above = [[cell for cell in row if cell] for row in grid.cells(used[places - 1])]
    if any(len(cells) != 1 or kind_of(cells[0]) != "text" for cells in above):
        return {}
    return dict(zip(used[places - 1].tolist(), (cells[0] for cells in above), strict=True))


def without_remarks(name: str, column: Texts, notes: Notes) -> Texts:
    """Stamps without what follows their offsets, as " DST" does. Any other column is returned as it is."""
    sample = pick(column, spread(len(column), SAMPLED_CELLS))
    if not flags(pc.match_substring(sample, ":")).any():
        return column
    remarked = np.flatnonzero(matches(sample, REMARK))
    if len(remarked) == 0:
        return column
    example = re.sub(f"^.*?{REMARK}", r"\2", sample[remarked[0]].as_py())
    notes.facts.append(
        f"Remarks after the offsets in {quoted(name)}, such as {quoted(example)}, were passed over."
    )
    return pc.replace_substring_regex(column, REMARK, r"\1")


def bin_midpoints(name: str, column: Texts, notes: Notes) -> Texts:
    """Replace classes such as 0-30, 30-60 by their middles. Any other column is returned as it is."""
    if not BIN.fullmatch(cleaned(column[0].as_py()[:40])):
        return column
    cells, codes = distinct(column)
    bins = {
        cell: (to_float(m[1]), to_float(m[2]))
        for cell in cells[:MOST_BINS]
        if (m := BIN.fullmatch(cleaned(cell)))
    }
    ordered = sorted(bins.values())
    adjoining = sum(0 <= following[0] - high <= 1 for (_, high), following in pairwise(ordered))
    widths = {round(high - low, 6) for low, high in ordered if high > low}
    if len(bins) < max(3, len(cells) - 2) or 2 * adjoining < len(bins) or len(widths) > 2:
        return column
    period = 24 if ordered[-1][0] < 24 else 360
    middles = {
        cell: (low + (high - low) % period / 2) % period if high < low else (low + high) / 2
        for cell, (low, high) in bins.items()
    }
    notes.facts.append(
        f"Classes in {quoted(name)} were read as their middles: {cells[0]} is {middles[cells[0]]:g}."
    )
    return pick(texts([f"{middles[cell]:g}" if cell in middles else cell for cell in cells]), codes)
