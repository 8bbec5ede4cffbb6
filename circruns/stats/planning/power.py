"""The simulated power of the verdict, and of its runs test alone, for one pair of sample sizes.

Scores have an axis for the studies and one for the labellings, of which the first is the observed one.
Labels are 1 for the sets of the first group, with an axis each for the sets and the labellings. Where each
study has its own, an axis for the studies comes before those.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from statistics import NormalDist
from typing import Any

import numpy as np

from circruns.arrays import Bools, Floats
from circruns.stats.classical.turn import FEWEST_REVERSING, REVERSAL_SHARE
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.runs.distributions import lower_tail

# Up to FEW_SETS, each study is relabelled OWN times. Larger studies have all but the same null distribution,
# so they pool their relabellings: SHARED of each, and at least FEWEST_POOLED in all.
FEW_CLUSTERS, OWN = 40, 300
SHARED, FEWEST_POOLED = 6, 2000
FEWEST_STUDIES, MOST_STUDIES = 250, 1500
WORK = 16_000_000  # records x relabellings, for one pair of sizes
# So many relabellings take as long as drawing, sorting and scoring the records once. Pairs have more looks.
DRAWING, DRAWING_PAIRS = 40, 65
BATCH_CELLS = 500_000
NORMAL = NormalDist()

TOLERANCE = 1e-5  # sines are taken in single precision


@dataclass(frozen=True)
class Power:
    """The share of simulated studies in which each test found a difference. U² is NaN unless asked for."""

    study: Scenario
    n1: int
    n2: int
    repeats: int
    verdict: float
    runs: float
    u2: float = math.nan

    def probit(self, test: str) -> tuple[float, float]:
        """That test's share as a normal deviate, and the standard error of that."""
        share = min(max(getattr(self, test), 0.5 / self.repeats), 1 - 0.5 / self.repeats)
        variance = _probit_variance(share, self.repeats)
        if self.n1 + self.n2 > FEW_CLUSTERS:  # all the studies share one estimate of the critical value
            variance += _probit_variance(self.study.alpha, self.repeats * _pooled_of_each(self.repeats))
        return NORMAL.inv_cdf(share), math.sqrt(variance)

    def error(self, test: str) -> float:
        """The standard error of that test's share."""
        probit, error = self.probit(test)
        return NORMAL.pdf(probit) * error


def _probit_variance(share: float, trials: int) -> float:
    return share * (1 - share) / trials / NORMAL.pdf(NORMAL.inv_cdf(share)) ** 2


def _pooled_of_each(studies: int) -> int:
    return max(SHARED, math.ceil(FEWEST_POOLED / studies))


