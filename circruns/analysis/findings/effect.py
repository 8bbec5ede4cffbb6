"""The one effect that is reported for two samples. Positions are fractions of the circle."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from circruns.analysis.contrast import Parts
from circruns.analysis.named_tests import TESTS
from circruns.analysis.outcome import Outcome
from circruns.stats.describing.shifts import Shift
from circruns.stats.pvalues import PValue, is_significant

Kind = Literal[
    "shift",  # of the means, or the average of the parts' shifts
    "turn",  # the same, within pairs
    "varies",  # the samples differ, and the parts' shifts do too
    "parts",  # the parts' shifts differ, but the verdict finds no difference
    "spread",  # one sample is more scattered, and no shift is distinct
    "peaks",  # several peaks that cannot be matched, so each sample is described by its own
    "unclear",  # nothing but the overlap describes it
]


@dataclass(frozen=True, eq=False)
class Part:
    """A level of the second factor, or the arc round one of two peaks."""

    level: str | None
    peak: float | None
    is_averaged: bool
    _find_shift: Callable[[], Shift | None]

    @property
    def shift(self) -> Shift | None:
        """It is resampled only when asked for, since the first screen needs none of a thousand levels'."""
        return _if_bounded(self._find_shift())


@dataclass(frozen=True)
class Effect:
    """`shift` is the second sample less the first; with `parts` it is their average, unless they disagree.

    `disagreement` is the p that the parts' shifts are equal. `more_scattered` is the index of a sample.
    """

    kind: Kind
    shift: Shift | None = None
    by_pairs: bool = False
    parts: tuple[Part, ...] = ()
    disagreement: PValue | None = None
    more_scattered: int | None = None

    @property
    def parts_disagree(self) -> bool:
        return self.kind in ("varies", "parts")

    @property
    def is_of_peaks(self) -> bool:
        return any(part.peak is not None for part in self.parts)

    @property
    def averaged_levels(self) -> list[str]:
        return [part.level for part in self.parts if part.is_averaged and part.level is not None]

    @property
    def known_shifts(self) -> dict[Part, Shift]:
        return {part: part.shift for part in self.parts if part.shift}

    @property
    def distinct_shift(self) -> Shift | None:
        return self.shift if self.shift and self.shift.is_distinct else None


def effect_of(outcome: Outcome) -> Effect:
    contrast = outcome.contrast
    if outcome.study.levels:
        return _of_parts(outcome, contrast.by_level)
    if outcome.study.measurement:  # which may itself account for their peaks and their spread
        return Effect("shift", contrast.shift) if contrast.shift else Effect("unclear")
    of_peaks = _of_parts(outcome, contrast.by_peak) if contrast.by_peak else None
    if of_peaks and of_peaks.parts_disagree:
        return of_peaks
    turn = Effect("turn", contrast.turn, by_pairs=True) if contrast.turn else None
    pairs_lead = contrast.is_mostly_paired or TESTS[outcome.recipe.test].needs_pairs
    if turn and pairs_lead and contrast.has_telling_turns:
        return turn if turn.distinct_shift else _with_spread(turn, outcome)
    if of_peaks and of_peaks.shift:
        effect = of_peaks
    elif shift := _if_bounded(contrast.shift):
        effect = Effect("shift", shift)
    else:
        effect = Effect(_without_shift(outcome))
    if turn and turn.distinct_shift and not effect.distinct_shift:
        return turn
    return _with_spread(effect, outcome)


def _if_bounded(shift: Shift | None) -> Shift | None:
    """One whose interval is the whole circle tells nothing."""
    return shift if shift and shift.margin < 0.5 else None


def _of_parts(outcome: Outcome, parts: Parts) -> Effect:
    levels = outcome.study.levels
    disagree = bool(parts.disagreement and is_significant(parts.disagreement.pvalue, outcome.recipe.level))
    average = None if disagree else parts.average
    kind: Kind
    if disagree:
        kind = "varies" if outcome.verdict.differ else "parts"
    elif average:
        kind = "turn" if parts.by_pairs else "shift"
    else:
        kind = "unclear"
    each = tuple(
        Part(
            level=levels.names[index] if levels else None,
            peak=None if levels else outcome.contrast.shared_peaks[index],
            is_averaged=average is not None and index in parts.telling,
            _find_shift=partial(parts.shift, index),
        )
        for index in range(len(parts.each))
    )
    return Effect(kind, average, parts.by_pairs, each, parts.disagreement)


def _without_shift(outcome: Outcome) -> Kind:
    return "peaks" if any(group.has_several_peaks for group in outcome.description.groups) else "unclear"


def _with_spread(effect: Effect, outcome: Outcome) -> Effect:
    """It is claimed only under a verdict that the samples differ."""
    wider = outcome.contrast.more_scattered if outcome.verdict.differ else None
    if wider is None:
        return effect
    return replace(effect, kind=effect.kind if effect.distinct_shift else "spread", more_scattered=wider)


def pooling_reverses(effect: Effect, outcome: Outcome) -> bool:
    """Do the pooled means lie apart in the other sense than the average shift, and beyond its interval?"""
    first, second = (group.clear_mean for group in outcome.description.groups)
    if not outcome.study.is_stratified or effect.shift is None or first is None or second is None:
        return False
    if outcome.study.measurement and not effect.shift.is_distinct:  # then it has no sense to speak of
        return False
    pooled = math.remainder(second - first, 1)
    is_beyond = abs(math.remainder(pooled - effect.shift.estimate, 1)) > effect.shift.margin
    return is_beyond and pooled * effect.shift.estimate < 0
