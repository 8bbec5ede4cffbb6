"""How the values go with a measurement, and where in its range the groups can be compared."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from circruns.analysis.preparing.study import Measurement, Study
from circruns.arrays import Floats
from circruns.stats.describing.summary import means_by
from circruns.stats.relabelling.clusters import indices_by

Obstacle = Literal["pairs", "too few bands", "another is allowed for"]


@dataclass(frozen=True, eq=False)
class Trend:
    """Of a `study` with bands. If those are not the verdict's, an `obstacle` may say why they cannot be."""

    study: Study
    obstacle: Obstacle | None = None

    @property
    def measurement(self) -> Measurement:
        assert self.study.measurement
        return self.study.measurement

    @property
    def bands(self) -> int:
        return len(self.measurement.bands)

    @property
    def shared_bands(self) -> int:
        return int(self.measurement.bands.is_shared.sum())

    @property
    def sets(self) -> int:
        return sum(self.study.sizes)

    @cached_property
    def telling_sets(self) -> int:
        """Those in a band that holds several groups."""
        bands = self.measurement.bands
        return len(np.unique(self.study.set_of[bands.is_shared[bands.band_of]]))

    @property
    def rests_on_few(self) -> bool:
        return 2 * self.telling_sets <= self.sets

    @cached_property
    def points(self) -> dict[str, tuple[Floats, Floats]]:
        """For each group, its sets' measurements and their mean positions, where they have one."""
        bands = self.measurement.bands
        means = means_by(bands.set_of, self.study.turns)
        measured, groups = bands.measured[bands.firsts], bands.group_of[bands.firsts]
        found = {}
        for group, name in enumerate(self.study.names):
            own = (groups == group) & ~np.isnan(means)
            found[name] = measured[own], means[own]
        return found

    @cached_property
    def shared_ranges(self) -> list[tuple[float, float]]:
        """Those that the bands with several groups cover. Neighbouring ones are joined."""
        bands = self.measurement.bands
        values, value_of = np.unique(bands.measured, return_inverse=True)
        is_covered = np.zeros(len(values), dtype=bool)
        for records, is_shared in zip(indices_by(bands.band_of), bands.is_shared, strict=True):
            is_covered[value_of[records].min() : value_of[records].max() + 1] |= is_shared
        # Each value reaches halfway to the next, so that a band of one value has a width too.
        edges = np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])
        changes = edges[np.flatnonzero(np.diff(is_covered, prepend=False, append=False))].tolist()
        return list(zip(changes[::2], changes[1::2], strict=True))
