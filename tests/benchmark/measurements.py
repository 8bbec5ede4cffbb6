"""What it costs to look for a measurement that could pass for the groups, and to allow for one."""

import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np

from tests.benchmark.timing import at_most, command, side_by_side


def birds(rows, spare):
    """The groups differ in every spare column, so that each takes both tests. The first has a trend."""
    rng = np.random.default_rng(0)
    is_second = rng.random(rows) < 0.5
    numbers = rng.normal(20, 3, (spare, rows)) + is_second
    bearings = np.degrees(rng.vonmises(0, 2, rows)) + 20 * is_second + (numbers[0] if spare else 0)
    columns = (
        np.where(is_second, "b", "a"),
        *(own.astype(str) for own in (bearings.round() % 360, *numbers.round(2))),
    )
    header = ",".join(["group", "bearing", *(f"size {index}" for index in range(spare))])
    return "\n".join([header, *map(",".join, zip(*columns, strict=True))]).encode()


def command_on_birds(folder, rows, spare, *flags):
    path = Path(folder) / f"{rows}-{spare}.csv"
    path.write_bytes(birds(rows, spare))
    return command("test", path, "--values=bearing", "--group=group", *flags)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        plain, spare = side_by_side(command_on_birds(folder, 50_000, 0), command_on_birds(folder, 50_000, 20))
        yield at_most("`circruns test`, 50,000 rows with 20 spare measurements", spare, "none", plain, 1.5)
        sizes = 500, 5_000, 50_000, 500_000
        times = side_by_side(
            *(command_on_birds(folder, rows, 1, "--allow-for=size 0") for rows in sizes), repeats=3
        )
    for (few, before), (many, after) in pairwise(zip(sizes, times, strict=True)):
        yield at_most(f"`circruns test --allow-for`, {many:,} rows", after, f"{few:,} rows", before, 12)
