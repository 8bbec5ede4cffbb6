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
MOST_ROWS_NAMED = 5  # in a message
FLOCK = "flock"


def prepare(dataset: Dataset, names: tuple[str, ...], recipe: Recipe) -> Study:
    """The study of these groups under the recipe's design. A step that was not asked for changes nothing."""
    study = Study(
        dataset=dataset,
        names=names,
        design=_checked_design(recipe, dataset),
        samples=[dataset.sample(name) for name in names],
    )
    for step in (_thinned, _with_individuals, _with_flocks, _with_levels, _with_bands, _rounded):
        study = step(study)
    return study


def _checked_design(recipe: Recipe, dataset: Dataset) -> Recipe:
    """The recipe's choices about the design, with each column spelt as in the table."""
    design = replace(recipe.only("design"), recommended=False)
    if design.thin is not None and not 0 <= design.thin < math.inf:
        raise InputError("Thinning takes a number of minutes, such as 30, or 0 for none.")
    if design.thin_by and design.thin is None:
        raise InputError("A column to thin by needs the minutes too. Add --thin 30, or leave it out.")
    if design.individual:
        design = replace(design, individual=_checked_id_columns(design.individual, dataset))
    if design.thin_by:
        design = replace(design, thin_by=dataset.require(design.thin_by))
    if design.within:
        design = replace(design, within=dataset.require(design.within))
    if design.allow_for:
        design = replace(design, allow_for=dataset.require(design.allow_for))
    return design


def _checked_id_columns(typed: tuple[str, ...], dataset: Dataset) -> tuple[str, ...]:
    """These columns as the table spells them, each once."""
    columns = tuple(dict.fromkeys(dataset.require(name) for name in typed))
    if of_values := [name for name in columns if name in dataset.roles.value_columns]:
        raise InputError(
            f"{listed(of_values)} holds the values, so it cannot name individuals. Choose another column."
        )
    return columns


def _thinned(study: Study) -> Study:
    minutes = study.design.thin
    if not minutes:
        return study
    groups = [thinned(study.dataset, name, minutes, study.design.thin_by) for name in study.names]
    kept = sum(len(group.sample.places) for group in groups)
    return replace(
        study,
        samples=[group.sample for group in groups],
        thinned_out=sum(study.records) - kept,
        undated=sum(group.undated for group in groups),
    )


def _with_individuals(study: Study) -> Study:
    """Numbers each record's individual, where individuals are named or rows are paired."""
    design = replace(study.design, individual=_columns_of_individuals(study))
    if not (design.individual or design.paired):
        return study
    columns = design.individual or ()
    places = study.places
    # With a column for each sample and none of ids, a row is an individual.
    individual_of = study.dataset.ids(columns, places) if columns else places
    _check_no_blank_ids(study, columns, blank_places=places[individual_of == NO_ID])
    ids = describe_ids(" and ".join(columns), individual_of, study.samples)
    if len(study.samples) <= 2:  # among more groups, one with a single individual is only marked as small
        _check_several_individuals(study, ids)
    if design.paired is False:  # then an id in another group is another individual
        individual_of = len(study.samples) * individual_of + study.group_of
    return replace(study, design=design, individual_of=individual_of, ids=ids)


