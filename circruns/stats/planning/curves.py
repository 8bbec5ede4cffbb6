"""Power as a smooth, rising function of the number of animals in each group."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats
from circruns.stats.planning.power import NORMAL, Power
from circruns.stats.planning.scenario import Scenario

LARGEST_SIZE = 300
EVERY_SIZE = np.arange(1, LARGEST_SIZE + 1)
Z_95 = NORMAL.inv_cdf(0.975)
NO_POWER = -8.0  # as a probit
BANDWIDTH = 0.4  # in log size: sizes half as large again still count for much
# Permutation tests have steps, so power lies off any smooth curve: by this much, and more for few animals.
ROUGHNESS, ROUGHNESS_OF_FEW = 0.03, 0.5
ROUGHNESS_OF_RUNS = 1.0  # over the root of the size, where all rests on one count with its steps of two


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
