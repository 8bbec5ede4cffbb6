"""Any statistic, scored on the same relabellings of some sets."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.pvalues import PValue, from_draws, from_log, from_ratio, log_sum
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.labellings import Scheme, drawn, enumerated

Batch = NDArray[Any]  # of labels: floats for two groups, ready for matrix products, and else whole numbers
Score = Callable[[Batch], Floats]  # larger is more extreme
Statistic = Callable[[Clusters], Score]

MOST_ENUMERATED = 200_000  # 10 v 10 individuals
ENUMERATED_CELLS = 64_000_000  # sets x relabellings; binds only when 2 meet over 500
MOST_BY_BLOCK, CELLS_BY_BLOCK = 1_000_000, 16_000_000  # 11 v 11 without ties
# The draws, by the most sets that get so many. More groups cost more, as they are no one matrix product.
DRAWS_FOR_TWO, DRAWS_FOR_MORE = {100: 39_999, 5000: 9_999}, {100: 39_999, 400: 9_999, 2000: 1_999}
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
    return next((draws for most, draws in tiers.items() if clusters <= most), FEWEST_DRAWS)


class Relabellings:
    """All of them if there are at most `most`, or else `draws` seeded ones. A statistic is scored once.

    See `Scheme` for `is_round`.
    """

    def __init__(
        self, clusters: Clusters, draws: int | None = None, most: int | None = None, *, is_round: bool = False
    ) -> None:
        self.clusters, self._draws = clusters, draws or usual_draws(len(clusters), clusters.groups)
        self._most = min(MOST_ENUMERATED if most is None else most, ENUMERATED_CELLS // len(clusters))
        self._is_round = is_round
        self._scores: dict[Statistic, Scores] = {}

    @cached_property
    def _scheme(self) -> Scheme:
        return Scheme.of(self.clusters, is_round=self._is_round)

    @cached_property
    def draws(self) -> int:
        """0 if the relabellings are enumerated."""
        return 0 if self._scheme.has_at_most(self._most) else self._draws

    @cached_property
    def log_weights(self) -> Floats | None:
        """None if all are equally likely."""
        return None if self.draws else enumerated(self._scheme)[1]

    def scores(self, *statistics: Statistic) -> list[Scores]:
        """Ask for several at once, as many draws are made afresh for each call."""
        if new := {each: self.clusters.prepared(each) for each in statistics if each not in self._scores}:
            labels = drawn(self._scheme, self.draws) if self.draws else enumerated(self._scheme)[0]
            observed = self._scored(new.values(), [self.clusters.labels[:, None]])[:, 0].tolist()
            self._scores.update(
                zip(new, map(Scores, observed, self._scored(new.values(), labels)), strict=True)
            )
        return [self._scores[each] for each in statistics]

    def _scored(self, scores: Iterable[Score], labels: Iterable[Ints]) -> Floats:
        kind = np.float64 if self.clusters.groups == 2 else np.int32
        return np.hstack(
            [[score(batch) for score in scores] for batch in (part.astype(kind) for part in labels)]
        )

    def share(self, is_extreme: Bools) -> PValue:
        if self.log_weights is not None:
            return from_log(log_sum(self.log_weights[is_extreme]) - log_sum(self.log_weights))
        return (from_draws if self.draws else from_ratio)(int(is_extreme.sum()), len(is_extreme))

    def pvalue(self, statistic: Statistic) -> PValue:
        [scores] = self.scores(statistic)
        return self.share(at_least(scores.relabelled, scores.observed))


def by_block(clusters: Clusters) -> Relabellings:
    """For one test of two samples by row, which can afford to enumerate more."""
    return Relabellings(clusters, most=min(MOST_BY_BLOCK, CELLS_BY_BLOCK // len(clusters)))
