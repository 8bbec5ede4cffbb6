"""The power of a planned study, and how it grows with the number of animals.

Neighbouring settings can differ by less than the simulation's noise. So the verdict's curve is not simulated
for each. It lies between those of a few settings, which are first put in their true order.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, pairwise

import numpy as np

from circruns.arrays import Floats
from circruns.stats.planning.power import NORMAL, Power, affordable_studies, count_labellings, simulate
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.validation import check_whole

LARGEST_SIZE = 300
EVERY_SIZE = np.arange(1, LARGEST_SIZE + 1)
Z_95 = NORMAL.inv_cdf(0.975)
NO_POWER = -8.0  # as a probit
BANDWIDTH = 0.4  # in log size: sizes half as large again still count for much
# Permutation tests have steps, so power lies off any smooth curve: by this much, and more for few animals.
ROUGHNESS, ROUGHNESS_OF_FEW = 0.03, 0.5
ROUGHNESS_OF_RUNS = 1.0  # over the root of the size, where all rests on one count with its steps of two

SIZES = (3, 4, 5, 6, 7, 8, 10, 14, 20, 30, 45, 70, 110, 180, LARGEST_SIZE)
MOST_RECORDS = 10  # of an animal; more add little to what is known of its heading
SIMULATED_RECORDS = (1, 3, MOST_RECORDS)
COARSEST = 45.0  # degrees
# Sizes far below any power on offer get fewer studies, and a curve ends once it is above all of those.
FAR_TOO_WEAK, ENOUGH_POWER = 0.2, 0.985
SHARE_OF_STUDIES = 0.2

Points = tuple[Power, ...]
Progress = Callable[[float, Points], object]  # the share that is done, and the study's own points so far


@dataclass(frozen=True)
class Need:
    """The smallest size with the wanted power, and its 95% interval. None is beyond the largest size."""

    size: int | None
    least: int | None
    most: int | None


@dataclass(frozen=True, eq=False)
class Curve:
    """For each of EVERY_SIZE, the power as a normal deviate, and the standard error of that."""

    probits: Floats
    errors: Floats

    def power(self, size: int) -> tuple[float, float, float]:
        return power_with_interval(self.probits[size - 1], self.errors[size - 1])

    def need(self, wanted: float) -> Need:
        def first_enough(probits: Floats) -> int | None:
            enough = EVERY_SIZE[probits >= NORMAL.inv_cdf(wanted)]
            return int(enough[0]) if len(enough) else None

        margins = Z_95 * self.errors
        return Need(
            size=first_enough(self.probits),
            least=first_enough(self.probits + margins),
            most=first_enough(self.probits - margins),
        )

    def at_least(self, other: "Curve") -> "Curve":
        return Curve(np.maximum(self.probits, other.probits), self.errors)

    def at_most(self, other: "Curve") -> "Curve":
        return Curve(np.minimum(self.probits, other.probits), self.errors)

    def towards(self, other: "Curve", share: float) -> "Curve":
        return Curve(
            self.probits + share * (other.probits - self.probits),
            self.errors + share * (other.errors - self.errors),
        )


def power_with_interval(probit: float, error: float) -> tuple[float, float, float]:
    """The power, and the ends of its 95% interval."""
    return NORMAL.cdf(probit), NORMAL.cdf(probit - Z_95 * error), NORMAL.cdf(probit + Z_95 * error)


def fit_curve(points: Sequence[Power], test: str) -> Curve:
    """By local linear regression of the probit on the root of the size, which is all but a straight line."""
    points = _informative(points, test)
    if not points:
        return Curve(np.full(LARGEST_SIZE, NO_POWER), np.zeros(LARGEST_SIZE))
    sizes = np.array([point.n1 for point in points])
    probits, errors = np.transpose([point.probit(test) for point in points])
    roughness = _roughness(points[0].study, test)
    variances = errors**2 + roughness[sizes - 1] ** 2
    weights = _local_weights(sizes, variances)
    fitted = weights @ probits
    is_possible = sizes[0] <= EVERY_SIZE
    return Curve(
        np.maximum.accumulate(np.where(is_possible, fitted, NO_POWER)),
        np.where(is_possible, np.sqrt(weights**2 @ variances + roughness**2), 0),
    )


def _informative(points: Sequence[Power], test: str) -> Sequence[Power]:
    """From the first size that can reach the level to the first that never fails."""
    shares = [getattr(point, test) for point in points]
    first = next((index for index, share in enumerate(shares) if share > 0), len(shares))
    last = shares.index(1.0) if 1.0 in shares else len(shares)
    return points[first : last + 1]


def _roughness(study: Scenario, test: str) -> Floats:
    if not study.rounding and (test == "runs" or study.is_seen_only_by_runs):
        return np.asarray(ROUGHNESS_OF_RUNS / np.sqrt(EVERY_SIZE))
    if study.is_seen_only_by_runs:  # ties blur those steps, but only in part
        return np.asarray(ROUGHNESS_OF_RUNS / 2 / np.sqrt(EVERY_SIZE))
    return np.asarray(np.hypot(ROUGHNESS, ROUGHNESS_OF_FEW / EVERY_SIZE))


def _local_weights(sizes: np.ndarray, variances: Floats) -> Floats:
    """A row for each of EVERY_SIZE: what each simulated size adds to the line through those near it."""
    at = np.clip(EVERY_SIZE, sizes[0], sizes[-1])[:, None]  # beyond the last size, its line goes on
    near = np.exp(-0.5 * (np.log(sizes / at) / BANDWIDTH) ** 2) / variances
    near /= near.sum(axis=1, keepdims=True)
    centre = near @ np.sqrt(sizes)
    offsets = np.sqrt(sizes) - centre[:, None]
    spread = np.maximum((near * offsets**2).sum(axis=1), 1e-9)  # one point alone gives a level line
    return np.asarray(near * (1 + offsets * ((np.sqrt(EVERY_SIZE) - centre) / spread)[:, None]))


@dataclass(frozen=True)
class Plan:
    """`points` and `curves` are for equal groups. `planned` and `false_alarms` are at the user's sizes."""

    study: Scenario
    points: Points
    curves: dict[str, Curve]
    planned: Power
    false_alarms: Power

    def power(self, test: str) -> tuple[float, float, float]:
        """At the user's sizes, with its interval. Off the curve if it can be, so that it fits the advice."""
        if test == "verdict" and self.planned.n1 == self.planned.n2:
            return self.curves[test].power(self.planned.n1)
        return power_with_interval(*self.planned.probit(test))


