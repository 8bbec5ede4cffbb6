"""The test by individual, beside the same file by row."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmark.timing import at_most, command, side_by_side


def simulated_animals(animals, records, decimals):
    rng = np.random.default_rng(0)
    animal = np.arange(records) * animals // records
    bearings = np.degrees(rng.vonmises(0, 1, records)).round(decimals) % 360
    return pd.DataFrame(
        {
            "group": np.where(animal % 2, "treated", "control"),
            "animal": animal,
            "bearing": bearings.round(decimals),
        }
    )


def measure():
    for animals, records in ((24, 50_000), (2000, 10_000)):
        for name, decimals in (("to 1°", 0), ("not rounded", 6)):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "animals.csv"
                simulated_animals(animals, records, decimals).to_csv(path, index=False)
                ours, by_row = side_by_side(
                    command("test", path, "--individual", "animal"), command("test", path, "--no-individual")
                )
            work = f"`circruns test` by individual, {records:,} records of {animals:,} animals, {name}"
            yield at_most(work, ours, "by row", by_row, 3)
