"""The doubts that a study leaves open, in the user's words and in the order to ask them."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from circruns.analysis.preparing.bursts import SUGGESTED_MINUTES, close_records, rows_kept, station_column
from circruns.analysis.preparing.confounders import Overturns, factor_doubts, measurement_doubts, order_doubts
from circruns.analysis.preparing.flocks import flocks_doubt
from circruns.analysis.preparing.id_columns import IdColumn, id_in_words, sample_of
from circruns.analysis.preparing.pairing import is_one_everywhere, pairs_doubt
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

MOST_OFFERED = 2
# The choices about the cells, the groups and the design, in the order in which they are asked for.
ORDER_OF_ASKING = (
    *("visible_only", "bad_clocks", "zone", "sun", "missing", "wrap", "calm"),
    *("samples", "groups"),
    *("thin", "thin_by", "individual", "paired", "keep_apart", "flocks", "within", "round", "allow_for"),
)


def open_doubts(study: Study, blocks: Callable[[], Blocks | None], overturns: Overturns) -> Iterator[Doubt]:
    """Each answer can change what the later ones would find, as thinning changes which ids repeat.

    `blocks` gives those of two samples, where they will be needed anyway.
    """
    design = study.design
    unit = unit_doubt(study.dataset)
    yield from (*study.dataset.roles.doubts, *cell_doubts(study.dataset, study.names))
    if unit and unit.has_recommendation:
        yield unit
    found = study.id_columns if design.individual is None or design.thin is None else []
    unsettled = found if design.individual is None else []
    bursts = _bursts(study, found) if design.thin is None else None
    repeats = _repeats(study, [column for column in unsettled if column.repeats])
    pairs = pairs_doubt(study, unsettled) if design.paired is None else None
    yield from filter(None, (bursts, repeats, pairs))
    flocks = None if repeats else flocks_doubt(study)
    if flocks and flocks.has_recommendation:
        yield flocks
    has_units = not (repeats or (flocks and flocks.has_recommendation))
    second = list(factor_doubts(study, overturns)) if design.within is None and has_units else []
    yield from (doubt for doubt in second if doubt.has_recommendation)
    if design.round is None and (doubt := _rounding(study, blocks())):
        yield doubt
    # Those that only the user can answer come last, so that the others get their recommended answers.
    yield from (doubt for doubt in (unit, flocks, *second) if doubt and not doubt.has_recommendation)
    if design.allow_for is None and has_units and not (bursts or flocks):
        yield from measurement_doubts(study, overturns)
    is_unsaid = design.thin is None and design.individual is None and design.within is None
    if is_unsaid and not (bursts or repeats or second):
        yield from order_doubts(study)


def _bursts(study: Study, found: list[IdColumn]) -> Doubt | None:
    if study.dataset.scale.unit in ANGLES and _are_trials(study, found):
        return None
    station = study.design.thin_by or station_column(study.dataset, found, study.design.individual)
    each = [close_records(study.dataset, name, station) for name in study.names]
    if not any(are_bursts for _, are_bursts in each):
        return None
    close = sum(count for count, _ in each)  # of every group, as all will be thinned
    total = sum(len(sample.each_row_once().places) for sample in study.samples)
    follow = f"{close:,} of the {total:,} records follow another of the same group"
    like = f"within {SUGGESTED_MINUTES} minutes, like photos of one visit."
    harm = "Counting them all can show a difference that is not there."
    thinning: dict[str, object] = {"thin": SUGGESTED_MINUTES}
    if station:
        reason = f"{follow} and {id_in_words(station)} {like} {harm}"
        thinning["thin_by"] = station
    else:
        lost = total - sum(rows_kept(study.dataset, name) for name in study.names)
        reason = (
            f"{follow} {like} {harm} No column names the stations, so this assumes one camera for each "
            f"group: {counted(lost, 'record')} would go. If there were more, name or add their column."
        )
    return Doubt(
        "bursts",
        "Count each burst of records once?",
        reason,
        (
            Answer(f"Yes, keep one per {SUGGESTED_MINUTES} minutes", thinning),
            Answer("No, they are separate events", {"thin": 0}),
        ),
    )


def _are_trials(study: Study, found: list[IdColumn]) -> bool:
    """Trials of named animals, or numbered ones, were planned, however close in time."""
    is_numbered = any(words_of(name) & TRIAL_WORDS for name in study.dataset.table.columns)
    return is_numbered or any(column.subject in (Subject.ID, Subject.ORGANISM) for column in found)


def _repeats(study: Study, repeating: list[IdColumn]) -> Doubt | None:
    if not repeating:
        return None
    column, name = repeating[0], quoted(repeating[0].name)
    most = int(column.rows.max())
    rows = f"{most:,} rows" if (column.rows[column.rows > 0] == most).all() else f"up to {most:,} rows"
    harm = (
        "Records of one animal, nest or station tend to be alike. Counting them as separate can show a "
        "difference that is not there."
    )
    if column.subject > Subject.UNKNOWN:
        question, reason = f"Test by {name}?", f"Each {name} has {rows}. {harm}"
    elif column.name.endswith(STEM):
        cells = study.dataset.table_with(column.name).columns[column.name]
        question = f"Does the start of {quoted(column.name.removesuffix(STEM))} name cameras or animals?"
        reason = f"Each, such as {quoted(cells[column.examples[0]].as_py())}, has {rows}. {harm}"
    else:
        question, reason = f"Does {name} name animals, nests or stations?", f"Each has {rows}. {harm}"
    answers = [Answer(f"Yes, test by {id_in_words(column.name)}", _by(column, study))]
    answers += [
        Answer(f"Test by {id_in_words(other.name)}", _by(other, study)) for other in repeating[1:MOST_OFFERED]
    ]
    answers.append(Answer("No, the rows are independent", {"individual": ()}))
    return Doubt("repeats", question, reason, tuple(answers))


def _by(column: IdColumn, study: Study) -> dict[str, object]:
    """Where its ids plainly are the same in every group, that needs no question of its own."""
    choices: dict[str, object] = {"individual": (column.name,)}
    if column.shared and is_one_everywhere(column, study):
        choices["paired"] = study.design.paired is not False
    return choices


def _rounding(study: Study, blocks: Blocks | None) -> Doubt | None:
    found = list(_heapings(study, blocks))
    if not found:
        return None
    heaping, names = max(found, key=lambda each: each[0].remedy.size)
    (less, finer), (more, coarser) = sorted(zip(heaping.shares, names, strict=True))
    form = ".0%" if more - less >= 0.02 else ".1%"  # "2% against 2%" would be no reason
    action = f"{'both' if len(study.names) == 2 else 'all'} to {heaping.remedy.label}"
    return Doubt(
        "rounding",
        f"Round {action}?",
        f"The samples seem to be rounded differently: {more:{form}} of {coarser} lie on steps of "
        f"{heaping.step.label}, against {less:{form}} of {finer}. "
        "The test would take that for a real difference.",
        (
            Answer(f"Yes, round {action}", {"round": heaping.remedy.typed}),
            Answer("No, the values are exact", {"round": "0"}),
        ),
    )


def _heapings(study: Study, blocks: Blocks | None) -> Iterator[tuple[Heaping, tuple[str, str]]]:
    """Each sample against the rest, on the values as they were recorded."""
    scale, names = study.dataset.scale, [quoted(name) for name in study.names]
    tries = len(names) if len(names) > 2 else len(names) - 1
    samples = [own.each_row_once() for own in study.samples] if study.is_by_flock else study.samples
    if blocks is not None and samples[0].references is None and not study.is_by_flock:
        contrasts: Iterable[Blocks] = [blocks]
    else:
        fractions, block_of = positions_of(
            np.concatenate([sample.positions for sample in samples]), scale.period
        )
        pooled, owner = np.bincount(block_of), sample_of(samples)
        counts = (np.bincount(block_of[owner == sample], minlength=len(fractions)) for sample in range(tries))
        contrasts = (Blocks(fractions, own, pooled - own) for own in counts)
    for name, contrast in zip(names, contrasts, strict=False):
        if heaping := find_heaping(contrast, scale, tries):
            yield heaping, (name, names[1] if len(names) == 2 else "the other groups")
