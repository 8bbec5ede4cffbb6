"""Finding the header among the titles, logger preambles and data at the top of a sheet."""

from collections import Counter

import numpy as np

from circruns.arrays import Ints
from circruns.reading.angles import to_float
from circruns.reading.cells import family, is_number, kind_of
from circruns.reading.grid import Grid, fold
from circruns.reading.vocabulary import meaning_of

SEARCHED_ROWS = 60
SAMPLED_ROWS = 200
SAMPLED_CELLS = 6000


def find_header(grid: Grid, used: Ints, names: set[str]) -> int | None:
    """The header's place among the `used` rows. `names` are folded column names that the user gave."""
    rows = grid.cells(used[: max(8, min(SAMPLED_ROWS, SAMPLED_CELLS // len(grid.columns)))])
    kinds = [[family(kind_of(cell)) for cell in row] for row in rows]
    # The later rows show what the data look like, whatever stands above them.
    later = [[k for k in column if k != "missing"] for column in zip(*kinds[len(rows) // 3 :], strict=True)]
    usual = [_usual_kind(column, [row[i] for row in kinds]) for i, column in enumerate(later)]
    occurrences = [Counter(map(fold, column)) for column in zip(*rows, strict=True)]
    years = _is_row_of_years(rows)

    best, best_score, data_above = None, (0.0, 0), 0
    for place, (row, row_kinds) in enumerate(zip(rows[:SEARCHED_ROWS], kinds, strict=False)):
        if len(names) > 1 and names <= set(map(fold, row)):
            return place
        valued = [i for i, kind in enumerate(usual) if kind != "text" and row_kinds[i] != "missing"]
        unlike = [i for i in valued if row_kinds[i] != usual[i] or (place == 0 and years)]
        known = sum(bool(meaning_of(cell)) for cell, k in zip(row, row_kinds, strict=True) if k == "text")
        labels = [i for i, kind in enumerate(usual) if kind == "text" and row[i]]
        # A row with a typo in its value still carries a group's label; a header does not.
        recurring = any(occurrences[i][fold(row[i])] > rows.count(row) for i in labels)
        fullness = sum(bool(cell) and not cell.startswith("#") for cell in row)
        looks_like_header = 2 * len(unlike) > len(valued) or (not valued and known)
        if not looks_like_header or (recurring and not known):
            data_above += bool(valued) and fullness >= sum(map(bool, later))
            continue
        if data_above and not (known > 1 or (known and len(unlike) > 1)):
            continue
        # R leaves the first name out, and a row of units under the names is not the header.
        score = (float(min(fullness, sum(map(bool, later)))), int(known > 0))
        follows_header = best is not None and is_unit_row(row)
        if 2 * fullness >= sum(map(bool, later)) and score >= best_score and not follows_header:
            repeats = best is not None and (
                row == rows[best]
                or (data_above and score == best_score and _has_data(kinds[best + 1 : place], usual))
            )
            if not repeats:
                best, best_score = place, score
    return best


def _usual_kind(later: list[str], everywhere: list[str]) -> str:
    found = later or [kind for kind in everywhere[1:] if kind != "missing"] or ["text"]
    values = Counter(kind for kind in found if kind != "text")
    return values.most_common(1)[0][0] if 2 * values.total() >= len(found) else "text"


def _has_data(kinds: list[list[str]], usual: list[str]) -> bool:
    return sum(row == usual for row in kinds) > 1


def _is_row_of_years(rows: list[list[str]]) -> bool:
    """Samples named 2023 and 2024 above values that are nothing like so large."""
    first = [cell for cell in rows[0] if cell]
    below = np.array([to_float(cell) for row in rows[1:] for cell in row if is_number(cell)])
    return (
        all(cell.isdecimal() and 1800 < to_float(cell) < 2200 for cell in first) and not (below > 1000).any()
    )


def is_unit_row(row: list[str]) -> bool:
    """A row such as "", "(deg)", "hh:mm" or a logger's "TS", "RN", "Avg" under the names."""
    cells = [cell for cell in row if cell]
    if {kind_of(cell) for cell in cells} - {"text", "missing"} or set(cells) == {"-"}:
        return False
    bracketed = all(cell[0] in "([" and cell[-1] in ")]" for cell in cells)
    units = sum(cell.strip("()[]").lower() in UNIT_WORDS for cell in cells)
    return bracketed or (units > 0 and 2 * units >= len(cells))


UNIT_WORDS = frozenset(
    (
        *("°", "deg", "degree", "degrees", "rad", "radians", "h", "hh:mm", "hh:mm:ss", "hours", "-"),
        *("g", "kg", "m", "mm", "cm", "km", "m/s", "°c", "s", "%", "ts", "rn", "smp", "avg", "text"),
    )
)
