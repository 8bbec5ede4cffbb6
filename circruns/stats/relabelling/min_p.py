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
    found, clusters = by_smallest_p(relabellings, looks), relabellings.clusters
    if not (is_unseen(found) and has_groups_of(clusters, fewest_clusters)):
        return found
    tails = {name: tail(relabellings, statistic) for name, statistic in looks.items()}
    return min(found, by_bonferroni(tails | {"runs": min(tails["runs"], runs(), key=by_size)}), key=by_size)


def looks_by_tails(clusters: Clusters, looks: Looks, runs: PValue) -> BestLook:
    """For data too large to relabel finely. Only a small group still needs its harmonics sampled."""
    relabellings, tails = Relabellings(clusters, most=0), {"runs": runs}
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
    ranked = [_Ranked(scores, relabellings) for scores in relabellings.scores(*looks.values())]

    def rarer(log_p: float) -> Bools:
        return np.asarray(np.any([look.reaches(log_p) for look in ranked], axis=0))

    smallest = min(look.log_p for look in ranked)
    tied = [look for look in ranked if look.log_p <= smallest + TOLERANCE]
    best = max(tied, key=lambda look: round(look.standardised(look.observed), 6))
    largest = np.max([look.standardised(look.values) for look in ranked], axis=0)
    is_as_large = at_least(largest, max(look.standardised(look.observed) for look in ranked), TOLERANCE)
    p = relabellings.share(rarer(smallest - TOLERANCE) | (rarer(smallest + TOLERANCE) & is_as_large))
    adjusted = [p if look is best else relabellings.share(rarer(look.log_p + TOLERANCE)) for look in ranked]
    each = {name: own.pvalue for name, own in zip(looks, adjusted, strict=True)}
    return BestLook(**vars(p), looks=each, look=list(looks)[ranked.index(best)])


class _Ranked:
    """One look's scores in order, each with its p. Among draws, the observed labels count as one more."""

    def __init__(self, scores: Scores, relabellings: Relabellings) -> None:
        self.observed, self.values, log_weights = scores.observed, scores.relabelled, relabellings.log_weights
        if log_weights is None:
            self._sorted = np.sort(
                np.append(self.values, self.observed) if relabellings.draws else self.values
            )
            log_tails, weights = np.log(np.arange(len(self._sorted), 0, -1)), None
        else:
            order = np.argsort(self.values)
            self._sorted = self.values[order]
            log_tails = np.logaddexp.accumulate(log_weights[order][::-1])[::-1]
            weights = np.exp(log_weights[order] - log_weights.max())
        self._log_tails = log_tails - log_tails[0]
        self.log_p = float(self._log_tails[at_least(self._sorted, self.observed, TOLERANCE).argmax()])
        self._mean = float(np.average(self._sorted, weights=weights))
        self._spread = float(np.average((self._sorted - self._mean) ** 2, weights=weights)) ** 0.5

    def reaches(self, log_p: float) -> Bools:
        """Which relabellings have a p of at most that? Those above every score whose own is larger."""
        commoner = int(np.count_nonzero(self._log_tails > log_p))
        return ~at_least(self._sorted[commoner - 1] if commoner else -np.inf, self.values, TOLERANCE)

    def standardised(self, values: Values) -> Values:
        return (values - self._mean) * (1 / self._spread if self._spread > TOLERANCE else 0.0)


def by_bonferroni(tails: Mapping[str, PValue]) -> BestLook:
    """Far out, and in large samples, the looks seldom find the same thing, so this loses little."""
    best = min(tails, key=lambda name: tails[name].log10_pvalue)
    adjusted = {name: multiplied(p, len(tails)) for name, p in tails.items()}
    p = replace(adjusted[best], method="asymptotic") if tails[best].method == "exact" else adjusted[best]
    return ByBonferroni(**vars(p), looks={name: each.pvalue for name, each in adjusted.items()}, look=best)
