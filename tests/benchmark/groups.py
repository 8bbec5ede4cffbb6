"""Many groups, beside two."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmark.timing import at_most, command, medians, seconds
from tests.benchmark.uploads import upload_to_verdict
from tests.browser.driver import chromium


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


def simulated_groups(count):
    """30 bearings each, to 1°. About half of the pairs differ, and many lie near the adjusted level."""
    rng = np.random.default_rng(0)
    bearings = rng.normal(0, 60, (count, 1)) + np.degrees(rng.vonmises(0, 2, (count, 30)))
    return pd.DataFrame(
        {"group": np.repeat([f"g{n}" for n in range(count)], 30), "bearing": bearings.ravel().round() % 360}
    )


def many_groups(folder):
    commands = []
    for count in (2, 50, 100):
        file = Path(folder, f"{count}.csv")
        simulated_groups(count).to_csv(file, index=False)
        commands.append(command("explore", file))
    two, fifty, hundred = medians([[seconds(run) for run in commands] for _ in range(3)])
    yield at_most("`circruns explore`, 50 groups of 30 and all pairs", fifty, "2 groups", two, 25)
    yield at_most("The same, 100 groups", hundred, "50 groups", fifty, 5)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        yield from many_groups(folder)
        file = Path(folder, "species.csv")
        simulated_species().to_csv(file, index=False)
        with chromium() as browser:
            rounds = [
                [upload_to_verdict(browser, file, path)[0] for path in ("explore", "")] for _ in range(3)
            ]
    explore, compare = medians(rounds)
    work = "Upload of 20 groups and 8,000 rows, to Explore's roses and verdict"
    yield at_most(work, explore, "Compare's verdict", compare, 2)
