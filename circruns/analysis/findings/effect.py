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

    level: str | None  # its name, if it is a level
    peak: float | None  # its position, if it is a peak
    is_averaged: bool  # whether it is among the parts whose average is reported
    _find_shift: Callable[[], Shift | None]

    @property
    def shift(self) -> Shift | None:
        """Its own shift. That is resampled only when asked for, as there may be a thousand levels."""
        return _if_bounded(self._find_shift())


@dataclass(frozen=True)
class Effect:
    """How two samples are said to differ."""

    kind: Kind
    shift: Shift | None = None  # the second sample less the first; or the parts' average, if they agree
    by_pairs: bool = False  # whether the shifts are the mean turns of pairs
    parts: tuple[Part, ...] = ()
    disagreement: PValue | None = None  # the p of the parts' shifts being equal
    more_scattered: int | None = None  # the index of a sample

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
        """The shift, if its interval leaves out zero."""
        return self.shift if self.shift and self.shift.is_distinct else None


def effect_of(outcome: Outcome) -> Effect:
    """Chooses the effect: the first of these rules that applies."""
    contrast = outcome.contrast

    # Levels and bands are never pooled. A measurement may itself account for peaks and for spread.
    if outcome.study.levels:
        return _effect_of_parts(outcome, contrast.by_level)
    if outcome.study.measurement:
        return Effect("shift", contrast.shift) if contrast.shift else Effect("unclear")

    # No single shift describes two peaks that move unequally.
    of_peaks = _effect_of_parts(outcome, contrast.by_peak) if contrast.by_peak else None
    if of_peaks and of_peaks.parts_disagree:
        return of_peaks

    # A paired study is described by its turn.
    turn = Effect("turn", contrast.turn, by_pairs=True) if contrast.turn else None
    is_paired_study = contrast.is_mostly_paired or TESTS[outcome.recipe.test].needs_pairs
    if turn and is_paired_study and contrast.has_usable_turns:
        return turn if turn.distinct_shift else _with_spread(turn, outcome)

    # Any other is described by its samples as wholes, unless only its pairs show a distinct shift.
    of_samples = of_peaks if of_peaks and of_peaks.shift else _effect_of_means(outcome)
    if turn and turn.distinct_shift and not of_samples.distinct_shift:
        return turn
    return _with_spread(of_samples, outcome)


def _effect_of_means(outcome: Outcome) -> Effect:
    """The shift of the two means, or else the reason why there is none."""
    if shift := _if_bounded(outcome.contrast.shift):
        return Effect("shift", shift)
    if any(group.has_several_peaks for group in outcome.description.groups):
        return Effect("peaks")
    return Effect("unclear")


def _effect_of_parts(outcome: Outcome, parts: Parts) -> Effect:
    """The average of the parts' shifts, unless those differ significantly."""
    alpha = outcome.recipe.level
    do_disagree = parts.disagreement is not None and is_significant(parts.disagreement.pvalue, alpha)
    average = None if do_disagree else parts.average
    kind: Kind
    if do_disagree:
        kind = "varies" if outcome.verdict.differ else "parts"
    elif average:
        kind = "turn" if parts.by_pairs else "shift"
    else:
        kind = "unclear"
    levels = outcome.study.levels
    return Effect(
        kind=kind,
        shift=average,
        by_pairs=parts.by_pairs,
        parts=tuple(
            Part(
                level=levels.names[index] if levels else None,
                peak=None if levels else outcome.contrast.shared_peaks[index],
                is_averaged=average is not None and index in parts.usable,
                _find_shift=partial(parts.shift, index),
            )
            for index in range(len(parts.contrasts))
        ),
        disagreement=parts.disagreement,
    )


def _with_spread(effect: Effect, outcome: Outcome) -> Effect:
    """Adds which sample is more scattered, if they differ. Without a distinct shift, that is the effect."""
    more_scattered = outcome.contrast.more_scattered if outcome.verdict.differ else None
    if more_scattered is None:
        return effect
    kind = effect.kind if effect.distinct_shift else "spread"
    return replace(effect, kind=kind, more_scattered=more_scattered)


def _if_bounded(shift: Shift | None) -> Shift | None:
    """The shift, unless its interval is the whole circle and so tells nothing."""
    return shift if shift and shift.margin < 0.5 else None


def pooling_reverses(effect: Effect, outcome: Outcome) -> bool:
    """Do the pooled means lie apart in the other sense than the average shift, and beyond its interval?"""
    first, second = (group.clear_mean for group in outcome.description.groups)
    average = effect.shift
    if not outcome.study.is_stratified or average is None or first is None or second is None:
        return False
    if outcome.study.measurement and not average.is_distinct:  # then it has no sense to speak of
        return False
    pooled = math.remainder(second - first, 1)
    is_beyond_interval = abs(math.remainder(pooled - average.estimate, 1)) > average.margin
    has_other_sense = pooled * average.estimate < 0
    return is_beyond_interval and has_other_sense
