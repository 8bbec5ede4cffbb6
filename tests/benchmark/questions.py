"""The questions of very wide tables, and what their cards add."""

import statistics
import sys
import time
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from circruns.analysis.answering import attempt
from circruns.reading.files import limits
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from tests.benchmark.dashboard import SCREEN, appears
from tests.benchmark.timing import at_most, side_by_side
from tests.browser.driver import chromium, serve, settle

NO_CONTENDERS = """
from streamlit.web import cli
from circruns.ui.questions import columns
columns.contenders = lambda *_: []
cli.main()
"""
WITHOUT_CARDS = (sys.executable, "-c", NO_CONTENDERS, "run", "app.py")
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


def to_the_questions(browser, server, file, roses):
    page = browser.new_page(viewport=SCREEN)
    page.goto(server.url)
    appears(page, ".st-key-tabs")
    settle(page)
    start = time.perf_counter()
    page.locator("input[type=file]").set_input_files(file)
    appears(page, ".st-key-questions:has(.st-key-confirm) .own td")
    taken = time.perf_counter() - start
    settle(page)
    assert page.locator(".st-key-cards_values img").count() == roses
    page.context.close()
    return taken


def measure_cards():
    with (
        chromium() as browser,
        serve() as ours,
        serve(WITHOUT_CARDS) as plain,
        TemporaryDirectory() as folder,
    ):
        for rows in (200, 50_000):
            file = Path(folder, "data.csv")
            file.write_bytes(simulated_table(18, rows))
            rounds = [
                (to_the_questions(browser, ours, file, 6), to_the_questions(browser, plain, file, 0))
                for _ in range(21)
            ]
            with_cards, without = map(statistics.median, zip(*rounds, strict=True))
            work = f"Upload of {rows:,} rows to the questions, with six roses on their cards"
            yield at_most(work, with_cards, "lists in their place", without, 1.2)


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
    yield from measure_cards()
