"""The power of a planned study, and how it grows with the number of animals.

Neighbouring settings can differ by less than the simulation's noise. So the verdict's curve is not simulated
for each. It lies between those of a few settings, which are first put in their true order.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, pairwise

from circruns.stats.planning.batches import count_labellings
from circruns.stats.planning.curves import LARGEST_SIZE, Curve, fit_curve, power_with_interval
from circruns.stats.planning.power import Power, affordable_studies, simulate
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.validation import check_whole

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
        if follows_a_weak_one or _least_p(study, size) > study.level:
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
