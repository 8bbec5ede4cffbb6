"""How two samples differ, as a whole and in the parts of their study. It decides nothing."""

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
    PartUnits,
    Shift,
    Units,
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
    """Only the `telling` parts can have a shift, which is their pairs' turn if they are `by_pairs`.

    The `average` rests on those. `disagreement` is the p that their shifts are equal.
    """

    each: list["Contrast"]
    by_pairs: bool
    telling: set[int]
    average: Shift | None
    disagreement: PValue | None

    def shift(self, index: int) -> Shift | None:
        if index not in self.telling:
            return None
        return self.each[index].turn if self.by_pairs else self.each[index].shift


class Contrast:
    """Positions are fractions of the circle. Each figure is computed when first asked for."""

    def __init__(self, description: Description) -> None:
        self._description = description
        self._tests = description.tests
        self._plain = description.plain

    @cached_property
    def shift(self) -> Shift | None:
        """Of the means. Within any levels and bands, since pooling them can even reverse it."""
        if self._description.levels:
            unpaired = self._of_levels(by_pairs=False) if self.by_level.by_pairs else self.by_level
            return unpaired.average
        if self._description.study.measurement:
            return average_shift(self._bands_by_level.get(0, [])) if self._has_means else None
        if not self._has_means or any(group.clear_mean is None for group in self._plain.groups):
            return None
        return shift_of(self._plain.summaries, self._resampled)

    @property
    def turn(self) -> Shift | None:
        """The mean turn of the pairs, if it is clear."""
        turn, period = self._tests.turn, self._tests.period
        if turn is None or not turn.has_clear_mean(period):
            return None
        return Shift(turn.statistic / period, (turn.interval[1] - turn.statistic) / period)

    @property
    def is_mostly_paired(self) -> bool:
        return self._are_mostly_paired([self])

    @property
    def _has_means(self) -> bool:
        """Are there two samples, with no several peaks that a mean would hide?"""
        groups = self._plain.groups
        has_peaks = any(group.summary.has_several_peaks or group.has_several_peaks for group in groups)
        return len(groups) == 2 and all(group.summary.n for group in groups) and not has_peaks

    @cached_property
    def has_telling_turns(self) -> bool:
        """Animals may each keep to a peak of their own, and all turn alike. One camera sees every peak."""
        if (clusters := self._tests.by_cluster) is None:
            return False
        if self._has_means:
            return True
        angles = 2 * np.pi * clusters.fractions[clusters.block_of]
        resultants = np.hypot(*(np.bincount(clusters.cluster_of, part(angles)) for part in (np.cos, np.sin)))
        return bool(resultants.sum() >= TIGHT * len(angles))

    @cached_property
    def more_scattered(self) -> int | None:
        """The means of fewer records scatter more, so lopsided individuals cannot tell."""
        groups = self._plain.groups
        if self._tests.is_lopsided or any(group.has_several_peaks or group.is_small for group in groups):
            return None
        if all(group.clear_mean is None for group in groups):
            return None
        return more_scattered(self._plain.summaries, self._resampled)

    @cached_property
    def _resampled(self) -> list[Vectors]:
        return resampled_means(self._plain.tests.blocks, self._plain.tests.by_cluster, self._plain.summaries)

    @cached_property
    def arc(self) -> ExcessArc | None:
        return excess_arc(self._tests.blocks)

    @cached_property
    def overlap(self) -> OverlapResult:
        by_cluster = self._tests.by_cluster if self._description.study.is_by_cluster else None
        return overlap_of(self._tests.blocks, by_cluster)

    @cached_property
    def levels(self) -> list["Contrast"]:
        return [Contrast(level) for level in self._description.levels]

    @cached_property
    def by_level(self) -> Parts:
        return self._of_levels(by_pairs=self._are_mostly_paired(self.levels))

    def _of_levels(self, *, by_pairs: bool) -> Parts:
        level_of = self._description.study.level_of
        assert level_of is not None
        if self._description.study.measurement is None:
            return self._parts(self.levels, level_of, by_pairs=by_pairs)
        telling = {
            index: bands for index, bands in self._bands_by_level.items() if self.levels[index]._has_means
        }
        every_band = [band for bands in telling.values() for band in bands]
        return Parts(
            each=self.levels,
            by_pairs=False,
            telling=set(telling),
            average=average_shift(every_band) if 2 * len(telling) > len(self._bands_by_level) else None,
            disagreement=disagreement_of_averages(list(telling.values())),
        )

    @cached_property
    def _bands_by_level(self) -> dict[int, list[PartUnits]]:
        """The two samples in each band that holds both. Without levels, all are under 0."""
        study, found = self._description.study, dict[int, list[PartUnits]]()
        assert study.band_of is not None
        for records in indices_by(study.band_of):
            if all(map(len, samples := self._units(records))):
                level = 0 if study.level_of is None else int(study.level_of[records[0]])
                found.setdefault(level, []).append(samples)
        return found

    @cached_property
    def shared_peaks(self) -> tuple[float, ...]:
        """The two peaks of the pooled samples, if the arc of each holds one of the two peaks of either."""
        groups = self._plain.groups
        if not all(group.has_several_peaks and len(group.peaks) == 2 for group in groups):
            return ()
        blocks = self._plain.tests.blocks
        pooled = peaks_of(blocks.fractions, blocks.sizes).clear
        if len(pooled) != 2:
            return ()
        are_split = all(self._in_second_arc(np.array(group.peaks), pooled).sum() == 1 for group in groups)
        return pooled if are_split else ()

    def _in_second_arc(self, fractions: Floats, peaks: tuple[float, ...]) -> Bools:
        blocks = self._plain.tests.blocks
        start, end = valleys_of(blocks.fractions, blocks.sizes, peaks)
        return np.asarray((fractions - start) % 1 < (end - start) % 1)

    @cached_property
    def by_peak(self) -> Parts | None:
        if not self.shared_peaks:
            return None
        arc_of = self._in_second_arc(self._fractions, self.shared_peaks).astype(np.int64)
        arcs = [Contrast(Description.of(self._plain.study.part(arc_of == arc))) for arc in (0, 1)]
        return self._parts(arcs, arc_of, by_pairs=self._are_mostly_paired(arcs))

    @staticmethod
    def _are_mostly_paired(parts: list["Contrast"]) -> bool:
        studies = [part._description.study for part in parts if part._tests.is_two]
        units = sum(max(study.sizes) for study in studies)
        return 2 * sum(study.pairs for study in studies) >= units

    def _parts(self, parts: list["Contrast"], part_of: Ints, *, by_pairs: bool) -> Parts:
        """Unless most parts have means that tell, there is no average."""
        units: dict[int, PartUnits] = {}
        compared = [index for index, part in enumerate(parts) if part._tests.is_two]
        records = indices_by(part_of)
        for index in compared:
            part, samples = parts[index], self._units(records[index])
            if not by_pairs and part._has_means:
                units[index] = samples
            elif by_pairs and part.has_telling_turns and len(turns := _turns_of(*samples)):
                units[index] = (turns,)
        telling = list(units.values())
        points = grid_of(self._plain.fractions, len(self._fractions), self._plain.study.dataset.scale)[0]
        return Parts(
            each=parts,
            by_pairs=by_pairs,
            telling=set(units),
            average=average_shift(telling) if 2 * len(telling) > len(compared) else None,
            disagreement=disagreement(telling, step=1 / points if points else 0.0),
        )

    @cached_property
    def _fractions(self) -> Floats:
        """Of each record, sample after sample."""
        return self._plain.study.fractions

    def _units(self, inside: Ints) -> tuple[Units, Units]:
        """Each sample's individuals' means among these records, or else the records themselves."""
        study, found = self._plain.study, []
        for records in np.split(inside, [np.searchsorted(inside, study.records[0])]):
            if study.individual_of is None:
                found.append(Units(self._fractions[records], records))
                continue
            owners, owner_of = np.unique(study.individual_of[records], return_inverse=True)
            means = means_by(owner_of, self._fractions[records])
            found.append(Units(means[~np.isnan(means)], owners[~np.isnan(means)]))
        return found[0], found[1]


def _turns_of(first: Units, second: Units) -> Units:
    """Of the individuals that are in both."""
    owners, in_first, in_second = np.intersect1d(first.owners, second.owners, return_indices=True)
    return Units(second.fractions[in_second] - first.fractions[in_first], owners)
