"""An id in several groups: is it one animal, camera or plot, or only the same number?"""

import re
from dataclasses import replace

from circruns.analysis.preparing.id_columns import IdColumn
from circruns.analysis.preparing.study import Study
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.notations.subjects import STEM, Subject
from circruns.reading.notations.vocabulary import are_fixed_traits
from circruns.reading.texts import Texts, pick
from circruns.wording import plural, quoted

LAST_NUMBER = re.compile(r"(\d{1,9})(?:[.,]0+)?\D*$")  # the 2 of "fly02", "2b" or "2.0"
LATEST_START = 3  # of a group's numbering; its first few animals may have given no value
MOSTLY_USED = 0.5  # of the numbers up to a group's highest
FEW_NUMBERED = 0.2  # of the ids; with no more than that, they are names
SAMPLED_IDS = 2000
ONE_KIND = "One animal cannot be of two genotypes, species or sexes, though a camera or a plot can hold both."


def pairs_doubt(study: Study) -> Doubt | None:
    """Asks whether ids in several groups are the same individuals, and advises as far as the data tell."""
    if study.design.paired is not None:
        return None
    column = _column_in_question(study)
    if column is None or not column.shared:
        return None
    if study.dataset.roles.layout == "wide":
        doubt = _paired_rows_doubt(study, column)
    else:
        doubt = _shared_ids_doubt(study, column)

    if _cannot_be_in_two_groups(column, study):
        same, different, *others = doubt.answers
        reason = f"{doubt.reason} {ONE_KIND}"
        return replace(doubt, reason=reason, answers=(different, same, *others), advice=Advice.GUESS)
    if is_same_in_every_group(column, study):
        # The answer goes unasked only if it does not also choose the column.
        return replace(doubt, advice=Advice.PLAIN) if column is study.ids else doubt
    if _is_numbered_afresh(column, study):
        return replace(doubt, advice=Advice.GUESS)
    return doubt


def _column_in_question(study: Study) -> IdColumn | None:
    """The ids that are tested by, or else the likeliest column that might be."""
    if study.ids and not study.is_by_flock:
        return study.ids
    if study.design.individual is not None:
        return None
    for column in study.id_columns:
        if column.repeats:
            return column
    return next((column for column in study.id_columns if column.shared), None)


# What the data tell


def is_same_in_every_group(column: IdColumn, study: Study) -> bool:
    """Does an id in two groups plainly name one camera or one place?"""
    if column.subject == Subject.STATION:
        # One camera sees both species. But cameras 1 to 6 may stand in each of two habitats.
        return _are_genotypes_species_or_sexes(study) or not _is_numbered_afresh(column, study)
    if column.subject == Subject.PLACE:
        ids = [text for ids in _ids_by_group(column, study) for text in ids[:SAMPLED_IDS].to_pylist()]
        numbered = [text for text in ids if LAST_NUMBER.search(text)]
        return len(numbered) <= FEW_NUMBERED * len(ids)
    return False


def _cannot_be_in_two_groups(column: IdColumn, study: Study) -> bool:
    """Are these the ids of animals, and the groups such that an animal belongs to only one?"""
    if column.subject in (Subject.STATION, Subject.PLACE) or not _are_genotypes_species_or_sexes(study):
        return False
    # Under an unknown header, other ids that two species share are those of places.
    return column.subject == Subject.ORGANISM or _is_numbered_afresh(column, study)


def _are_genotypes_species_or_sexes(study: Study) -> bool:
    return are_fixed_traits(study.dataset.roles.group, list(study.names))


def _is_numbered_afresh(column: IdColumn, study: Study) -> bool:
    """Does each group count its ids from 1, as in 1, 2, 3 or fly01, fly02?"""
    for ids in _ids_by_group(column, study):
        matches = [LAST_NUMBER.search(text) for text in ids[:SAMPLED_IDS].to_pylist()]
        numbers = {int(match[1]) for match in matches if match}
        if not numbers or min(numbers) > LATEST_START or len(ids) < MOSTLY_USED * max(numbers):
            return False
    return True


def _ids_by_group(column: IdColumn, study: Study) -> list[Texts]:
    """Each group's different ids, as written. Where several columns make one id, the last is read."""
    name = _headers_of(column, study)[-1]
    cells = study.dataset.table_with(name).columns[name]
    return [pick(cells, sample.places).unique() for sample in study.samples]


def _headers_of(column: IdColumn, study: Study) -> tuple[str, ...]:
    """The table's columns that make up these ids."""
    return study.design.individual or (column.name,)


# The question


def _paired_rows_doubt(study: Study, column: IdColumn) -> Doubt:
    """The question for a table with a column for each sample."""
    named = " and ".join(quoted(header) for header in _headers_of(column, study))
    by_column = _choosing(column, study)
    unrelated: dict[str, object] = {"paired": False}
    if column.repeats:  # the rows of one id still belong together
        unrelated = by_column | unrelated
    return Doubt(
        kind="pairs",
        question=f"Is each row one {named}, measured in {_groups_in_words(study)}?",
        reason="If so, each is compared with itself. That can reveal a turn which the samples, taken as "
        "wholes, hide.",
        answers=(
            Answer("Yes, each row is a pair", by_column | {"paired": True}),
            Answer("No, the columns are unrelated", unrelated),
        ),
    )


def _shared_ids_doubt(study: Study, column: IdColumn) -> Doubt:
    """The question for a table in which one column names the groups."""
    noun = column.kind or "one"
    by_column = _choosing(column, study)
    answers = [
        Answer(f"Yes, the same {plural(noun)}", by_column | {"paired": True}),
        Answer("No, different ones", by_column | {"paired": False}),
    ]
    if by_column:  # the column is only a guess, so it can be refused too
        name = quoted(column.name)
        label = f"{name} names no {plural(column.kind)}" if column.kind else f"{name} is no id"
        answers.append(Answer(label, {"individual": ()}))

    where = "both samples" if len(study.names) == 2 else "every group"
    total = column.distinct
    how_many = f"All {total:,}" if column.shared == total else f"{column.shared:,} of the {total:,}"
    return Doubt(
        kind="pairs",
        question=f"Is {quoted(_example_id(column, study))} the same {noun} in {where}?",
        reason=f"{how_many} ids occur in {_groups_in_words(study)}. If each group just uses the same names "
        "or numbers again, they are different ones.",
        answers=tuple(answers),
        places=column.examples[:2],
    )


def _choosing(column: IdColumn, study: Study) -> dict[str, object]:
    """The choice that tests by this column, or none if that is done already."""
    return {} if column is study.ids else {"individual": _headers_of(column, study)}


def _example_id(column: IdColumn, study: Study) -> str:
    """A shared id after its header, such as "bird 3", or "site A, plant 1" for several columns."""
    parts = []
    for header in _headers_of(column, study):
        cell = study.dataset.table_with(header).columns[header][column.examples[0]].as_py()
        parts.append(cell if header.endswith(STEM) else f"{header} {cell}")
    return ", ".join(parts)


def _groups_in_words(study: Study) -> str:
    if len(study.names) != 2:
        return "several groups"
    first, second = study.names
    return f"both {quoted(first)} and {quoted(second)}"
