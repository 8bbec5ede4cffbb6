"""Noticing that each bearing follows from the last, as the steps of a track do.

A stretch is a series of neighbouring rows that have the same labels.
"""

import math

import numpy as np

from circruns.analysis.preparing.study import Study
from circruns.arrays import Bools, Floats, Ints
from circruns.reading.dataset import Dataset
from circruns.reading.notations.vocabulary import MEANINGS, words_of
from circruns.stats.describing.diagnostics import persistence
from circruns.units import ANGLES

CLEARLY = 3.0  # standard errors
TIME_WORDS = (
    MEANINGS["time"] | MEANINGS["hour"] | MEANINGS["date"] | MEANINGS["stamp"] | {"solar", "sun", "doy"}
)

# When the rows are arranged by a column
SHORTEST_STRETCH = 3  # rows, on average
LONG_STRETCH = 20  # rows, on average; shorter ones count only if a label seldom comes back
STRETCHES_PER_LABEL = 2

# When values are sorted. Each is a share of the steps from one row to the next.
FEW_REVERSALS = 0.15  # where some pieces rise and others fall
LARGE_SURPLUS = 0.7  # of rises over falls, or the other way; so much is always enough
SMALL_SURPLUS = 0.25  # is enough where it is clearly beyond chance


def is_track(study: Study) -> bool:
    """Do neighbouring rows point alike, though that is due neither to sorting nor to another column?"""
    dataset = study.dataset
    if not are_directions(dataset) or dataset.has_counts:
        return False
    fractions = np.concatenate(study.values) / dataset.scale.period
    group_of = study.group_of
    if persistence(fractions, group_of) <= CLEARLY:
        return False
    stretch_of = _stretch_of([group_of, *arranging_columns(study).values()])
    is_unsorted = _is_in_unsorted_group(study, stretch_of)
    if not is_unsorted.any():
        return False
    measured = study.measurement.bands.measured[is_unsorted] if study.measurement else None
    return persistence(fractions[is_unsorted], _stretch_of([stretch_of[is_unsorted]]), measured) > CLEARLY


def are_directions(dataset: Dataset) -> bool:
    """Are the values true angles, and not times or dates that were written as angles?"""
    is_time = any(words_of(name) & TIME_WORDS for name in dataset.roles.value_columns)
    return dataset.scale.unit in ANGLES and not is_time


def arranging_columns(study: Study) -> dict[str, Ints]:
    """The spare columns whose labels come in stretches of rows, each with the code of every record."""
    dataset = study.dataset
    group_of = study.group_of
    places = study.places
    groups = len(study.names)
    arranging = {}
    for name in dataset.table.columns:
        if name in dataset.roles.taken:
            continue
        codes = dataset.ids((name,), places)
        stretches = _stretch_of([group_of, codes])[-1] + 1
        labels = len(np.unique((codes + 1) * groups + group_of))  # each counts again in each group
        mean_length = len(codes) / stretches
        is_arranged = stretches <= STRETCHES_PER_LABEL * labels or mean_length >= LONG_STRETCH
        if stretches > groups and mean_length >= SHORTEST_STRETCH and is_arranged:
            arranging[name] = codes
    return arranging


def _stretch_of(columns: list[Ints]) -> Ints:
    """Numbers each record's stretch. A new one starts wherever any of the columns changes."""
    changes = np.diff(columns, axis=1).any(axis=0)
    return np.append(0, np.cumsum(changes))


def _is_in_unsorted_group(study: Study, stretch_of: Ints) -> Bools:
    """Marks the records of the groups that are sorted neither as a whole nor stretch by stretch."""
    group_of = study.group_of
    as_recorded = np.concatenate([sample.positions for sample in study.samples])
    as_tested = study.fractions
    is_unsorted = np.zeros(len(group_of), dtype=bool)
    for group in range(len(study.samples)):
        in_group = group_of == group
        is_unsorted[in_group] = not any(
            _is_sorted(values[in_group], piece_of[in_group])
            for values in (as_recorded, as_tested)
            for piece_of in (group_of, stretch_of)
        )
    return is_unsorted


def _is_sorted(values: Floats, piece_of: Ints) -> bool:
    """Do the values mostly rise, or mostly fall, within the pieces? A track does both about as often."""
    signs = np.sign(np.diff(values)[np.diff(piece_of) == 0])
    signs = signs[signs != 0]
    steps = len(signs)
    if np.count_nonzero(np.diff(signs)) < FEW_REVERSALS * steps:
        return True
    surplus = abs(signs.sum())
    is_beyond_chance = surplus >= CLEARLY * math.sqrt(steps)
    return bool(surplus >= LARGE_SURPLUS * steps or (is_beyond_chance and surplus >= SMALL_SURPLUS * steps))
