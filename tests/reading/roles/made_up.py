"""Tables of 48 rows, put together from columns of known kinds."""

import numpy as np

from tests.analysis.studies import table

RNG = np.random.default_rng(0)
ROWS = range(48)


SECONDS = RNG.integers(86_400, size=48)


CELLS = {
    "angle": RNG.integers(360, size=48),
    "angle2": RNG.integers(360, size=48),
    "two": ["ab"[row // 24] for row in ROWS],
    "other two": ["uv"[row % 2] for row in ROWS],
    "four": [("fox", "hare", "owl", "deer")[row // 12] for row in ROWS],
    "tiny": [f"T{row % 16}" for row in ROWS],
    "unique": [f"R{row}" for row in ROWS],
    "minutes": [f"{s // 3600}:{s // 60 % 60:02d}" for s in SECONDS],
    "seconds": [f"{s // 3600}:{s // 60 % 60:02d}:{s % 60:02d}" for s in SECONDS],
    "hours": SECONDS // 3600,
    "elapsed": [3 * row for row in ROWS],
    "date": [f"2024-05-{row % 28 + 1:02d}" for row in ROWS],
    "flag": RNG.integers(2, size=48),
    "longitude": -71 - RNG.random(48).round(5),
    "easting": 590_000 + RNG.integers(999, size=48),
    "mass": RNG.normal(18, 1, 48).round(1),
    "by day": [f"{8 + s % 9}:{s % 60:02d}" for s in SECONDS],
    "stopwatch": [f"0:{row // 20:02d}:{3 * row % 60:02d}" for row in ROWS],
    "metres": RNG.uniform(2, 9, 48).round(2),
    "tight": RNG.integers(40, 80, size=48),
    "doses": [(10, 20, 40)[row % 3] for row in ROWS],
}


def sheet(columns):
    """The text of a table, from "header:kind|header:kind", where each kind is a key of CELLS."""
    headers, kinds = zip(*(column.split(":") for column in columns.split("|")), strict=True)
    return table(",".join(headers), zip(*(CELLS[kind] for kind in kinds), strict=True))
