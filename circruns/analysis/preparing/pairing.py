"""An id in several groups: is it one animal, camera or plot, or only the same number?"""

import re
from dataclasses import replace

import numpy as np

from circruns.analysis.preparing.id_columns import IdColumn
from circruns.analysis.preparing.study import Study
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.notations.subjects import STEM, Subject
from circruns.reading.notations.vocabulary import are_kinds
from circruns.reading.texts import Texts, pick
from circruns.wording import plural, quoted

LAST_NUMBER = re.compile(r"(\d{1,9})(?:[.,]0+)?\D*$")
LATEST_START = 3  # the first few of a group may have given no value
MOSTLY_USED = 0.5  # of the numbers up to a group's highest
SOME_NUMBERED = 0.2  # of the ids
SAMPLED_IDS = 2000
ONE_KIND = "One animal cannot be of two genotypes, species or sexes, though a camera or a plot can hold both."


def pairs_doubt(study: Study, unsettled: list[IdColumn]) -> Doubt | None:
    """About the ids that are tested by, or else the likeliest of the columns that might be."""
    column = (
        (None if study.is_by_flock else study.ids)
        or next((each for each in unsettled if each.repeats), None)
        or next((each for each in unsettled if each.shared), None)
    )
    if column is None or not column.shared:
        return None
    doubt = _of_rows(study, column) if study.dataset.roles.layout == "wide" else _of_ids(study, column)
    if _cannot_be_in_two_groups(column, study):
        same, different, *others = doubt.answers
        reason = f"{doubt.reason} {ONE_KIND}"
        return replace(doubt, reason=reason, answers=(different, same, *others), advice=Advice.GUESS)
    if is_one_everywhere(column, study):
        return replace(doubt, advice=Advice.PLAIN) if column is study.ids else doubt
    return replace(doubt, advice=Advice.GUESS) if _starts_afresh(column, study) else doubt


def is_one_everywhere(column: IdColumn, study: Study) -> bool:
    """Does an id in two groups plainly name one thing? Cameras 1 to 6 may stand in each of two habitats."""
    if column.subject == Subject.STATION:
        return _are_kinds(study) or not _starts_afresh(column, study)
    if column.subject != Subject.PLACE:
        return False
    ids = [name for own in _ids_of_groups(column, study) for name in own[:SAMPLED_IDS].to_pylist()]
    return sum(bool(LAST_NUMBER.search(name)) for name in ids) <= SOME_NUMBERED * len(ids)


def _cannot_be_in_two_groups(column: IdColumn, study: Study) -> bool:
    """Under an unknown header, names that two species share are those of places."""
    if column.subject in (Subject.STATION, Subject.PLACE) or not _are_kinds(study):
        return False
    return column.subject == Subject.ORGANISM or _starts_afresh(column, study)


def _are_kinds(study: Study) -> bool:
    return are_kinds(study.dataset.roles.group, list(study.names))


def _starts_afresh(column: IdColumn, study: Study) -> bool:
    """Does each group count its ids from 1, as in 1, 2, 3 or fly01, fly02?"""
    for ids in _ids_of_groups(column, study):
        found = [LAST_NUMBER.search(name) for name in ids[:SAMPLED_IDS].to_pylist()]
        numbers = {int(each[1]) for each in found if each}
        if not numbers or min(numbers) > LATEST_START or len(ids) < MOSTLY_USED * max(numbers):
            return False
    return True


def _ids_of_groups(column: IdColumn, study: Study) -> list[Texts]:
    """As written. Of several columns that make one id, the last."""
    name = _columns_of(column, study)[-1]
    cells = study.dataset.table_with(name).columns[name]
    return [pick(cells, sample.places).unique() for sample in study.samples]


def _columns_of(column: IdColumn, study: Study) -> tuple[str, ...]:
    return study.design.individual or (column.name,)


def _several(study: Study) -> str:
    return f"both {' and '.join(map(quoted, study.names))}" if len(study.names) == 2 else "several groups"


def _of_rows(study: Study, column: IdColumn) -> Doubt:
    """Where each sample has its own column."""
    columns = _columns_of(column, study)
    by_it = {} if column is study.ids else {"individual": columns}
    return Doubt(
        "pairs",
        f"Is each row one {' and '.join(map(quoted, columns))}, measured in {_several(study)}?",
        "If so, each is compared with itself. That can reveal a turn which the samples, taken as wholes, "
        "hide.",
        (
            Answer("Yes, each row is a pair", by_it | {"paired": True}),
            Answer("No, the columns are unrelated", (by_it if column.repeats else {}) | {"paired": False}),
        ),
    )


def _of_ids(study: Study, column: IdColumn) -> Doubt:
    """Where one column names the groups."""
    columns, noun = _columns_of(column, study), column.kind or "one"
    cells = (study.dataset.table_with(name).columns[name][column.examples[0]].as_py() for name in columns)
    example = ", ".join(
        cell if name.endswith(STEM) else f"{name} {cell}" for name, cell in zip(columns, cells, strict=True)
    )
    where = "both samples" if len(study.names) == 2 else "every group"
    total = int(np.count_nonzero(column.rows.any(axis=0)))
    share = f"All {total:,}" if column.shared == total else f"{column.shared:,} of the {total:,}"

    by_it = {} if column is study.ids else {"individual": columns}
    answers = [
        Answer(f"Yes, the same {plural(noun)}", by_it | {"paired": True}),
        Answer("No, different ones", by_it | {"paired": False}),
    ]
    if by_it:
        name = quoted(column.name)
        label = f"{name} names no {plural(column.kind)}" if column.kind else f"{name} is no id"
        answers.append(Answer(label, {"individual": ()}))
    return Doubt(
        "pairs",
        f"Is {quoted(example)} the same {noun} in {where}?",
        f"{share} ids occur in {_several(study)}. If each group just uses the same names or numbers again, "
        "they are different ones.",
        tuple(answers),
        places=column.examples[:2],
    )
