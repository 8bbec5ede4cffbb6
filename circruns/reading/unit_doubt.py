"""Values whose range suggests another unit than the one that they were read in."""

import math

import numpy as np

from circruns.arrays import Floats
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.dataset import Dataset
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.texts import matches, pick, spread

# With fewer values than these, a narrow range may be chance.
FEWEST_VALUES = 10
FEWEST_FOR_AXES = 20
FEWEST_FOR_TWELVE_HOURS = 30

# Both as shares of half the circle.
NEAR_THE_END = 0.1
ROUNDING = 0.003  # π may be written as 3.15

FILLED_HOURS = 10  # of twelve
SAMPLED_CELLS = 2000
AM_OR_PM = r"(?i)[ap]\.?\s?m\.?$"
PHASE_WORDS = word_set("phase acrophase angle angles theta")  # other words for an angle name a direction


def unit_doubt(dataset: Dataset) -> Doubt | None:
    """A doubt about the unit, if the values' range raises one. All groups count, as they share one unit."""
    values = np.concatenate([records.positions[records.is_used] for records in dataset.records])
    if len(values) < FEWEST_VALUES or dataset.scale.cycle:
        return None
    if dataset.is_unit_assumed and (doubt := _may_be_times(dataset, values)):
        return doubt
    if dataset.settled.axial is not None:
        return None
    if dataset.scale.unit == "hours":
        return _may_lack_am_and_pm(dataset, values)
    if dataset.scale.unit in ("degrees", "radians"):
        return _may_be_axes(dataset, values)
    return None


def _may_be_times(dataset: Dataset, values: Floats) -> Doubt | None:
    """Asks about numbers that were taken for angles, but spread over most of 0 to 24, or of 0 to 1."""
    low, high = values.min(), values.max()
    if high <= 1:
        day, times, clock = 1, "fractions of a day", "fraction"
    else:
        day, times, clock = 24, "hours", "decimal"
    if low < 0 or high > day or high - low <= day / 2:
        return None
    unit = dataset.scale.unit
    as_times = Answer(f"They are {times}", {"unit": "hours", "clock": clock})
    as_angles = Answer(f"They are {unit}", {"unit": unit})
    column = dataset.table.profiles[dataset.roles.value_columns[0]]
    header_names_a_direction = column.meaning == "angle" and not column.words & PHASE_WORDS
    reason = f"Nothing names the unit, and the values spread over 0 to {day}, as {times} do. Check the unit."
    return Doubt(
        kind="unit",
        question=f"Are the values {times}, or {unit}?",
        reason=reason,
        answers=(as_angles, as_times) if header_names_a_direction else (as_times, as_angles),
        warning=reason,
    )


def _may_be_axes(dataset: Dataset, values: Floats) -> Doubt | None:
    """Asks about angles that fill just 0° to 180°, or −90° to 90°."""
    if len(values) < FEWEST_FOR_AXES:
        return None
    half_circle = dataset.scale.full_period / 2
    is_radians = math.isclose(half_circle, math.pi)
    along = values / half_circle  # from 0 at one end of the range to 1 at the other
    ends = "0 and π" if is_radians else "0° and 180°"
    if not _fill_0_to_1(along):
        along += 0.5
        ends = "−π/2 and π/2" if is_radians else "−90° and 90°"
    if not _fill_0_to_1(along):
        return None

    question = "Are the values axes, with no front or back?"
    extent = f"All {len(values):,} lie between {ends}"
    axes = Answer("Yes, they are axial data", {"axial": True})
    directions = Answer("No, they are directions", {"axial": False})
    groups = np.concatenate([records.groups[records.is_used] for records in dataset.records])
    groups_at_both_ends = np.intersect1d(groups[along <= NEAR_THE_END], groups[along >= 1 - NEAR_THE_END])
    if len(groups_at_both_ends):
        reason = f"{extent}, as axes do. Taken for directions, even random axes would seem to point one way."
        return Doubt("unit", question, reason, answers=(axes, directions))
    reason = (
        f"{extent}, as axes do, but no group reaches both ends. On axes the two ends meet, so the wrong "
        "answer can reverse the shift between the groups."
    )
    return Doubt("unit", question, reason, answers=(directions, axes), advice=Advice.GUESS)


def _fill_0_to_1(along: Floats) -> bool:
    return bool(-ROUNDING <= along.min() <= NEAR_THE_END and 1 - NEAR_THE_END <= along.max() <= 1 + ROUNDING)


def _may_lack_am_and_pm(dataset: Dataset, values: Floats) -> Doubt | None:
    """Asks about times that fill just 1:00 to 12:59."""
    if len(values) < FEWEST_FOR_TWELVE_HOURS or not (1 <= values.min() < 2 and 12 <= values.max() < 13):
        return None
    if len(np.unique(np.floor(values))) < FILLED_HOURS:
        return None
    cells = dataset.records[0].cells
    if matches(pick(cells, spread(len(cells), SAMPLED_CELLS)), AM_OR_PM).any():
        return None
    return Doubt(
        kind="unit",
        question="Have these times lost their am and pm?",
        reason=(
            "They fill 1:00 to 12:59, and no other hour. If so, restore them from your records. Until then, "
            "morning and evening cannot be told apart."
        ),
        answers=(
            Answer("Yes, compare them on a 12-hour dial", {"axial": True}),
            Answer("No, they are as written", {"axial": False}),
        ),
        advice=Advice.NONE,
    )
