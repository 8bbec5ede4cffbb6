"""The questions of very wide tables, and what their cards add."""

from itertools import product
from unittest import mock

import numpy as np
import pandas as pd

from circruns.analysis.answering import attempt
from circruns.reading.files import limits
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.ui.questions import columns
from tests.benchmark.timing import at_most, seconds, side_by_side
from tests.pages import driving

WORDS = ["".join(letters) for letters in product("bcdfgklmnprstv", repeat=3)]
KINDS = {
    "size": lambda rng, rows: rng.normal(50, 5, rows).round(2),
    "angle": lambda rng, rows: rng.uniform(0, 360, rows).round(1),
    "type": lambda rng, rows: rng.choice(["oak", "ash", "elm"], rows),
    "score": lambda rng, rows: rng.integers(1, 9, rows),
    "time": lambda rng, rows: [f"{at // 60}:{at % 60:02}" for at in rng.integers(1440, size=rows)],
    "date": lambda rng, rows: (np.datetime64("2020-01-01") + rng.integers(365, size=rows)).astype(str),
}


def simulated_table(width, rows):
    """Six kinds of column in turn, each under a header of its own."""
    rng, kinds = np.random.default_rng(0), list(KINDS)
    headers = [f"{kinds[at % len(kinds)]} q{WORDS[at]}" for at in range(width)]
    cells = {header: KINDS[header.split()[0]](rng, rows) for header in headers}
    return pd.DataFrame(cells).to_csv(index=False).encode()


def share_of_cards(data):
    """The time of the first screen, with the cards and with plain lists in their place."""

    def first_screen(contenders):
        app = driving.open_page()
        with mock.patch.object(columns, "contenders", contenders):
            return seconds(lambda: driving.upload(app, "d.csv", data))

    ways = columns.contenders, lambda *_: []
    rounds = [[first_screen(way) for way in ways] for _ in range(9)]
    return np.median(rounds[1:], axis=0)


def measure():
    widths = limits.COLUMNS // 100, limits.COLUMNS // 10, limits.COLUMNS
    tables = [simulated_table(width, 200) for width in widths]
    times = side_by_side(
        *(lambda data=data: attempt(Reader(data), Recipe(recommended=True)).outcome() for data in tables),
        repeats=3,
    )
    for at in (1, 2):
        work = f"Every question of a table of {widths[at]:,} columns"
        yield at_most(work, times[at], f"{widths[at - 1]:,} columns", times[at - 1], 12)
    for rows in (200, 50_000):
        with_cards, without = share_of_cards(simulated_table(18, rows))
        yield at_most(
            f"The questions with their cards, {rows:,} rows", with_cards, "without them", without, 1.2
        )
