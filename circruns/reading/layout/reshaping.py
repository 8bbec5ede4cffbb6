"""Tables laid out for the eye, put into columns of plain values."""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.files.grid import Grid, grid_of_rows
from circruns.reading.layout.table import ROW_COLUMN, Table
from circruns.reading.notations.angles import UNSIGNED, to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.clock import REMARK
from circruns.reading.notations.dates import month_of
from circruns.reading.notations.kinds import cleaned, kind_of, mostly_values
from circruns.reading.notations.vocabulary import SUMMARY_ROWS, meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, distinct, filled, flags, fold, matches, pick, spread, texts
from circruns.recipe import Recipe
from circruns.units import MONTHS
from circruns.wording import counted, listed, quoted

MOST_ROW_SAMPLES = 50
MOST_BINS = 400
BIN = re.compile(rf"({UNSIGNED}) ?°? ?(?:-|to) ?<?({UNSIGNED}) ?[°h]?")
SAMPLED_CELLS = 2000
AXIS_NAMES = {"compass": "Direction", "month": "Month", "weekday": "Weekday", "clock": "Time", "date": "Date"}

FEWEST_COLUMNS = 3
FEWEST_BARE_HOURS = 12  # fewer whole numbers in a row are more likely trials
LARGEST_USUAL_COUNT = 10
MANY_EMPTY = 0.2  # counts have zeros and gaps, where measurements rarely do
TICK = r"(?i)^(x|\+|y|yes|true|✓|✔)$"
NOTHING = r"(?i)^(0([.,]0*)?|-+|n|no|false|na|n/a)?$"
MONTH_AND_YEAR = re.compile(
    r"(?:\d\d(?:\d\d)?[-_ ./])?([^\W\d_]+)\.?(?:[-_ ./']*\d\d(?:\d\d)?)?(?: \(\d+\))?"
)
HOUR = re.compile(r"(?:h|hr|hour|x)?[_ ]?(\d\d?)(?::00)? ?h?(?: ?- ?\d\d?(?::00)? ?h?)?")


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


def with_a_row_per_count(table: Table, recipe: Recipe) -> Table:
    """Any other table is returned as it is."""
    axis, places = _axis(list(table.columns))
    named = [table.find(name) for name in (recipe.values or "", *(recipe.samples or ()))]
    if recipe.layout == "across" and not places:
        raise InputError(
            "No three columns are named after months or hours, such as Jan or 06:00. Choose another layout."
        )
    if recipe.layout != "across" and (
        recipe.layout or any(name in places for name in named) or not _are_counts(table, places)
    ):
        return table
    notes = table.notes.copy()
    counted_rows = (
        span.start + np.arange(_above_totals(table.select(span), places, notes)) for span in table.spans
    )
    table = table.select(np.concatenate(list(counted_rows)))
    labels = {name: column for name, column in table.columns.items() if name not in places}
    if not any(len(column.unique()) == len(column) for column in labels.values()):
        labels[ROW_COLUMN] = table.row_ids()
    axis, count = (f"{name} (column)" if name in labels else name for name in (axis, "Count"))
    rows, columns = np.nonzero(np.transpose([~matches(table.columns[name], NOTHING) for name in places]))
    cells = pick(pa.concat_arrays([table.columns[name] for name in places]), columns * len(table.rows) + rows)
    repeated = replace(table, columns=labels).select(rows)
    melted = repeated.columns | {
        axis: pick(texts(list(places.values())), columns),
        count: pc.replace_substring_regex(cells, TICK, "1"),
    }
    if len(rows) == 0:
        raise InputError(f"{listed(list(places), 3)} hold no counts. Add them, or choose another layout.")
    notes.guesses.append(f"{listed(list(places), 3)} were read as counts for each {axis.lower()}.")
    return replace(repeated, columns=melted, notes=notes, tallied=(axis, count))


def _axis(headers: list[str]) -> tuple[str, dict[str, str]]:
    """What most of the headers list, and the place on the circle that each of those names."""
    found: dict[str, dict[str, str]] = {}
    for header in headers:
        text = cleaned(header)
        month, hour = MONTH_AND_YEAR.fullmatch(text), HOUR.fullmatch(text)
        if month and (index := month_of(month[1])) is not None:
            found.setdefault("Month", {})[header] = MONTHS[index]
        elif hour and int(hour[1]) <= 24:
            found.setdefault("Time", {})[header] = f"{int(hour[1]):02d}:00"
        elif kind_of(header) in AXIS_NAMES:
            found.setdefault(AXIS_NAMES[kind_of(header)], {})[header] = header
    axis, places = max(found.items(), key=lambda item: len(item[1]), default=("", {}))
    is_bare = all(re.fullmatch(r"(?i)x?\d+", header) for header in places)
    if (
        is_bare
        and len(places) == len(MONTHS)
        and list(places.values()) == [f"{n:02d}:00" for n in range(1, 13)]
    ):
        return "Month", dict(zip(places, MONTHS, strict=True))
    if axis == "Month" and len(set(places.values())) == 1:  # May 3, May 10, May 17
        axis, places = "Date", {header: header.replace("_", " ") for header in places}
    return (axis, places) if len(places) >= (FEWEST_BARE_HOURS if is_bare else FEWEST_COLUMNS) else ("", {})


def _are_counts(table: Table, places: dict[str, str]) -> bool:
    if not places or table.is_lists or len(places) == len(table.columns):
        return False
    cells = pa.concat_arrays([table.columns[name][:200] for name in places])
    is_empty, is_tick, numbers = matches(cells, NOTHING), matches(cells, TICK), plain_numbers(cells)
    whole = numbers[~is_empty & (numbers > 0) & (numbers % 1 == 0)]
    if is_empty.all() or len(whole) + is_tick.sum() < 0.9 * (~is_empty).sum():
        return False
    # Samples of unequal length leave gaps too, but only at the foot of a column.
    gaps = is_empty.reshape(len(places), -1)
    inner_gaps = gaps & np.logical_or.accumulate(~gaps[:, ::-1], axis=1)[:, ::-1]
    return bool(len(whole) == 0 or np.median(whole) <= LARGEST_USUAL_COUNT or inner_gaps.mean() > MANY_EMPTY)


def _above_totals(table: Table, places: dict[str, str], notes: Notes) -> int:
    """How many rows come before the first row of totals, and before what stands apart just above it."""
    counts: Floats = np.nan_to_num(np.transpose([plain_numbers(table.columns[name]) for name in places]))
    labels = [column for name, column in table.columns.items() if name not in places]
    is_total: Bools = np.any([matches(c, rf"(?i)^({'|'.join(SUMMARY_ROWS)}):?$") for c in labels], axis=0)
    above = np.cumsum(counts, axis=0) - counts
    is_total |= (np.arange(len(counts)) > 3) & (((counts == above) & (above > 2)).mean(axis=1) > 0.5)
    is_labelled = np.any([filled(column) for column in labels], axis=0)
    is_total &= np.arange(len(counts)) > len(counts) / 2
    if not is_total.any():
        return len(counts)
    end = int(is_total.argmax())
    while not is_labelled[end - 1] and table.rows[end - 1] - table.rows[end - 2] > 1:
        end -= 1
    notes.facts.append(
        f"{counted(len(counts) - end, 'row')} of totals left out, from {table.row_name(end)} on."
    )
    return end
