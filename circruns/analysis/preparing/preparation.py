"""From a dataset to a study, step by step, each with its checks."""

import math
from dataclasses import replace

import numpy as np

from circruns.analysis.preparing.bursts import thinned
from circruns.analysis.preparing.id_columns import IdColumn, describe_ids
from circruns.analysis.preparing.measurements import allowing_for
from circruns.analysis.preparing.rounding import Month, read_step, round_together
from circruns.analysis.preparing.study import Study, read_levels
from circruns.arrays import Ints
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.positions.ids import NO_ID
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted

MOST_LEVELS = 1000
FLOCK = "flock"


def prepare(dataset: Dataset, names: tuple[str, ...], design: Recipe) -> Study:
    study = Study(
        dataset,
        names,
        _checked(replace(design.only("design"), recommended=False), dataset),
        [dataset.sample(name) for name in names],
    )
    for step in (_thinned, _with_individuals, _with_flocks, _with_levels, _with_bands, _rounded):
        study = step(study)
    return study


def _checked(design: Recipe, dataset: Dataset) -> Recipe:
    if design.thin is not None and not 0 <= design.thin < math.inf:
        raise InputError("Thinning takes a number of minutes, such as 30, or 0 for none.")
    if design.thin_by and design.thin is None:
        raise InputError("A column to thin by needs the minutes too. Add --thin 30, or leave it out.")
    individual = design.individual and tuple(dict.fromkeys(map(dataset.require, design.individual)))
    if measured := [name for name in individual or () if name in dataset.roles.value_columns]:
        raise InputError(
            f"{listed(measured)} holds the values, so it cannot name individuals. Choose another column."
        )
    return replace(
        design,
        individual=individual,
        thin_by=design.thin_by and dataset.require(design.thin_by),
        within=design.within and dataset.require(design.within),
        allow_for=design.allow_for and dataset.require(design.allow_for),
    )


def _thinned(study: Study) -> Study:
    if not (minutes := study.design.thin):
        return study
    kept = [thinned(study.dataset, name, minutes, study.design.thin_by) for name in study.names]
    samples = [sample for sample, _ in kept]
    left_out = sum(study.records) - sum(len(sample.places) for sample in samples)
    return replace(study, samples=samples, thinned_out=left_out, undated=sum(undated for _, undated in kept))


def _with_individuals(study: Study) -> Study:
    dataset, design, samples = study.dataset, study.design, study.samples
    if (trials := dataset.table.trials) and design.individual is None and not design.paired:
        rows = len(np.unique(study.places // len(trials.columns)))
        if all(column.rows.any(axis=0).sum() >= rows for column in study.id_columns):  # else it is asked
            design = replace(design, individual=(trials.owner,))
    if design.paired and not design.individual and dataset.roles.layout != "wide":
        design = replace(design, individual=(_column_of_pairs(study),))
    if not (design.individual or design.paired):
        return study
    places = study.places
    columns = design.individual or ()
    codes = dataset.ids(columns, places) if columns else places
    _check_filled(study, columns, places[codes == NO_ID])
    ids = describe_ids(" and ".join(columns), codes, samples)
    if len(samples) <= 2:  # among more groups, one with a single individual is only marked as small
        _check_several(study, ids)
    if design.paired is False:
        codes = len(samples) * codes + study.group_of
    return replace(study, design=design, individual_of=codes, ids=ids)


def _with_flocks(study: Study) -> Study:
    if study.ids or not study.design.flocks:
        return study
    is_first = [np.diff(sample.places, prepend=-1) != 0 for sample in study.samples]
    flock_of = np.cumsum(np.concatenate(is_first)) - 1
    return replace(study, individual_of=flock_of, ids=describe_ids(FLOCK, flock_of, study.samples))


def _column_of_pairs(study: Study) -> str:
    found = study.id_columns if study.design.individual is None else []
    for column in found:
        if column.shared:
            return column.name
    raise InputError(
        "Pairing needs a column that names the individuals, or a column for each sample. Choose the column "
        "of individuals, or leave the pairing out."
    )


def _check_filled(study: Study, columns: tuple[str, ...], blank: Ints) -> None:
    if len(blank):
        table = study.dataset.table
        rows = np.unique(blank if table.parts else table.rows[blank])
        numbers = ", ".join(map(str, rows[:5]))
        if table.parts:
            numbers = f"such as {table.row_name(rows[0])}"
        elif len(rows) > 5:
            numbers += ", …"
        raise InputError(
            f"{' or '.join(map(quoted, columns))} is blank or unknown in {counted(len(rows), 'row')} "
            f"({numbers}), so those records belong to no individual. Fill in the ids or remove those rows, "
            "or choose another column."
        )


def _check_several(study: Study, ids: IdColumn) -> None:
    for name, rows in zip(study.names, ids.rows, strict=True):
        if np.count_nonzero(rows) == 1 and ids.repeats:
            raise InputError(
                f"{quoted(name)} has only one individual in {quoted(ids.name)}, so a difference between "
                "the groups cannot be told from that individual’s own habits. Add individuals or choose "
                "another column. To compare just these individuals, count every row."
            )


def _with_levels(study: Study) -> Study:
    dataset, column = study.dataset, study.design.within
    if not column:
        return study
    _check_spare(dataset, column, "it is no second factor")
    levels = read_levels(dataset, column, study.samples)
    if len(levels.names) > MOST_LEVELS:
        raise InputError(
            f"{quoted(column)} has {len(levels.names):,} different entries, and at most {MOST_LEVELS:,} can "
            "be compared within. Choose a coarser column. If it names animals or stations, test by it."
        )
    held = {*zip(levels.level_of.tolist(), study.group_of.tolist(), strict=True)}
    if len(study.names) > 1 and len(held) == len(levels.names):
        raise InputError(
            f"No {levels.noun} holds more than one of the groups, so no test can tell the groups’ difference "
            "from theirs. If each group has several, test by them as individuals. Else pool them, and report "
            "that the two go together."
        )
    return replace(study, levels=levels)


def _with_bands(study: Study) -> Study:
    """A lone sample has nothing to compare. While the pairing is open, that is asked first."""
    column = study.design.allow_for
    if not column or len(study.names) < 2 or study.leaves_pairing_open:
        return study
    _check_spare(study.dataset, column, "it cannot be allowed for")
    return allowing_for(study, column)


def _check_spare(dataset: Dataset, column: str, consequence: str) -> None:
    if column in (*dataset.roles.value_columns, dataset.roles.group):
        role = "groups" if column == dataset.roles.group else "values"
        raise InputError(f"{quoted(column)} holds the {role}, so {consequence}. Choose another column.")


def _rounded(study: Study) -> Study:
    scale = study.dataset.scale
    step = None if study.design.round is None else read_step(study.design.round, scale)
    if step is None:
        return study
    rounded = round_together([sample.positions for sample in study.samples], step, scale, study.individual_of)
    if study.is_by_flock and study.individual_of is not None:  # a coin must not part a flock
        leader_of = np.unique(study.individual_of, return_index=True)[1][study.individual_of]
        rounded = np.split(np.concatenate(rounded)[leader_of], np.cumsum(study.records)[:-1])
    samples = [replace(sample, positions=own) for sample, own in zip(study.samples, rounded, strict=True)]
    is_correction = isinstance(step, Month)  # it moves a date that stands for its month to the middle
    return replace(study, samples=samples, step=step, unrounded=None if is_correction else study)
