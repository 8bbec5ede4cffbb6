"""Noticing that each bearing follows from the last, as the steps of a track do."""

import math

import numpy as np

from circruns.analysis.preparing.study import Study
from circruns.arrays import Floats, Ints
from circruns.reading.dataset import Dataset
from circruns.reading.notations.vocabulary import MEANINGS, words_of
from circruns.stats.describing.diagnostics import persistence
from circruns.units import ANGLES

CLEARLY = 3.0  # standard errors
FEWEST_ROWS = 3  # in an average block of a column by which the rows are arranged
NEARLY_ALL = 0.7  # of the steps, by which those that rise outnumber those that fall, or the other way
FEW_REVERSALS = 0.15  # of the steps, where some pieces rise and others fall
TIME_WORDS = (
    MEANINGS["time"] | MEANINGS["hour"] | MEANINGS["date"] | MEANINGS["stamp"] | {"solar", "sun", "doy"}
)


def are_directions(dataset: Dataset) -> bool:
    """Times and dates may be written as angles too."""
    is_time = any(words_of(name) & TIME_WORDS for name in dataset.roles.value_columns)
    return dataset.scale.unit in ANGLES and not is_time


def is_track(study: Study) -> bool:
    dataset, samples = study.dataset, study.samples
    if not are_directions(dataset) or dataset.has_counts:
        return False
    fractions, groups = np.concatenate(study.values) / dataset.scale.period, study.group_of
    if persistence(fractions, groups) <= CLEARLY:
        return False
    blocks = _blocks([groups, *arranging_columns(study).values()])
    recorded = np.concatenate([sample.positions for sample in samples])
    unsorted = [
        group
        for group in range(len(samples))
        if not any(
            _is_sorted(own[groups == group], by[groups == group])
            for own in (recorded, fractions % 1)
            for by in (groups, blocks)
        )
    ]
    if not (kept := np.isin(groups, unsorted)).any():
        return False
    measured = study.measurement.bands.measured[kept] if study.measurement else None
    return persistence(fractions[kept], _blocks([blocks[kept]]), measured) > CLEARLY


def arranging_columns(study: Study) -> dict[str, Ints]:
    """The spare columns whose labels come in blocks of rows, with each record's label."""
    dataset, groups, places, found = study.dataset, study.group_of, study.places, {}
    for name in (name for name in dataset.table.columns if name not in dataset.roles.taken):
        codes = dataset.ids((name,), places)
        blocks, labels = (
            _blocks([groups, codes])[-1] + 1,
            len(np.unique((codes + 1) * len(study.names) + groups)),
        )
        if len(study.names) < blocks <= min(len(codes) / FEWEST_ROWS, max(2 * labels, len(codes) / 20)):
            found[name] = codes
    return found


def _blocks(columns: list[Ints]) -> Ints:
    """Numbers the stretches of rows in which no column changes."""
    return np.append(0, np.cumsum(np.diff(columns, axis=1).any(axis=0)))


def _is_sorted(values: Floats, blocks: Ints) -> bool:
    """Even in pieces. A track turns left about as often as right."""
    steps = np.sign(np.diff(values)[np.diff(blocks) == 0])
    count = np.count_nonzero(steps)
    if np.count_nonzero(np.diff(steps[steps != 0])) < FEW_REVERSALS * count:
        return True
    return bool(abs(steps.sum()) >= min(NEARLY_ALL * count, max(CLEARLY * math.sqrt(count), 0.25 * count)))
