"""The simulated power of the verdict, and of its runs test alone, for one pair of sample sizes."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from circruns.arrays import Floats
from circruns.stats.classical.turn import FEWEST_REVERSING, REVERSAL_SHARE
from circruns.stats.planning.batches import (
    TOLERANCE,
    Ranked,
    harmonic_scores,
    own_labellings,
    reversal_p,
    shared_labellings,
    smallest_p,
)
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.runs.distributions import lower_tail

# Up to FEW_SETS, each study is relabelled OWN times. Larger studies have all but the same null distribution,
# so they pool their relabellings: SHARED of each, and at least FEWEST_POOLED in all.
FEW_SETS, OWN = 40, 300
SHARED, FEWEST_POOLED = 6, 2000
FEWEST_STUDIES, MOST_STUDIES = 250, 1500
WORK = 16_000_000  # records x relabellings, for one pair of sizes
# So many relabellings take as long as drawing, sorting and scoring the records once. Pairs have more looks.
DRAWING, DRAWING_PAIRS = 40, 65
BATCH_CELLS = 500_000
NORMAL = NormalDist()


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
        if self.n1 + self.n2 > FEW_SETS:  # all the studies share one estimate of the critical value
            variance += _probit_variance(self.study.level, self.repeats * _pooled_of_each(self.repeats))
        return NORMAL.inv_cdf(share), math.sqrt(variance)

    def error(self, test: str) -> float:
        """The standard error of that test's share."""
        probit, error = self.probit(test)
        return NORMAL.pdf(probit) * error


def _probit_variance(share: float, trials: int) -> float:
    return share * (1 - share) / trials / NORMAL.pdf(NORMAL.inv_cdf(share)) ** 2


def _pooled_of_each(studies: int) -> int:
    return max(SHARED, math.ceil(FEWEST_POOLED / studies))


def affordable_studies(study: Scenario, sets: int) -> int:
    drawing = DRAWING_PAIRS if study.is_paired else DRAWING
    cost = sets * study.records * (drawing + OWN * (sets <= FEW_SETS))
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
    found = {test: float(np.mean(p <= study.level + 1e-12)) for test, p in pvalues.items()}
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
    studies, sets, records = degrees.shape
    are_pooled = sets > FEW_SETS
    width = 1 + _pooled_of_each(studies) if are_pooled else OWN
    batch = max(BATCH_CELLS // (sets * records * width), 1)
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
