"""The shifts in the parts of a study, such as its sites: whether they are equal, and their average."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import CLEAR_MEAN, FEWER_RESAMPLES, widening
from circruns.stats.describing.contrast import Shift
from circruns.stats.describing.summary import rayleigh_test
from circruns.stats.pvalues import SEED, PValue, from_survival

OWN_SCATTER = 5  # values, from which a sample stands for its own scatter
NORMAL = 200  # values, from which its mean is normal
WIDEST = 0.25  # of a turn; with a wider margin, the means are too unclear to have a shift
LEAST_VARIANCE = 1e-18  # keeps the weight of a part without any scatter finite


@dataclass(frozen=True, eq=False)
class Units:
    """A value for each record or individual, as a fraction of a turn. `owners` are numbered across parts."""

    turns: Floats
    owners: Ints

    def __len__(self) -> int:
        return len(self.turns)

    @property
    def resultant(self) -> complex:
        return complex(np.exp(2j * np.pi * self.turns).sum())

    @property
    def mean(self) -> float:
        """In radians."""
        return float(np.angle(self.resultant))

    @property
    def deviations(self) -> Floats:
        """From the mean, in radians."""
        return np.asarray(np.angle(np.exp(1j * (math.tau * self.turns - self.mean))))

    @property
    def can_be_compared(self) -> bool:
        if len(self) < OWN_SCATTER:
            return False
        return rayleigh_test(len(self), min(abs(self.resultant) / len(self), 1)).pvalue <= CLEAR_MEAN

    def variance_of_mean(self, step: float) -> float:
        """Values that were rounded to a `step` are no more alike than rounding makes them."""
        size, length = len(self), abs(self.resultant) / len(self)
        variance = float((np.sin(self.deviations) ** 2).sum()) / (size * (size - 1) * length**2)
        return max(variance, (math.tau * step) ** 2 / (12 * size), LEAST_VARIANCE)


# Two samples, whose shift is the second mean less the first; or the turns of pairs, whose mean it is.
PartUnits = tuple[Units, Units] | tuple[Units]
SIGNS = {2: (-1, 1), 1: (1,)}


def disagreement(parts: Sequence[PartUnits], step: float = 0.0) -> PValue | None:
    """The p of Welch's (1951) test that the shifts are equal. It needs two parts with clear means."""
    clear = [part for part in parts if all(units.can_be_compared for units in part)]
    if len(clear) < 2:
        return None
    shifts = np.array([np.dot(SIGNS[len(part)], [units.mean for units in part]) for part in clear])
    variances = np.array([[units.variance_of_mean(step) for units in part] for part in clear])
    sizes = np.array([[len(units) for units in part] for part in clear])
    freedoms = variances.sum(axis=1) ** 2 / (variances**2 / (sizes - 1)).sum(axis=1)  # Satterthwaite's
    return _welch(shifts, variances.sum(axis=1), freedoms)


def disagreement_of_averages(parts: Sequence[Sequence[PartUnits]]) -> PValue | None:
    """Likewise, where each part's shift is itself an average, over its bands."""
    from scipy.special import stdtrit

    clear = []
    for bands in parts:
        sizes = np.array([[len(units) for units in band] for band in bands])
        if sizes.sum(axis=0).min() >= OWN_SCATTER and (shift := average_shift(bands)):
            clear.append((math.tau * shift.turns, math.tau * shift.margin, sizes.sum() - sizes.size))
    if len(clear) < 2:
        return None
    shifts, margins, freedoms = np.transpose(clear)
    return _welch(shifts, np.maximum((margins / stdtrit(freedoms, 0.975)) ** 2, LEAST_VARIANCE), freedoms)


def _welch(shifts: Floats, variances: Floats, freedoms: Floats) -> PValue:
    from scipy.special import fdtrc

    count, weights = len(shifts), 1 / variances
    uncertainty = float(((1 - weights / weights.sum()) ** 2 / freedoms).sum()) / (count**2 - 1)
    f = _least_squares(shifts, weights) / (count - 1) / (1 + 2 * (count - 2) * uncertainty)
    return from_survival(fdtrc(count - 1, 1 / (3 * uncertainty), f))


def _least_squares(angles: Floats, weights: Floats) -> float:
    """The least weighted sum of squared angles to one direction: the mean, for some cut of the circle."""
    unrolled = (angles - angles[:, None]) % math.tau  # a row for each cut
    means = np.average(unrolled, axis=1, weights=weights)
    return float(((unrolled - means[:, None]) ** 2 @ weights).min())


def average_shift(parts: Sequence[PartUnits]) -> Shift | None:
    """The circular mean of the parts' shifts, weighted by n₁n₂ / (n₁ + n₂) or by their pairs."""
    sizes = np.array([[len(units) for units in part] for part in parts])
    if not parts or (sizes.max(axis=0) < 2).any():
        return None
    weights = 1 / (1 / sizes).sum(axis=1)
    rng = np.random.default_rng(SEED)
    shifts = np.zeros((len(parts), 1 + FEWER_RESAMPLES))
    for side, sign in enumerate(SIGNS[len(parts[0])]):
        shifts += sign * _resampled_means([part[side] for part in parts], rng)
    found, *resampled = np.angle(weights @ np.exp(1j * shifts))
    errors = np.abs(np.angle(np.exp(1j * (resampled - found))))
    owners = np.concatenate([units.owners for part in parts for units in part])
    freedom = min(int(sizes.sum()) - sizes.size, len(np.unique(owners)) - 1)
    margin = float(np.quantile(errors, 0.95)) * widening(freedom + 1) / math.tau
    margin *= math.sqrt(_design_effect(parts, weights, owners))
    return Shift(float(found) / math.tau, margin) if margin < WIDEST else None


def _resampled_means(samples: Sequence[Units], rng: np.random.Generator) -> Floats:
    """A row for each sample: its mean in radians, and then those of its resamples."""
    # Values lie closer to their own mean than to the true one.
    gaps = [np.sort(own.deviations) * math.sqrt(len(own) / max(len(own) - 1, 1)) for own in samples]
    pooled = np.exp(1j * np.concatenate([own for own in gaps if len(own) > 1]))
    errors = []
    for own in gaps:
        if len(own) >= NORMAL:
            error = math.sqrt((np.sin(own) ** 2).sum()) / max(np.cos(own).sum(), 1e-9)
            errors.append(rng.normal(0, error, FEWER_RESAMPLES))
        else:
            vectors = np.exp(1j * own) if len(own) >= OWN_SCATTER else pooled
            errors.append(np.angle(rng.choice(vectors, (FEWER_RESAMPLES, len(own))).sum(axis=1)))
    means = np.array([own.mean for own in samples])
    return np.asarray(means[:, None] + np.pad(errors, ((0, 0), (1, 0))))


def _design_effect(parts: Sequence[PartUnits], weights: Floats, owners: Ints) -> float:
    """How much the variance grows because an individual that is in several parts errs alike in them."""
    pulls = np.concatenate(
        [
            sign * weight * np.sin(units.deviations) / len(units)
            for part, weight in zip(parts, weights, strict=True)
            for sign, units in zip(SIGNS[len(part)], part, strict=True)
        ]
    )
    if_independent = float((pulls**2).sum())
    by_individual = float((np.bincount(owners, pulls) ** 2).sum())
    return max(by_individual / if_independent, 1.0) if if_independent else 1.0
