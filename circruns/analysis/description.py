"""What describes each group and decides nothing. Positions are fractions of the circle."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from circruns.analysis.orientation import Group, Tally
from circruns.analysis.preparing.rounding import even_spread
from circruns.analysis.preparing.study import Study
from circruns.analysis.sample_tests import SampleTests
from circruns.arrays import Floats
from circruns.reading.positions.sun import LIGHTS
from circruns.stats.classical.one_sample import RoundedUniform
from circruns.stats.describing.activity import Activity, activity_of
from circruns.stats.describing.summary import Summary, means_by, means_of, summarise, summarise_means
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.statistics import few_runs
from circruns.stats.runs.distributions import expected_runs
from circruns.stats.runs.ties import mean_runs_by_chance

DECIMALS = 12  # beyond these, two individuals' means differ only by rounding error


class Description:
    """The summaries of a study's groups, each computed when first asked for.

    It shares the study's `tests`, so that the records are sorted only once.
    """

    def __init__(self, study: Study, tests: SampleTests) -> None:
        self.study = study
        self.tests = tests

    @classmethod
    def pooled(cls, study: Study) -> "Description":
        """The description of a study, with tests of its own that ignore any levels and bands."""
        return cls(study, SampleTests.of(study.values, study.dataset.scale.period, ids=study.individual_of))

    @property
    def plain(self) -> "Description":
        """The description without rounding, levels and bands.

        Those depend on the other groups, and a group's mean must not.
        """
        return self._plain or self

    @cached_property
    def _plain(self) -> "Description | None":
        # None stands for this one, as a reference to itself would keep the data until a garbage collection.
        study = self.study
        if not (study.unrounded or study.is_stratified):
            return None
        return self.pooled(replace(study.unrounded or study, levels=None, measurement=None))

    @cached_property
    def levels(self) -> list["Description"]:
        """The description of each level of the second factor."""
        levels = self.study.levels
        if levels is None:
            return []
        return [self.pooled(self.study.part(levels.level_of == level)) for level in range(len(levels.names))]

    # Each group

    @cached_property
    def groups(self) -> list[Group]:
        return [
            Group(
                name=name,
                size=self.study.size(index),
                fractions=self._records[index].fractions,
                counts=self._records[index].counts,
                tested=self._tested[index],
                doubled=self._doubled[index],
                summary=self.summaries[index],
                even=self._even,
            )
            for index, name in enumerate(self.study.names)
        ]

    @property
    def fractions(self) -> Floats:
        """Every position that a record has, once."""
        return self.tests.units.fractions

    @cached_property
    def individual_means(self) -> list[Floats] | None:
        """For each group, the means of its individuals that have one. None if records count on their own."""
        clusters = self.plain.tests.by_cluster
        return _known_means_by_group(means_of(clusters), clusters) if clusters else None

    @cached_property
    def summaries(self) -> list[Summary]:
        """Each group's summary: of its individuals' means, or else of its records."""
        if self._plain:
            return self._plain.summaries
        clusters = self.tests.by_cluster
        if not (clusters and self.individual_means):
            return [summarise(tally.fractions, tally.counts, self._even.mean) for tally in self._records]
        fractions = self.study.by_sample(clusters.fractions[clusters.block_of])
        cluster_of = self.study.by_sample(clusters.cluster_of)
        return [
            summarise_means(means, fractions[group], cluster_of[group])
            for group, means in enumerate(self.individual_means)
        ]

    @cached_property
    def _records(self) -> list[Tally]:
        """Each group's records."""
        if self.tests.is_two:
            blocks = self.tests.blocks
            return [
                Tally(blocks.fractions[counts > 0], counts[counts > 0]) for counts in (blocks.a, blocks.b)
            ]
        clusters = self.tests.clusters
        tallies = []
        for block_of in self.study.by_sample(clusters.block_of):
            occupied, counts = np.unique(block_of, return_counts=True)
            tallies.append(Tally(clusters.fractions[occupied], counts))
        return tallies

    @cached_property
    def _tested(self) -> list[Tally]:
        """What each group's own tests rest on: one mean for each individual, or else the records."""
        if self.individual_means:
            return [_each_once(means) for means in self.individual_means]
        return self._records

    @cached_property
    def _doubled(self) -> list[Tally]:
        """Like `_tested`, but each angle is doubled before an individual's mean is taken."""
        if not self.individual_means:
            return [Tally(2 * tally.fractions, tally.counts) for tally in self._records]
        clusters = self.plain.tests.clusters
        all_means = means_by(clusters.cluster_of, 2 * clusters.fractions[clusters.block_of])
        return [_each_once(means) for means in _known_means_by_group(all_means, clusters)]

    @cached_property
    def _even(self) -> RoundedUniform:
        """An even spread on the grid that all groups' tested values share, if there is one."""
        fractions = np.concatenate([tally.fractions for tally in self._tested])
        if not len(fractions):
            return RoundedUniform()
        total = sum(tally.total for tally in self._tested)
        return even_spread(np.unique(fractions.round(DECIMALS)), total, self.study.dataset.scale)

    # Times of day

    @cached_property
    def activities(self) -> dict[str, Activity]:
        """For times of day, the activity level of each group that is not too small."""
        study = self.study.unrounded or self.study
        scale = study.dataset.scale
        if scale.unit != "hours" or scale.axial:
            return {}
        individual_of = None
        if study.is_by_cluster and study.individual_of is not None:
            individual_of = study.by_sample(study.individual_of)
        return {
            group.name: activity_of(
                study.samples[index].values / scale.period % 1,
                individual_of[index] if individual_of else None,
                is_uneven=group.is_plainly_uneven,
            )
            for index, group in enumerate(self.groups)
            if not group.is_small
        }

    @cached_property
    def light_shares(self) -> dict[str, Floats]:
        """In sun time, each group's shares of records by day, in twilight and at night."""
        dataset = self.study.dataset
        shares: dict[str, Floats] = {}
        for name, sample in zip(self.study.names, self.study.samples, strict=True):
            light_of_rows = dataset.records_of(name).light
            if light_of_rows is not None:
                light = light_of_rows[np.searchsorted(dataset.kept, sample.places)]
                shares[name] = np.bincount(light[light >= 0], minlength=len(LIGHTS)) / len(light)
        return shares

    # The runs that chance would give

    @cached_property
    def runs_by_chance(self) -> Floats:
        """Equally likely values of the mean number of runs, for samples of the sizes observed."""
        if not self.tests.by_cluster:
            return mean_runs_by_chance(self.tests.blocks)
        [scores] = self.tests.relabellings.scores(few_runs)
        # That statistic is the runs as a share of those expected, negated so that larger is more extreme.
        return -scores.relabelled * expected_runs(*self.study.records)

    @property
    def expected_runs(self) -> float:
        """The mean number of runs if the samples do not differ. Steady individuals make that smaller."""
        if self.tests.by_cluster:
            return float(self.runs_by_chance.mean())
        return expected_runs(*self.study.records)


def _each_once(fractions: Floats) -> Tally:
    return Tally(fractions, np.ones(len(fractions), dtype=np.int64))


def _known_means_by_group(means: Floats, clusters: Clusters) -> list[Floats]:
    """Sorts the clusters' means into their groups, and drops those that are undefined."""
    return [means[~np.isnan(means) & (clusters.labels == group)] for group in range(clusters.groups)]
