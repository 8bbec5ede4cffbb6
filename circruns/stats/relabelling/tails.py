"""Large-sample tails, for what is too far out for the draws to show."""

import math
from typing import Any

import numpy as np

from circruns.arrays import Floats
from circruns.stats.pvalues import PValue, by_size, from_log, from_survival, log_sum
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Relabellings, Scores, Statistic
from circruns.stats.relabelling.labellings import log_ways
from circruns.stats.relabelling.statistics import Harmonic, each_level, freedom_of_levels, observed, summed

FEWEST_CLUSTERS, MANY_CLUSTERS = 8, 100  # in a group: for a tail that allows for its shape, and for plain χ²
LARGE_GROUP = 25  # sets; with fewer, a verdict that no draw reaches stays an upper limit
FEW_HITS = 3  # with fewer, the draws say little more than that p is small
DIRECTIONS = np.exp(2j * np.pi * np.arange(12) / 12)
TILTS = np.array([0.25, 0.5, 0.75, 1, 1.5, 2.5])  # as multiples of the best one for a normal distribution


def has_groups_of(clusters: Clusters, size: int) -> bool:
    return sorted(clusters.individuals)[-2] >= size


def has_levels_of(clusters: Clusters, size: int) -> bool:
    """Has each group so many sets in each level that compares it?"""
    return all(count >= size for _, alone in clusters.by_level for count in alone.individuals if count)


def is_unseen(p: PValue) -> bool:
    return p.draws > 0 and p.pvalue * p.draws < FEW_HITS


def tail(relabellings: Relabellings, statistic: Statistic) -> PValue:
    """The share of the relabellings, or the limit where that lies beyond what they can show."""
    p, clusters = relabellings.pvalue(statistic), relabellings.clusters
    if not (is_unseen(p) and has_groups_of(clusters, FEWEST_CLUSTERS)):
        return p
    if isinstance(statistic, Harmonic) and (clusters.groups == 2 or has_groups_of(clusters, MANY_CLUSTERS)):
        limit = harmonic_tail(clusters, statistic)
    elif statistic is each_level and has_levels_of(clusters, LARGE_GROUP):
        limit = levels_tail(clusters)
    else:
        limit = quadratic_tail(*relabellings.scores(statistic))
    return min(p, max(limit, from_log(-log_ways(clusters.tallies), "asymptotic"), key=by_size), key=by_size)


def levels_tail(clusters: Clusters) -> PValue:
    from scipy.special import chdtrc

    return from_survival(chdtrc(max(freedom_of_levels(clusters), 1), observed(each_level, clusters)))


def harmonic_tail(clusters: Clusters, harmonic: Harmonic) -> PValue:
    """χ² of the groups' totals, standardised by their covariance over the relabellings within classes."""
    parts, sizes = clusters.prepared(harmonic.parts)[0], clusters.tallies.sum(axis=1)
    labels = clusters.labels[:, None]
    totals = summed(clusters, parts)(labels * 1.0 if clusters.groups == 2 else labels)
    parts = parts * np.sqrt(sizes / np.maximum(sizes - 1, 1))[clusters.strata]  # drawn without replacement
    shares = clusters.tallies / sizes[:, None]
    if clusters.groups == 2:
        return _tail_of_two(clusters, parts, totals[:, 0], shares[clusters.strata, 1])
    from scipy.special import chdtrc

    large = np.flatnonzero(
        np.array(clusters.individuals) >= MANY_CLUSTERS
    )  # a small group's total is not normal
    shares, found = shares[:, large], totals[:, large].ravel()

    def covariance(products: Floats) -> Floats:
        by_stratum = np.bincount(clusters.strata, products)
        return np.asarray(np.diag(by_stratum @ shares) - shares.T * by_stratum @ shares)

    whitening = _whitening(np.block([[covariance(one * other) for other in parts] for one in parts]))
    return from_survival(chdtrc(max(len(whitening), 1), np.square(whitening @ found).sum()))


def _tail_of_two(clusters: Clusters, parts: Floats, total: Floats, shares: Floats) -> PValue:
    """χ²'s tail exp(−r²/2) is Chernoff's bound for a normal total, in any direction. This takes each
    direction's bound for the real total instead, since that of a small group beside a large one is skewed.
    """
    copies = np.ones(len(clusters)) if clusters.copies is None else clusters.copies
    whitening = _whitening(parts * (copies * shares * (1 - shares)) @ parts.T)
    plane = np.array([1, 1j])[: len(whitening)] @ whitening
    found = plane @ total
    tilts = abs(found) * TILTS
    along = np.outer(DIRECTIONS * np.exp(-1j * np.angle(found)), plane @ parts).real
    tilted = tilts[:, None, None] * along
    with np.errstate(all="ignore"):  # a tilt that overflows is far from the best one
        exponents = (
            tilts[:, None] * abs(found) - (np.log1p(shares * np.expm1(tilted)) - shares * tilted) @ copies
        )
    best = exponents.max(axis=0, initial=0, where=np.isfinite(exponents))
    return from_log(log_sum(-best) - math.log(len(DIRECTIONS)), "asymptotic")


def _whitening(covariance: Floats) -> Floats:
    """A row for each direction with any variance."""
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > 1e-12
    return np.asarray((axes[:, kept] / np.sqrt(variances[kept])).T)


def quadratic_tail(scores: Scores) -> PValue:
    """For a sum of squares, such as the runs or U². Its skewness limits how much one square can weigh, and
    the tail is taken as if all weighed that much.
    """
    mean, spread = scores.relabelled.mean(), max(float(scores.relabelled.std()), 1e-300)
    skewness = max(float((((scores.relabelled - mean) / spread) ** 3).mean()), 0)
    allowed = 2 * math.cbrt(skewness + math.sqrt(6 / len(scores.relabelled)))
    return from_log(log_gamma_tail(min((scores.observed - mean) / spread, 1e6), allowed), "asymptotic")


def log_gamma_tail(excess: Any, skewness: Any) -> Any:
    """Of a gamma distribution with this skewness, so many standard deviations out."""
    from scipy.special import log_ndtr

    # Wilson and Hilferty's cube root, in a form that neither underflows nor divides by the skewness.
    root = np.cbrt(1 + skewness * excess / 2)
    return log_ndtr(-3 * excess / (1 + root + root**2) - skewness / 6)
