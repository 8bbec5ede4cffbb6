"""The power of a planned study, and how it grows with the number of animals (docs/method.md, "Plan").

Neighbouring settings can differ by less than the simulation's noise. So the verdict's curve is not simulated
for each. It lies between those of a few settings, which are first put in their true order.

A probit is a power as a normal deviate, and a `test` is "verdict" or "runs".
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.planning.power import NORMAL, Power, affordable_studies, count_labellings, simulate
from circruns.stats.planning.scenario import Scenario
from circruns.stats.pvalues import SEED
from circruns.stats.validation import check_whole

LARGEST_SIZE = 300  # animals in a group
MOST_RECORDS = 10  # of an animal; more add little to what is known of its heading
EVERY_SIZE = np.arange(1, LARGEST_SIZE + 1)

# The settings that are simulated. All others lie between these.
SIZES = (3, 4, 5, 6, 7, 8, 10, 14, 20, 30, 45, 70, 110, 180, LARGEST_SIZE)
SIMULATED_RECORDS = (1, 3, MOST_RECORDS)
COARSEST_ROUNDING = 45.0  # degrees

# Sizes far below any power on offer get fewer studies, and a curve ends once it is above all of those.
FAR_TOO_WEAK = 0.2
ENOUGH_POWER = 0.985
SHARE_OF_STUDIES_IF_WEAK = 0.2
FEWEST_STUDIES_IF_WEAK = 100

Z_95 = NORMAL.inv_cdf(0.975)
NO_POWER = -8.0  # as a probit
BANDWIDTH = 0.4  # in log size: sizes half as large again still count for much

# Permutation tests have steps, so the probit lies off any smooth curve, with these standard deviations.
ROUGHNESS = 0.03
ROUGHNESS_OF_FEW = 0.5  # over the size, in addition
ROUGHNESS_OF_RUNS = 1.0  # over the root of the size, where all rests on one count with its steps of two

Points = tuple[Power, ...]
Progress = Callable[[float, Points], object]  # the share that is done, and the study's own points so far


class PowerEstimate(NamedTuple):
    """A power, and the ends of its 95% interval."""

    power: float
    low: float
    high: float


@dataclass(frozen=True)
class Need:
    """The smallest size with the wanted power, and its 95% interval. None is beyond the largest size."""

    size: int | None
    least: int | None
    most: int | None


@dataclass(frozen=True, eq=False)
class Curve:
    """For each of EVERY_SIZE, the probit of the power of two equal groups, and its standard error."""

    probits: Floats
    errors: Floats

    def power(self, size: int) -> PowerEstimate:
        return power_with_interval(self.probits[size - 1], self.errors[size - 1])

    def need(self, wanted: float) -> Need:
        """Read off where the curve, and each edge of its 95% band, reaches the wanted power."""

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
        """Interpolate linearly, from this curve at a share of 0 to the other at 1."""
        return Curve(
            probits=self.probits + share * (other.probits - self.probits),
            errors=self.errors + share * (other.errors - self.errors),
        )


@dataclass(frozen=True)
class Plan:
    """`points` and `curves` are for equal groups. `planned` and `false_alarms` are at the user's sizes."""

    study: Scenario
    points: Points
    curves: dict[str, Curve]
    planned: Power
    false_alarms: Power

    def power(self, test: str) -> PowerEstimate:
        """Return the power at the user's sizes. Where the verdict's curve has it, it fits the advice."""
        if test == "verdict" and self.planned.n1 == self.planned.n2:
            return self.curves[test].power(self.planned.n1)
        probit, error = self.planned.probit(test)
        return power_with_interval(probit, error)


