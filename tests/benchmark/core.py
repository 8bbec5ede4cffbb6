"""The core and the reader, beside NumPy, SciPy and pandas."""

import io

import numpy as np
import pandas as pd
from scipy.stats import permutation_test

import circruns
from circruns.reading.reader import Reader, read
from circruns.recipe import Recipe
from tests.benchmark.timing import at_most, faster, seconds, side_by_side


def sorted_labels(a, b):
    return np.argsort(np.concatenate([a, b], axis=-1), axis=-1) < a.shape[-1]


def runs(a, b, axis):
    labels = sorted_labels(a, b)
    return (labels != np.roll(labels, 1, axis=-1)).sum(axis=-1)


def u2(a, b, axis):
    n1, n2 = a.shape[-1], b.shape[-1]
    return np.where(sorted_labels(a, b), 1 / n1, -1 / n2).cumsum(axis=-1).var(axis=-1) * n1 * n2 / (n1 + n2)


def slowest_tied_pattern(rng):
    """Hill-climb from the slowest of many random patterns of 40 observations."""

    def cost(values):
        return min(seconds(lambda: circruns.runs_test(values[:20], values[20:])) for _ in range(2))

    worst = max((rng.integers(places, size=40) for places in range(3, 63) for _ in range(5)), key=cost)
    worst_cost = cost(worst)
    for _ in range(400):
        changed = worst.copy()
        changed[rng.integers(40)] = rng.integers(worst.max() + 2)
        if (changed_cost := cost(changed)) > worst_cost:
            worst, worst_cost = changed, changed_cost
    return worst[:20], worst[20:]


def measure():
    rng = np.random.default_rng(0)
    large = rng.uniform(0, 360, (2, 500_000))
    for name, data, target in (("no ties", large, 8), ("rounded to 0.01°", large.round(2), 20)):
        ours, sort = side_by_side(lambda d=data: circruns.runs_test(*d), lambda d=data: np.sort(d.ravel()))
        yield at_most(f"`runs_test`, 500,000 v 500,000, {name}", ours, "`np.sort`", sort, target)

    small, tied = large[:, :100], slowest_tied_pattern(rng)
    draws = circruns.watson_u2_test(*small).draws
    assert circruns.runs_test(*small).method == circruns.runs_test(*tied).method == "exact"
    assert np.isclose(u2(*small, -1), circruns.watson_u2_test(*small).statistic)
    plain, slowest, scipy_runs, ours_u2, scipy_u2 = side_by_side(
        lambda: circruns.runs_test(*small),
        lambda: circruns.runs_test(*tied),
        lambda: permutation_test(small, runs, vectorized=True, alternative="less"),
        lambda: circruns.watson_u2_test(*small),
        lambda: permutation_test(small, u2, vectorized=True, alternative="greater", n_resamples=draws),
        repeats=9,
    )
    yield faster("`runs_test`, 100 v 100, exact", plain, "SciPy's `permutation_test`", scipy_runs, 100)
    yield at_most("Exact tied p, slowest pattern found, N = 40", slowest, "the same call", scipy_runs, 3)
    yield faster(f"Watson's U², 100 v 100, {draws:,} draws", ours_u2, "SciPy's", scipy_u2, 3)


def simulated_csv(rows, kind="0.1°", seed=0):
    rng = np.random.default_rng(seed)
    if kind == "time stamps":
        values = (np.datetime64("2024-01-01") + rng.integers(3e7, size=rows).astype("m8[s]")).astype(str)
    else:
        values = rng.uniform(0, 360, rows).round({"whole degrees": 0, "0.1°": 1, "six decimals": 6}[kind])
    groups = rng.choice([f"control{seed}x", f"treated{seed}x"], rows)
    return pd.DataFrame({"group": groups, "value": values}).to_csv(index=False).encode()


def measure_reading():
    for kind in ("0.1°", "six decimals", "time stamps"):
        data, options = simulated_csv(1_000_000, kind), Recipe(unit="hours" if "stamps" in kind else None)

        def ours(data=data, options=options):
            dataset = read(data, options)
            assert sum(len(dataset.values(name)) for name in dataset.names) == 1_000_000

        times = side_by_side(ours, lambda data=data: pd.read_csv(io.BytesIO(data)))
        yield at_most(f"Reading a million rows, {kind}", times[0], "`pandas.read_csv`", times[1], 5)
    yield from _measure_files_and_points()


def _measure_files_and_points():
    first, *others = files = [simulated_csv(100_000, seed=seed) for seed in range(10)]
    added = {f"{number}.csv": data for number, data in enumerate(others)}

    def ours():
        dataset = Reader(first, added).dataset(Recipe(add=tuple(added), group="file"))
        assert sum(len(dataset.values(name)) for name in dataset.names) == 1_000_000

    times = side_by_side(ours, lambda: pd.concat([pd.read_csv(io.BytesIO(data)) for data in files]))
    yield at_most("Reading a million rows from ten files", times[0], "`read_csv` and `concat`", times[1], 5)

    points = np.random.default_rng(0).uniform(0, 100, (1_000_000, 4)).round(3)
    data = pd.DataFrame(points, columns=["x1", "y1", "x2", "y2"]).to_csv(index=False).encode()
    times = side_by_side(
        lambda: read(data, Recipe()).values("bearing"), lambda: pd.read_csv(io.BytesIO(data))
    )
    yield at_most("Reading a million bearings from two points", times[0], "`pandas.read_csv`", times[1], 5)
