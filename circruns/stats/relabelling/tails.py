"""Large-sample tails, for what is too far out for the draws to show."""

import math
from typing import Any

import numpy as np

from circruns.arrays import Floats
from circruns.stats.pvalues import PValue, by_size, from_log, from_survival, log_sum
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Relabellings, Scores, Statistic, observed_batch
from circruns.stats.relabelling.labellings import log_ways
from circruns.stats.relabelling.statistics import Harmonic, each_level, freedom_of_levels, observed
from circruns.stats.relabelling.sums import summed

FEWEST_CLUSTERS = 8  # in a group, for a tail that allows for its shape
MANY_CLUSTERS = 100  # in a group, for plain χ²
LARGE_GROUP = 25  # clusters; with fewer, a verdict that no draw reaches stays an upper limit
FEW_HITS = 3  # with fewer, the draws say little more than that p is small
DIRECTIONS = np.exp(2j * np.pi * np.arange(12) / 12)
TILTS = np.array([0.25, 0.5, 0.75, 1, 1.5, 2.5])  # as multiples of the best one for a normal distribution
NO_VARIANCE = 1e-12
FURTHEST = 1e6  # standard deviations; keeps the tail finite where the draws do not vary


def has_groups_of(clusters: Clusters, size: int) -> bool:
    """Do at least two groups have so many clusters?"""
    return sorted(clusters.individuals)[-2] >= size


def has_levels_of(clusters: Clusters, size: int) -> bool:
    """Has each group so many clusters in each level that compares it?"""
    return all(count >= size for _, level in clusters.by_level for count in level.individuals if count)


def is_unseen(p: PValue) -> bool:
    """Was it sampled, with hardly a draw as extreme as the data?"""
    return p.draws > 0 and p.pvalue * p.draws < FEW_HITS


def tail(relabellings: Relabellings, statistic: Statistic) -> PValue:
    """The share of the relabellings, or the limit where that lies beyond what they can show."""
    sampled = relabellings.pvalue(statistic)
    clusters = relabellings.clusters
    if not (is_unseen(sampled) and has_groups_of(clusters, FEWEST_CLUSTERS)):
        return sampled
    one_relabelling = from_log(-log_ways(clusters.tallies), "asymptotic")  # no p can be smaller
    limit = max(_limit(relabellings, statistic), one_relabelling, key=by_size)
    return min(sampled, limit, key=by_size)


def _limit(relabellings: Relabellings, statistic: Statistic) -> PValue:
    clusters = relabellings.clusters
    if isinstance(statistic, Harmonic) and (clusters.groups == 2 or has_groups_of(clusters, MANY_CLUSTERS)):
        return harmonic_tail(clusters, statistic)
    if statistic is each_level and has_levels_of(clusters, LARGE_GROUP):
        return levels_tail(clusters)
    [scores] = relabellings.scores(statistic)
    return quadratic_tail(scores)


def levels_tail(clusters: Clusters) -> PValue:
    return _chi_square_tail(observed(each_level, clusters), freedom_of_levels(clusters))


def _chi_square_tail(chi_square: float, freedom: int) -> PValue:
    from scipy.special import chdtrc

    return from_survival(chdtrc(max(freedom, 1), chi_square))


def harmonic_tail(clusters: Clusters, harmonic: Harmonic) -> PValue:
    """Of the groups' totals, standardised by their covariance over the relabellings within strata."""
    parts, _ = clusters.prepared(harmonic.parts)
    totals = summed(clusters, parts)(observed_batch(clusters))
    stratum_sizes = clusters.tallies.sum(axis=1)
    without_replacement = np.sqrt(stratum_sizes / np.maximum(stratum_sizes - 1, 1))
    parts = parts * without_replacement[clusters.strata]
    shares = clusters.tallies / stratum_sizes[:, None]
    if clusters.groups == 2:
        return _tail_of_two(clusters, parts, totals[:, 0], shares[clusters.strata, 1])
    is_large = np.array(clusters.individuals) >= MANY_CLUSTERS  # a small group's total is not normal
    return _tail_of_many(clusters, parts, totals[:, is_large], shares[:, is_large])


def _tail_of_many(clusters: Clusters, parts: Floats, totals: Floats, shares: Floats) -> PValue:
    """`totals` and `shares` have a column for each group, and `shares` a row for each stratum."""

    def covariance(products: Floats) -> Floats:
        by_stratum = np.bincount(clusters.strata, weights=products)
        return np.asarray(np.diag(by_stratum @ shares) - shares.T * by_stratum @ shares)

    whitening = _whitening(np.block([[covariance(one * other) for other in parts] for one in parts]))
    return _chi_square_tail(np.square(whitening @ totals.ravel()).sum(), len(whitening))


def _tail_of_two(clusters: Clusters, parts: Floats, total: Floats, chances: Floats) -> PValue:
    """χ²'s tail exp(−r²/2) is Chernoff's bound for a normal total, in any direction. This takes each
    direction's bound for the real total instead, since that of a small group beside a large one is skewed.

    `total` is the second group's, and `chances` are each cluster's of being dealt to that group.
    """
    copies = np.ones(len(clusters)) if clusters.copies is None else clusters.copies
    whitening = _whitening(parts * (copies * chances * (1 - chances)) @ parts.T)
    to_complex = np.array([1, 1j])[: len(whitening)] @ whitening
    standardised = to_complex @ total
    distance = abs(standardised)
    # The directions are counted from the observed one, so that rotating the data changes nothing.
    along = np.outer(DIRECTIONS * np.exp(-1j * np.angle(standardised)), to_complex @ parts).real

    tilts = distance * TILTS
    tilted = tilts[:, None, None] * along  # by tilt, direction and cluster
    with np.errstate(all="ignore"):  # a tilt that overflows is far from the best one
        cumulants = (np.log1p(chances * np.expm1(tilted)) - chances * tilted) @ copies
        exponents = tilts[:, None] * distance - cumulants
    best = exponents.max(axis=0, initial=0, where=np.isfinite(exponents))
    log_mean_bound = log_sum(-best) - math.log(len(DIRECTIONS))
    return from_log(log_mean_bound, "asymptotic")


def _whitening(covariance: Floats) -> Floats:
    """A row for each direction with any variance."""
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > NO_VARIANCE
    return np.asarray((axes[:, kept] / np.sqrt(variances[kept])).T)


def quadratic_tail(scores: Scores) -> PValue:
    """For a sum of squares, such as the runs or U². Its skewness limits how much one square can weigh, and
    the tail is taken as if all weighed that much.
    """
    mean = scores.relabelled.mean()
    spread = max(float(scores.relabelled.std()), 1e-300)
    skewness = max(float((((scores.relabelled - mean) / spread) ** 3).mean()), 0)
    standard_error = math.sqrt(6 / len(scores.relabelled))  # of a sample's skewness
    worst_skewness = 2 * math.cbrt(skewness + standard_error)
    excess = min((scores.observed - mean) / spread, FURTHEST)
    return from_log(log_gamma_tail(excess, worst_skewness), "asymptotic")


def log_gamma_tail(excess: Any, skewness: Any) -> Any:
    """Of a gamma distribution with this skewness, so many standard deviations out."""
    from scipy.special import log_ndtr

    # Wilson and Hilferty's cube root, in a form that neither underflows nor divides by the skewness.
    root = np.cbrt(1 + skewness * excess / 2)
    return log_ndtr(-3 * excess / (1 + root + root**2) - skewness / 6)