def make_plan(
    study: Scenario, n1: int, n2: int, progress: Progress = lambda *_: None, *, seed: int = SEED
) -> Plan:
    for size in (n1, n2):
        check_whole("A sample size", size, 2, LARGEST_SIZE)
    check_whole("The number of records", study.records, 1, MOST_RECORDS)
    points = _simulate_sizes(
        study, "runs", seed, lambda so_far: progress(len(so_far) / len(SIZES) / 2, so_far)
    )
    verdict = verdict_curve(study, seed, lambda done: progress(1 - 0.5 * 0.75**done, points))
    return Plan(
        study=study,
        points=points,
        curves={"verdict": verdict, "runs": fit_curve(points, "runs")},
        planned=_simulated(study, n1, n2, None, seed),
        false_alarms=_simulated(replace(study, second=study.first), n1, n2, None, seed),
    )


@lru_cache(maxsize=4096)  # the same for every visitor, and nobody's data
def _simulated(study: Scenario, n1: int, n2: int, repeats: int | None, seed: int) -> Power:
    return simulate(study, n1, n2, repeats, seed=seed)


def _simulate_sizes(
    study: Scenario, test: str, seed: int, report: Callable[[Points], object] = lambda _: None
) -> Points:
    points: Points = ()
    for size in SIZES:
        repeats = affordable_studies(study, 2 * size)
        follows_a_weak_one = bool(points) and 0 < points[-1].verdict < FAR_TOO_WEAK
        if follows_a_weak_one or _least_p(study, size) > study.alpha:
            repeats = max(round(repeats * SHARE_OF_STUDIES), 100)
        points += (_simulated(study, size, size, repeats, seed),)
        report(points)
        if min(points[-1].verdict, getattr(points[-1], test)) >= ENOUGH_POWER:
            break
    return points


def _least_p(study: Scenario, size: int) -> float:
    """By relabelling two equal groups, where swapping them is always as extreme."""
    return 2 / count_labellings((size, size), study.is_paired)


def verdict_curve(
    study: Scenario, seed: int = SEED, report: Callable[[int], object] = lambda _: None
) -> Curve:
    """`report` is told how many settings have been simulated."""
    done = count()

    def simulated_curve(setting: Scenario) -> Curve:
        report(next(done))
        return fit_curve(_simulate_sizes(setting, "verdict", seed), "verdict")

    # Rounding can truly help the runs, as their average over ties varies less than one count.
    if not study.rounding or study.is_seen_only_by_runs:
        return _for_records(study, simulated_curve)
    finest, coarsest = replace(study, rounding=0.0), replace(study, rounding=COARSEST)
    exact = _for_records(finest, simulated_curve)
    coarse = _for_records(coarsest, simulated_curve).at_most(exact)
    return exact.towards(coarse, _share_of_the_way(finest, study, coarsest))


def _for_records(study: Scenario, simulated_curve: Callable[[Scenario], Curve]) -> Curve:
    curve = simulated_curve(replace(study, records=1))
    for fewer, more in pairwise(SIMULATED_RECORDS):
        if study.records > fewer:
            start, own, end = (
                replace(study, records=each) for each in (fewer, min(study.records, more), more)
            )
            curve = curve.towards(simulated_curve(end).at_least(curve), _share_of_the_way(start, own, end))
    return curve


def _share_of_the_way(start: Scenario, own: Scenario, end: Scenario) -> float:
    return (_precision(own) - _precision(start)) / (_precision(end) - _precision(start))


def _precision(study: Scenario) -> float:
    """Of an animal's mean, roughly. The probit of the power grows in step with it."""
    in_all = 2 / max(study.first.kappa + study.second.kappa, 0.1)
    within = min(1 / study.habit, in_all)
    between = 0 if study.is_paired else in_all - within
    of_rounding = math.radians(study.rounding) ** 2 / 12
    return 1 / math.sqrt(between + (within + of_rounding) / study.records)
