"""Slow, plain calculations that share no code with the product, and published data."""

import csv
import math
import statistics
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, pairwise, product
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
STUDIES = DATA / "studies"
SHEETS = DATA / "sheets"
FINDINGS = DATA / "findings"


def samples(name):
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
    by_counts = defaultdict(list)
    for labels in labellings(sum(sizes), sum(a for a, _ in pattern)):
        rest = iter(labels)
        by_counts[tuple(sum(next(rest) for _ in range(size)) for size in sizes)].append(circular_runs(labels))
    means = {counts: Fraction(sum(runs), len(runs)) for counts, runs in by_counts.items()}
    observed = means[tuple(a for a, _ in pattern)]
    extreme = sum(len(by_counts[counts]) for counts, mean in means.items() if mean <= observed)
    return Fraction(extreme, sum(map(len, by_counts.values())))


def values_of(pattern):
    step = 360 / len(pattern)
    return tuple([i * step for i, pair in enumerate(pattern) for _ in range(pair[side])] for side in (0, 1))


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


def share_of_relabelled_sets(statistic, first, second):
    """`first` and `second` give each individual's records by id. Larger statistics are more extreme."""
    both = [name for name in first if name in second]
    alone = [records for side in (first, second) for name, records in side.items() if name not in both]
    observed = statistic(*([x for records in side.values() for x in records] for side in (first, second)))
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
    """Of two colours, each three numbers up to 255, as WCAG defines it."""
    channels = np.array([list(first), list(second)]) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    luminances = linear @ [0.2126, 0.7152, 0.0722] + 0.05
    return luminances.max() / luminances.min()