def make_plan(
    study: Scenario, n1: int, n2: int, progress: Progress = lambda *_: None, *, seed: int = SEED
) -> Plan:
    """Simulate the study with n1 and n2 animals, and its curves for equal groups of every size."""
    for size in (n1, n2):
        check_whole("A sample size", size, least=2, most=LARGEST_SIZE)
    check_whole("The number of records", study.records, least=1, most=MOST_RECORDS)

    def report_points(so_far: Points) -> None:
        progress(len(so_far) / len(SIZES) / 2, so_far)

    def report_settings(done: int) -> None:
        # Their number is not known beforehand, so each fills a quarter of what is left of the second half.
        progress(1 - 0.5 * 0.75**done, points)

    points = _simulate_sizes(study, "runs", seed, report_points)
    curves = {"verdict": verdict_curve(study, seed, report_settings), "runs": fit_curve(points, "runs")}
    without_difference = replace(study, second=study.first)
    return Plan(
        study=study,
        points=points,
        curves=curves,
        planned=_cached_simulate(study, n1, n2, repeats=None, seed=seed),
        false_alarms=_cached_simulate(without_difference, n1, n2, repeats=None, seed=seed),
    )


def power_with_interval(probit: float, error: float) -> PowerEstimate:
    """Convert a probit and its standard error back to powers."""
    margin = Z_95 * error
    return PowerEstimate(
        NORMAL.cdf(probit), low=NORMAL.cdf(probit - margin), high=NORMAL.cdf(probit + margin)
    )


# The verdict's curve, between those of the simulated settings


def verdict_curve(
    study: Scenario, seed: int = SEED, report: Callable[[int], object] = lambda _: None
) -> Curve:
    """Return the verdict's power at every size. `report` is told how many settings have been simulated."""
    done = count()

    def simulated_curve(setting: Scenario) -> Curve:
        report(next(done))
        return fit_curve(_simulate_sizes(setting, "verdict", seed), "verdict")

    # Rounding can truly help the runs, as their average over ties varies less than one count.
    if not study.rounding or study.is_seen_only_by_runs:
        return _curve_for_records(study, simulated_curve)

    finest = replace(study, rounding=0.0)
    coarsest = replace(study, rounding=COARSEST_ROUNDING)
    fine_curve = _curve_for_records(finest, simulated_curve)
    coarse_curve = _curve_for_records(coarsest, simulated_curve).at_most(fine_curve)
    return fine_curve.towards(coarse_curve, _share_of_the_way(study, start=finest, end=coarsest))


def _curve_for_records(study: Scenario, simulated_curve: Callable[[Scenario], Curve]) -> Curve:
    """Climb from one record through SIMULATED_RECORDS to the study's number. More never lower the power."""
    curve = simulated_curve(replace(study, records=1))
    for fewer, more in pairwise(SIMULATED_RECORDS):
        if study.records <= fewer:
            break
        start = replace(study, records=fewer)
        end = replace(study, records=more)
        reached = replace(study, records=min(study.records, more))
        end_curve = simulated_curve(end).at_least(curve)
        curve = curve.towards(end_curve, _share_of_the_way(reached, start=start, end=end))
    return curve


def _share_of_the_way(study: Scenario, *, start: Scenario, end: Scenario) -> float:
    """Place a study between two settings by its precision, with which the probit grows in step."""
    return (_precision(study) - _precision(start)) / (_precision(end) - _precision(start))


def _precision(study: Scenario) -> float:
    """Return 1 / the standard deviation of an animal's mean, taking a von Mises variance as 1 / κ."""
    total_variance = 2 / max(study.first.kappa + study.second.kappa, 0.1)  # finite for an even spread too
    within = min(1 / study.habit, total_variance)
    between = 0 if study.is_paired else total_variance - within  # a pair's own heading cancels
    from_rounding = math.radians(study.rounding) ** 2 / 12
    return 1 / math.sqrt(between + (within + from_rounding) / study.records)


# The simulated points of one setting


def _simulate_sizes(
    study: Scenario, test: str, seed: int, report: Callable[[Points], object] = lambda _: None
) -> Points:
    """Simulate equal groups of each of SIZES, until both the verdict and this test have enough power."""
    points: Points = ()
    for size in SIZES:
        repeats = affordable_studies(study, 2 * size)
        # A power of 0 tells nothing, since that size may have been unable to reach alpha.
        follows_a_weak_one = len(points) > 0 and 0 < points[-1].verdict < FAR_TOO_WEAK
        if follows_a_weak_one or _least_p(study, size) > study.alpha:
            repeats = max(round(repeats * SHARE_OF_STUDIES_IF_WEAK), FEWEST_STUDIES_IF_WEAK)
        point = _cached_simulate(study, size, size, repeats=repeats, seed=seed)
        points += (point,)
        report(points)
        if min(point.verdict, point.share(test)) >= ENOUGH_POWER:
            break
    return points


