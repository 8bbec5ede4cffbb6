"""The verdict of docs/method.md by plain enumeration. It shares no code with the product."""

import cmath
import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations, product

import numpy as np


def runs_ratio(clusters, labels):
    """T / E, from the chance that two neighbours in a random order of the ties differ."""
    held = defaultdict(Counter)
    for records, label in zip(clusters, labels, strict=True):
        for value in records:
            held[value][label] += 1
    blocks, sizes = [held[value] for value in sorted(held)], sum(held.values(), Counter())
    if len(blocks) == 1:
        return 1
    runs = 0
    for one, other in zip(blocks, blocks[1:] + blocks[:1], strict=True):
        runs += Fraction(sum(n * (one.total() - n) for n in one.values()), one.total())
        runs += 1 - Fraction(sum(one[label] * other[label] for label in one), one.total() * other.total())
    return runs / Fraction(sum(n * (sizes.total() - n) for n in sizes.values()), sizes.total() - 1)


def pillai(clusters, strata, harmonic, turned=False):
    vectors = [[cmath.exp(1j * harmonic * math.radians(value)) for value in records] for records in clusters]
    n, x, strata = np.array(list(map(len, clusters))), np.array(list(map(np.mean, vectors))), np.array(strata)

    def centres(weights):
        return np.array([np.average(x[strata == own], weights=weights[strata == own]) for own in strata])

    rho, total, count = 0, n.sum(), len(clusters)
    if total > count:
        between = sum(n * abs(x - centres(n)) ** 2) / (count - len(set(strata)))
        within = sum(abs(v - mean) ** 2 for own, mean in zip(vectors, x, strict=True) for v in own) / (
            total - count
        )
        n0 = (total - sum(n**2) / total) / (count - 1)
        rho = np.clip((between - within) / (between + (n0 - 1) * within or 1), 0, 1)
    w = n / (1 + (n - 1) * rho)
    if turned:
        x = x * [abs(centre) / centre if abs(centre) > 1e-9 else 0 for centre in centres(w)]
    x = x - centres(w)
    plane = np.column_stack([x.real, x.imag])
    spread = plane.T * w @ plane
    inverse = np.linalg.pinv(spread, 1e-13, hermitian=True) * (spread.trace() > 1e-18)

    def q(labels):
        groups = [np.array(labels) == label for label in set(labels)]
        return sum(w[g] @ plane[g] @ inverse @ (w[g] @ plane[g]) / w[g].sum() for g in groups)

    return q


def each_level(clusters, labels, strata, levels):
    """The levels' own traces, each times its sets less its classes. None unless two hold several groups."""
    terms = []
    for level in set(levels):
        own = [at for at in range(len(clusters)) if levels[at] == level]
        inside = [strata[at] for at in own]
        if len({labels[at] for at in own}) > 1:
            q = pillai([clusters[at] for at in own], inside, 1, turned=len(set(inside)) > 1)
            terms.append((own, q, len(own) - len(set(inside))))
    if len(terms) < 2:
        return None
    return lambda dealt: sum(freedom * q([dealt[at] for at in own]) for own, q, freedom in terms)


def orders(labels):
    if len(set(labels)) < 2 or len(labels) < 5:
        return sorted(set(permutations(labels)))
    return [(first, *rest) for first in set(labels) for rest in orders(_without(labels, first))]


def _without(labels, label):
    return labels[: labels.index(label)] + labels[labels.index(label) + 1 :]


def smallest_p(clusters, labels, strata, every=None, levels=None):
    """The p, and each look's adjusted one. The sets of a class must stand together."""
    looks = {"runs": lambda own: -runs_ratio(clusters, own)}
    looks |= {"direction": pillai(clusters, strata, 1), "axis": pillai(clusters, strata, 2)}
    if len(set(strata)) > 1:
        looks["turn"] = pillai(clusters, strata, 1, turned=True)
    if by_level := levels and each_level(clusters, labels, strata, levels):
        looks["levels"] = by_level
    inside = [
        orders(tuple(g for g, c in zip(labels, strata, strict=True) if c == own))
        for own in dict.fromkeys(strata)
    ]
    every = every or [sum(parts, ()) for parts in product(*inside)]
    scores, at = (
        np.array([[float(look(own)) for own in every] for look in looks.values()]),
        every.index(tuple(labels)),
    )
    ranks = np.array([len(every) - np.searchsorted(np.sort(row), row - 1e-9) for row in scores])
    z = np.array([(row - row.mean()) / row.std() if row.std() > 1e-9 else 0 * row for row in scores])
    least, largest = ranks.min(axis=0), z.max(axis=0)
    p = np.mean((least < least[at]) | ((least == least[at]) & (largest >= largest[at] - 1e-9)))
    return p, {name: np.mean(least <= own[at]) for name, own in zip(looks, ranks, strict=True)}


def verdict_p(*groups):
    """Each group gives its individuals' records, in degrees, by id."""
    seen = Counter(name for group in groups for name in group)
    rows = sorted(
        (str(name) * (seen[name] > 1), label, records)
        for label, group in enumerate(groups)
        for name, records in group.items()
    )
    strata, labels, clusters = zip(*rows, strict=True)
    p = smallest_p(clusters, labels, strata)[0]
    each = [np.mean(list(map(len, group.values()))) for group in groups]
    if max(each) >= 1.5 * min(each):
        singly = [(own, label, [value]) for own, label, records in rows for value in records]
        p = max(p, smallest_p(*list(zip(*singly, strict=True))[::-1])[0])
    both = [name for name in seen if seen[name] == 2 == len(groups)]
    means = [[np.exp(1j * np.radians(group[name])).mean() for group in groups] for name in both]
    cosines = [math.cos(cmath.phase(b / a)) for a, b in means if min(abs(a), abs(b)) > 1e-9]
    if len(cosines) < 7:
        return p
    reversal = math.erfc(-sum(cosines) / math.hypot(*cosines) / math.sqrt(2)) / 2
    return min(1, p / 0.9, reversal / 0.1)
