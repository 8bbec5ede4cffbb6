"""What describes each group and decides nothing. Positions are fractions of the circle."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from circruns.analysis.preparing.rounding import even_spread
from circruns.analysis.preparing.study import Study
from circruns.analysis.sample_tests import SampleTests
from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.notations.angles import marked_degrees, marked_radians
from circruns.reading.notations.kinds import cleaned, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import Notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.positions.sun import LIGHTS
from circruns.reading.texts import texts
from circruns.stats.classical.one_sample import Even, v_test, watson_uniformity
from circruns.stats.describing.activity import Activity, activity_of
from circruns.stats.describing.bootstrap import CLEAR_MEAN
from circruns.stats.describing.summary import (
    SEVERAL_PEAKS,
    Summary,
    mean_vector,
    means_by,
    means_of,
    rayleigh_test,
    summarise,
    summarise_means,
)
from circruns.stats.pvalues import CERTAIN, PValue, TestResult, by_size, multiplied, simes
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.statistics import few_runs
from circruns.stats.runs.distributions import expected_runs
from circruns.stats.runs.ties import mean_runs_by_chance
from circruns.wording import quoted

FEWEST = 5  # observations or individuals; fewer say next to nothing
AXIAL_SHARE = 0.2  # of the level; Simes’s rule leaves that much unused, as its two tests mostly agree
AXIAL_GAIN = 0.1  # in the mean resultant length, when the angles are doubled


@dataclass(frozen=True, eq=False)
class Group:
    """`counts` tally its records at `turns`. `tested` is the same for what the summary and the tests rest on,
    which by individual is one mean each. `doubled` is likewise of the doubled angles, in which opposite peaks
    do not cancel. `even` allows for the rounding of all the groups' tested values.
    """

    name: str
    size: str
    turns: Floats
    counts: Ints
    tested: tuple[Floats, Ints]
    doubled: tuple[Floats, Ints]
    summary: Summary
    even: Even

    @property
    def is_small(self) -> bool:
        return max(self.summary.n, int(self.doubled[1].sum())) < FEWEST

    @cached_property
    def watson(self) -> TestResult | None:
        return watson_uniformity(*self.tested, self.even) if self.summary.n else None

    def toward(self, expected: float | None) -> TestResult | None:
        return v_test(*self.tested, expected, self.even) if expected is not None and self.summary.n else None

    @cached_property
    def axis(self) -> PValue | None:
        """If doubling the angles gathers them: Rayleigh's p for that, adjusted."""
        size = int(self.doubled[1].sum())
        if size < FEWEST:
            return None
        _, length = mean_vector(*self.doubled)
        if length <= self.summary.resultant_length + AXIAL_GAIN:
            return None
        return multiplied(rayleigh_test(size, length), 1 / AXIAL_SHARE)

    @property
    def unevenness(self) -> PValue:
        """One p for all the ways in which it was looked at."""
        both = simes(self.summary.rayleigh, self.watson or CERTAIN)
        return min(both, self.axis or CERTAIN, key=by_size)

    @property
    def is_plainly_uneven(self) -> bool:
        """At 5% whatever the level, as befits a description. Watson's test is slow, and seldom needed."""
        if self.is_small:
            return False
        is_oriented = self.summary.rayleigh.pvalue <= CLEAR_MEAN / 2  # which passes Simes's rule on its own
        return is_oriented or self.has_clear_axis or self.unevenness.pvalue <= CLEAR_MEAN

    @property
    def has_clear_axis(self) -> bool:
        return self.axis is not None and self.axis.pvalue <= CLEAR_MEAN

    @cached_property
    def peaks(self) -> tuple[float, ...]:
        """In order from zero. An even spread has none. A clear axis vouches for two apparent ones."""
        if not self.is_plainly_uneven:
            return ()
        peaks = self.summary.peaks
        return peaks.apparent if self.has_clear_axis and len(peaks.apparent) == 2 else peaks.clear

    @property
    def has_several_peaks(self) -> bool:
        return (self.summary.has_several_peaks or self.has_clear_axis) and len(self.peaks) > 1

    @property
    def clear_mean(self) -> float | None:
        """The mean, where that is how the group is best described."""
        return self.summary.mean if self.summary.has_clear_mean and not self.has_several_peaks else None

    @property
    def margin(self) -> float | None:
        """Half the 95% interval of that mean."""
        return None if self.clear_mean is None else self.summary.margin

    @property
    def no_interval(self) -> str:
        """Why there is none to show."""
        return SEVERAL_PEAKS if self.has_several_peaks else self.summary.no_interval or "too narrow to write"


