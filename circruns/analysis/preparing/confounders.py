"""The doubts that something other than the groups sets the samples apart."""

from collections.abc import Callable, Mapping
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

# Tells whether the samples differ as they are, but no longer under these choices of the recipe.
Overturns = Callable[[Mapping[str, Any]], bool]

POOLED = {"within": NO_COLUMN}
MOST_OFFERED = 2  # columns to test by, among the answers to one doubt


def factor_doubt(study: Study, overturns: Overturns) -> Doubt | None:
    """Asks about the strongest second factor, or else about times of day from different seasons."""
    if study.design.within is not None:
        return None
    confounding = [factor for factor in factors_of(study) if factor.standing in ("confounds", "spanned")]
    if confounding:
        strongest = confounding[0]
        # Where individuals span the levels, comparing within costs much power, so it must matter.
        if strongest.standing == "confounds" or overturns({"within": strongest.levels.column}):
            return _uneven_levels_doubt(study, strongest)
    days = days_apart(study)
    return _seasons_doubt(study, days) if days else None


def _uneven_levels_doubt(study: Study, factor: Factor) -> Doubt:
    noun = factor.levels.noun
    return Doubt(
        kind="factor",
        question=f"Compare within each {noun}?",
        reason=f"{_most_uneven_level(study, factor)}, and the values differ from one {noun} to another. "
        "Pooled, that can pass for a difference between the groups, or hide one.",
        answers=(
            Answer(f"Yes, within each {noun}", {"within": factor.levels.column}),
            Answer("No, pool them", POOLED),
        ),
    )


def _most_uneven_level(study: Study, factor: Factor) -> str:
    """A clause on the level with the largest Pearson residual, as the groups share it least evenly."""
    tallies = factor.tallies
    expected = np.outer(tallies.sum(axis=1), tallies.sum(axis=0)) / tallies.sum()
    residuals = ((tallies - expected) / np.sqrt(expected)).round(9)  # so that the first of equals is taken
    commonest_group, level = divmod(int(residuals.argmax()), residuals.shape[1])
    rarest_group = int(residuals[:, level].argmin())
    shares = tallies[:, level] / tallies.sum(axis=1)
    return (
        f"{shares[commonest_group]:.0%} of {quoted(study.names[commonest_group])} come from "
        f"{quoted(factor.levels.names[level])}, against {shares[rarest_group]:.0%} of "
        f"{quoted(study.names[rarest_group])}"
    )


def _seasons_doubt(study: Study, days: int) -> Doubt:
    """Recommends sun time where the table gives the place. Else it can only warn."""
    dataset = study.dataset
    sun = sun_choices(dataset.table, dataset.roles.values)
    if dataset.settled.zone not in (None, AS_WRITTEN):  # the zone is known, and needs no guess
        sun.pop("zone", None)
    question = "How should times from different seasons be compared?"
    reason = (
        f"The samples were recorded about {days} days apart. Animals that follow the sun then differ by the "
        "clock, even if their habits are the same."
    )
    by_clock = Answer("By the clock", POOLED)
    if not sun:
        return Doubt(
            kind="factor",
            question=question,
            reason=f"{reason} For sun time, give the place (under More, or by --sun).",
            answers=(by_clock,),
            advice=Advice.NONE,
        )
    label = f"By the sun, with the clocks on {sun['zone']} time" if "zone" in sun else "By the sun"
    return Doubt(kind="factor", question=question, reason=reason, answers=(Answer(label, sun), by_clock))


def measurement_doubt(study: Study, overturns: Overturns) -> Doubt | None:
    """Asks about a suspect measurement, if allowing for it would overturn a difference.

    No answer is safe: if the treatment changed the measurement, allowing for it hides a true effect.
    """
    if study.design.allow_for is not None:
        return None
    suspect = suspect_of(study)
    if suspect is None or suspect.obstacle:
        return None
    allowing = {"allow_for": suspect.measurement.column}
    if not overturns(allowing):
        return None
    name = quoted(suspect.measurement.column)
    return Doubt(
        kind="measurement",
        question=f"Allow for {name}?",
        reason=f"The groups differ in {name}, and the values change with it. "
        f"If {name} was beyond your control, as the weather is, it can pass for a difference between the "
        f"groups. But if the treatment itself changed {name}, allowing for it would hide a true effect.",
        answers=(
            Answer(f"Yes, compare at similar {name}", allowing),
            Answer(f"No, the treatment changed {name}", {"allow_for": NO_COLUMN}),
        ),
        advice=Advice.NONE,
    )


def order_doubt(study: Study) -> Doubt | None:
    """Asks whether the rows are independent, if they look like the steps of a track."""
    if not is_track(study.unrounded or study):
        return None
    columns = list(arranging_columns(study))[:MOST_OFFERED]
    answers = [Answer(f"No, test by {quoted(name)}", {"individual": (name,)}) for name in columns]
    answers.append(Answer("Yes, count every row", {"individual": ()}))
    return Doubt(
        kind="order",
        question="Are the rows independent?",
        reason="Each bearing is much like the one before it. The steps of one track are not independent, and "
        "one animal a group cannot speak for its treatment. Give one value for each animal, or add a "
        "column that names the animals and test by it.",
        answers=tuple(answers),
        advice=Advice.NONE,
    )
