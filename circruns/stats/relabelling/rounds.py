"""Relabelling one pair among many: as many draws as the adjusted alpha needs, and no more than that."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from circruns.stats.pvalues import UNSEEN, PValue, is_significant
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import MOST_ENUMERATED, Relabellings
from circruns.stats.relabelling.tails import FEW_HITS, FEWEST_CLUSTERS, has_groups_of

Found = TypeVar("Found", bound=PValue)

FIRST_DRAWS = (199, 1999)
LAST_DRAWS = 19_999
PLAIN_HITS = 10  # settle a p that is far too large to pass
ENOUGH_HITS = 100  # settle any p, to within a tenth
FAR = 30  # times the needed p; Holm's threshold rises so far only where nearly all pairs differ
LAST_CELLS = 4_000_000  # clusters x draws; the more clusters, the better the large-sample tail
FEW_RECORDS = 200  # so many are dealt their labels one by one, in draws that pairs of equal sizes share
EXACTNESS_WORTH = 10  # a round enumerates up to so many times its draws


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
        may_pass = is_significant(p.pvalue, min(2 * self.alpha, FAR * self.needed))
        hits = p.pvalue * p.draws
        return hits >= (ENOUGH_HITS if may_pass else PLAIN_HITS)


class Rounds:
    """Ever more relabellings of the same clusters, which are made only as they are needed."""

    def __init__(self, clusters: Clusters, screen: Screen) -> None:
        if clusters.copies is not None and clusters.copies.sum() <= FEW_RECORDS:
            clusters = clusters.singly()
        self._screen = screen
        self._rounds = [_round(clusters, draws) for draws in FIRST_DRAWS]
        last_draws = _last_draws(clusters, screen)
        if last_draws > FIRST_DRAWS[-1]:
            self._rounds.append(_round(clusters, last_draws))

    def settle(self, test: Callable[[Relabellings], Found], *, decides: bool) -> Found:
        """A test that decides nothing is spared the last round."""
        first, *later = self._rounds if decides else self._rounds[: len(FIRST_DRAWS)]
        found = test(first)
        for relabellings in later:
            if self._screen.is_settled(found):
                break
            if not _is_beyond_reach(found, relabellings):
                found = test(relabellings)
        return found


def _round(clusters: Clusters, draws: int) -> Relabellings:
    affordable = min(EXACTNESS_WORTH * draws, MOST_ENUMERATED, LAST_CELLS // len(clusters))
    return Relabellings(clusters, draws, most=max(draws, affordable), has_few_draws=True)


def _last_draws(clusters: Clusters, screen: Screen) -> int:
    """One short of whole thousands, as the observed labels count too."""
    if has_groups_of(clusters, FEWEST_CLUSTERS):
        affordable_thousands = LAST_CELLS // len(clusters) // 1000
        return min(LAST_DRAWS, 1000 * affordable_thousands - 1)
    # No tail can stand in for the draws, so they must reach the needed p.
    needed_thousands = math.ceil(UNSEEN / screen.needed / 1000)
    return max(LAST_DRAWS, 1000 * needed_thousands - 1)


def _is_beyond_reach(found: PValue, relabellings: Relabellings) -> bool:
    """Draws that would not reach what a tail gives could only end at that tail again."""
    is_from_tail = not found.draws
    return is_from_tail and relabellings.draws > 0 and found.pvalue * relabellings.draws < FEW_HITS / 2
