"""A table with a column of counts for each month, hour or direction, put into a row for each count."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.reshaping import AXIS_NAMES
from circruns.reading.layout.table import ROW_COLUMN, Table, Tallied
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
JUDGED_ROWS = 200
NEARLY_ALL = 0.9
LARGEST_USUAL_COUNT = 10
MANY_EMPTY = 0.2  # counts have zeros and gaps, where measurements rarely do

TICK = r"(?i)^(x|\+|y|yes|true|✓|✔)$"
NOTHING = r"(?i)^(0([.,]0*)?|-+|n|no|false|na|n/a)?$"
SUMMARY_LABEL = rf"(?i)^({'|'.join(SUMMARY_ROWS)}):?$"
# jan, jan-21, 2021_jan, or "jan (2)" where a header was repeated
MONTH_HEADER = re.compile(
    r"(?:\d\d(?:\d\d)?[-_ ./])?(?P<month>[^\W\d_]+)\.?(?:[-_ ./']*\d\d(?:\d\d)?)?(?: \(\d+\))?"
)
# 6, h06, 06:00, 6-7h, or x6 as R renames it
HOUR_HEADER = re.compile(r"(?:h|hr|hour|x)?[_ ]?(?P<hour>\d\d?)(?::00)? ?h?(?: ?- ?\d\d?(?::00)? ?h?)?")
ONE_TO_TWELVE = [f"{hour:02d}:00" for hour in range(1, 13)]

Positions = dict[str, str]  # the position on the circle, as text, that each header names


def with_a_row_per_count(table: Table, recipe: Recipe) -> Table:
    """Give each count of such a table a row, with its position. Any other table is returned as it is."""
    axis, positions = _axis_of(list(table.columns))
    if recipe.layout == "across":
        if not positions:
            raise InputError(
                "No three columns are named after months or hours, such as Jan or 06:00. "
                "Choose another layout."
            )
    else:
        chosen = [recipe.values or "", *(recipe.samples or ())]
        is_one_chosen = any(table.find(name) in positions for name in chosen)
        if recipe.layout or is_one_chosen or not _are_counts(table, positions):
            return table
    notes = table.notes.copy()
    table = table.select(_places_above_totals(table, positions, notes))
    return _unpivoted(table, axis, positions, notes)


def _unpivoted(table: Table, axis: str, positions: Positions, notes: Notes) -> Table:
    """Return a row for each count that is not 0, with the labels of the row that it stood in."""
    labels = {name: column for name, column in table.columns.items() if name not in positions}
    if not any(len(column.unique()) == len(column) for column in labels.values()):
        labels[ROW_COLUMN] = table.row_ids()
    tallied = Tallied(
        values=f"{axis} (column)" if axis in labels else axis,
        counts="Count (column)" if "Count" in labels else "Count",
    )

    count_columns = [table.columns[name] for name in positions]
    has_count = np.transpose([~matches(column, NOTHING) for column in count_columns])
    row_of, column_of = np.nonzero(has_count)
    headers = listed(list(positions), 3)
    if len(row_of) == 0:
        raise InputError(f"{headers} hold no counts. Add them, or choose another layout.")
    notes.guesses.append(f"{headers} were read as counts for each {tallied.values.lower()}.")

    counts = pick(pa.concat_arrays(count_columns), column_of * len(table.rows) + row_of)
    repeated = replace(table, columns=labels).select(row_of)
    columns = repeated.columns | {
        tallied.values: pick(texts(list(positions.values())), column_of),
        tallied.counts: pc.replace_substring_regex(counts, TICK, "1"),
    }
    return replace(repeated, columns=columns, notes=notes, tallied=tallied)


def _axis_of(headers: list[str]) -> tuple[str, Positions]:
    """Return what most of the headers list, such as "Month", and their positions. Empty if too few do."""
    by_axis: dict[str, Positions] = defaultdict(dict)
    for header in headers:
        text = cleaned(header)
        month = MONTH_HEADER.fullmatch(text)
        hour = HOUR_HEADER.fullmatch(text)
        if month and (index := month_of(month["month"])) is not None:
            by_axis["Month"][header] = MONTHS[index]
        elif hour and int(hour["hour"]) <= 24:
            by_axis["Time"][header] = f"{int(hour['hour']):02d}:00"
        elif (kind := kind_of(header)) in AXIS_NAMES:
            by_axis[AXIS_NAMES[kind]][header] = header
    if not by_axis:
        return "", {}
    axis = max(by_axis, key=lambda axis: len(by_axis[axis]))
    positions = by_axis[axis]

    are_bare_numbers = all(re.fullmatch(r"(?i)x?\d+", header) for header in positions)
    if len(positions) < (FEWEST_BARE_HOURS if are_bare_numbers else FEWEST_COLUMNS):
        return "", {}
    if are_bare_numbers and list(positions.values()) == ONE_TO_TWELVE:
        return "Month", dict(zip(positions, MONTHS, strict=True))
    if axis == "Month" and len(set(positions.values())) == 1:  # May 10, May 17, May 24
        return "Date", {header: header.replace("_", " ") for header in positions}
    return axis, positions


def _are_counts(table: Table, positions: Positions) -> bool:
    """Tell whether the columns hold ticks or counts, which are small or have gaps, and no measurements."""
    if not positions or table.is_lists or len(positions) == len(table.columns):
        return False
    cells = pa.concat_arrays([table.columns[name][:JUDGED_ROWS] for name in positions])
    is_empty = matches(cells, NOTHING)
    numbers = plain_numbers(cells)
    counts = numbers[~is_empty & (numbers > 0) & (numbers % 1 == 0)]
    ticks = matches(cells, TICK).sum()
    if is_empty.all() or len(counts) + ticks < NEARLY_ALL * (~is_empty).sum():
        return False
    if len(counts) == 0 or np.median(counts) <= LARGEST_USUAL_COUNT:
        return True
    # Samples of unequal length leave gaps too, but only at the foot of a column.
    is_gap = is_empty.reshape(len(positions), -1)
    has_count_below = np.logical_or.accumulate(~is_gap[:, ::-1], axis=1)[:, ::-1]
    return bool((is_gap & has_count_below).mean() > MANY_EMPTY)


def _places_above_totals(table: Table, positions: Positions, notes: Notes) -> Ints:
    """Return the places of the rows above the totals, in each part of the table."""
    places = []
    for span in table.spans:
        length = _length_without_totals(table.select(span), positions, notes)
        places.append(span.start + np.arange(length))
    return np.concatenate(places)


def _length_without_totals(table: Table, positions: Positions, notes: Notes) -> int:
    """Count the rows before the first row of totals, and before what stands apart just above it."""
    length = len(table.rows)
    places = np.arange(length)
    labels = [column for name, column in table.columns.items() if name not in positions]
    is_called_total = np.any([matches(column, SUMMARY_LABEL) for column in labels], axis=0)
    counts: Floats = np.nan_to_num(np.transpose([plain_numbers(table.columns[name]) for name in positions]))
    sums_above = np.cumsum(counts, axis=0) - counts
    # Small sums, and those of few rows, equal a count by chance.
    is_sum = (counts == sums_above) & (sums_above > 2)
    adds_up = (places > 3) & (is_sum.mean(axis=1) > 0.5)
    is_total: Bools = (is_called_total | adds_up) & (places > length / 2)
    if not is_total.any():
        return length

    end = int(is_total.argmax())
    is_labelled = np.any([filled(column) for column in labels], axis=0)
    while not is_labelled[end - 1] and table.rows[end - 1] - table.rows[end - 2] > 1:
        end -= 1
    notes.facts.append(f"{counted(length - end, 'row')} of totals left out, from {table.row_name(end)} on.")
    return end
