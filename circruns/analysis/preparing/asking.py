"""The doubts that a study leaves open, in the user's words and in the order to ask them."""

from collections.abc import Callable, Iterator

import numpy as np

from circruns.analysis.preparing.bursts import SUGGESTED_MINUTES, close_records, rows_kept, station_column
from circruns.analysis.preparing.confounders import (
    MOST_OFFERED,
    Overturns,
    factor_doubt,
    measurement_doubt,
    order_doubt,
)
from circruns.analysis.preparing.flocks import flocks_doubt
from circruns.analysis.preparing.id_columns import IdColumn, id_in_words, sample_of
from circruns.analysis.preparing.pairing import is_same_in_every_group, pairs_doubt
from circruns.analysis.preparing.rounding import Heaping, find_heaping
from circruns.analysis.preparing.study import Study
from circruns.doubts import Answer, Doubt
from circruns.reading.cell_doubts import cell_doubts
from circruns.reading.notations.subjects import STEM, TRIAL_WORDS, Subject
from circruns.reading.notations.vocabulary import words_of
from circruns.reading.unit_doubt import unit_doubt
from circruns.stats.blocks import Blocks, positions_of
from circruns.units import ANGLES
from circruns.wording import counted, quoted

# The choices about the cells, the groups and the design, in the order in which they are asked for.
ORDER_OF_ASKING = (
    *("visible_only", "bad_clocks", "zone", "sun", "missing", "wrap", "calm"),
    *("samples", "groups"),
    *("thin", "thin_by", "individual", "paired", "keep_apart", "flocks", "within", "round", "allow_for"),
)
CLOSE_SHARES = 0.02  # closer ones are written with a decimal, as "2% against 2%" would be no reason


def open_doubts(study: Study, blocks: Callable[[], Blocks | None], overturns: Overturns) -> Iterator[Doubt]:
    """The doubts that the design does not settle. Each is looked for only when the one before was taken.

    The order matters, since an answer can change what later checks find, as thinning changes which ids
    repeat. Doubts with no recommended answer come last, so that they do not hold up the others' answers.

    `blocks` gives those of two samples, which the tests need anyway.
    """
    dataset, design = study.dataset, study.design

    unit = unit_doubt(dataset)
    yield from [*dataset.roles.doubts, *cell_doubts(dataset, study.names)]
    if unit and unit.has_recommendation:
        yield unit

    # Which records belong together?
    bursts = _bursts_doubt(study)
    if bursts:
        yield bursts
    repeats = _repeats_doubt(study)
    if repeats:
        yield repeats
    if pairs := pairs_doubt(study):
        yield pairs
    flocks = None if repeats else flocks_doubt(study)
    if flocks and flocks.has_recommendation:
        yield flocks
    # The checks for a second factor and a measurement count each cluster once, so they wait for these.
    are_clusters_settled = not (repeats or (flocks and flocks.has_recommendation))

    # Could anything else pass for a difference between the groups?
    factor = factor_doubt(study, overturns) if are_clusters_settled else None
    if factor and factor.has_recommendation:
        yield factor
    if rounding := _rounding_doubt(study, blocks):
        yield rounding

    # What only the user can answer
    for doubt in (unit, flocks, factor):
        if doubt and not doubt.has_recommendation:
            yield doubt
    if not (bursts or repeats or flocks) and (measurement := measurement_doubt(study, overturns)):
        yield measurement
    # Bursts, individuals and levels also make neighbouring rows alike.
    is_any_doubted = bursts or repeats or factor
    is_any_answered = design.thin is not None or design.individual is not None or design.within is not None
    if not (is_any_doubted or is_any_answered) and (order := order_doubt(study)):
        yield order


def _bursts_doubt(study: Study) -> Doubt | None:
    """Asks whether to thin, if any group has more records close in time than chance explains."""
    dataset, design = study.dataset, study.design
    if design.thin is not None or (dataset.scale.unit in ANGLES and _are_planned_trials(study)):
        return None
    station = design.thin_by or station_column(dataset, study.id_columns, design.individual)
    groups = [close_records(dataset, name, station) for name in study.names]
    if not any(group.are_bursts for group in groups):
        return None

    close = sum(group.count for group in groups)  # of every group, as all will be thinned
    total = sum(len(sample.each_row_once().places) for sample in study.samples)
    harm = "Counting them all can show a difference that is not there."
    thinning: dict[str, object] = {"thin": SUGGESTED_MINUTES}
    if station:
        thinning["thin_by"] = station
        reason = (
            f"{close:,} of the {total:,} records follow another of the same group and {id_in_words(station)} "
            f"within {SUGGESTED_MINUTES} minutes, like photos of one visit. {harm}"
        )
    else:
        lost = total - sum(rows_kept(dataset, name) for name in study.names)
        reason = (
            f"{close:,} of the {total:,} records follow another of the same group within {SUGGESTED_MINUTES} "
            f"minutes, like photos of one visit. {harm} No column names the stations, so this assumes one "
            f"camera for each group: {counted(lost, 'record')} would go. If there were more, name or add "
            "their column."
        )
    return Doubt(
        kind="bursts",
        question="Count each burst of records once?",
        reason=reason,
        answers=(
            Answer(f"Yes, keep one per {SUGGESTED_MINUTES} minutes", thinning),
            Answer("No, they are separate events", {"thin": 0}),
        ),
    )


