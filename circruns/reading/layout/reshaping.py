"""Tables laid out for the eye, put into columns of plain values."""

import re
from dataclasses import replace
from itertools import pairwise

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
FEWEST_TURNED_COLUMNS = 4  # a label and three values
MOST_BINS = 400
SAMPLED_CELLS = 2000
BIN = re.compile(rf"(?P<low>{UNSIGNED}) ?°? ?(?:-|to) ?<?(?P<high>{UNSIGNED}) ?[°h]?")  # 0-30, 0° to <30°
# The header for a column of each kind of positions.
AXIS_NAMES = {"compass": "Direction", "month": "Month", "weekday": "Weekday", "clock": "Time", "date": "Date"}


def upright(grid: Grid, notes: Notes) -> Grid:
    """Transpose a table that has a row for each sample. Any other is returned as it is."""
    if len(grid.rows) > MOST_ROW_SAMPLES or len(grid.columns) < FEWEST_TURNED_COLUMNS or grid.is_lists:
        return grid
    rows = [row for row in grid.cells(np.arange(len(grid.rows))) if any(row[1:])]
    if not 2 <= len(rows) < len(grid.columns) or not _are_labelled(rows):
        return grid
    corner, *heading = rows[0]
    axis = _axis_name(corner, [cell for cell in heading if cell]) if len(rows) > 2 else None
    if not axis and not corner:
        return grid
    samples = rows[1:] if axis else rows
    if not all(mostly_values(row[1:]) for row in samples):
        return grid
    if axis:
        rows[0] = [axis, *heading]
    notes.facts.append("Each row was read as a sample. Row numbers count the values along it.")
    turned = grid_of_rows(list(zip(*rows, strict=True)), first_row=0, is_lists=not axis)
    return replace(turned, is_turned=True)


def _are_labelled(rows: list[list[str]]) -> bool:
    """Tell whether each row begins with a name of its own. The first may begin with anything but a number."""
    corner, *labels = (row[0] for row in rows)
    are_different = len({fold(row[0]) for row in rows}) == len(rows)
    return are_different and kind_of(corner) != "number" and all(kind_of(label) == "text" for label in labels)


def _axis_name(corner: str, heading: list[str]) -> str | None:
    """Return a name for what the first row lists, if it heads the columns and is no sample itself."""
    meaning = meaning_of(corner)
    if len(set(heading)) < len(heading) or (corner and not meaning):
        return None
    kinds = {kind_of(cell) for cell in heading if fold(cell) != "total"}
    if len(kinds) != 1:
        return None
    [kind] = kinds
    if kind != "number":
        return AXIS_NAMES.get(kind)
    steps = np.diff([to_float(cleaned(cell)) for cell in heading if kind_of(cell) == "number"])
    if len(set(steps)) != 1:
        return None
    if meaning not in ("", "group", "category"):
        return corner
    if steps[0] > 1:
        return "Direction"
    return {24: "Hour", 12: "Month"}.get(len(heading), "No.")


def with_upper_header(names: list[str], above: list[str]) -> list[str]:
    """Tell repeated names apart by the merged cells above them, as in "Control Bearing"."""
    present = [name for name in names if name]
    upper_names = [cell for cell in above if cell]
    if len(set(present)) == len(present) or len(upper_names) < 2:
        return names
    joined = []
    upper = ""
    for cell, name in zip(above, names, strict=True):
        if cell:
            upper = cell
        joined.append(f"{upper} {name}".strip() if name else "")
    return joined


def section_titles(grid: Grid, used: Ints, headers: Ints) -> dict[int, str]:
    """Return the title just above each of several header rows, by its index; none unless each has one."""
    places = np.searchsorted(used, headers)
    if len(headers) < 2 or places[0] == 0:
        return {}
    above = used[places - 1]
    titles = {}
    for index, row in zip(above.tolist(), grid.cells(above), strict=True):
        cells = [cell for cell in row if cell]
        if len(cells) != 1 or kind_of(cells[0]) != "text":
            return {}
        titles[index] = cells[0]
    return titles


def without_remarks(name: str, column: Texts, notes: Notes) -> Texts:
    """Drop what follows the offsets of time stamps, such as " DST". Any other column is returned as it is."""
    sample = pick(column, spread(len(column), SAMPLED_CELLS))
    if not flags(pc.match_substring(sample, ":")).any():  # quicker than the pattern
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
    bins = {}
    for cell in cells[:MOST_BINS]:
        if match := BIN.fullmatch(cleaned(cell)):
            bins[cell] = (to_float(match["low"]), to_float(match["high"]))
    others = len(cells) - len(bins)  # such as a blank and "Total"
    if others > 2 or not _form_a_scale(sorted(bins.values())):
        return column
    period = 24 if all(low < 24 for low, _ in bins.values()) else 360
    middles = {cell: f"{_middle(low, high, period):g}" for cell, (low, high) in bins.items()}
    notes.facts.append(
        f"Classes in {quoted(name)} were read as their middles: {cells[0]} is {middles[cells[0]]}."
    )
    return pick(texts([middles.get(cell, cell) for cell in cells]), codes)


def _form_a_scale(bins: list[tuple[float, float]]) -> bool:
    """Tell whether three or more sorted bins mostly adjoin, and have at most two widths."""
    adjoining = sum(0 <= next_low - high <= 1 for (_, high), (next_low, _) in pairwise(bins))
    widths = {round(high - low, 6) for low, high in bins if high > low}
    return len(bins) >= 3 and adjoining >= len(bins) / 2 and len(widths) <= 2


def _middle(low: float, high: float, period: int) -> float:
    if high < low:  # it runs across north, or midnight
        return (low + (high - low) % period / 2) % period
    return (low + high) / 2
