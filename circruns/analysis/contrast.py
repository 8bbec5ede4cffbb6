"""How two samples differ, as a whole and in the parts of their study. It decides nothing.

A part is a level of the second factor, or the arc round one of two peaks.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circruns.analysis.description import Description
from circruns.analysis.preparing.rounding import grid_of
from circruns.arrays import Bools, Floats, Ints, Vectors
from circruns.stats.describing.overlap import OverlapResult, overlap_of
from circruns.stats.describing.peaks import peaks_of, valleys_of
from circruns.stats.describing.shifts import (
    ExcessArc,
    PartSample,
    SamplesOfPart,
    Shift,
    average_shift,
    disagreement,
    disagreement_of_averages,
    excess_arc,
    more_scattered,
    resampled_means,
    shift_of,
)
from circruns.stats.describing.summary import means_by
from circruns.stats.pvalues import PValue
from circruns.stats.relabelling.clusters import indices_by

TIGHT = 0.7  # the mean resultant length of an individual's own records, from which their mean stands for them


@dataclass(frozen=True)
class Parts:
    """The contrasts in the parts of a study, and what they amount to."""

    contrasts: list["Contrast"]
    by_pairs: bool  # whether a part's shift is the mean turn of its pairs
    usable: set[int]  # the indices of the parts that a shift can describe
    average: Shift | None  # of the usable parts' shifts, if most parts are usable
    disagreement: PValue | None  # the p of those shifts being equal

    def shift(self, index: int) -> Shift | None:
        if index not in self.usable:
            return None
        contrast = self.contrasts[index]
        return contrast.turn if self.by_pairs else contrast.shift


class Contrast:
    """The ways in which two samples differ, in fractions of the circle. Each is computed when asked for."""

    def __init__(self, description: Description) -> None:
        self.study = description.study
        self._description = description
        self._tests = description.tests
        self._plain = description.plain

    # The samples as wholes

    @cached_property
    def shift(self) -> Shift | None:
        """The second mean less the first; averaged over any levels or bands, as pooling can reverse it."""
        if self._description.levels:
            unpaired = self._parts_by_level(by_pairs=False) if self.by_level.by_pairs else self.by_level
            return unpaired.average
        if not self.has_usable_means:
            return None
        if self.study.measurement:
            return average_shift(self._bands_by_level.get(0, []))
        if any(group.clear_mean is None for group in self._plain.groups):
            return None
        return shift_of(self._plain.summaries, self._resampled_means)

    @property
    def turn(self) -> Shift | None:
        """The mean turn of the pairs, if it is clear."""
        turn = self._tests.turn
        period = self._tests.period
        if turn is None or not turn.has_clear_mean(period):
            return None
        _, upper_end = turn.interval
        return Shift(estimate=turn.statistic / period, margin=(upper_end - turn.statistic) / period)

    @property
    def is_mostly_paired(self) -> bool:
        return _are_mostly_paired([self])

    @property
    def has_usable_means(self) -> bool:
        """Are there two samples, and has neither several peaks that a mean would hide?"""
        groups = self._plain.groups
        if any(group.summary.has_several_peaks or group.has_several_peaks for group in groups):
            return False
        return len(groups) == 2 and all(group.summary.n for group in groups)

    @cached_property
    def has_usable_turns(self) -> bool:
        """Does an individual's mean stand for its records, so that the turn of that mean says something?

        With several peaks it may: animals may each keep to a peak, and all turn alike. A camera sees all.
        """
        clusters = self._tests.by_cluster
        if clusters is None:
            return False
        if self.has_usable_means:
            return True
        angles = 2 * np.pi * clusters.fractions[clusters.block_of]
        cosines = np.bincount(clusters.cluster_of, np.cos(angles))
        sines = np.bincount(clusters.cluster_of, np.sin(angles))
        return bool(np.hypot(cosines, sines).sum() >= TIGHT * len(angles))

    @cached_property
    def more_scattered(self) -> int | None:
        """The index of the sample that is clearly more scattered, where that can be judged."""
        groups = self._plain.groups
        if self._tests.is_lopsided:  # the means of fewer records scatter more anyway
            return None
        if any(group.has_several_peaks or group.is_small for group in groups):
            return None
        if all(group.clear_mean is None for group in groups):
            return None
        return more_scattered(self._plain.summaries, self._resampled_means)

    @cached_property
    def _resampled_means(self) -> list[Vectors]:
        return resampled_means(self._plain.tests.blocks, self._plain.tests.by_cluster, self._plain.summaries)

    @cached_property
    def arc(self) -> ExcessArc | None:
        return excess_arc(self._tests.blocks)

    @cached_property
    def overlap(self) -> OverlapResult:
        by_cluster = self._tests.by_cluster if self.study.is_by_cluster else None
        return overlap_of(self._tests.blocks, by_cluster)

    # The levels as parts

    @cached_property
    def levels(self) -> list["Contrast"]:
        return [Contrast(level) for level in self._description.levels]

    @cached_property
    def by_level(self) -> Parts:
        return self._parts_by_level(by_pairs=_are_mostly_paired(self.levels))

    def _parts_by_level(self, *, by_pairs: bool) -> Parts:
        if self.study.measurement:
            return self._parts_by_level_and_band()
        assert self.study.level_of is not None
        return self._parts(self.levels, self.study.level_of, by_pairs=by_pairs)

    def _parts_by_level_and_band(self) -> Parts:
        """The levels as parts, where each one's shift is itself an average over its bands."""
        usable = {
            level: bands
            for level, bands in self._bands_by_level.items()
            if self.levels[level].has_usable_means
        }
        all_bands = [band for bands in usable.values() for band in bands]
        are_most_usable = 2 * len(usable) > len(self._bands_by_level)
        return Parts(
            contrasts=self.levels,
            by_pairs=False,
            usable=set(usable),
            average=average_shift(all_bands) if are_most_usable else None,
            disagreement=disagreement_of_averages(list(usable.values())),
        )

    @cached_property
    def _bands_by_level(self) -> dict[int, list[SamplesOfPart]]:
        """For each level, the two samples in each band that holds both. Without levels, all are under 0."""
        study = self.study
        assert study.band_of is not None
        bands: dict[int, list[SamplesOfPart]] = {}
        for records in indices_by(study.band_of):
            first, second = self._units_among(records)
            if len(first) and len(second):
                level = 0 if study.level_of is None else int(study.level_of[records[0]])
                bands.setdefault(level, []).append((first, second))
        return bands

    # Two peaks as parts

    @cached_property
    def shared_peaks(self) -> tuple[float, ...]:
        """The two peaks of the pooled samples, if each sample has one peak in the arc of each. Else none."""
        groups = self._plain.groups
        if not all(group.has_several_peaks and len(group.peaks) == 2 for group in groups):
            return ()
        blocks = self._plain.tests.blocks
        pooled_peaks = peaks_of(blocks.fractions, blocks.sizes).clear
        if len(pooled_peaks) != 2:
            return ()
        for group in groups:
            if self._is_in_second_arc(np.array(group.peaks), pooled_peaks).sum() != 1:
                return ()
        return pooled_peaks

    @cached_property
    def by_peak(self) -> Parts | None:
        if not self.shared_peaks:
            return None
        arc_of = self._is_in_second_arc(self._fractions, self.shared_peaks).astype(np.int64)
        arcs = [Contrast(Description.pooled(self._plain.study.part(arc_of == arc))) for arc in (0, 1)]
        return self._parts(arcs, arc_of, by_pairs=_are_mostly_paired(arcs))

    def _is_in_second_arc(self, fractions: Floats, peaks: tuple[float, ...]) -> Bools:
        """Marks the positions that lie between the valleys on either side of the second pooled peak."""
        blocks = self._plain.tests.blocks
        start, end = valleys_of(blocks.fractions, blocks.sizes, peaks)
        return np.asarray((fractions - start) % 1 < (end - start) % 1)

    # Any parts

    def _parts(self, contrasts: list["Contrast"], part_of: Ints, *, by_pairs: bool) -> Parts:
        """Averages the parts' shifts, and tests whether they agree. `part_of` numbers each record's part."""
        records_of = indices_by(part_of)
        with_both_samples = [index for index, part in enumerate(contrasts) if len(part.study.names) == 2]
        usable: dict[int, SamplesOfPart] = {}
        for index in with_both_samples:
            first, second = self._units_among(records_of[index])
            if not by_pairs and contrasts[index].has_usable_means:
                usable[index] = (first, second)
            elif by_pairs and contrasts[index].has_usable_turns:
                turns = _turns_of(first, second)
                if len(turns):
                    usable[index] = (turns,)

        units = list(usable.values())
        are_most_usable = 2 * len(usable) > len(with_both_samples)
        grid = grid_of(self._plain.fractions, len(self._fractions), self.study.dataset.scale)
        return Parts(
            contrasts=contrasts,
            by_pairs=by_pairs,
            usable=set(usable),
            average=average_shift(units) if are_most_usable else None,
            disagreement=disagreement(units, step=1 / grid.points if grid.points else 0.0),
        )

    @cached_property
    def _fractions(self) -> Floats:
        """Each record's position before any rounding, sample after sample."""
        return self._plain.study.fractions

    def _units_among(self, records: Ints) -> tuple[PartSample, PartSample]:
        """Each sample's units among these records, whose indices ascend."""
        second_starts = np.searchsorted(records, self._plain.study.records[0])
        return self._units_of_sample(records[:second_starts]), self._units_of_sample(records[second_starts:])

    def _units_of_sample(self, records: Ints) -> PartSample:
        """The means of the individuals among these records, or else the records themselves."""
        individual_of = self._plain.study.individual_of
        if individual_of is None:
            return PartSample(self._fractions[records], records)
        owners, owner_of = np.unique(individual_of[records], return_inverse=True)
        means = means_by(owner_of, self._fractions[records])
        has_mean = ~np.isnan(means)
        return PartSample(means[has_mean], owners[has_mean])


def _are_mostly_paired(parts: list[Contrast]) -> bool:
    """Have at least half of the larger sample's individuals a partner, over the parts with both samples?"""
    studies = [part.study for part in parts if len(part.study.names) == 2]
    individuals = sum(max(study.sizes) for study in studies)
    pairs = sum(study.pairs for study in studies)
    return 2 * pairs >= individuals


def _turns_of(first: PartSample, second: PartSample) -> PartSample:
    """The turn of each individual that is in both samples."""
    owners, in_first, in_second = np.intersect1d(first.owners, second.owners, return_indices=True)
    return PartSample(second.fractions[in_second] - first.fractions[in_first], owners)