def _are_planned_trials(study: Study) -> bool:
    """Are the trials numbered, or the animals named? Then they are no bursts, however close in time."""
    if any(words_of(name) & TRIAL_WORDS for name in study.dataset.table.columns):
        return True
    return any(column.subject in (Subject.ID, Subject.ORGANISM) for column in study.id_columns)


def _repeats_doubt(study: Study) -> Doubt | None:
    """Asks whether to test by individual, if a likely column of ids repeats within a sample."""
    if study.design.individual is not None:
        return None
    repeating = [column for column in study.id_columns if column.repeats]
    if not repeating:
        return None
    likeliest = repeating[0]

    name = quoted(likeliest.name)
    row_counts = likeliest.rows[likeliest.rows > 0]
    most = int(row_counts.max())
    rows = f"{most:,} rows" if (row_counts == most).all() else f"up to {most:,} rows"
    if likeliest.subject > Subject.UNKNOWN:
        question = f"Test by {name}?"
        evidence = f"Each {name} has {rows}."
    elif likeliest.name.endswith(STEM):
        cells = study.dataset.table_with(likeliest.name).columns[likeliest.name]
        example = cells[likeliest.examples[0]].as_py()
        question = f"Does the start of {quoted(likeliest.name.removesuffix(STEM))} name cameras or animals?"
        evidence = f"Each, such as {quoted(example)}, has {rows}."
    else:
        question = f"Does {name} name animals, nests or stations?"
        evidence = f"Each has {rows}."

    answers = [Answer(f"Yes, test by {id_in_words(likeliest.name)}", _testing_by(likeliest, study))]
    for other in repeating[1:MOST_OFFERED]:
        answers.append(Answer(f"Test by {id_in_words(other.name)}", _testing_by(other, study)))
    answers.append(Answer("No, the rows are independent", {"individual": ()}))
    return Doubt(
        kind="repeats",
        question=question,
        reason=f"{evidence} Records of one animal, nest or station tend to be alike. Counting them as "
        "separate can show a difference that is not there.",
        answers=tuple(answers),
    )


def _testing_by(column: IdColumn, study: Study) -> dict[str, object]:
    """The choices that test by this column. They settle the pairing too, where the data make that plain."""
    choices: dict[str, object] = {"individual": (column.name,)}
    if column.shared and is_same_in_every_group(column, study):
        choices["paired"] = study.design.paired is not False
    return choices


def _rounding_doubt(study: Study, blocks: Callable[[], Blocks | None]) -> Doubt | None:
    """Asks whether to round all samples alike, by the coarsest step that any of them calls for."""
    if study.design.round is not None:
        return None
    heapings = _heapings(study, blocks())
    if not heapings:
        return None
    # One coarse group makes every other differ from the rest too. The most heaped is the one to name.
    name = max(heapings, key=lambda name: (heapings[name].remedy.size, heapings[name].shares[0]))
    heaping = heapings[name]

    is_two = len(study.names) == 2
    sides = quoted(name), quoted(study.names[1]) if is_two else "the other groups"
    (low_share, finer), (high_share, coarser) = sorted(zip(heaping.shares, sides, strict=True))
    percent = ".0%" if high_share - low_share >= CLOSE_SHARES else ".1%"
    samples = "both" if is_two else "all"
    return Doubt(
        kind="rounding",
        question=f"Round {samples} to {heaping.remedy.label}?",
        reason=f"The samples seem to be rounded differently: {high_share:{percent}} of {coarser} lie on "
        f"steps of {heaping.step.label}, against {low_share:{percent}} of {finer}. "
        "The test would take that for a real difference.",
        answers=(
            Answer(f"Yes, round {samples} to {heaping.remedy.label}", {"round": heaping.remedy.typed}),
            Answer("No, the values are exact", {"round": "0"}),
        ),
    )


def _heapings(study: Study, blocks: Blocks | None) -> dict[str, Heaping]:
    """The samples that are rounded otherwise than the rest, by name. Of two, only the first is checked."""
    checked = study.names if len(study.names) > 2 else study.names[:-1]
    heapings = {}
    for name, against_rest in zip(checked, _each_against_the_rest(study, blocks), strict=False):
        if heaping := find_heaping(against_rest, study.dataset.scale, tries=len(checked)):
            heapings[name] = heaping
    return heapings


def _each_against_the_rest(study: Study, blocks: Blocks | None) -> Iterator[Blocks]:
    """The blocks of each sample against all others, of the values as recorded. A flock counts once."""
    samples = study.samples
    if study.is_by_flock:
        samples = [sample.each_row_once() for sample in samples]
    elif blocks is not None and samples[0].references is None:  # what is tested is what was recorded
        yield blocks
        return
    recorded = np.concatenate([sample.positions for sample in samples])
    fractions, block_of = positions_of(recorded, study.dataset.scale.period)
    pooled_counts = np.bincount(block_of)
    group_of = sample_of(samples)
    for group in range(len(samples)):
        counts = np.bincount(block_of[group_of == group], minlength=len(fractions))
        yield Blocks(fractions, counts, pooled_counts - counts)