@lru_cache(maxsize=4096)  # the same for every visitor, and nobody's data
def _cached_simulate(study: Scenario, n1: int, n2: int, *, repeats: int | None, seed: int) -> Power:
    return simulate(study, n1, n2, repeats, seed=seed)


def _least_p(study: Scenario, size: int) -> float:
    """Return the smallest p that relabelling two equal groups can give: swapping them is as extreme."""
    return 2 / count_labellings((size, size), study.is_paired)


# The curve through those points


def fit_curve(points: Sequence[Power], test: str) -> Curve:
    """Fit a local linear regression of the probit on the root of the size, in which it is nearly linear."""
    points = _informative(points, test)
    if not points:
        return Curve(probits=np.full(LARGEST_SIZE, NO_POWER), errors=np.zeros(LARGEST_SIZE))
    sizes = np.array([point.n1 for point in points])
    probits, errors = np.transpose([point.probit(test) for point in points])
    roughness = _roughness(points[0].study, test)
    variances = errors**2 + roughness[sizes - 1] ** 2

    smoother = _smoother_matrix(sizes, variances)
    fitted = smoother @ probits
    fitted_errors = np.sqrt(smoother**2 @ variances + roughness**2)
    can_reach_alpha = sizes[0] <= EVERY_SIZE
    fitted = np.where(can_reach_alpha, fitted, NO_POWER)
    return Curve(
        probits=np.maximum.accumulate(fitted),  # more animals never lower the power
        errors=np.where(can_reach_alpha, fitted_errors, 0),
    )


def _informative(points: Sequence[Power], test: str) -> Sequence[Power]:
    """Keep the points from the first that ever finds the difference to the first that never fails to."""
    shares = [point.share(test) for point in points]
    first = next((index for index, share in enumerate(shares) if share > 0), len(shares))
    last = shares.index(1.0) if 1.0 in shares else len(shares)
    return points[first : last + 1]


def _roughness(study: Scenario, test: str) -> Floats:
    """For each of EVERY_SIZE, return the standard deviation of the true probit about a smooth curve."""
    if not study.rounding and (test == "runs" or study.is_seen_only_by_runs):
        return np.asarray(ROUGHNESS_OF_RUNS / np.sqrt(EVERY_SIZE))
    if study.is_seen_only_by_runs:  # ties blur those steps, but only in part
        return np.asarray(ROUGHNESS_OF_RUNS / 2 / np.sqrt(EVERY_SIZE))
    return np.asarray(np.hypot(ROUGHNESS, ROUGHNESS_OF_FEW / EVERY_SIZE))


def _smoother_matrix(sizes: Ints, variances: Floats) -> Floats:
    """Return the weight of each simulated size (a column) in the fitted probit at each of EVERY_SIZE (a row).

    With x the root of the size, and weights w that sum to 1, that is w (1 + (x − x̄) (x₀ − x̄) / Σ w (x − x̄)²).
    """
    centres = np.clip(EVERY_SIZE, sizes[0], sizes[-1])[:, None]  # beyond the last size, its line goes on
    weights = np.exp(-0.5 * (np.log(sizes / centres) / BANDWIDTH) ** 2) / variances
    weights /= weights.sum(axis=1, keepdims=True)

    mean_root = weights @ np.sqrt(sizes)
    offsets = np.sqrt(sizes) - mean_root[:, None]
    root_variance = np.maximum((weights * offsets**2).sum(axis=1), 1e-9)  # one point alone gives a flat line
    leverage = (np.sqrt(EVERY_SIZE) - mean_root) / root_variance
    return np.asarray(weights * (1 + offsets * leverage[:, None]))