def _columns_of_individuals(study: Study) -> tuple[str, ...] | None:
    """The columns that the user named, or else the one that pairing or columns of trials imply."""
    design = study.design
    if design.paired and not design.individual and study.dataset.roles.layout != "wide":
        return (_column_of_pairs(study),)
    trials = study.dataset.table.trials
    if trials and design.individual is None and not design.paired:
        written_rows = len(np.unique(study.places // len(trials.columns)))
        # An id that spans several rows may be the true individual, and a doubt then asks about it.
        if all(column.distinct >= written_rows for column in study.id_columns):
            return (trials.owner,)
    return design.individual


def _column_of_pairs(study: Study) -> str:
    """The likeliest column of ids that occur in several samples."""
    if study.design.individual is None:
        for column in study.id_columns:
            if column.shared:
                return column.name
    raise InputError(
        "Pairing needs a column that names the individuals, or a column for each sample. Choose the column "
        "of individuals, or leave the pairing out."
    )


def _check_no_blank_ids(study: Study, columns: tuple[str, ...], blank_places: Ints) -> None:
    if not len(blank_places):
        return
    table = study.dataset.table
    if table.parts:  # row numbers start afresh in each of the stacked files
        rows = np.unique(blank_places)
        which = f"such as {table.row_name(rows[0])}"
    else:
        rows = np.unique(table.rows[blank_places])
        which = ", ".join(str(row) for row in rows[:MOST_ROWS_NAMED])
        if len(rows) > MOST_ROWS_NAMED:
            which += ", …"
    named = " or ".join(quoted(column) for column in columns)
    raise InputError(
        f"{named} is blank or unknown in {counted(len(rows), 'row')} ({which}), so those records belong to "
        "no individual. Fill in the ids or remove those rows, or choose another column."
    )


def _check_several_individuals(study: Study, ids: IdColumn) -> None:
    for name, individuals in zip(study.names, ids.ids_per_sample, strict=True):
        if individuals == 1 and ids.repeats:
            raise InputError(
                f"{quoted(name)} has only one individual in {quoted(ids.name)}, so a difference between "
                "the groups cannot be told from that individual’s own habits. Add individuals or choose "
                "another column. To compare just these individuals, count every row."
            )


def _with_flocks(study: Study) -> Study:
    """Makes the records of each counted row one individual, unless individuals are named."""
    if study.ids or not study.design.flocks:
        return study
    starts_row = np.concatenate([np.diff(sample.places, prepend=-1) != 0 for sample in study.samples])
    flock_of = np.cumsum(starts_row) - 1
    return replace(study, individual_of=flock_of, ids=describe_ids(FLOCK, flock_of, study.samples))


def _with_levels(study: Study) -> Study:
    column = study.design.within
    if not column:
        return study
    _check_spare(study.dataset, column, "it is no second factor")
    levels = read_levels(study.dataset, column, study.samples)
    if len(levels.names) > MOST_LEVELS:
        raise InputError(
            f"{quoted(column)} has {len(levels.names):,} different entries, and at most {MOST_LEVELS:,} can "
            "be compared within. Choose a coarser column. If it names animals or stations, test by it."
        )
    combinations = set(zip(levels.level_of.tolist(), study.group_of.tolist(), strict=True))
    if len(study.names) > 1 and len(combinations) == len(levels.names):
        raise InputError(
            f"No {levels.noun} holds more than one of the groups, so no test can tell the groups’ difference "
            "from theirs. If each group has several, test by them as individuals. Else pool them, and report "
            "that the two go together."
        )
    return replace(study, levels=levels)


def _with_bands(study: Study) -> Study:
    column = study.design.allow_for
    # A lone sample has nothing to compare. While the pairing is open, that is asked first.
    if not column or len(study.names) < 2 or study.leaves_pairing_open:
        return study
    _check_spare(study.dataset, column, "it cannot be allowed for")
    return allowing_for(study, column)


def _check_spare(dataset: Dataset, column: str, consequence: str) -> None:
    """Refuses a column that already holds the groups or the values."""
    if column == dataset.roles.group:
        raise InputError(f"{quoted(column)} holds the groups, so {consequence}. Choose another column.")
    if column in dataset.roles.value_columns:
        raise InputError(f"{quoted(column)} holds the values, so {consequence}. Choose another column.")


def _rounded(study: Study) -> Study:
    scale = study.dataset.scale
    step = None if study.design.round is None else read_step(study.design.round, scale)
    if step is None:
        return study
    rounded = round_together([sample.positions for sample in study.samples], step, scale, study.individual_of)
    if study.is_by_flock and study.individual_of is not None:
        # The coin for halfway values must not part a flock, so all follow its first member.
        first_members = np.unique(study.individual_of, return_index=True)[1]
        rounded = study.by_sample(np.concatenate(rounded)[first_members[study.individual_of]])
    samples = [
        replace(sample, positions=positions) for sample, positions in zip(study.samples, rounded, strict=True)
    ]
    # A date that stands for its month is better at the middle of it, for the description too.
    is_correction = isinstance(step, Month)
    return replace(study, samples=samples, step=step, unrounded=None if is_correction else study)
