"""Slow, plain calculations that share no code with the product, and published data."""

import csv
import math
import statistics
from collections import defaultdict
from fractions import Fraction
from itertools import accumulate, combinations, pairwise, product
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
STUDIES = DATA / "studies"
SHEETS = DATA / "sheets"
FINDINGS = DATA / "findings"


def samples(name):
    """Read a file of labels and values from tests/data, as a list of values for each label."""
    groups = defaultdict(list)
    with (DATA / name).open(encoding="utf-8") as file:
        for label, value in list(csv.reader(file))[1:]:
            groups[label].append(float(value))
    return tuple(groups.values())


def labellings(total, chosen):
    for places in combinations(range(total), chosen):
        yield tuple(int(place in places) for place in range(total))


def circular_runs(labels):
    return sum(labels[i] != labels[i - 1] for i in range(len(labels)))


def necklace(labels):
    """The first of all rotations, which stands for the pattern."""
    return min(labels[i:] + labels[:i] for i in range(len(labels)))


def permutation_tail(runs, n1, n2):
    count = sum(
        Fraction(n1 + n2, k) * math.comb(n1 - 1, k - 1) * math.comb(n2 - 1, k - 1)
        for k in range(1, runs // 2 + 1)
    )
    return count / math.comb(n1 + n2, n1)


def runs_over_orders(pattern):
    """The runs in every order inside the blocks; `pattern` lists (a, b) per block."""
    inside = [list(labellings(a + b, a)) for a, b in pattern]
    return [circular_runs(sum(order, ())) for order in product(*inside)]


def tie_share(pattern):
    """The share of labellings whose mean number of runs over orders is at most the observed one."""
    sizes = [a + b for a, b in pattern]
    edges = [0, *accumulate(sizes)]
    by_counts = defaultdict(list)
    for labels in labellings(sum(sizes), sum(a for a, _ in pattern)):
        counts = tuple(sum(labels[start:end]) for start, end in pairwise(edges))
        by_counts[counts].append(circular_runs(labels))
    means = {counts: Fraction(sum(runs), len(runs)) for counts, runs in by_counts.items()}
    observed = means[tuple(a for a, _ in pattern)]
    extreme = sum(len(by_counts[counts]) for counts, mean in means.items() if mean <= observed)
    return Fraction(extreme, sum(map(len, by_counts.values())))


def values_of(pattern):
    """Two samples of degrees, with these (a, b) at evenly spaced positions."""
    step = 360 / len(pattern)
    first, second = [], []
    for index, (a, b) in enumerate(pattern):
        first += [index * step] * a
        second += [index * step] * b
    return first, second


def u2(a, b):
    """Each observation gives half its weight to the gap just before its value and half to the gap after."""

    def share(sample, x, closed):
        return Fraction(sum(y < x or (closed and y == x) for y in sample), len(sample))

    gaps = [share(a, x, closed) - share(b, x, closed) for x in [*a, *b] for closed in (False, True)]
    return float(Fraction(len(a) * len(b), len(a) + len(b)) * statistics.pvariance(gaps))


def runs_ratio(a, b):
    """T / E, from the chance that two neighbours in a random order of the ties differ."""
    places = sorted({*a, *b})
    if len(places) == 1:
        return 1
    pattern = [(a.count(place), b.count(place)) for place in places]
    inside = sum(Fraction(2 * x * y, x + y) for x, y in pattern)
    across = sum(
        Fraction(x * v + y * u, (x + y) * (u + v)) for (x, y), (u, v) in pairwise([*pattern, pattern[0]])
    )
    return (inside + across) / Fraction(2 * len(a) * len(b), len(a) + len(b) - 1)


def values_and_ids(group):
    """Flatten a group that gives each individual's records by id."""
    values = [value for records in group.values() for value in records]
    ids = [name for name, records in group.items() for _ in records]
    return values, ids


def renamed_and_reversed(groups):
    """The same study with other names for its numbered individuals, and everything in the opposite order."""
    return [
        {f"x{number * 7 % 61}": records[::-1] for number, records in reversed(group.items())}
        for group in reversed(groups)
    ]


def share_of_relabelled_clusters(statistic, first, second):
    """`first` and `second` give each individual's records by id. Larger statistics are more extreme."""
    both = [name for name in first if name in second]
    alone = [records for side in (first, second) for name, records in side.items() if name not in both]
    observed = statistic(values_and_ids(first)[0], values_and_ids(second)[0])
    extreme = []
    for labels in labellings(len(alone), len(second) - len(both)):
        for swaps in product((0, 1), repeat=len(both)):
            sides = [], []
            for records, label in zip(alone, labels, strict=True):
                sides[label].extend(records)
            for name, swap in zip(both, swaps, strict=True):
                sides[swap].extend(first[name])
                sides[1 - swap].extend(second[name])
            extreme.append(statistic(*sides) >= observed - 1e-12)
    return sum(extreme) / len(extreme)


def contrast(first, second):
    """The contrast ratio of two colours, each three numbers up to 255, as WCAG defines it."""
    channels = np.array([list(first), list(second)]) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    luminances = linear @ [0.2126, 0.7152, 0.0722] + 0.05
    return luminances.max() / luminances.min()
