"""The doubts that a study leaves open, in the user's words and in the order to ask them."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from circruns.analysis.preparing.bursts import SUGGESTED_MINUTES, close_records
from circruns.analysis.preparing.confounders import Overturns, factor_doubts, measurement_doubts, order_doubts
from circruns.analysis.preparing.flocks import flocks_doubt
from circruns.analysis.preparing.id_columns import IdColumn, sample_of, station_column
from circruns.analysis.preparing.rounding import Heaping, find_heaping
from circruns.analysis.preparing.study import Study
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.cell_doubts import cell_doubts
from circruns.reading.notations.subjects import TRIAL_WORDS, Subject
from circruns.reading.notations.vocabulary import words_of
from circruns.reading.unit_doubt import unit_doubt
from circruns.stats.blocks import Blocks, positions_of
from circruns.units import ANGLES
from circruns.wording import plural, quoted

MOST_OFFERED = 2
NO_INDIVIDUAL = {"individual": ()}
# The choices about the cells, the groups and the design, in the order in which they are asked for.
ORDER_OF_ASKING = (
    *("visible_only", "zone", "sun", "missing", "wrap", "calm"),
    *("samples", "groups"),
    *("thin", "thin_by", "individual", "paired", "flocks", "within", "round", "allow_for"),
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
    repeats = _repeats([column for column in unsettled if column.repeats], design.paired)
    yield from filter(None, (bursts, repeats, _pairs(study, unsettled) if design.paired is None else None))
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
    station = study.design.thin_by or station_column(study.dataset, found)
    each = [close_records(study.dataset, name, station) for name in study.names]
    if not any(are_bursts for _, are_bursts in each):
        return None
    close = sum(count for count, _ in each)  # of every group, as all will be thinned
    total = sum(len(sample.each_row_once().places) for sample in study.samples)
    where = f" and {quoted(station)}" if station else ""
    return Doubt(
        "bursts",
        "Many records come in bursts. Count each burst once?",
        f"{close:,} of the {total:,} records follow another of the same group{where} within "
        f"{SUGGESTED_MINUTES} minutes, like photos of one visit. Counting them all can show a difference "
        "that is not there.",
        (
            Answer(
                f"Yes, keep one per {SUGGESTED_MINUTES} minutes",
                {"thin": SUGGESTED_MINUTES} | ({"thin_by": station} if station else {}),
            ),
            Answer("No, they are separate events", {"thin": 0}),
        ),
    )


def _are_trials(study: Study, found: list[IdColumn]) -> bool:
    """Trials of named animals, or numbered ones, were planned, however close in time."""
    is_numbered = any(words_of(name) & TRIAL_WORDS for name in study.dataset.table.columns)
    return is_numbered or any(column.subject in (Subject.ID, Subject.ORGANISM) for column in found)


def _repeats(repeating: list[IdColumn], paired: bool | None) -> Doubt | None:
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
        question, reason = f"Each {name} has {rows}. Test by {name}?", harm
    else:
        question, reason = f"Does {name} name animals, nests or stations?", f"Each has {rows}. {harm}"
    answers = [
        Answer(
            f"{'Yes, test' if other is column else 'Test'} by {quoted(other.name)}",
            _by(other, paired),
        )
        for other in repeating[:MOST_OFFERED]
    ]
    return Doubt(
        "repeats", question, reason, (*answers, Answer("No, the rows are independent", NO_INDIVIDUAL))
    )


def _by(column: IdColumn, paired: bool | None) -> dict[str, object]:
    """Animals are often numbered afresh in each group. Cameras and named places are not."""
    return {"individual": (column.name,)} | (
        {"paired": paired is not False} if column.is_one_everywhere and column.shared else {}
    )


def _pairs(study: Study, unsettled: list[IdColumn]) -> Doubt | None:
    column = (
        (None if study.is_by_flock else study.ids)
        or next((c for c in unsettled if c.repeats), None)
        or next((c for c in unsettled if c.shared), None)
    )
    if column is None or not column.shared:
        return None
    columns, is_two = study.design.individual or (column.name,), len(study.names) == 2
    several = f"both {' and '.join(map(quoted, study.names))}" if is_two else "several groups"
    is_named = column is study.ids
    named = {} if is_named else {"individual": columns}
    name = " and ".join(map(quoted, columns))
    if study.dataset.roles.layout == "wide":
        return Doubt(
            "pairs",
            f"Is each row one {name}, measured in {several}?",
            "If so, each is compared with itself. That can reveal a turn which the samples, taken "
            "as wholes, hide.",
            (
                Answer("Yes, each row is a pair", named | {"paired": True}),
                Answer(
                    "No, the columns are unrelated", (named if column.repeats else {}) | {"paired": False}
                ),
            ),
        )
    example = quoted(
        ", ".join(f"{n} {study.dataset.table_with(n).columns[n][column.example].as_py()}" for n in columns)
    )
    total = int(np.count_nonzero(column.rows.any(axis=0)))
    share = f"All {total:,}" if column.shared == total else f"{column.shared:,} of the {total:,}"
    noun = column.kind or "one"
    no_id = f"{name} names no {plural(column.kind)}" if column.kind else f"{name} is no id"
    return Doubt(
        "pairs",
        f"Is {example} the same {noun} in {'both samples' if is_two else 'every group'}?",
        f"{share} ids occur in {several}. If each group just uses the same names or numbers again, "
        "they are different ones.",
        (
            Answer(f"Yes, the same {plural(noun)}", named | {"paired": True}),
            Answer("No, different ones", named | {"paired": False}),
            *([] if is_named else [Answer(no_id, NO_INDIVIDUAL)]),
        ),
        Advice.PLAIN if is_named and column.is_one_everywhere else Advice.SAFE,
    )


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
        f"The samples seem to be rounded differently. Round {action}?",
        f"{more:{form}} of {coarser} lie on steps of {heaping.step.label}, against {less:{form}} of {finer}. "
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
        turns, block_of = positions_of(np.concatenate([sample.positions for sample in samples]), scale.period)
        pooled, owner = np.bincount(block_of), sample_of(samples)
        counts = (np.bincount(block_of[owner == sample], minlength=len(turns)) for sample in range(tries))
        contrasts = (Blocks(turns, own, pooled - own) for own in counts)
    for name, contrast in zip(names, contrasts, strict=False):
        if heaping := find_heaping(contrast, scale, tries):
            yield heaping, (name, names[1] if len(names) == 2 else "the other groups")
