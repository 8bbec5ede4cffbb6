"""The simulated power of the verdict, and of its runs test alone, for one pair of sample sizes.

The engine tests one study at a time, which is too slow for Plan. So the verdict of docs/method.md is worked
out here once more, for many studies at once, and the tests hold the two to the same p.

    degrees    (studies, clusters, records), with the first group's clusters first
    labels     (clusters, labellings), or (studies, clusters, labellings) where each study has its own;
               1 marks the first group, and the first labelling is the observed one
    scores     (studies, labellings), larger being more extreme
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from circruns.arrays import Bools, Floats, Ints, Vectors
from circruns.stats.classical.turn import FEWEST_REVERSING, REVERSAL_SHARE
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.runs.distributions import lower_tail

# A small study is judged by labellings of its own. Larger ones have all but the same null distribution, so
# each adds a few relabellings to a pool by which all are judged.
MOST_UNPOOLED = 40  # clusters
UNPOOLED_LABELLINGS = 300
FEWEST_POOLED_OF_EACH = 6
FEWEST_POOLED_IN_ALL = 2000

FEWEST_STUDIES = 250
MOST_STUDIES = 1500
WORK = 16_000_000  # records x relabellings, for one pair of sizes
DRAWING_COST = 40  # so many relabellings take as long as drawing, sorting and scoring the records once
DRAWING_COST_OF_PAIRS = 65  # which have more looks
BATCH_CELLS = 500_000  # records x labellings that are scored at once, which bounds the memory

TOLERANCE = 1e-5  # scores this close are equal, since sines are taken in single precision
NORMAL = NormalDist()


class Probit(NamedTuple):
    """A share as a normal deviate, with its standard error."""

    value: float
    error: float


@dataclass(frozen=True)
class Power:
    """The share of `repeats` simulated studies in which each test found a difference.

    That of U² is NaN unless it was asked for.
    """

    study: Scenario
    n1: int
    n2: int
    repeats: int
    verdict: float
    runs: float
    u2: float = math.nan

    def share(self, test: str) -> float:
        return {"verdict": self.verdict, "runs": self.runs, "u2": self.u2}[test]

    def probit(self, test: str) -> Probit:
        half_a_study = 0.5 / self.repeats  # keeps the probit of 0 and of 1 finite
        share = min(max(self.share(test), half_a_study), 1 - half_a_study)
        variance = _probit_variance(share, self.repeats)
        if self.n1 + self.n2 > MOST_UNPOOLED:  # all the studies share one estimate of the critical value
            pooled = self.repeats * _pooled_of_each(self.repeats)
            variance += _probit_variance(self.study.alpha, pooled)
        return Probit(NORMAL.inv_cdf(share), math.sqrt(variance))

    def error(self, test: str) -> float:
        """Return the standard error of that test's share."""
        probit = self.probit(test)
        return NORMAL.pdf(probit.value) * probit.error


def simulate(
    study: Scenario, n1: int, n2: int, repeats: int | None = None, *, with_u2: bool = False, seed: int = SEED
) -> Power:
    """Draw and test `repeats` studies of n1 and n2 animals, or by default as many as are affordable.

    The random numbers depend on the sizes alone, so scenarios differ by their settings, not by luck.
    """
    if repeats is None:
        repeats = affordable_studies(study, n1 + n2)
    for_animals, for_labels = np.random.default_rng([seed, n1, n2]).spawn(2)
    degrees = study.draw(repeats, n1, n2, for_animals)
    pvalues = judge_studies(study, degrees, (n1, n2), for_labels, with_u2=with_u2)
    if has_exact_runs(study):  # whose steps are too coarse to be estimated
        pvalues["runs"] = _exact_runs_pvalues(degrees, n1, n2)
    # A p that falls on alpha counts, whichever way it was rounded.
    shares = {test: float(np.mean(p <= study.alpha + 1e-12)) for test, p in pvalues.items()}
    return Power(study, n1, n2, repeats, **shares)