def affordable_studies(study: Scenario, clusters: int) -> int:
    drawing = DRAWING_PAIRS if study.is_paired else DRAWING
    cost = clusters * study.records * (drawing + OWN * (clusters <= FEW_CLUSTERS))
    return int(np.clip(WORK // cost // 100 * 100, FEWEST_STUDIES, MOST_STUDIES))


def simulate(
    study: Scenario, n1: int, n2: int, repeats: int | None = None, *, with_u2: bool = False, seed: int = SEED
) -> Power:
    """The random numbers depend on the sizes alone, so scenarios differ by their settings, not by luck."""
    repeats = repeats or affordable_studies(study, n1 + n2)
    for_animals, for_labels = np.random.default_rng([seed, n1, n2]).spawn(2)
    degrees = study.draw(repeats, n1, n2, for_animals)
    pvalues = judge_studies(study, degrees, (n1, n2), for_labels, with_u2=with_u2)
    if has_exact_runs(study):  # whose steps are too coarse to be estimated
        pvalues["runs"] = _exact_runs_p(degrees, n1, n2)
    found = {test: float(np.mean(p <= study.alpha + 1e-12)) for test, p in pvalues.items()}
    return Power(study, n1, n2, repeats, **found)


def judge_studies(
    study: Scenario,
    degrees: Floats,
    sizes: tuple[int, int],
    rng: np.random.Generator,
    *,
    with_u2: bool = False,
) -> dict[str, Floats]:
    """Each study's p by the verdict, by the runs test, and if wanted by U²."""
    studies, clusters, records = degrees.shape
    are_pooled = clusters > FEW_CLUSTERS
    width = 1 + _pooled_of_each(studies) if are_pooled else OWN
    batch = max(BATCH_CELLS // (clusters * records * width), 1)
    parts = []
    for start in range(0, studies, batch):
        part = degrees[start : start + batch]
        labels = shared_labellings(sizes, study.is_paired, width, rng)
        if are_pooled:  # a few labellings that all shared would be no sample of the null distribution
            labels = own_labellings(labels, len(part), study.is_paired, rng)
        ranked = Ranked(part, sizes)
        runs = ranked.few_runs(labels)
        if are_pooled and study.repeats_animals:  # then each study expects another number of runs
            runs -= ranked.few_runs_by_chance(study.is_paired)[:, None]
            if not study.rounding:  # and its steps of two are lost among those of the others
                runs[:, 0] -= 1
        parts.append([*harmonic_scores(part, labels, study.is_paired), runs])
        if with_u2:
            parts[-1].append(ranked.watson_u2(labels))
    scores = np.hstack(parts)
    observed = scores[..., 0]
    null = scores[..., 1:].reshape(len(scores), 1, -1) if are_pooled else scores
    looks = len(scores) - with_u2
    verdict = smallest_p(observed[:looks], null[:looks])
    if study.is_paired and sizes[0] >= FEWEST_REVERSING:
        verdict = np.minimum(verdict / (1 - REVERSAL_SHARE), reversal_p(degrees) / REVERSAL_SHARE)
    alone = (null[looks - 1 :] >= observed[looks - 1 :, :, None] - TOLERANCE).mean(axis=2)
    return dict(zip(("verdict", "runs", "u2"), (np.minimum(verdict, 1), *alone), strict=False))


def has_exact_runs(study: Scenario) -> bool:
    return not (study.rounding or study.is_paired) and study.records == 1


def _exact_runs_p(degrees: Floats, n1: int, n2: int) -> Floats:
    in_second = np.argsort(degrees[..., 0], axis=1) >= n1
    runs = np.count_nonzero(in_second != np.roll(in_second, 1, axis=1), axis=1)
    distinct, index = np.unique(runs, return_inverse=True)
    return np.array([lower_tail(count, n1, n2, "permutation").pvalue for count in distinct.tolist()])[index]


def count_labellings(sizes: tuple[int, int], is_paired: bool) -> int:
    return int(2 ** sizes[0]) if is_paired else math.comb(sum(sizes), sizes[0])


def shared_labellings(sizes: tuple[int, int], is_paired: bool, most: int, rng: np.random.Generator) -> Floats:
    """All of them, or else `most` random ones."""
    if count_labellings(sizes, is_paired) <= most:
        return _every_labelling(sizes, is_paired)
    observed = np.arange(sum(sizes)) < sizes[0]
    if is_paired:
        coins = rng.integers(2, size=(most, sizes[0]), dtype=bool)
        rows = np.hstack([coins, ~coins])
    else:
        rows = rng.permuted(np.tile(observed, (most, 1)), axis=1)
    rows[0] = observed
    return np.ascontiguousarray(rows.T, dtype=np.float64)


@lru_cache(maxsize=16)
def _every_labelling(sizes: tuple[int, int], is_paired: bool) -> Floats:
    if is_paired:
        coins = np.array(list(product((1.0, 0.0), repeat=sizes[0])))
        return np.hstack([coins, 1 - coins]).T
    clusters = np.arange(sum(sizes))
    return np.array(
        [np.isin(clusters, chosen) for chosen in combinations(clusters, sizes[0])], dtype=np.float64
    ).T


def own_labellings(labels: Floats, studies: int, is_paired: bool, rng: np.random.Generator) -> Floats:
    """Those random labels, dealt to each study's sets in an order of its own."""
    orders = np.tile(np.arange(len(labels)), (studies, 1))
    if is_paired:
        pairs = len(labels) // 2
        swaps = np.tile(rng.integers(2, size=(studies, pairs)), 2)
        orders = (orders + pairs * swaps) % len(labels)
    else:
        rng.permuted(orders, axis=1, out=orders)
    own = labels[orders]
    own[..., 0] = labels[:, 0]
    return np.asarray(own)


def cluster_means(degrees: Floats, order: int) -> np.ndarray:
    """`degrees` has an axis each for the studies, the sets and their records."""
    angles = degrees.astype(np.float32) * np.float32(order * math.pi / 180)
    return np.asarray(
        np.cos(angles).mean(axis=2, dtype=float) + 1j * np.sin(angles).mean(axis=2, dtype=float)
    )


def harmonic_scores(degrees: Floats, labels: Floats, is_paired: bool) -> list[Floats]:
    """Pillai's trace for the direction, the axis and, in pairs, the turn. The sets are of one size."""
    shape = len(degrees), -1, degrees.shape[1] // 2 if is_paired else 1  # a class in each column
    first, second = (cluster_means(degrees, order).reshape(shape) for order in (1, 2))
    looks = [first, second]
    if is_paired:
        centres = first.mean(axis=1, keepdims=True)
        has_direction = np.abs(centres) > TOLERANCE  # a pair that reverses exactly has none
        looks.append(np.where(has_direction, first * np.exp(-1j * np.angle(centres)), 0))
    scores = []
    for means in looks:
        centred = (means - means.mean(axis=1, keepdims=True)).reshape(len(degrees), -1)
        plane = np.stack([centred.real, centred.imag], axis=1)
        variances, axes = np.linalg.eigh(plane @ plane.transpose(0, 2, 1))
        scales = (variances > TOLERANCE**2) / np.sqrt(np.maximum(variances, TOLERANCE**2))
        totals = (axes * scales[:, None]).transpose(0, 2, 1) @ plane @ labels
        scores.append(np.einsum("ijk,ijk->ik", totals, totals))
    return scores


class Ranked:
    """Each study's records in order, as blocks of equal values. All the studies' blocks form one column."""

    def __init__(self, degrees: Floats, sizes: tuple[int, int]) -> None:
        from scipy.sparse import csr_array

        studies, self._clusters, self._records = degrees.shape
        self._first = sizes[0]
        self._total = self._clusters * self._records
        pooled = degrees.reshape(studies, -1)
        order = np.argsort(pooled, axis=1)
        opens_block = np.diff(np.take_along_axis(pooled, order, axis=1), axis=1, prepend=-1) > 0
        starts = np.append(np.flatnonzero(opens_block), order.size)
        firsts = np.searchsorted(starts, self._total * np.arange(studies + 1))
        self._sizes = np.diff(starts)[:, None]
        blocks = len(self._sizes)
        self._following = np.arange(1, blocks + 1)
        self._following[firsts[1:] - 1] = firsts[:-1]
        self._by_study = csr_array((np.ones(blocks), np.arange(blocks), firsts))
        owners = order // self._records
        self._members = csr_array((np.ones(order.size), owners.ravel(), starts))
        owners = owners + self._clusters * np.arange(studies)[:, None]
        self._members_by_study = csr_array((np.ones(order.size), owners.ravel(), starts))

    def _counts(self, labels: Floats) -> Floats:
        """Of the first group's records in each block."""
        if labels.ndim == 2:
            return np.asarray(self._members @ labels)
        return np.asarray(self._members_by_study @ labels.reshape(-1, labels.shape[2]))

    def few_runs(self, labels: Floats) -> Floats:
        """The mean number of runs over the orders of ties, with its sign turned."""
        counts = self._counts(labels)
        shares = counts / self._sizes
        alike = shares[self._following]  # neighbours that are both of the first group
        alike += counts  # in place, since these arrays take most of a plan's time
        alike -= 1
        alike *= shares
        return np.asarray(2 * (self._by_study @ alike - self._records * self._first))

    def few_runs_by_chance(self, is_paired: bool) -> Floats:
        """Its mean over all labellings. That depends on how often neighbours are one animal's records."""
        one = self._first / self._clusters  # the chance that a set is of the first group
        both = (
            0.25 if is_paired else one * (self._first - 1) / (self._clusters - 1)
        )  # and those of two animals
        animals, sizes = self._records_by_animal(is_paired), self._sizes[:, 0]
        each = np.ones(animals.shape[1])
        in_the_block = animals.power(2) @ each
        with_the_next = animals.multiply(animals[self._following]) @ each
        of_one_animal = (in_the_block + with_the_next / sizes[self._following]) / sizes
        alike = both * (sizes + 1) - one + (one - both) * of_one_animal
        return np.asarray(2 * (self._by_study @ alike - self._records * self._first))

    def _records_by_animal(self, is_paired: bool) -> Any:
        """In each block. A pair's two sets are never of one group, so they count against each other."""
        animals = self._members.copy()
        if is_paired:
            is_second = animals.indices >= self._first
            animals.data[is_second] = -1
            animals.indices[is_second] -= self._first
        animals.sum_duplicates()
        return animals

    def watson_u2(self, labels: Floats) -> Floats:
        share = self._records * self._first / self._total
        gaps = np.cumsum(self._counts(labels) - self._sizes * share, axis=0)
        weights = (self._sizes + self._sizes[self._following]) / 2 / self._total
        mean_square, mean = self._by_study @ (weights * gaps**2), self._by_study @ (weights * gaps)
        return np.asarray((mean_square - mean**2) / self._total)


def smallest_p(observed: Floats, null: Floats) -> Floats:
    """The min-p rule for each study. Both have a first axis for the looks; `null` may serve all studies."""
    least = (null >= observed[..., None] - TOLERANCE).sum(axis=2).min(axis=0)
    falling = np.pad(np.sort(null)[..., ::-1], ((0, 0), (0, 0), (0, 1)), constant_values=-np.inf)

    def as_rare(rank: np.ndarray) -> Bools:
        return np.asarray(
            (null > np.take_along_axis(falling, rank[None, :, None], 2) + TOLERANCE).any(axis=0)
        )

    mean, spread = null.mean(axis=2, keepdims=True), np.maximum(null.std(axis=2, keepdims=True), TOLERANCE)
    largest, own = (((each - mean) / spread).max(axis=0) for each in (null, observed[..., None]))
    is_extreme = as_rare(np.maximum(least - 1, 0)) | (as_rare(least) & (largest >= own - TOLERANCE * 10))
    return np.asarray(is_extreme.mean(axis=1))


def reversal_p(degrees: Floats) -> Floats:
    from scipy.special import ndtr

    before, after = np.split(cluster_means(degrees, 1), 2, axis=1)
    fractions = after * before.conj()
    cosines = fractions.real / np.maximum(np.abs(fractions), TOLERANCE)
    return np.asarray(ndtr(cosines.sum(axis=1) / np.maximum(np.linalg.norm(cosines, axis=1), TOLERANCE)))
