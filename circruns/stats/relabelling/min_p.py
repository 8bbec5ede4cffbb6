"""Several looks at the same relabellings, and one p that allows for taking them all."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from circruns.arrays import Bools, Floats
from circruns.stats.pvalues import PValue, by_size, multiplied
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Relabellings, Scores, Statistic, at_least
from circruns.stats.relabelling.statistics import Harmonic, each_level
from circruns.stats.relabelling.tails import (
    LARGE_GROUP,
    MANY_CLUSTERS,
    harmonic_tail,
    has_groups_of,
    has_levels_of,
    is_unseen,
    levels_tail,
    tail,
)

Values = TypeVar("Values", float, Floats)

Looks = Mapping[str, Statistic]  # by name, with "runs" among them

TOLERANCE = 1e-9  # wider than the engine's, since the spread of tight samples magnifies rounding error


@dataclass(frozen=True, kw_only=True)
class BestLook(PValue):
    """`looks` holds each one's adjusted p. That of the best, `look`, is the p of the whole."""

    looks: Mapping[str, float]
    look: str


@dataclass(frozen=True, kw_only=True)
class ByBonferroni(BestLook):
    """From the looks' own tails, and not by the min-p rule."""


def take_looks(
    relabellings: Relabellings, looks: Looks, runs: Callable[[], PValue], fewest_clusters: int
) -> BestLook:
    """What lies beyond the draws is left to the looks' tails, if two groups have `fewest_clusters`.

    `runs` gives the runs test's own p, which may be exact however small it is.
    """
    sampled = by_smallest_p(relabellings, looks)
    if not (is_unseen(sampled) and has_groups_of(relabellings.clusters, fewest_clusters)):
        return sampled
    tails = {name: tail(relabellings, statistic) for name, statistic in looks.items()}
    tails["runs"] = min(tails["runs"], runs(), key=by_size)
    return min(sampled, by_bonferroni(tails), key=by_size)


def looks_by_tails(clusters: Clusters, looks: Looks, runs: PValue) -> BestLook:
    """For data too large to relabel finely. Only a small group still needs its harmonics sampled."""
    relabellings = Relabellings(clusters, most=0)
    tails = {"runs": runs}
    for name, look in looks.items():
        if isinstance(look, Harmonic) and min(clusters.individuals) >= MANY_CLUSTERS:
            tails[name] = harmonic_tail(clusters, look)
        elif look is each_level and has_levels_of(clusters, LARGE_GROUP):
            tails[name] = levels_tail(clusters)
        elif name != "runs":
            tails[name] = tail(relabellings, look)
    return by_bonferroni(tails)


def by_smallest_p(relabellings: Relabellings, looks: Looks) -> BestLook:
    """Westfall and Young's min-p rule, with ties broken by the largest standardised statistic."""
    all_scores = relabellings.scores(*looks.values())
    ranked = {name: _Ranked(scores, relabellings) for name, scores in zip(looks, all_scores, strict=True)}

    def reaching(log_p: float) -> Bools:
        """Which relabellings have so small a p in any look?"""
        return np.asarray(np.any([look.reaching(log_p) for look in ranked.values()], axis=0))

    smallest = min(look.log_p for look in ranked.values())
    observed_z = {name: look.standardised(look.observed) for name, look in ranked.items()}
    largest_z = np.max([look.standardised(look.relabelled) for look in ranked.values()], axis=0)
    wins_a_tie = at_least(largest_z, max(observed_z.values()), TOLERANCE)
    is_smaller = reaching(smallest - TOLERANCE)
    is_as_small = reaching(smallest + TOLERANCE)
    p = relabellings.share(is_smaller | (is_as_small & wins_a_tie))

    tied = [name for name, look in ranked.items() if look.log_p <= smallest + TOLERANCE]
    best = max(tied, key=lambda name: round(observed_z[name], 6))  # rounding error must not choose
    adjusted = {}
    for name, look in ranked.items():
        own = p if name == best else relabellings.share(reaching(look.log_p + TOLERANCE))
        adjusted[name] = own.pvalue
    return BestLook(**vars(p), looks=adjusted, look=best)


class _Ranked:
    """One look's scores in order, each with its p. Among draws, the observed labels count as one more."""

    def __init__(self, scores: Scores, relabellings: Relabellings) -> None:
        self.observed = scores.observed
        self.relabelled = scores.relabelled
        log_weights = relabellings.log_weights
        if log_weights is None:
            counted = np.append(self.relabelled, self.observed) if relabellings.draws else self.relabelled
            self._sorted = np.sort(counted)
            log_tails = np.log(np.arange(len(counted), 0, -1))
            weights = None
        else:
            order = np.argsort(self.relabelled)
            self._sorted = self.relabelled[order]
            log_tails = np.logaddexp.accumulate(log_weights[order][::-1])[::-1]
            weights = np.exp(log_weights[order] - log_weights.max())
        self._log_ps = log_tails - log_tails[0]
        first_as_large = at_least(self._sorted, self.observed, TOLERANCE).argmax()
        self.log_p = float(self._log_ps[first_as_large])
        self._mean = float(np.average(self._sorted, weights=weights))
        self._spread = float(np.average((self._sorted - self._mean) ** 2, weights=weights)) ** 0.5

    def reaching(self, log_p: float) -> Bools:
        """Which relabellings have a p of at most that? Those above every score whose p is larger."""
        with_larger_p = int(np.count_nonzero(self._log_ps > log_p))
        threshold = self._sorted[with_larger_p - 1] if with_larger_p else -np.inf
        return ~at_least(threshold, self.relabelled, TOLERANCE)

    def standardised(self, values: Values) -> Values:
        """All are zero if the scores do not vary."""
        scale = 1 / self._spread if self._spread > TOLERANCE else 0.0
        return (values - self._mean) * scale


def by_bonferroni(tails: Mapping[str, PValue]) -> BestLook:
    """Far out, and in large samples, the looks seldom find the same thing, so this loses little."""
    best = min(tails, key=lambda name: tails[name].log10_pvalue)
    adjusted = {name: multiplied(p, len(tails)) for name, p in tails.items()}
    p = adjusted[best]
    if tails[best].method == "exact":  # the adjustment is only a bound
        p = replace(p, method="asymptotic")
    return ByBonferroni(**vars(p), looks={name: own.pvalue for name, own in adjusted.items()}, look=best)
