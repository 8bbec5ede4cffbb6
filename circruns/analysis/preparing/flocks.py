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
COARSE_GRID = 36  # points, as for steps of 10°
LONG_LIST = 6  # rows; fewer go round the circle by chance
FLOCKS = Answer("Yes, each row is one flock", {"flocks": True})
TALLY = Answer("No, a row is a tally of separate records", {"flocks": False})


def flocks_doubt(study: Study) -> Doubt | None:
    """Asks whether counted rows are flocks, unless the table is plainly a tally.

    Taking a tally for flocks erases its pattern, so flocks are recommended only off a grid.
    """
    dataset = study.dataset
    if not dataset.roles.count or dataset.table.tallied or study.ids or study.design.flocks is not None:
        return None
    counts = np.concatenate([np.unique(sample.places, return_counts=True)[1] for sample in study.samples])
    if counts.max() == 1 or _has_many_zeros(study):
        return None
    recorded = (study.unrounded or study).samples
    listings = [sample.each_row_once().positions % dataset.scale.period for sample in recorded]
    is_on_grid = _is_on_coarse_grid(study, np.concatenate(listings))
    if _is_plainly_a_tally(listings, is_on_grid=is_on_grid):
        return None

    usual_count = int(np.median(counts[counts > 1]))
    members = _what_was_counted(study)
    if dataset.scale.unit in CALENDAR:
        question = f"Did the {usual_count:,} {members} of a row come together, as a flock or a clutch does?"
    else:
        question = f"Did the {usual_count:,} {members} of a row move together?"
    return Doubt(
        kind="flocks",
        question=question,
        reason=f"A row counts up to {counts.max():,}. A flock makes one choice, however large it is, and "
        "counting its members as separate can show a difference that is not there. A tally only adds up "
        "separate records that happen to share a value.",
        answers=(TALLY, FLOCKS) if is_on_grid else (FLOCKS, TALLY),
        advice=Advice.GUESS if is_on_grid else Advice.SAFE,
    )


def _has_many_zeros(study: Study) -> bool:
    [records] = study.dataset.records
    counts = records.counts[records.skips == KEPT]
    return bool(np.mean(counts == 0) >= MANY_ZEROS)


def _is_on_coarse_grid(study: Study, positions: Floats) -> bool:
    scale = study.dataset.scale
    distinct = np.unique(positions)
    if scale.unit == "date":
        return stand_for_months(distinct)
    grid = grid_of(distinct / scale.period, sum(study.records), scale)
    return 0 < grid.points <= COARSE_GRID


def _is_plainly_a_tally(listings: list[Floats], *, is_on_grid: bool) -> bool:
    """Does each group list each position at most once, either on a coarse grid or in order?"""
    if any(len(np.unique(positions)) < len(positions) for positions in listings):
        return False
    return is_on_grid or all(_is_in_order(positions) for positions in listings)


def _is_in_order(positions: Floats) -> bool:
    """Do the positions rise? A long list may instead go once round the circle, from anywhere, either way."""
    if len(positions) < LONG_LIST:
        return bool((np.diff(positions) > 0).all())
    steps = np.diff(positions, append=positions[0])
    falls = (steps < 0).sum()
    rises = (steps > 0).sum()
    return bool(min(falls, rises) <= 1)  # the one step across zero


def _what_was_counted(study: Study) -> str:
    """A plural such as "birds", from the header of the counts if that tells."""
    words = words_of(study.dataset.roles.count)
    for organism in ORGANISMS.split():
        if words & {organism, plural(organism)}:
            return plural(organism)
    return "individuals" if study.dataset.scale.unit in CALENDAR else "animals"
