"""The tests of some samples, each run once and only when asked for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import numpy as np

from circruns.analysis.looks import statistics_for
from circruns.arrays import Bools, Floats, Ints
from circruns.stats.blocks import Blocks, make_blocks, merged
from circruns.stats.classical import companions
from circruns.stats.classical.turn import FEWEST_PAIRS, TurnResult, turn_of_changes
from circruns.stats.describing.diagnostics import spans_levels
from circruns.stats.describing.summary import changes_of
from circruns.stats.pvalues import PValue, TestResult, by_size, simes
from circruns.stats.relabelling.clusters import (
    MOST_BLOCKS,
    Clusters,
    clusters_of_blocks,
    indices_by,
    make_clusters,
)
from circruns.stats.relabelling.engine import Relabellings, Statistic
from circruns.stats.relabelling.labellings import smallest_pvalue
from circruns.stats.relabelling.min_p import BestLook, looks_by_tails, take_looks
from circruns.stats.relabelling.rounds import Rounds, Screen
from circruns.stats.relabelling.statistics import Harmonic, few_runs
from circruns.stats.relabelling.tails import (
    FEWEST_CLUSTERS,
    LARGE_GROUP,
    MANY_CLUSTERS,
    harmonic_tail,
    is_unseen,
    tail,
)
from circruns.stats.runs import ties
from circruns.stats.runs.runs_test import (
    GroupsResult,
    RunsResult,
    of_two,
    runs_of_blocks,
    runs_of_clusters,
    runs_of_groups,
)

FEW_AT_ONCE = 16  # so many pairs or levels each get the very tests of one comparison
LOPSIDED = 1.5  # the ratio of two groups' records per individual
BEYOND_DOUBT = 1e-4  # a look's p that stays far below 0.05 when the other looks are allowed for
MOST_CLUSTERS = 5000  # with more, the draws are too few for a fine p


@dataclass(eq=False)
class SampleTests:
    """With a `screen` the samples are one pair among many, whose p-values are only as fine as that needs.

    With a second factor it can be `split` into the levels. If that `is_spanned` by individuals, they cannot
    be relabelled within it, and the tests here pool the levels.
    """

    make: Callable[[], Clusters | Blocks]
    groups: int
    period: float
    screen: Screen | None
    has_ids: bool = False
    split: Callable[[Screen | None], list["SampleTests"]] | None = None
    is_spanned: bool = False
    _levels: dict[tuple[str, float], list["SampleTests"]] = field(default_factory=dict)
    _runs: dict[tuple[str, str], RunsResult] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        samples: Sequence[Floats],
        period: float,
        ids: Ints | None,
        level_of: Ints | None = None,
        band_of: Ints | None = None,
        screen: Screen | None = None,
    ) -> Self:
        is_spanned = level_of is not None and spans_levels(ids, level_of)

        def make() -> Clusters | Blocks:
            if is_spanned:
                return make_clusters(samples, period, ids)
            if len(samples) == 2 and all(codes is None for codes in (ids, level_of, band_of)):
                return make_blocks(samples[0], samples[1], period)  # which needs no more than a plain sort
            return make_clusters(samples, period, ids, level_of, band_of)

        def split(screen: Screen | None) -> list[SampleTests]:
            assert level_of is not None
            return [
                cls.of(parts, period, renumbered(ids, own), None, renumbered(band_of, own), screen)
                for own, parts in _by_level(samples, level_of)
            ]

        has_levels = level_of is not None
        return cls(
            make, len(samples), period, screen, ids is not None, split if has_levels else None, is_spanned
        )

    def of_levels(self, test: str, alpha: float) -> list["SampleTests"]:
        """One for each level of the second factor, with the groups that it holds."""
        if self.split and (test, alpha) not in self._levels:
            count = sum(each.groups > 1 for each in self.split(None))
            screen = Screen(test, alpha, count) if count > FEW_AT_ONCE else self.screen
            self._levels[test, alpha] = self.split(screen)
        return self._levels.get((test, alpha), [])

    @cached_property
    def singly(self) -> "SampleTests":
        """With each record as a set, in the same classes."""
        return SampleTests(self.clusters.singly, self.groups, self.period, self.screen)

    @cached_property
    def units(self) -> Clusters | Blocks:
        return self.make()

    @property
    def by_cluster(self) -> Clusters | None:
        """None where every record counts on its own."""
        return self.units if isinstance(self.units, Clusters) and not self.units.is_by_row else None

    @property
    def is_two(self) -> bool:
        return self.groups == 2

    @property
    def is_ordinary(self) -> bool:
        """Is this the paper's case, of two samples of independent records?"""
        return self.is_two and self.by_cluster is None

    @property
    def individuals(self) -> tuple[int, ...] | None:
        return self.units.individuals if self.has_ids and isinstance(self.units, Clusters) else None

    @property
    def blocks(self) -> Blocks:
        """Of two samples."""
        return self.units if isinstance(self.units, Blocks) else self.units.blocks

    @cached_property
    def clusters(self) -> Clusters:
        if isinstance(self.units, Blocks) or self.is_ordinary:
            return clusters_of_blocks(self.blocks)
        return self.units

    @cached_property
    def relabellings(self) -> Relabellings:
        return Relabellings(self.clusters)

    @cached_property
    def rounds(self) -> Rounds | None:
        return Rounds(self.clusters, self.screen) if self.screen else None

    def _relabelled(self, test: str, statistic: Statistic) -> PValue:
        if self.rounds and self.screen:
            return self.rounds.settle(lambda each: tail(each, statistic), decides=test == self.screen.test)
        return self.relabellings.pvalue(statistic)

    @cached_property
    def looks(self) -> BestLook:
        are_many = min(self.clusters.individuals) >= MANY_CLUSTERS
        looks = statistics_for(self.clusters)
        if self.is_ordinary and len(self.blocks) > MOST_BLOCKS and (are_many or not self.screen):
            coarse = clusters_of_blocks(merged(self.blocks))  # which hardly moves a harmonic
            return looks_by_tails(coarse, looks, self.runs())
        if are_many and len(self.clusters) > MOST_CLUSTERS:
            runs = tail(self.relabellings, few_runs) if is_unseen(self.group_runs) else self.group_runs
            return looks_by_tails(self.clusters, looks, runs)
        if self.rounds:
            return self.rounds.settle(
                lambda each: take_looks(each, looks, lambda: self.group_runs, FEWEST_CLUSTERS), decides=True
            )
        return take_looks(self.relabellings, looks, lambda: self.group_runs, LARGE_GROUP)

    @property
    def differs_beyond_doubt(self) -> bool:
        """Do large groups differ so plainly in a harmonic that no relabelling is needed to know it?"""
        if self.is_spanned or self.is_lopsided or min(self.clusters.individuals) < MANY_CLUSTERS:
            return False
        return any(harmonic_tail(self.clusters, Harmonic(order)).pvalue < BEYOND_DOUBT for order in (1, 2))

    def runs(self, null: str = "permutation", rule: str = "average") -> RunsResult:
        """Of two samples. The paper's options apply only to the ordinary test."""
        if (null, rule) not in self._runs:
            if self.by_cluster:
                found = runs_of_clusters(self.by_cluster, self._relabelled("runs", few_runs))
            else:
                found = runs_of_blocks(self.blocks, null, rule, self._screened_share if self.screen else None)
            self._runs[null, rule] = replace(found, individuals=self.individuals)
        return self._runs[null, rule]

    def _screened_share(self, blocks: Blocks, highest: PValue) -> PValue:
        assert self.screen
        return ties.rough_share(blocks, highest, self.screen.needed) or self._relabelled("runs", few_runs)

    @cached_property
    def group_runs(self) -> GroupsResult:
        if self.is_two:
            return of_two(self.runs())
        return replace(
            runs_of_groups(self.clusters, partial(self._relabelled, "runs")), individuals=self.individuals
        )

    @cached_property
    def u2(self) -> TestResult:
        if self.is_ordinary and (not self.screen or companions.has_limit(self.blocks)):
            return companions.watson_u2(self.blocks)
        return companions.u2_of_clusters(self.clusters, partial(self._relabelled, "u2"))

    @cached_property
    def changes(self) -> Floats:
        """Of the individuals that are in both of two samples: see `changes_of`."""
        return changes_of(self.by_cluster) if self.by_cluster and self.is_two else np.empty(0)

    @cached_property
    def turn(self) -> TurnResult | None:
        if np.count_nonzero(~np.isnan(self.changes)) < FEWEST_PAIRS:
            return None
        return turn_of_changes(self.changes, self.period)

    @property
    def second_opinion(self) -> TestResult:
        return self.turn or self.u2

    def combined(self, runs: PValue) -> PValue:
        """Simes's p for these two tests, which programs read. It does not decide."""
        return simes(runs, self.second_opinion)

    def cautiously_combined(self, runs: PValue) -> PValue:
        """Likewise, as far as the tests by row bear it out where the individuals are lopsided."""
        if not self.is_lopsided:
            return self.combined(runs)
        rows = SampleTests(lambda: self.blocks, 2, self.period, self.screen)
        return simes(max(runs, rows.runs(), key=by_size), self.turn or max(self.u2, rows.u2, key=by_size))

    def smallest_pvalue(self, *, by_ranks: bool) -> float:
        return smallest_pvalue(self.clusters, by_ranks=by_ranks).pvalue

    @cached_property
    def is_lopsided(self) -> bool:
        """Do one group's individuals have far fewer records than another's?"""
        if self.by_cluster is None:
            return False
        each = np.bincount(self.by_cluster.labels, self.by_cluster.sizes) / self.by_cluster.individuals
        return bool(each.max() >= LOPSIDED * each.min())


def _by_level(samples: Sequence[Floats], level_of: Ints) -> Iterator[tuple[Ints, list[Floats]]]:
    """Each level's records, and their values in each of its groups."""
    values, group_of = np.concatenate(samples), np.repeat(np.arange(len(samples)), list(map(len, samples)))
    for own in indices_by(level_of):
        yield own, np.split(values[own], np.flatnonzero(np.diff(group_of[own])) + 1)


def renumbered(codes: Ints | None, records: Ints | Bools) -> Ints | None:
    return None if codes is None else np.unique(codes[records], return_inverse=True)[1]
