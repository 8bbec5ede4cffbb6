"""Twenty groups, beside one pair of them."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmark.dashboard import SCREEN, appears
from tests.benchmark.timing import at_most, side_by_side
from tests.browser.driver import chromium, click, serve, settle

VERDICT = ".st-key-verdict [role=status]"


def simulated_species():
    """8,000 times of day, to the minute, of a few common species and many rare ones."""
    rng, shares = np.random.default_rng(0), 1 / np.arange(1, 21)
    species = np.sort(rng.choice(20, 8000, p=shares / shares.sum()))
    peaks = rng.choice([0, 0.3, 3, 3.5], 20)
    minutes = (rng.vonmises(peaks[species], 1.5) / (2 * np.pi) * 1440).round().astype(int) % 1440
    return pd.DataFrame(
        {
            "species": [f"species {s + 1}" for s in species],
            "time": [f"{m // 60}:{m % 60:02}" for m in minutes],
        }
    )


def upload_to(browser, path, file, selectors):
    with serve() as running:
        page = browser.new_page(viewport=SCREEN)
        page.goto(f"{running.url}/{path}")
        appears(page, VERDICT)
        settle(page)
        click(page, "Upload")
        start = time.perf_counter()
        page.locator("input[type=file]").set_input_files(file)
        for selector in selectors:
            appears(page, selector)
        taken = time.perf_counter() - start
        page.context.close()
    return taken


def measure():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "species.csv"
        simulated_species().to_csv(file, index=False)

        def run(*flags):
            command = [sys.executable, "-m", "circruns", "test", file, "--json", *flags]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

        every, one = side_by_side(lambda: run("--all-pairs"), run, repeats=3)
        yield at_most("`circruns test --all-pairs`, 20 groups and 8,000 rows", every, "one pair", one, 6)
        with chromium() as browser:
            rounds = [
                (
                    upload_to(browser, "explore", file, [".roses img", VERDICT]),
                    upload_to(browser, "", file, [VERDICT]),
                )
                for _ in range(3)
            ]
    explore, compare = map(statistics.median, zip(*rounds, strict=True))
    yield at_most(
        "Upload of that file to Explore's roses and verdict", explore, "Compare's verdict", compare, 2
    )
