"""Rows with a count: is each one flock, which made one choice, or a tally of separate records?"""

import numpy as np

from circruns.analysis.preparing.rounding import grid_of, stand_for_months
from circruns.analysis.preparing.study import Study
from circruns.arrays import Floats
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.notations.subjects import ORGANISMS
from circruns.reading.notations.vocabulary import words_of
from circruns.reading.positions.notation import CALENDAR
from circruns.reading.positions.placing import KEPT
from circruns.wording import plural

MANY_ZEROS = 0.2  # of the rows; nobody writes down a flock of none
COARSE_GRID = 36  # points
LONG_LIST = 6  # rows; fewer go round the circle by chance
FLOCKS = Answer("Yes, each row is one flock", {"flocks": True})
TALLY = Answer("No, a row is a tally of separate records", {"flocks": False})


def flocks_doubt(study: Study) -> Doubt | None:
    """Taking a tally for flocks erases its pattern, so flocks are recommended only off a grid."""
    dataset = study.dataset
    if not dataset.roles.count or dataset.table.tallied or study.ids or study.design.flocks is not None:
        return None
    counts = np.concatenate([np.unique(sample.places, return_counts=True)[1] for sample in study.samples])
    if counts.max() == 1 or _has_many_zeros(study):
        return None
    recorded = (study.unrounded or study).samples
    rows = [sample.each_row_once().positions % dataset.scale.period for sample in recorded]
    is_on_grid = _is_on_coarse_grid(study, np.concatenate(rows))
    lists_each_once = all(len(np.unique(own)) == len(own) for own in rows)
    if lists_each_once and (is_on_grid or all(map(_is_in_order, rows))):
        return None
    members = f"{int(np.median(counts[counts > 1])):,} {_members(study)}"
    question = f"Did the {members} of a row move together?"
    if dataset.scale.unit in CALENDAR:
        question = f"Did the {members} of a row come together, as a flock or a clutch does?"
    return Doubt(
        "flocks",
        question,
        f"A row counts up to {counts.max():,}. A flock makes one choice, however large it is, and counting "
        "its members as separate can show a difference that is not there. A tally only adds up separate "
        "records that happen to share a value.",
        (TALLY, FLOCKS) if is_on_grid else (FLOCKS, TALLY),
        Advice.GUESS if is_on_grid else Advice.SAFE,
    )


def _has_many_zeros(study: Study) -> bool:
    [records] = study.dataset.records
    return bool(np.mean(records.counts[records.skips == KEPT] == 0) >= MANY_ZEROS)


def _is_on_coarse_grid(study: Study, positions: Floats) -> bool:
    scale, different = study.dataset.scale, np.unique(positions)
    if scale.unit == "date":
        return stand_for_months(different)
    points, _ = grid_of(different / scale.period, sum(study.records), scale)
    return 0 < points <= COARSE_GRID


def _is_in_order(positions: Floats) -> bool:
    """Rising. A longer list may go round the circle from any start, and in either sense."""
    if len(positions) < LONG_LIST:
        return bool((np.diff(positions) > 0).all())
    steps = np.diff(positions, append=positions[0])
    return bool(min((steps < 0).sum(), (steps > 0).sum()) <= 1)


def _members(study: Study) -> str:
    """What was counted, if the header tells."""
    words = words_of(study.dataset.roles.count)
    for organism in ORGANISMS.split():
        if words & {organism, plural(organism)}:
            return plural(organism)
    return "individuals" if study.dataset.scale.unit in CALENDAR else "animals"