def affordable_studies(study: Scenario, clusters: int) -> int:
    """Return how many studies with so many clusters in all fit the budget of WORK, in whole hundreds."""
    cost_of_record = DRAWING_COST_OF_PAIRS if study.is_paired else DRAWING_COST
    if clusters <= MOST_UNPOOLED:
        cost_of_record += UNPOOLED_LABELLINGS
    studies = WORK // (clusters * study.records * cost_of_record)
    return min(max(studies // 100 * 100, FEWEST_STUDIES), MOST_STUDIES)


def has_exact_runs(study: Scenario) -> bool:
    """Are the records independent and free of ties, so that the runs have their exact distribution?"""
    return not study.rounding and not study.repeats_animals


def _exact_runs_pvalues(degrees: Floats, n1: int, n2: int) -> Floats:
    in_second = np.argsort(degrees[..., 0], axis=1) >= n1
    runs = np.count_nonzero(in_second != np.roll(in_second, 1, axis=1), axis=1)
    distinct, index = np.unique(runs, return_inverse=True)
    tails = np.array([lower_tail(count, n1, n2, "permutation").pvalue for count in distinct.tolist()])
    return tails[index]


def _probit_variance(share: float, trials: int) -> float:
    """The delta method: a binomial share's variance, over the square of the normal density at its probit."""
    return share * (1 - share) / trials / NORMAL.pdf(NORMAL.inv_cdf(share)) ** 2


def _pooled_of_each(studies: int) -> int:
    """Return the number of relabellings that each of so many studies adds to the pool."""
    return max(FEWEST_POOLED_OF_EACH, math.ceil(FEWEST_POOLED_IN_ALL / studies))


# From scores to p-values


def judge_studies(
    study: Scenario,
    degrees: Floats,
    sizes: tuple[int, int],
    rng: np.random.Generator,
    *,
    with_u2: bool = False,
) -> dict[str, Floats]:
    """Return each study's p under "verdict", under "runs", and if it is wanted under "u2"."""
    studies, clusters, records = degrees.shape
    are_pooled = clusters > MOST_UNPOOLED
    labellings = 1 + _pooled_of_each(studies) if are_pooled else UNPOOLED_LABELLINGS
    batch_size = max(BATCH_CELLS // (clusters * records * labellings), 1)

    look_batches, u2_batches = [], []
    for start in range(0, studies, batch_size):
        batch = degrees[start : start + batch_size]
        labels = shared_labellings(sizes, study.is_paired, labellings, rng)
        if are_pooled:  # a few labellings that all shared would be no sample of the null distribution
            labels = _labellings_for_each(labels, len(batch), study.is_paired, rng)
        blocks = StackedBlocks(batch, sizes)
        runs = blocks.few_runs(labels)
        if are_pooled and study.repeats_animals:  # then each study expects another number of runs
            runs -= blocks.few_runs_by_chance(study.is_paired)[:, None]
            if not study.rounding:  # a continuity correction, as its steps of two are lost in the pool
                runs[:, 0] -= 1
        look_batches.append([*_harmonic_scores(batch, labels, study.is_paired), runs])
        if with_u2:
            u2_batches.append(blocks.watson_u2(labels))
    looks = np.concatenate(look_batches, axis=1)  # shape (looks, studies, labellings), with the runs last

    verdict = _min_p(looks[..., 0], _null_scores(looks, are_pooled))
    if study.is_paired and sizes[0] >= FEWEST_REVERSING:
        verdict = np.minimum(verdict / (1 - REVERSAL_SHARE), _reversal_pvalues(degrees) / REVERSAL_SHARE)
    pvalues = {"verdict": np.minimum(verdict, 1), "runs": _single_pvalues(looks[-1], are_pooled)}
    if with_u2:
        pvalues["u2"] = _single_pvalues(np.concatenate(u2_batches), are_pooled)
    return pvalues


def _null_scores(scores: Floats, are_pooled: bool) -> Floats:
    """Return the scores to compare with: each study's own, or all studies' relabellings as a single row."""
    if not are_pooled:
        return scores
    return scores[..., 1:].reshape(*scores.shape[:-2], 1, -1)


def _single_pvalues(scores: Floats, are_pooled: bool) -> Floats:
    """Return each study's p by one statistic alone."""
    is_extreme = _null_scores(scores, are_pooled) >= scores[:, :1] - TOLERANCE
    return np.asarray(is_extreme.mean(axis=1))


def _min_p(observed: Floats, null: Floats) -> Floats:
    """Return each study's p by Westfall and Young's min-p rule: step 1 of docs/method.md, "The verdict".

    `observed` has the shape (looks, studies), and `null` (looks, studies or 1, labellings).
    """
    observed = observed[..., None]
    # A look's p is its rank over the number of labellings, so the ranks can stand for the p-values.
    best_rank = (null >= observed - TOLERANCE).sum(axis=2).min(axis=0)
    descending = np.sort(null)[..., ::-1]
    # With a last score of −∞, the lowest rank has one below it too.
    descending = np.pad(descending, ((0, 0), (0, 0), (0, 1)), constant_values=-np.inf)

    def reaches(rank: Ints) -> Bools:
        """Which labellings have at most this rank in some look? The shape is (studies, labellings)."""
        next_score = np.take_along_axis(descending, rank[None, :, None], axis=2)
        return np.asarray((null > next_score + TOLERANCE).any(axis=0))

    # A tie goes by the largest standardised score, whose rounding error the division has magnified.
    mean = null.mean(axis=2, keepdims=True)
    deviation = np.maximum(null.std(axis=2, keepdims=True), TOLERANCE)
    null_z = ((null - mean) / deviation).max(axis=0)
    observed_z = ((observed - mean) / deviation).max(axis=0)
    wins_a_tie = null_z >= observed_z - TOLERANCE * 10

    is_rarer = reaches(np.maximum(best_rank - 1, 0))
    is_extreme = is_rarer | (reaches(best_rank) & wins_a_tie)
    return np.asarray(is_extreme.mean(axis=1))


def _reversal_pvalues(degrees: Floats) -> Floats:
    """Return each study's p_V, the normal tail of −Σ cos δ / √(Σ cos² δ) over its pairs' turns δ."""
    from scipy.special import ndtr

    before, after = np.split(_cluster_means(degrees, harmonic=1), 2, axis=1)
    turns = after * before.conj()
    cosines = turns.real / np.maximum(np.abs(turns), TOLERANCE)
    z = -cosines.sum(axis=1) / np.maximum(np.linalg.norm(cosines, axis=1), TOLERANCE)
    return np.asarray(ndtr(-z))


# Labellings


def count_labellings(sizes: tuple[int, int], is_paired: bool) -> int:
    n1, n2 = sizes
    return int(2**n1) if is_paired else math.comb(n1 + n2, n1)


def shared_labellings(sizes: tuple[int, int], is_paired: bool, most: int, rng: np.random.Generator) -> Floats:
    """Return labels for a batch of studies: every labelling, or if those are too many, `most` random ones."""
    if count_labellings(sizes, is_paired) <= most:
        return _every_labelling(sizes, is_paired)
    n1, n2 = sizes
    observed = np.arange(n1 + n2) < n1
    if is_paired:
        keeps_label = rng.integers(2, size=(most, n1), dtype=bool)
        rows = np.hstack([keeps_label, ~keeps_label])
    else:
        rows = rng.permuted(np.tile(observed, (most, 1)), axis=1)
    rows[0] = observed
    return np.ascontiguousarray(rows.T, dtype=np.float64)


@lru_cache(maxsize=16)
def _every_labelling(sizes: tuple[int, int], is_paired: bool) -> Floats:
    n1, n2 = sizes
    if is_paired:
        keeps_label = np.array(list(product((1.0, 0.0), repeat=n1)))
        return np.hstack([keeps_label, 1 - keeps_label]).T
    clusters = np.arange(n1 + n2)
    rows = [np.isin(clusters, first_group) for first_group in combinations(clusters, n1)]
    return np.array(rows, dtype=np.float64).T


def _labellings_for_each(labels: Floats, studies: int, is_paired: bool, rng: np.random.Generator) -> Floats:
    """Give each study labels of its own, by dealing the shared ones to its clusters in a random order."""
    clusters = len(labels)
    orders = np.tile(np.arange(clusters), (studies, 1))
    if is_paired:
        pairs = clusters // 2
        swaps = np.tile(rng.integers(2, size=(studies, pairs)), 2)
        orders = (orders + pairs * swaps) % clusters  # a cluster's partner lies `pairs` further on
    else:
        rng.permuted(orders, axis=1, out=orders)
    dealt = labels[orders]
    dealt[..., 0] = labels[:, 0]  # the observed labelling stays as it is
    return np.asarray(dealt)


# The harmonics


def _harmonic_scores(degrees: Floats, labels: Floats, is_paired: bool) -> list[Floats]:
    """Return the scores of the looks `direction`, `axis` and, in pairs, `turn`."""
    studies, clusters, _ = degrees.shape
    strata = clusters // 2 if is_paired else 1
    first = _cluster_means(degrees, harmonic=1).reshape(studies, -1, strata)
    second = _cluster_means(degrees, harmonic=2).reshape(studies, -1, strata)
    looks = [first, second]
    if is_paired:
        centres = first.mean(axis=1, keepdims=True)
        has_direction = np.abs(centres) > TOLERANCE  # a pair that reverses exactly has none
        looks.append(np.where(has_direction, first * np.exp(-1j * np.angle(centres)), 0))
    return [_pillai_trace(means, labels) for means in looks]


def _cluster_means(degrees: Floats, harmonic: int) -> Vectors:
    """Return each cluster's mean of cos hθ + i sin hθ, of shape (studies, clusters)."""
    angles = degrees.astype(np.float32) * np.float32(harmonic * math.pi / 180)  # single precision is quicker
    cosines = np.cos(angles).mean(axis=2, dtype=float)
    sines = np.sin(angles).mean(axis=2, dtype=float)
    return np.asarray(cosines + 1j * sines)


def _pillai_trace(means: Vectors, labels: Floats) -> Floats:
    """Return tᵀ S⁺ t, for cluster means of shape (studies, clusters in a stratum, strata).

    t is the first group's total, and S the sum of squares and products. All clusters have as many records, so
    their weights are equal, and this is Q but for a factor that no relabelling changes.
    """
    centred = (means - means.mean(axis=1, keepdims=True)).reshape(len(means), -1)
    plane = np.stack([centred.real, centred.imag], axis=1)  # shape (studies, 2, clusters)
    variances, axes = np.linalg.eigh(plane @ plane.transpose(0, 2, 1))
    # S⁺ drops an axis along which the means do not vary.
    scales = np.where(variances > TOLERANCE**2, 1 / np.sqrt(np.maximum(variances, TOLERANCE**2)), 0.0)
    whitening = (axes * scales[:, None]).transpose(0, 2, 1)
    totals = whitening @ plane @ labels  # shape (studies, 2, labellings)
    return np.asarray(np.einsum("ijk,ijk->ik", totals, totals))


# The runs and U²


class StackedBlocks:
    """The blocks of equal values of many studies, in circular order, study after study.

    The studies differ in their numbers of blocks, so sparse matrices do the sums over each.
    """

    def __init__(self, degrees: Floats, sizes: tuple[int, int]) -> None:
        from scipy.sparse import csr_array

        studies, clusters, records = degrees.shape
        self._clusters = clusters
        self._first_clusters = sizes[0]
        self._first_records = sizes[0] * records
        self._all_records = clusters * records

        values = degrees.reshape(studies, -1)
        order = np.argsort(values, axis=1)
        ascending = np.take_along_axis(values, order, axis=1)
        opens_block = np.diff(ascending, axis=1, prepend=-1) > 0
        # Each of these ends with the total, as the row pointers of a sparse matrix do.
        first_record_of_block = np.append(np.flatnonzero(opens_block), order.size)
        first_block_of_study = np.searchsorted(
            first_record_of_block, self._all_records * np.arange(studies + 1)
        )

        self._sizes = np.diff(first_record_of_block)[:, None]
        blocks = len(self._sizes)
        self._next_block = np.arange(1, blocks + 1)
        self._next_block[first_block_of_study[1:] - 1] = first_block_of_study[:-1]  # each circle closes

        # Shape (studies, blocks), with a 1 for each of a study's blocks.
        self._sum_by_study = csr_array((np.ones(blocks), np.arange(blocks), first_block_of_study))
        # Shape (blocks, clusters), with a 1 for each record.
        cluster_of = order // records
        self._members = csr_array((np.ones(order.size), cluster_of.ravel(), first_record_of_block))
        # The same, with separate columns for each study's clusters.
        column_of = cluster_of + clusters * np.arange(studies)[:, None]
        self._members_by_study = csr_array((np.ones(order.size), column_of.ravel(), first_record_of_block))

    def few_runs(self, labels: Floats) -> Floats:
        """Return −T = 2 (clumping − n1), where T is the mean number of runs over the orders of ties.

        With a_i of the first group in a block of m_i, clumping = Σ (a_i / m_i) (a_i − 1 + a_{i+1} / m_{i+1}).
        """
        counts = self._counts(labels)
        proportions = counts / self._sizes
        clumping = proportions[self._next_block]
        clumping += counts  # in place, since these arrays take most of a plan's time
        clumping -= 1
        clumping *= proportions
        return np.asarray(2 * (self._sum_by_study @ clumping - self._first_records))

    def few_runs_by_chance(self, is_paired: bool) -> Floats:
        """Return each study's mean of `few_runs` over all labellings.

        That depends on how often neighbours are records of one animal, which share their label.
        """
        p_one = self._first_clusters / self._clusters  # the chance that a cluster is of the first group
        # The chance that the clusters of two animals both are. Pairs swap their labels independently.
        p_both = 0.25 if is_paired else p_one * (self._first_clusters - 1) / (self._clusters - 1)

        sizes = self._sizes[:, 0]
        counts = self._counts_by_animal(is_paired)
        ones = np.ones(counts.shape[1])
        within_block = counts.power(2) @ ones
        with_next_block = counts.multiply(counts[self._next_block]) @ ones
        of_one_animal = (within_block + with_next_block / sizes[self._next_block]) / sizes
        clumping = p_both * (sizes + 1) - p_one + (p_one - p_both) * of_one_animal
        return np.asarray(2 * (self._sum_by_study @ clumping - self._first_records))

    def watson_u2(self, labels: Floats) -> Floats:
        """Return U² but for a constant factor: the weighted variance of the first group's running excess."""
        expected = self._sizes * (self._first_records / self._all_records)
        gaps = np.cumsum(self._counts(labels) - expected, axis=0)  # back at 0 after each study
        weights = (self._sizes + self._sizes[self._next_block]) / 2 / self._all_records
        mean = self._sum_by_study @ (weights * gaps)
        mean_square = self._sum_by_study @ (weights * gaps**2)
        return np.asarray((mean_square - mean**2) / self._all_records)

    def _counts(self, labels: Floats) -> Floats:
        """Count the first group's records, in the shape (blocks, labellings)."""
        if labels.ndim == 2:
            return np.asarray(self._members @ labels)
        return np.asarray(self._members_by_study @ labels.reshape(-1, labels.shape[2]))

    def _counts_by_animal(self, is_paired: bool) -> Any:
        """Count each animal's records, in a sparse matrix with a row for each block.

        A pair's two clusters are never of one group, so the records of its second count as −1.
        """
        counts = self._members.copy()
        if is_paired:
            is_second = counts.indices >= self._first_clusters
            counts.data[is_second] = -1
            counts.indices[is_second] -= self._first_clusters
        counts.sum_duplicates()
        return counts
