"""A row per plant with a column per month or hour, put into a row for each count."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats
from circruns.errors import InputError
from circruns.reading.layout.reshaping import AXIS_NAMES
from circruns.reading.layout.table import ROW_COLUMN, Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.dates import month_of
from circruns.reading.notations.kinds import cleaned, kind_of
from circruns.reading.notations.vocabulary import SUMMARY_ROWS
from circruns.reading.notes import Notes
from circruns.reading.texts import filled, matches, pick, texts
from circruns.recipe import Recipe
from circruns.units import MONTHS
from circruns.wording import counted, listed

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
