"""The doubts that something other than the groups sets the samples apart."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from circruns.analysis.preparing.factors import Factor, days_apart, factors_of
from circruns.analysis.preparing.measurements import suspect_of
from circruns.analysis.preparing.study import Study
from circruns.analysis.preparing.tracks import arranging_columns, is_track
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.positions.sun import sun_choices
from circruns.recipe import AS_WRITTEN, NO_COLUMN
from circruns.wording import quoted

POOLED = {"within": NO_COLUMN}
MOST_OFFERED = 2
Overturns = Callable[[Mapping[str, Any]], bool]  # whether a difference would be lost under these choices


def factor_doubts(study: Study, overturns: Overturns) -> Iterator[Doubt]:
    """At most one, for the strongest.

    Where individuals span the levels, comparing within costs much power, so it is asked only if it matters.
    """
    factor = next((each for each in factors_of(study) if each.standing in ("confounds", "spanned")), None)
    if factor and (factor.standing == "confounds" or overturns({"within": factor.levels.column})):
        yield _confounded(study, factor)
    elif days := days_apart(study):
        yield _seasons(study, days)


def _seasons(study: Study, days: int) -> Doubt:
    dataset, by_clock = study.dataset, Answer("By the clock", POOLED)
    sun = sun_choices(dataset.table, dataset.roles.values)
    if dataset.settled.zone not in (None, AS_WRITTEN):
        sun.pop("zone", None)
    clock = f", with the clocks on {sun['zone']} time" if "zone" in sun else ""
    reason = (
        f"The samples were recorded about {days} days apart. Animals that follow the sun then differ by the "
        "clock, even if their habits are the same."
    )
    if not sun:
        reason += " For sun time, give the place (under More, or by --sun)."
    return Doubt(
        "factor",
        "How should times from different seasons be compared?",
        reason,
        (Answer(f"By the sun{clock}", sun), by_clock) if sun else (by_clock,),
        Advice.SAFE if sun else Advice.NONE,
    )


def _unevenness(study: Study, factor: Factor) -> str:
    """The level that is shared least evenly."""
    shares = factor.tallies / factor.tallies.sum(axis=1, keepdims=True)
    expected = np.outer(factor.tallies.sum(axis=1), factor.tallies.sum(axis=0)) / factor.tallies.sum()
    excess = ((factor.tallies - expected) / np.sqrt(expected)).round(9)
    most, level = map(int, np.unravel_index(excess.argmax(), excess.shape))
    least = int(excess[:, level].argmin())
    return (
        f"{shares[most, level]:.0%} of {quoted(study.names[most])} come from "
        f"{quoted(factor.levels.names[level])}, against {shares[least, level]:.0%} of "
        f"{quoted(study.names[least])}"
    )


def _confounded(study: Study, factor: Factor) -> Doubt:
    name = factor.levels.noun
    return Doubt(
        "factor",
        f"Compare within each {name}?",
        f"{_unevenness(study, factor)}, and the values differ from one {name} to another. Pooled, that can "
        "pass for a difference between the groups, or hide one.",
        (
            Answer(f"Yes, within each {name}", {"within": factor.levels.column}),
            Answer("No, pool them", POOLED),
        ),
    )


def measurement_doubts(study: Study, overturns: Overturns) -> Iterator[Doubt]:
    """No answer is safe: if the treatment changed the measurement, allowing for it hides a true effect."""
    suspect = suspect_of(study)
    if suspect and suspect.obstacle is None and overturns({"allow_for": suspect.measurement.column}):
        name = quoted(suspect.measurement.column)
        yield Doubt(
            "measurement",
            f"Allow for {name}?",
            f"The groups differ in {name}, and the values change with it. "
            f"If {name} was beyond your control, as the weather is, it can pass for a difference between the "
            f"groups. But if the treatment itself changed {name}, allowing for it would hide a true effect.",
            (
                Answer(f"Yes, compare at similar {name}", {"allow_for": suspect.measurement.column}),
                Answer(f"No, the treatment changed {name}", {"allow_for": NO_COLUMN}),
            ),
            Advice.NONE,
        )


def order_doubts(study: Study) -> Iterator[Doubt]:
    if is_track(study.unrounded or study):
        columns = list(arranging_columns(study))[:MOST_OFFERED]
        yield Doubt(
            "order",
            "Are the rows independent?",
            "Each bearing is much like the one before it. The steps of one track are not independent, and "
            "one animal a group cannot speak for its treatment. Give one value for each animal, or add a "
            "column that names the animals and test by it.",
            (
                *(Answer(f"No, test by {quoted(name)}", {"individual": (name,)}) for name in columns),
                Answer("Yes, count every row", {"individual": ()}),
            ),
            Advice.NONE,
        )
