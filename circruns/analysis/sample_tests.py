"""The tests of some samples, each run once and only when asked for."""

from collections.abc import Callable, Sequence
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
from circruns.stats.describing.summary import turns_of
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
    as_groups_result,
    runs_of_blocks,
    runs_of_clusters,
    runs_of_groups,
)

FEW_AT_ONCE = 16  # up to so many pairs or levels are each tested as finely as a single comparison
LOPSIDED = 1.5  # the ratio of two groups' records per individual
BEYOND_DOUBT = 1e-4  # a look's p that stays far below 0.05 when the other looks are allowed for
MOST_CLUSTERS = 5000  # with more, the draws are too few for a fine p


@dataclass(eq=False)
class SampleTests:
    """Every test of some samples. None is run before it is asked for, or twice. Make one with `of`."""

    make_units: Callable[[], Clusters | Blocks]
    groups: int
    period: float
    # Given if the samples are one pair or level among many. Their p is then only as fine as that needs.
    screen: Screen | None
    has_ids: bool = False
    # Given if there is a second factor. It makes the tests of each level, under a screen.
    make_levels: Callable[[Screen | None], list["SampleTests"]] | None = None
    # If an individual is in several levels, it cannot be relabelled within one, and these tests pool them.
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
        """`ids`, `level_of` and `band_of` number the individual, level and band of each record."""
        is_spanned = level_of is not None and spans_levels(ids, level_of)

        def make_units() -> Clusters | Blocks:
            if is_spanned:
                return make_clusters(samples, period, ids)
            if len(samples) == 2 and ids is None and level_of is None and band_of is None:
                return make_blocks(samples[0], samples[1], period)  # which needs no more than a plain sort
            return make_clusters(samples, period, ids, level_of, band_of)

        def make_levels(level_screen: Screen | None) -> list[SampleTests]:
            assert level_of is not None
            values = np.concatenate(samples)
            group_of = np.repeat(np.arange(len(samples)), [len(sample) for sample in samples])
            levels: list[SampleTests] = []
            for records in indices_by(level_of):
                group_starts = np.flatnonzero(np.diff(group_of[records])) + 1
                level = cls.of(
                    samples=np.split(values[records], group_starts),
                    period=period,
                    ids=renumbered(ids, records),
                    band_of=renumbered(band_of, records),
                    screen=level_screen,
                )
                levels.append(level)
            return levels

        return cls(
            make_units=make_units,
            groups=len(samples),
            period=period,
            screen=screen,
            has_ids=ids is not None,
            make_levels=None if level_of is None else make_levels,
            is_spanned=is_spanned,
        )

    # What is relabelled

    @cached_property
    def units(self) -> Clusters | Blocks:
        """The records in their cheapest form: blocks for two plain samples, and else clusters."""
        return self.make_units()

    @property
    def by_cluster(self) -> Clusters | None:
        """The clusters, or None if every record counts on its own and may take any label."""
        return self.units if isinstance(self.units, Clusters) and not self.units.is_by_row else None

    @cached_property
    def clusters(self) -> Clusters:
        """The clusters that the engine relabels, whatever the design."""
        if isinstance(self.units, Blocks) or self.is_ordinary:
            return clusters_of_blocks(self.blocks)
        return self.units

    @property
    def blocks(self) -> Blocks:
        """The counts of two samples at each position."""
        return self.units if isinstance(self.units, Blocks) else self.units.blocks

    @property
    def individuals(self) -> tuple[int, ...] | None:
        """How many each sample has, if ids were given."""
        return self.units.individuals if self.has_ids and isinstance(self.units, Clusters) else None

    @property
    def is_two(self) -> bool:
        return self.groups == 2

    @property
    def is_ordinary(self) -> bool:
        """Is this the case of Asano's paper: two samples of independent records?"""
        return self.is_two and self.by_cluster is None

    @cached_property
    def has_ties(self) -> bool:
        """Does any position hold records of several groups?"""
        if self.is_two:
            return len(self.blocks.shared) > 0
        clusters = self.clusters
        group_of = clusters.labels[clusters.cluster_of]
        combinations = np.unique(clusters.block_of * self.groups + group_of)
        return len(combinations) > len(clusters.fractions)

    @cached_property
    def is_lopsided(self) -> bool:
        """Do one group's individuals have far fewer records than another's?"""
        clusters = self.by_cluster
        if clusters is None:
            return False
        records_per_individual = np.bincount(clusters.labels, clusters.sizes) / clusters.individuals
        return bool(records_per_individual.max() >= LOPSIDED * records_per_individual.min())

    @cached_property
    def by_record(self) -> "SampleTests":
        """The tests with each record as a cluster of its own, in the same strata."""
        return self._of_other_units(self.clusters.singly)

    def _of_other_units(self, make_units: Callable[[], Clusters | Blocks]) -> "SampleTests":
        return SampleTests(make_units=make_units, groups=self.groups, period=self.period, screen=self.screen)

    def of_levels(self, test: str, alpha: float) -> list["SampleTests"]:
        """The tests of each level of the second factor, with the groups that it holds.

        If the levels are many, `test` and `alpha` decide how fine their p-values need to be.
        """
        if self.make_levels is None:
            return []
        if (test, alpha) not in self._levels:
            comparable = sum(level.groups > 1 for level in self.make_levels(None))
            screen = Screen(test, alpha, comparable) if comparable > FEW_AT_ONCE else self.screen
            self._levels[test, alpha] = self.make_levels(screen)
        return self._levels[test, alpha]

    # Relabelling

    @cached_property
    def relabellings(self) -> Relabellings:
        return Relabellings(self.clusters)

    @cached_property
    def rounds(self) -> Rounds | None:
        """Under a screen, ever more relabellings are drawn until the result is plain."""
        return Rounds(self.clusters, self.screen) if self.screen else None

    def _relabelled(self, test: str, statistic: Statistic) -> PValue:
        """The p of a statistic. Under a screen it is finest if `test` names the one that decides."""
        if self.rounds and self.screen:
            return self.rounds.settle(
                lambda relabellings: tail(relabellings, statistic), decides=test == self.screen.test
            )
        return self.relabellings.pvalue(statistic)

    def smallest_pvalue(self, *, by_ranks: bool) -> float:
        """The least p that any data of these sizes could give, to a test of ranks or of values."""
        return smallest_pvalue(self.clusters, by_ranks=by_ranks).pvalue

    # The combined test

    @cached_property
    def looks(self) -> BestLook:
        """The combined test: by relabelling, or for very large data by each look's large-sample tail."""
        statistics = statistics_for(self.clusters)
        are_groups_large = min(self.clusters.individuals) >= MANY_CLUSTERS

        has_many_positions = self.is_ordinary and len(self.blocks) > MOST_BLOCKS
        if has_many_positions and (are_groups_large or not self.screen):
            coarse = clusters_of_blocks(merged(self.blocks))  # which hardly moves a harmonic
            return looks_by_tails(coarse, statistics, self.runs())
        if are_groups_large and len(self.clusters) > MOST_CLUSTERS:
            runs = tail(self.relabellings, few_runs) if is_unseen(self.group_runs) else self.group_runs
            return looks_by_tails(self.clusters, statistics, runs)

        def by_relabelling(relabellings: Relabellings, fewest_for_tails: int) -> BestLook:
            return take_looks(relabellings, statistics, lambda: self.group_runs, fewest_for_tails)

        if self.rounds:
            return self.rounds.settle(partial(by_relabelling, fewest_for_tails=FEWEST_CLUSTERS), decides=True)
        return by_relabelling(self.relabellings, fewest_for_tails=LARGE_GROUP)

    @property
    def differs_beyond_doubt(self) -> bool:
        """Do large groups differ so plainly in a harmonic that no relabelling is needed to know it?"""
        if self.is_spanned or self.is_lopsided or min(self.clusters.individuals) < MANY_CLUSTERS:
            return False
        return any(harmonic_tail(self.clusters, Harmonic(order)).pvalue < BEYOND_DOUBT for order in (1, 2))

    # Single tests

    def runs(self, null: str = "permutation", rule: str = "average") -> RunsResult:
        """The runs test of two samples. Only the ordinary test heeds the `null` and the `rule` for ties."""
        if (null, rule) not in self._runs:
            if self.by_cluster:
                result = runs_of_clusters(self.by_cluster, self._relabelled("runs", few_runs))
            else:
                result = runs_of_blocks(
                    self.blocks, null, rule, self._screened_runs_p if self.screen else None
                )
            self._runs[null, rule] = replace(result, individuals=self.individuals)
        return self._runs[null, rule]

    def _screened_runs_p(self, blocks: Blocks, highest: PValue) -> PValue:
        """The p of the runs over the orders of ties, only as finely as the screen needs."""
        assert self.screen
        if rough := ties.rough_share(blocks, highest, self.screen.needed):
            return rough
        return self._relabelled("runs", few_runs)

    @cached_property
    def group_runs(self) -> GroupsResult:
        """The runs test of any number of groups."""
        if self.is_two:
            return as_groups_result(self.runs())
        result = runs_of_groups(self.clusters, partial(self._relabelled, "runs"))
        return replace(result, individuals=self.individuals)

    @cached_property
    def u2(self) -> TestResult:
        """Watson's U², of any number of groups."""
        if self.is_ordinary and (not self.screen or companions.has_limit(self.blocks)):
            return companions.watson_u2(self.blocks)
        return companions.u2_of_clusters(self.clusters, partial(self._relabelled, "u2"))

    @cached_property
    def changes(self) -> Floats:
        """The turn of each individual that is in both of two samples; NaN if it lacks a mean in either."""
        return turns_of(self.by_cluster) if self.by_cluster and self.is_two else np.empty(0)

    @property
    def known_turns(self) -> int:
        """How many pairs have a turn."""
        return int(np.count_nonzero(~np.isnan(self.changes)))

    @cached_property
    def turn(self) -> TurnResult | None:
        """The turn test, or None if there are too few pairs."""
        return turn_of_changes(self.changes, self.period) if self.known_turns >= FEWEST_PAIRS else None

    # What programs read, and no verdict rests on

    @property
    def second_opinion(self) -> TestResult:
        """The test beside the runs test: the turn test for pairs, and else Watson's U²."""
        return self.turn or self.u2

    def combined(self, runs: PValue) -> PValue:
        """Simes's p for the runs test and the second opinion."""
        return simes(runs, self.second_opinion)

    def cautiously_combined(self, runs: PValue) -> PValue:
        """Like `combined`. But with lopsided individuals, each p is at least that of the pooled records."""
        if not self.is_lopsided:
            return self.combined(runs)
        pooled = self._of_other_units(lambda: self.blocks)
        weaker_runs = max(runs, pooled.runs(), key=by_size)
        if self.turn:
            return simes(weaker_runs, self.turn)
        return simes(weaker_runs, max(self.u2, pooled.u2, key=by_size))


def renumbered(codes: Ints | None, records: Ints | Bools) -> Ints | None:
    """The codes of these records, numbered afresh from 0."""
    return None if codes is None else np.unique(codes[records], return_inverse=True)[1]
