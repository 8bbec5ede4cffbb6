"""The verdict of docs/method.md by plain enumeration. It shares no code with the product.

`clusters` lists each cluster's records in degrees. `labels`, `strata` and `levels` have an entry for each.
"""

import cmath
import math
from collections import Counter, defaultdict
from functools import cache
from itertools import product

import numpy as np


def verdict_p(*groups):
    """The verdict's p, for groups that give their individuals' records by id."""
    appearances = Counter(name for group in groups for name in group)
    rows = []
    for label, group in enumerate(groups):
        for name, records in group.items():
            stratum = str(name) if appearances[name] > 1 else ""
            rows.append((stratum, label, records))
    rows.sort()
    p = _p_of_rows(rows)

    records_per_individual = [np.mean([len(records) for records in group.values()]) for group in groups]
    if max(records_per_individual) >= 1.5 * min(records_per_individual):
        singly = [(stratum, label, [value]) for stratum, label, records in rows for value in records]
        p = max(p, _p_of_rows(singly))

    cosines = _cosines_of_turns(*groups) if len(groups) == 2 else []
    if len(cosines) < 7:
        return p
    z = -sum(cosines) / math.hypot(*cosines)
    reversal = math.erfc(z / math.sqrt(2)) / 2
    return min(1, p / 0.9, reversal / 0.1)


def _p_of_rows(rows):
    strata, labels, clusters = zip(*rows, strict=True)
    p, _ = smallest_p(clusters, labels, strata)
    return p


def _cosines_of_turns(first, second):
    cosines = []
    for name in first:
        if name in second:
            before = np.exp(1j * np.radians(first[name])).mean()
            after = np.exp(1j * np.radians(second[name])).mean()
            if min(abs(before), abs(after)) > 1e-9:
                cosines.append(math.cos(cmath.phase(after / before)))
    return cosines


def smallest_p(clusters, labels, strata, levels=None):
    """The min-p rule's p, and each look's adjusted one. The clusters of a stratum must stand together."""
    looks = {
        "runs": lambda relabelled: -runs_ratio(clusters, relabelled),
        "direction": pillai(clusters, strata, harmonic=1),
        "axis": pillai(clusters, strata, harmonic=2),
    }
    if len(set(strata)) > 1:
        looks["turn"] = pillai(clusters, strata, harmonic=1, turned=True)
    if levels and (by_level := each_level(clusters, labels, strata, levels)):
        looks["levels"] = by_level
    every = _relabellings(labels, strata)
    observed = every.index(tuple(labels))

    # These have a row for each look, and a column for each relabelling.
    scores = np.array([[float(look(relabelled)) for relabelled in every] for look in looks.values()])
    ranks = np.array([len(every) - np.searchsorted(np.sort(row), row - 1e-9) for row in scores])
    z = np.array([(row - row.mean()) / row.std() if row.std() > 1e-9 else 0 * row for row in scores])

    best_rank = ranks.min(axis=0)
    largest_z = z.max(axis=0)
    is_rarer = best_rank < best_rank[observed]
    wins_a_tie = (best_rank == best_rank[observed]) & (largest_z >= largest_z[observed] - 1e-9)
    adjusted = {name: np.mean(best_rank <= row[observed]) for name, row in zip(looks, ranks, strict=True)}
    return np.mean(is_rarer | wins_a_tie), adjusted


def _relabellings(labels, strata):
    labels_by_stratum = defaultdict(tuple)
    for label, stratum in zip(labels, strata, strict=True):
        labels_by_stratum[stratum] += (label,)
    orders_by_stratum = [orders(inside) for inside in labels_by_stratum.values()]
    return [sum(parts, ()) for parts in product(*orders_by_stratum)]


@cache
def orders(labels):
    """Every distinct order of a tuple of labels."""
    if len(labels) < 2:
        return [labels]
    distinct = []
    for first in sorted(set(labels)):
        place = labels.index(first)
        others = labels[:place] + labels[place + 1 :]
        distinct += [(first, *order) for order in orders(others)]
    return distinct


def runs_ratio(clusters, labels):
    """T / E, from the chance that two neighbours in a random order of the ties differ."""
    labels_at = defaultdict(Counter)
    sizes = Counter()
    for records, label in zip(clusters, labels, strict=True):
        sizes[label] += len(records)
        for value in records:
            labels_at[value][label] += 1
    blocks = [labels_at[value] for value in sorted(labels_at)]
    if len(blocks) == 1:
        return 1

    runs = 0
    for block, following in zip(blocks, blocks[1:] + blocks[:1], strict=True):
        m = block.total()
        runs += sum(n * (m - n) for n in block.values()) / m
        runs += 1 - sum(block[label] * following[label] for label in block) / (m * following.total())
    total = sizes.total()
    expected = sum(n * (total - n) for n in sizes.values()) / (total - 1)
    return runs / expected


def pillai(clusters, strata, harmonic, turned=False):
    """Q of a harmonic, as a function of the labels. The names are those of the method page."""
    vectors = [np.exp(1j * harmonic * np.radians(records)) for records in clusters]
    n = np.array([len(records) for records in clusters])
    x = np.array([of_cluster.mean() for of_cluster in vectors])
    strata = np.array(strata)

    w = n / (1 + (n - 1) * _rho(vectors, x, n, strata))
    if turned:
        x = x * [abs(mean) / mean if abs(mean) > 1e-9 else 0 for mean in _stratum_means(x, w, strata)]
    x = x - _stratum_means(x, w, strata)
    plane = np.column_stack([x.real, x.imag])
    s = plane.T * w @ plane
    s_plus = np.linalg.pinv(s, 1e-13, hermitian=True) if s.trace() > 1e-18 else np.zeros((2, 2))

    def q(labels):
        trace = 0
        for label in set(labels):
            in_group = np.array(labels) == label
            t = w[in_group] @ plane[in_group]
            trace += t @ s_plus @ t / w[in_group].sum()
        return trace

    return q


def _rho(vectors, x, n, strata):
    records = n.sum()
    clusters = len(n)
    if records == clusters:
        return 0
    between = sum(n * abs(x - _stratum_means(x, n, strata)) ** 2) / (clusters - len(set(strata)))
    deviations = np.concatenate(vectors) - np.repeat(x, n)
    within = sum(abs(deviations) ** 2) / (records - clusters)
    if between <= within:
        return 0
    n0 = (records - sum(n**2) / records) / (clusters - 1)
    return (between - within) / (between + (n0 - 1) * within)


def _stratum_means(x, weights, strata):
    """For each cluster, the weighted mean of its stratum."""
    return np.array(
        [np.average(x[strata == stratum], weights=weights[strata == stratum]) for stratum in strata]
    )


def each_level(clusters, labels, strata, levels):
    """The sum of the levels' own Q, each times its clusters less its strata, as a function of the labels.

    It is None unless two levels hold several groups.
    """
    terms = []
    for level in set(levels):
        members = [index for index in range(len(clusters)) if levels[index] == level]
        its_strata = [strata[index] for index in members]
        if len({labels[index] for index in members}) > 1:
            its_clusters = [clusters[index] for index in members]
            q = pillai(its_clusters, its_strata, harmonic=1, turned=len(set(its_strata)) > 1)
            terms.append((members, q, len(members) - len(set(its_strata))))
    if len(terms) < 2:
        return None

    def score(relabelled):
        return sum(freedom * q([relabelled[index] for index in members]) for members, q, freedom in terms)

    return score
