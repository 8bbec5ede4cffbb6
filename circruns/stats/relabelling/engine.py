"""Any statistic, scored on the same relabellings of some clusters."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.pvalues import PValue, from_draws, from_log, from_ratio, log_sum
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.labellings import Scheme, drawn, enumerated

Batch = NDArray[Any]  # see `as_batch`
Score = Callable[[Batch], Floats]  # larger is more extreme
Statistic = Callable[[Clusters], Score]

MOST_ENUMERATED = 200_000  # 10 v 10 individuals
ENUMERATED_CELLS = 64_000_000  # clusters x relabellings; binds only when 2 meet over 500
MOST_BY_BLOCK = 1_000_000  # 11 v 11 without ties
CELLS_BY_BLOCK = 16_000_000
# The draws, by the most clusters that get so many. More groups cost more, as they are no one matrix product.
DRAWS_FOR_TWO = {100: 39_999, 5000: 9_999}
DRAWS_FOR_MORE = {100: 39_999, 400: 9_999, 2000: 1_999}
FEWEST_DRAWS = 999


@dataclass(frozen=True, eq=False)
class Scores:
    observed: float
    relabelled: Floats


def at_least(values: float | Floats, observed: float | Floats, tolerance: float = 1e-11) -> Bools:
    """Compare so that values equal on paper count as equal after rounding."""
    return np.asarray(values >= observed - tolerance * (np.abs(observed) + 0.1))


def usual_draws(clusters: int, groups: int = 2) -> int:
    tiers = DRAWS_FOR_TWO if groups == 2 else DRAWS_FOR_MORE
    for most_clusters, draws in tiers.items():
        if clusters <= most_clusters:
            return draws
    return FEWEST_DRAWS


def as_batch(labels: Ints, groups: int) -> Batch:
    """Of two groups the labels are floats, ready for matrix products. Of more, they are whole numbers."""
    return labels.astype(np.float64 if groups == 2 else np.int32)


def observed_batch(clusters: Clusters) -> Batch:
    """The labels as they were observed, as a batch of one."""
    return as_batch(clusters.labels[:, None], clusters.groups)


class Relabellings:
    """All of them if there are at most `most`, or else `draws` seeded ones. A statistic is scored once.

    With `has_few_draws`, the blocks' counts are drawn in another way, which is then quicker.
    """

    def __init__(
        self,
        clusters: Clusters,
        draws: int | None = None,
        most: int | None = None,
        *,
        has_few_draws: bool = False,
    ) -> None:
        self.clusters = clusters
        self._draws = draws or usual_draws(len(clusters), clusters.groups)
        self._most = min(MOST_ENUMERATED if most is None else most, ENUMERATED_CELLS // len(clusters))
        self._has_few_draws = has_few_draws
        self._scores: dict[Statistic, Scores] = {}

    @cached_property
    def _scheme(self) -> Scheme:
        return Scheme.of(self.clusters, has_few_draws=self._has_few_draws)

    @cached_property
    def draws(self) -> int:
        """0 if the relabellings are enumerated."""
        return 0 if self._scheme.has_at_most(self._most) else self._draws

    @cached_property
    def log_weights(self) -> Floats | None:
        """None if all are equally likely."""
        return None if self.draws else enumerated(self._scheme).log_weights

    def scores(self, *statistics: Statistic) -> list[Scores]:
        """Ask for several at once, since draws that are too many to keep are made afresh for each call."""
        unscored = [statistic for statistic in statistics if statistic not in self._scores]
        if unscored:
            self._score(unscored)
        return [self._scores[statistic] for statistic in statistics]

    def _score(self, statistics: Sequence[Statistic]) -> None:
        scorers = [self.clusters.prepared(statistic) for statistic in statistics]
        by_batch = []
        for labels in self._labels():
            batch = as_batch(labels, self.clusters.groups)
            by_batch.append([score(batch) for score in scorers])
        for statistic, score, relabelled in zip(statistics, scorers, np.hstack(by_batch), strict=True):
            [observed] = score(observed_batch(self.clusters))
            self._scores[statistic] = Scores(float(observed), relabelled)

    def _labels(self) -> Iterable[Ints]:
        if self.draws:
            return drawn(self._scheme, self.draws)
        return enumerated(self._scheme).batches

    def share(self, is_extreme: Bools) -> PValue:
        if self.log_weights is not None:
            return from_log(log_sum(self.log_weights[is_extreme]) - log_sum(self.log_weights))
        hits = int(is_extreme.sum())
        if self.draws:
            return from_draws(hits, len(is_extreme))
        return from_ratio(hits, len(is_extreme))

    def pvalue(self, statistic: Statistic) -> PValue:
        [scores] = self.scores(statistic)
        return self.share(at_least(scores.relabelled, scores.observed))


def by_block(clusters: Clusters) -> Relabellings:
    """For one test of two samples by row, which can afford to enumerate more."""
    return Relabellings(clusters, most=min(MOST_BY_BLOCK, CELLS_BY_BLOCK // len(clusters)))
