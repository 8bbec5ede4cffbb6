"""Pillai's trace on a harmonic's cosine and sine, with one weighted mean for each set."""

from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.relabelling.engine import Batch, Score, Statistic
from circruns.stats.relabelling.sets import Sets
from circruns.stats.relabelling.statistics import between_groups, summed, summed_within

NO_LENGTH = 1e-9  # a mean, or a spread, that is rounding error


def observed(statistic: Statistic, sets: Sets) -> float:
    labels = sets.labels[:, None]
    return float(sets.prepared(statistic)(labels * 1.0 if sets.groups == 2 else labels)[0])


@dataclass(frozen=True)
class Harmonic:
    """If it `is_turned`, each class is first turned so that its mean points to zero."""

    order: int
    is_turned: bool = False

    def __call__(self, sets: Sets) -> Score:
        parts, weights = sets.prepared(self.parts)
        return between_groups(sets, summed(sets, parts), weights)

    def parts(self, sets: Sets) -> tuple[Floats, Floats]:
        """What each set (a column) adds to its group's total, in units of the spread; and its weight."""
        records = np.exp(2j * np.pi * self.order * sets.turns)[sets.block_of]
        means = _means(records, sets.set_of, np.ones(len(records)))
        weights = sets.sizes / (1 + (sets.sizes - 1) * _likeness(sets, records, means))
        masses = weights if sets.copies is None else sets.copies * 1.0
        centres = _means(means, sets.classes, masses)
        means -= centres[sets.classes]
        # Once more for the rounding error, which whitening magnifies.
        means -= _means(means, sets.classes, masses)[sets.classes]
        if self.is_turned:
            lengths = np.abs(centres)
            means *= (centres.conj() * (lengths > NO_LENGTH) / np.maximum(lengths, NO_LENGTH))[sets.classes]
        plane = np.array([means.real, means.imag])
        axes, spreads, _ = np.linalg.svd(plane * np.sqrt(masses), full_matrices=False)
        scales = (spreads > NO_LENGTH * np.sqrt(masses.sum())) / np.maximum(spreads, NO_LENGTH)
        return (axes * scales).T @ plane * weights, weights


def each_level(sets: Sets) -> Score:
    """The levels' own traces of the first harmonic, each scaled to χ², and added.

    A difference counts whichever way it goes in each level.
    """
    members, alone = zip(*sets.by_level, strict=True)
    parts, weights = zip(*map(_parts_in_level, alone), strict=True)
    owners, count = np.concatenate(members), len(members)
    level_of = np.repeat(np.arange(count), list(map(len, members)))
    features = [*np.hstack(parts), np.concatenate(weights)]
    sums = [summed_within(sets, level_of, owners, feature) for feature in features]
    wholes = np.array([own.sum() for own in weights])[:, None]
    freedoms = np.array([len(own) - len(own.tallies) for own in alone])

    def score(labels: Batch) -> Floats:
        x, y, masses = (summed_by_level(labels) for summed_by_level in sums)
        if sets.groups == 2:
            return np.asarray(freedoms @ ((x**2 + y**2) / (masses * (1 - masses / wholes))))
        terms = (x**2 + y**2) / np.maximum(masses, NO_LENGTH)  # a level may lack a group
        return np.asarray((freedoms @ terms).reshape(-1, sets.groups).sum(axis=1))

    return score


def freedom_of_levels(sets: Sets) -> int:
    """That of the χ² which `each_level` tends to."""
    return sum(
        int(_parts_in_level(alone)[0].any(axis=1).sum() * (np.count_nonzero(alone.individuals) - 1))
        for _, alone in sets.by_level
    )


def _parts_in_level(alone: Sets) -> tuple[Floats, Floats]:
    return alone.prepared(Harmonic(1, is_turned=len(alone.tallies) > 1).parts)


def _means(vectors: Vectors, owners: Ints, weights: Floats) -> Vectors:
    real, imaginary = (np.bincount(owners, part * weights) for part in (vectors.real, vectors.imag))
    return np.asarray((real + 1j * imaginary) / np.bincount(owners, weights))


def _likeness(sets: Sets, records: Vectors, means: Vectors) -> float:
    """How alike a set's records are, from 0 to 1: the intraclass correlation, blind to the labels."""
    total, count, classes = len(records), len(sets), len(sets.tallies)
    if count in (total, classes):
        return 0.0
    centres = _means(means, sets.classes, sets.sizes * 1.0)[sets.classes]
    between = sets.sizes @ np.abs(means - centres) ** 2 / (count - classes)
    within = (np.abs(records - means[sets.set_of]) ** 2).sum() / (total - count)
    usual_size = (total - sets.sizes @ sets.sizes / total) / (count - 1)
    return float((between - within) / (between + (usual_size - 1) * within)) if between > within else 0.0
