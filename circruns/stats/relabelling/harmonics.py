"""Pillai's trace on a harmonic's cosine and sine, with one weighted mean for each set."""

from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.relabelling.engine import Score
from circruns.stats.relabelling.sets import Sets
from circruns.stats.relabelling.statistics import between_groups, summed

NO_LENGTH = 1e-9  # a mean, or a spread, that is rounding error


@dataclass(frozen=True)
class Harmonic:
    """If it `is_turned`, each class is first turned so that its mean points to zero."""

    order: int
    is_turned: bool = False

    def __call__(self, sets: Sets) -> Score:
        parts, weights = sets.prepared(self.parts)
        return between_groups(sets, summed(sets, parts), weights)

    def observed(self, sets: Sets) -> float:
        labels = sets.labels[:, None]
        return float(sets.prepared(self)(labels * 1.0 if sets.groups == 2 else labels)[0])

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
