"""What describes each group and decides nothing. Positions are fractions of the circle."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from circruns.analysis.orientation import (
    Group,
)
from circruns.analysis.preparing.rounding import even_spread
from circruns.analysis.preparing.study import Study
from circruns.analysis.sample_tests import SampleTests
from circruns.arrays import Floats, Ints
from circruns.reading.positions.sun import LIGHTS
from circruns.stats.classical.one_sample import Even
from circruns.stats.describing.activity import Activity, activity_of
from circruns.stats.describing.summary import (
    Summary,
    means_by,
    means_of,
    summarise,
    summarise_means,
)
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.statistics import few_runs
from circruns.stats.runs.distributions import expected_runs
from circruns.stats.runs.ties import mean_runs_by_chance


class Description:
    """Each figure is computed when first asked for."""

    def __init__(self, study: Study, tests: SampleTests) -> None:
        self.study, self.tests = study, tests

    @property
    def fractions(self) -> Floats:
        """Every position that a record has."""
        return self.tests.units.fractions

    @cached_property
    def _tallies(self) -> list[tuple[Floats, Ints]]:
        if self.tests.is_two:
            blocks = self.tests.blocks
            return [(blocks.fractions[counts > 0], counts[counts > 0]) for counts in (blocks.a, blocks.b)]
        clusters = self.tests.clusters
        each = np.split(clusters.block_of, np.cumsum(self.study.records)[:-1])
        return [
            (clusters.fractions[at], counts)
            for at, counts in (np.unique(own, return_counts=True) for own in each)
        ]

    @classmethod
    def of(cls, study: Study) -> "Description":
        """With any levels and bands pooled."""
        return cls(study, SampleTests.of(study.values, study.dataset.scale.period, study.individual_of))

    @cached_property
    def _plain(self) -> "Description | None":
        """None where this one is plain itself."""
        study = self.study
        if not (study.unrounded or study.levels or study.measurement):
            return None
        return self.of(replace(study.unrounded or study, levels=None, measurement=None))

    @property
    def plain(self) -> "Description":
        """Rounding, levels and bands depend on the other groups, and a group's mean must not."""
        return self._plain or self

    @cached_property
    def levels(self) -> list["Description"]:
        if (levels := self.study.levels) is None:
            return []
        return [self.of(self.study.part(levels.level_of == level)) for level in range(len(levels.names))]

    @cached_property
    def individual_means(self) -> list[Floats] | None:
        """Each group's, without the individuals that have none."""
        clusters = self.plain.tests.by_cluster
        return _by_group(means_of(clusters), clusters) if clusters else None

    @cached_property
    def summaries(self) -> list[Summary]:
        if self._plain:
            return self._plain.summaries
        if not ((clusters := self.tests.by_cluster) and self.individual_means):
            return [summarise(*own, self._even.mean) for own in self._tallies]
        starts = np.cumsum(self.study.records)[:-1]
        records = (
            np.split(clusters.fractions[clusters.block_of], starts),
            np.split(clusters.cluster_of, starts),
        )
        return list(map(summarise_means, self.individual_means, *records))

    @cached_property
    def _tested(self) -> list[tuple[Floats, Ints]]:
        if self.individual_means:
            return [(own, np.ones(len(own), dtype=np.int64)) for own in self.individual_means]
        return self._tallies

    @cached_property
    def _doubled(self) -> list[tuple[Floats, Ints]]:
        """As `_tested`, but each angle is doubled before an individual's mean is taken."""
        if not self.individual_means:
            return [(2 * fractions, counts) for fractions, counts in self._tallies]
        clusters = self.plain.tests.clusters
        means = means_by(clusters.cluster_of, 2 * clusters.fractions[clusters.block_of])
        return [(own, np.ones(len(own), dtype=np.int64)) for own in _by_group(means, clusters)]

    @cached_property
    def _even(self) -> Even:
        fractions, counts = map(np.concatenate, zip(*self._tested, strict=True))
        if not len(fractions):
            return Even()
        return even_spread(np.unique(fractions.round(12)), int(counts.sum()), self.study.dataset.scale)

    @cached_property
    def groups(self) -> list[Group]:
        return [
            Group(
                name=name,
                size=self.study.size(index),
                fractions=self._tallies[index][0],
                counts=self._tallies[index][1],
                tested=self._tested[index],
                doubled=self._doubled[index],
                summary=self.summaries[index],
                even=self._even,
            )
            for index, name in enumerate(self.study.names)
        ]

    @cached_property
    def activities(self) -> dict[str, Activity]:
        """For times of day, of the groups that are not too small."""
        study, scale = self.study.unrounded or self.study, self.study.dataset.scale
        if scale.unit != "hours" or scale.axial:
            return {}
        ids = study.individual_of if study.is_by_cluster else None
        owners = [] if ids is None else np.split(ids, np.cumsum(study.records)[:-1])
        return {
            group.name: activity_of(
                study.values[side] / scale.period % 1,
                owners[side] if owners else None,
                is_uneven=group.is_plainly_uneven,
            )
            for side, group in enumerate(self.groups)
            if not group.is_small
        }

    @cached_property
    def light_shares(self) -> dict[str, Floats]:
        """In sun time, each group's shares by day, twilight and night."""
        dataset, found = self.study.dataset, dict[str, Floats]()
        for name, sample in zip(self.study.names, self.study.samples, strict=True):
            if (light := dataset.records_of(name).light) is not None:
                own = light[np.searchsorted(dataset.kept, sample.places)]
                found[name] = np.bincount(own[own >= 0], None, len(LIGHTS)) / len(own)
        return found

    @cached_property
    def runs_by_chance(self) -> Floats:
        """Equally likely values of the mean number of runs, for samples of the sizes observed."""
        if not self.tests.by_cluster:
            return mean_runs_by_chance(self.tests.blocks)
        return -self.tests.relabellings.scores(few_runs)[0].relabelled * expected_runs(*self.study.records)

    @property
    def expected_runs(self) -> float:
        """Individuals whose records cluster form fewer runs, even where the samples do not differ."""
        return (
            float(self.runs_by_chance.mean()) if self.tests.by_cluster else expected_runs(*self.study.records)
        )


def _by_group(means: Floats, clusters: Clusters) -> list[Floats]:
    """The sets' means, without those that are undefined."""
    return [means[~np.isnan(means) & (clusters.labels == group)] for group in range(clusters.groups)]
