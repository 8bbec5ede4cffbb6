"""Values spread over several columns, such as an hour, its minutes and "pm", joined into one cell."""

import re

import pyarrow.compute as pc

from circruns.reading.layout.table import Table
from circruns.reading.notes import Notes
from circruns.reading.roles.roles import Roles
from circruns.reading.texts import Texts, distinct, matches, pick, texts
from circruns.units import MONTHS
from circruns.wording import quoted

CHECKED_CELLS = 100
AM_OR_PM = re.compile(r"(?i)[ap]\.?\s?m\.?")
NO_VALUE = r"(?i)^(n/?a|nan|-|-9+)?$"
MONTH_NAMES = {
    digits: name for number, name in enumerate(MONTHS, start=1) for digits in (f"{number}", f"{number:02}")
}


def with_joined_values(table: Table, roles: Roles, notes: Notes) -> Table:
    """The table with each value written out in full in the column of values, as "6:30 pm" or "5 Mar"."""
    if roles.layout == "wide":
        return table
    profile = table.profiles[roles.values]
    written = table.columns[roles.values]
    joined = written
    if roles.finer and "month" in (profile.meaning, profile.kind):
        joined = _with_days(written, table.columns[roles.finer])
    elif roles.finer:
        joined = _with_minutes(table, roles, notes)
    if am_or_pm := _am_or_pm_column(table, roles.values):
        notes.facts.append(f"Morning and afternoon were taken from {quoted(am_or_pm)}.")
        joined = pc.binary_join_element_wise(joined, table.columns[am_or_pm], " ")
    if joined is written:
        return table
    has_no_value = pc.match_substring_regex(written, NO_VALUE)  # such a cell must still be seen as missing
    return table.changed(columns={roles.values: pc.if_else(has_no_value, written, joined)})


def _with_days(months: Texts, days: Texts) -> Texts:
    cells, codes = distinct(_without_zero_decimals(months))
    names = pick(texts([_month_name(cell) for cell in cells]), codes)
    return pc.binary_join_element_wise(_without_zero_decimals(days), names, " ")


def _month_name(cell: str) -> str:
    """The name leaves no doubt which is the month. A number that is no month is made unreadable."""
    if cell in MONTH_NAMES:
        return MONTH_NAMES[cell]
    return f"month {cell}" if cell.isdigit() else cell


def _with_minutes(table: Table, roles: Roles, notes: Notes) -> Texts:
    """Hours as 6:30:15, or degrees as 6°30'15. Any seconds stand in the column right after the minutes."""
    names = [roles.values, roles.finer]
    headers = list(table.columns)
    after_minutes = headers.index(roles.finer) + 1
    if after_minutes < len(headers) and table.profiles[headers[after_minutes]].meaning == "second":
        names.append(headers[after_minutes])
        notes.facts.append(f"The seconds were taken from {quoted(headers[after_minutes])}.")
    parts = [_without_zero_decimals(table.columns[name]) for name in names]
    joined = pc.binary_join_element_wise(*parts, ":")
    joined = pc.replace_substring_regex(joined, r"^(\d+:\d+):$", r"\1")  # where the seconds are blank
    if table.profiles[roles.values].meaning in ("degrees", "angle"):
        joined = pc.replace_substring(joined, ":", "°", max_replacements=1)
        joined = pc.replace_substring(joined, ":", "'")
    return joined


def _am_or_pm_column(table: Table, values: str) -> str | None:
    """The column that holds only "am" and "pm", if the values are times that say neither."""
    profile = table.profiles[values]
    are_times = profile.kind == "clock" or profile.meaning in ("hour", "time")
    if not are_times or matches(table.columns[values][:CHECKED_CELLS], "[mM]").any():
        return None
    for column in table.profiles.values():
        if column.cells and all(AM_OR_PM.fullmatch(cell) for cell in column.cells):
            return column.name
    return None


def _without_zero_decimals(column: Texts) -> Texts:
    return pc.replace_substring_regex(column, r"[.,]0+$", "")
