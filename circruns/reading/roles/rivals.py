"""The columns that could serve as well as those chosen, and the doubt that they raise.

Only the table's owner knows what was meant, so a rival need not be likely. It need only be possible.
"""

import math

import numpy as np

from circruns.doubts import Answer, Doubt
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.roles import group_columns, value_columns
from circruns.reading.roles.reasons import Headers
from circruns.reading.roles.value_columns import ANGLE_HEADERS, BY_HEADER, fits_unit, value_score
from circruns.reading.texts import distinct, pick, spread
from circruns.units import UnitName
from circruns.wording import listed, quoted

MOST_OFFERED = 3
MOST_LEVELS = 6  # of a measurement, such as a temperature, that was set as a treatment
TRACKED, MOST_TRACKED = 30, 30  # records of one animal, and animals
MOST_GROUPS = 100
COMPARED_ROWS = 2000
ROLE_NAMES = {"values": "values", "group": "groups", "count": "counts", "sheet": "data"}
WHERE_IT_LIES = {"aspect", "exposure", "slope"}


def rival_values(chosen: Profile, ranked: list[Profile], unit: UnitName | None) -> list[str]:
    others = [
        p for p in ranked if p is not chosen and value_score(p) >= value_columns.POSSIBLE and p.distinct > 2
    ]
    if fits_unit(chosen, unit):
        others = [
            p for p in others if fits_unit(p, unit) or not (p.kind != "number" or p.meaning in BY_HEADER)
        ]
    if value_score(chosen) < value_columns.CLEAR:
        return [p.name for p in others]
    # The day on which a bearing was taken is no rival to it, though a wind or an aspect may be the aside.
    is_bearing = chosen.meaning in ANGLE_HEADERS and not (
        value_columns.is_setting(chosen) or chosen.words & WHERE_IT_LIES
    )
    return [
        p.name
        for p in others
        if _looks_circular(p) and not (is_bearing and fits_unit(p, "date") and p.kind != "stamp")
    ]


def _looks_circular(column: Profile) -> bool:
    if column.kind != "number":
        return column.meaning != "other"
    if column.meaning in BY_HEADER or len(column.numbers) == 0:
        return True
    low, high = float(column.numbers.min()), float(column.numbers.max())
    is_radians = (
        not column.is_whole
        and low >= -math.pi - 0.01
        and math.pi / 2 < high - low
        and high <= math.tau + 0.01
    )
    is_hours = low >= 0 and high - low > 12 and high <= 24 and not column.is_whole
    return (low >= -180 and high <= 360 and high - low > 90) or is_radians or is_hours


def rival_groups(chosen: str, scores: dict[str, float], spare: list[Profile], table: Table) -> list[str]:
    """`scores` rank the columns that could name groups; `spare` are all that have no role."""
    score, lead = scores.get(chosen, 0), table.profiles[chosen]
    is_clear = score > group_columns.CLEAR and not group_columns.names_individuals(lead)
    rivals = []
    for column in sorted(spare, key=lambda p: -scores.get(p.name, 0)):
        is_few = 1 < column.distinct <= min(MOST_LEVELS, column.size / group_columns.WELL_FILLED)
        if column.name not in scores or column.distinct == 1:
            is_possible = column.meaning == "other" and is_few
        elif is_clear and (group_columns.names_individuals(column) or column.distinct > MOST_GROUPS):
            # Tracked animals, with many records each, may themselves be what is compared.
            is_possible = (
                column.distinct <= MOST_TRACKED
                and column.rows >= TRACKED * column.distinct
                and score < group_columns.NAMED
            )
        elif is_clear and group_columns.is_bookkeeping(column):
            is_possible = is_few and column.filled_share > 0.5 and not Headers([lead]).has_subject_of(column)
        else:
            is_possible = True
        if is_possible and not _divides_alike(table, column.name, chosen):
            rivals.append(column.name)
    return rivals


def _divides_alike(table: Table, first: str, second: str) -> bool:
    """As a Latin name does beside a common one."""
    rows = spread(len(table.rows), COMPARED_ROWS)
    a, b = (distinct(pick(table.columns[name], rows))[1] for name in (first, second))
    return bool(np.array_equal(a, b))


def columns_doubt(
    question: str, reasons: list[str], chosen: dict[str, object], rivals: dict[str, list[str]]
) -> Doubt:
    """`chosen` are the options that confirm the guess; `rivals` the other columns or sheets for each."""
    answers = [
        Answer(f"Take the {ROLE_NAMES[option]} from {quoted(name)}", chosen | {option: name})
        for option, names in rivals.items()
        for name in names[:MOST_OFFERED]
    ]
    also = [
        f"{listed(names, MOST_OFFERED)} could also hold the {ROLE_NAMES[option]}."
        for option, names in rivals.items()
        if names
    ]
    return Doubt("columns", question, " ".join([*also, *reasons]), (Answer("Yes", chosen), *answers))
