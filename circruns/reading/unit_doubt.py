"""Values whose range suggests another unit than the one that they were read in."""

import math

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.dataset import Dataset
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.positions.placing import KEPT
from circruns.reading.texts import matches, pick, spread

FEWEST_NUMBERS, FEWEST_ANGLES, FEWEST_TIMES = 10, 20, 30
OUTER = 0.1  # of half the circle
FILLED_HOURS = 10  # of twelve
SAMPLED_CELLS = 2000
ANY_CYCLE = word_set("phase acrophase angle angles theta")  # other words for an angle name a direction


def unit_doubt(dataset: Dataset) -> Doubt | None:
    """All the groups count, since they share one unit."""
    used = [(records, (records.skips == KEPT) & (records.counts > 0)) for records in dataset.records]
    values = np.concatenate([records.positions[is_used] for records, is_used in used])
    if len(values) < FEWEST_NUMBERS or dataset.scale.cycle:
        return None
    if dataset.is_unit_assumed and (doubt := _times_as_angles(dataset, values)):
        return doubt
    if dataset.settled.axial is not None:
        return None
    if dataset.scale.unit == "hours":
        return _twelve_hours(dataset, values)
    if dataset.scale.unit not in ("degrees", "radians"):
        return None
    groups = np.concatenate([records.groups[is_used] for records, is_used in used])
    return _half_circle(dataset, values, groups)


def _times_as_angles(dataset: Dataset, values: Floats) -> Doubt | None:
    low, high, unit = values.min(), values.max(), dataset.scale.unit
    day = 1 if high <= 1 else 24
    if low < 0 or high > day or high - low <= day / 2:
        return None
    kind, clock = ("fractions of a day", "fraction") if day == 1 else ("hours", "decimal")
    answers = [
        Answer(f"They are {kind}", {"unit": "hours", "clock": clock}),
        Answer(f"They are {unit}", {"unit": unit}),
    ]
    header = dataset.table.profiles[dataset.roles.value_columns[0]]
    if header.meaning == "angle" and not header.words & ANY_CYCLE:
        answers.reverse()
    reason = f"Nothing names the unit, and the values spread over 0 to {day}, as {kind} do. Check the unit."
    return Doubt(
        "unit",
        f"Are the values {kind}, or {unit}?",
        reason,
        tuple(answers),
        warning=reason,
    )


def _half_circle(dataset: Dataset, values: Floats, groups: Ints) -> Doubt | None:
    half = dataset.scale.full_period / 2
    low, high = values.min() / half, values.max() / half
    slack = 0.003  # π may be written as 3.15
    start = next(
        (s for s in (0, -0.5) if -slack <= low - s <= OUTER and 1 - OUTER <= high - s <= 1 + slack), None
    )
    if len(values) < FEWEST_ANGLES or start is None:
        return None
    ends = ("0 and π", "−π/2 and π/2") if math.isclose(half, math.pi) else ("0° and 180°", "−90° and 90°")
    extent = f"All {len(values):,} lie between {ends[bool(start)]}"
    question = "Are the values axes, with no front or back?"
    axes = Answer("Yes, they are axial data", {"axial": True})
    directions = Answer("No, they are directions", {"axial": False})

    along = values / half - start
    if len(np.intersect1d(groups[along <= OUTER], groups[along >= 1 - OUTER])):
        reason = f"{extent}, as axes do. Taken for directions, even random axes would seem to point one way."
        return Doubt("unit", question, reason, (axes, directions))
    reason = (
        f"{extent}, as axes do, but no group reaches both ends. On axes the two ends meet, so the wrong "
        "answer can reverse the shift between the groups."
    )
    return Doubt("unit", question, reason, (directions, axes), Advice.GUESS)


def _twelve_hours(dataset: Dataset, values: Floats) -> Doubt | None:
    if len(values) < FEWEST_TIMES or values.min() < 1 or values.max() >= 13:
        return None
    hours, cells = np.unique(np.floor(values)), dataset.records[0].cells
    says_which = matches(pick(cells, spread(len(cells), SAMPLED_CELLS)), r"(?i)[ap]\.?\s?m\.?$").any()
    if len(hours) < FILLED_HOURS or (hours[0], hours[-1]) != (1, 12) or says_which:
        return None
    return Doubt(
        "unit",
        "Have these times lost their am and pm?",
        "They fill 1:00 to 12:59, and no other hour. If so, restore them from your records. Until then, "
        "morning and evening cannot be told apart.",
        (
            Answer("Yes, compare them on a 12-hour dial", {"axial": True}),
            Answer("No, they are as written", {"axial": False}),
        ),
        Advice.NONE,
    )
