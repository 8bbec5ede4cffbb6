"""Relabelling one pair among many: as many draws as the adjusted level needs, and no more than that."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from circruns.stats.pvalues import UNSEEN, PValue, is_significant
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import MOST_ENUMERATED, Relabellings
from circruns.stats.relabelling.tails import FEW_HITS, FEWEST_CLUSTERS, has_groups_of

Found = TypeVar("Found", bound=PValue)

FIRST_DRAWS, LAST_DRAWS = (199, 1999), 19_999
PLAIN_HITS, ENOUGH_HITS = 10, 100
FAR = 30  # times the needed p; Holm's level rises so far only where nearly all pairs differ
LAST_CELLS = 4_000_000  # sets x draws; the more sets, the better the large-sample tail
FEW_RECORDS = 200  # so many are dealt their labels one by one, in draws that pairs of equal sizes share


@dataclass(frozen=True)
class Screen:
    """So many `pairs` are each decided by `test`."""

    test: str
    alpha: float
    pairs: int

    @property
    def needed(self) -> float:
        """What passes Holm's adjustment whatever the other pairs show."""
        return self.alpha / self.pairs

    def is_settled(self, p: PValue) -> bool:
        if not p.draws:
            return p.method == "exact" or p.pvalue <= self.needed
        is_plain = not is_significant(p.pvalue, min(2 * self.alpha, FAR * self.needed))
        return p.pvalue * p.draws >= (PLAIN_HITS if is_plain else ENOUGH_HITS)


class Rounds:
    """Ever more relabellings of the same sets, which are made only as they are needed."""

    def __init__(self, clusters: Clusters, screen: Screen) -> None:
        if clusters.copies is not None and clusters.copies.sum() <= FEW_RECORDS:
            clusters = clusters.singly()
        if not has_groups_of(clusters, FEWEST_CLUSTERS):  # no tail can stand in for the draws
            last = [max(LAST_DRAWS, 1000 * math.ceil(UNSEEN / screen.needed / 1000) - 1)]
        else:
            affordable = min(LAST_DRAWS, LAST_CELLS // len(clusters) // 1000 * 1000 - 1)
            last = [affordable] * (affordable > FIRST_DRAWS[-1])
        self._screen, most = screen, min(MOST_ENUMERATED, LAST_CELLS // len(clusters))
        self._rounds = [
            Relabellings(clusters, n, max(n, min(10 * n, most)), is_round=True) for n in (*FIRST_DRAWS, *last)
        ]

    def settle(self, test: Callable[[Relabellings], Found], *, decides: bool) -> Found:
        """A test that decides nothing is spared the last round."""
        found = test(self._rounds[0])
        for relabellings in self._rounds[1 : None if decides else len(FIRST_DRAWS)]:
            if self._screen.is_settled(found):
                break
            # Draws that would not reach what a tail gives could only end at that tail again.
            if found.draws or not relabellings.draws or found.pvalue * relabellings.draws >= FEW_HITS / 2:
                found = test(relabellings)
        return found