def read_expected(typed: str, dataset: Dataset) -> float:
    """A position written as the data are, as a fraction of a turn."""
    scale, text, way_out = dataset.scale, typed.strip(), "Write it like your values."
    if scale.cycle:
        turn = _time_or_angle(text, dataset)
        way_out = f"Write it like {scale.position(0.25)}, or as an angle with its unit, like 90° or 1.57 rad."
    else:
        turn = _turn(text, dataset)
    if turn is None:
        raise InputError(
            f"The expected {scale.noun} {quoted(typed)} is unreadable as {scale.label}. {way_out}"
        )
    return turn


def _turn(text: str, dataset: Dataset) -> float | None:
    scale, settled = dataset.scale, dataset.settled
    notation = Notation(scale.unit, scale, settled.clock, settled.date_order)
    positions, skips = read_positions(texts([text]), notation, Notes())
    return None if skips[0] != KEPT or np.isnan(positions[0]) else float(positions[0] / scale.period % 1)


def _time_or_angle(text: str, dataset: Dataset) -> float | None:
    """Where angles stood for times. A bare number could be either, so it is taken only for another cycle."""
    scale, text = dataset.scale, cleaned(text)
    for degrees in (marked_degrees(text), marked_radians(text)):
        if degrees is not None and not np.isnan(degrees):
            return degrees / 360 * scale.laps % 1
    if is_number(text) and scale.cycle != "cycle":
        return None
    if scale.cycle == "moon":
        named = {"new": "0", "full": str(scale.full_period / 2)}
        text = named.get(text.removesuffix(" moon"), text.removeprefix("day "))
    return _turn(text, dataset)


class Description:
    """Each figure is computed when first asked for."""

    def __init__(self, study: Study, tests: SampleTests) -> None:
        self.study, self.tests = study, tests

    @property
    def turns(self) -> Floats:
        """Every position that a record has."""
        return self.tests.units.turns

    @cached_property
    def _tallies(self) -> list[tuple[Floats, Ints]]:
        if self.tests.is_two:
            blocks = self.tests.blocks
            return [(blocks.turns[counts > 0], counts[counts > 0]) for counts in (blocks.a, blocks.b)]
        clusters = self.tests.clusters
        each = np.split(clusters.block_of, np.cumsum(self.study.records)[:-1])
        return [
            (clusters.turns[at], counts)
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
        records = np.split(clusters.turns[clusters.block_of], starts), np.split(clusters.cluster_of, starts)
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
            return [(2 * turns, counts) for turns, counts in self._tallies]
        clusters = self.plain.tests.clusters
        means = means_by(clusters.cluster_of, 2 * clusters.turns[clusters.block_of])
        return [(own, np.ones(len(own), dtype=np.int64)) for own in _by_group(means, clusters)]

    @cached_property
    def _even(self) -> Even:
        turns, counts = map(np.concatenate, zip(*self._tested, strict=True))
        if not len(turns):
            return Even()
        return even_spread(np.unique(turns.round(12)), int(counts.sum()), self.study.dataset.scale)

    @cached_property
    def groups(self) -> list[Group]:
        return [
            Group(
                name=name,
                size=self.study.size(index),
                turns=self._tallies[index][0],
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
