"""The columns that could serve as well as those chosen, and the doubt that they raise.

Only the table's owner knows what was meant, so a rival need not be likely. It need only be possible. One that
is likely too is *close*, and the choice between them is then a guess.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Ints
from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import MEANINGS, word_set
from circruns.reading.roles import group_columns, value_columns
from circruns.reading.roles.headers import Headers
from circruns.reading.roles.related_columns import is_same_value
from circruns.reading.roles.value_columns import (
    ANGLE_HEADERS,
    fits_unit,
    has_value_header,
    is_setting,
    seems_circular,
    value_score,
)
from circruns.reading.texts import distinct, fold, pick, spread
from circruns.units import UnitName
from circruns.wording import listed, prose, quoted

MOST_RIVALS = 5
MOST_OFFERED = 3  # as answers to the doubt
ROLE_NAMES = {"values": "values", "group": "groups", "count": "counts", "sheet": "data"}

WORK_BEGINS, WORK_ENDS = 6, 20  # o'clock
MOST_OF_A_CIRCLE = 270  # degrees
TERRAIN_WORDS = word_set("aspect exposure slope")

MOST_TREATMENTS = 6  # settings of a measurement, such as a temperature, in an experiment
MOST_TRACKED_ANIMALS = 30
RECORDS_PER_TRACKED_ANIMAL = 30
MOST_GROUPS = 100
COMPARED_ROWS = 2000


@dataclass(frozen=True)
class Contest:
    """The `first` guess for one role, with its rivals. It `is_open` if one is close, or the guess is weak."""

    first: str
    rivals: tuple[str, ...] = ()
    is_open: bool = False
    warning: str = ""


def columns_doubt(question: str, contests: dict[str, Contest], chosen: dict[str, object]) -> Doubt | None:
    """One doubt for all the contests, or None if they have no rivals and no warning.

    `contests` are keyed by the field of the recipe that settles each. `chosen` sets them to the guess.
    """
    answers = [Answer("Yes", chosen)]
    reasons = []
    for option, contest in contests.items():
        if not contest.rivals:
            continue
        role = ROLE_NAMES[option]
        reasons.append(f"{listed(list(contest.rivals), MOST_OFFERED)} could also hold the {role}.")
        for name in contest.rivals[:MOST_OFFERED]:
            answers.append(Answer(f"Take the {role} from {quoted(name)}", chosen | {option: name}))
    warning = prose(*(contest.warning for contest in contests.values()))
    if not (reasons or warning):
        return None
    undecided = tuple(option for option, contest in contests.items() if contest.is_open)
    return Doubt(
        kind="columns",
        question=question,
        reason=prose(*reasons, warning),
        answers=tuple(answers),
        advice=Advice.GUESS if undecided else Advice.SAFE,
        undecided=undecided,
        warning=warning,
    )


# Rivals for the values.


def contest_of_values(chosen: Profile, spare: list[Profile], table: Table, unit: UnitName | None) -> Contest:
    """`spare` are the other columns that could hold values, the likeliest first."""
    rivals: list[Profile] = []
    for column in spare:
        if len(rivals) == MOST_RIVALS:
            break
        if not _is_rival_value(column, chosen, unit):
            continue
        if not any(is_same_value(table, known, column) for known in (chosen, *rivals)):
            rivals.append(column)
    names = tuple(rival.name for rival in rivals)
    if _may_not_be_circular(chosen, table, unit) or (rivals and not _names_its_unit(chosen)):
        return doubtful_values(chosen.name, names)
    return Contest(chosen.name, names, is_open=any(_is_close_value(rival, chosen) for rival in rivals))


def doubtful_values(name: str, rivals: tuple[str, ...] = ()) -> Contest:
    """The contest for a first guess that may not be circular at all."""
    warning = f"No column is plainly circular, so {quoted(name)} may hold no angles or times at all."
    return Contest(name, rivals, is_open=True, warning=warning)


def _may_not_be_circular(chosen: Profile, table: Table, unit: UnitName | None) -> bool:
    """Whether to warn. Bare numbers are trusted if they go round a circle, or nothing else was measured."""
    if value_score(chosen) < value_columns.POSSIBLE:
        return True
    if unit or seems_circular(chosen):
        return False
    return any(
        column.meaning == "other" or value_columns.is_coordinate(column) for column in table.profiles.values()
    )


def _is_rival_value(column: Profile, chosen: Profile, unit: UnitName | None) -> bool:
    """Whether the user could have meant this column. The clearer the chosen one, the more that takes."""
    if value_score(column) < value_columns.POSSIBLE or column.distinct <= 2:
        return False
    names_another_unit = _names_its_unit(column) and not fits_unit(column, unit)
    if fits_unit(chosen, unit) and names_another_unit:
        return False
    if value_score(chosen) < value_columns.CLEAR:
        return True
    if not seems_circular(column) or _could_be_percentages(column):
        return False
    # The day on which a bearing was taken is no rival to it.
    chosen_is_bearing = chosen.meaning in ANGLE_HEADERS and not _describes_surroundings(chosen)
    is_date_alone = fits_unit(column, "date") and column.kind != "stamp"
    return not (chosen_is_bearing and is_date_alone)


def _is_close_value(rival: Profile, chosen: Profile) -> bool:
    """Whether a rival is about as likely as the chosen column.

    Nearly every sheet has a date, and many a time, so those tell little of what it is about.
    """
    if value_score(chosen) < value_columns.CLEAR:
        return True
    if _describes_surroundings(chosen):
        return _names_its_unit(rival)
    if _is_angle(chosen):
        return (_is_angle(rival) or rival.kind == "stamp") and not is_setting(rival)
    if _is_time(chosen) and not _is_within_working_hours(chosen):
        return _is_time(rival) or _is_angle(rival) or _could_be_degrees(rival)
    return True


def _names_its_unit(column: Profile) -> bool:
    """Whether the column is more than bare numbers under an unknown header."""
    return column.kind != "number" or has_value_header(column)


def _could_be_degrees(column: Profile) -> bool:
    if _names_its_unit(column) or len(column.numbers) == 0:  # all its numbers may be codes, such as 999
        return False
    return bool(np.ptp(column.numbers) > MOST_OF_A_CIRCLE)


def _could_be_percentages(column: Profile) -> bool:
    return not _names_its_unit(column) and bool(90 < column.numbers.max(initial=0) <= 100)


def _describes_surroundings(column: Profile) -> bool:
    """Whether it is, say, the wind or the aspect of a slope, which many studies note in passing."""
    return is_setting(column) or bool(column.words & TERRAIN_WORDS)


def _is_time(column: Profile) -> bool:
    return fits_unit(column, "hours") or bool(column.words & MEANINGS["time"])


def _is_angle(column: Profile) -> bool:
    is_marked = fits_unit(column, "degrees") or column.kind in ("degrees", "radians")
    return (is_marked or column.meaning == "value") and not _is_time(column)


def _is_within_working_hours(column: Profile) -> bool:
    """Whether the times are all by day. They may then only say when someone looked, as at flowers."""
    if column.kind != "clock":
        return False
    hours = column.clock_hours
    return bool(((hours >= WORK_BEGINS) & (hours <= WORK_ENDS)).all())


# Rivals for the groups.


def contest_of_groups(name: str, scores: dict[str, float], spare: list[Profile], table: Table) -> Contest:
    """`name` was chosen by the `scores` of the columns that could name groups. `spare` have no role."""
    chosen = table.profiles[name]
    rivals: list[Profile] = []
    for column in sorted(spare, key=lambda column: -scores.get(column.name, 0)):
        if len(rivals) == MOST_RIVALS:
            break
        if _is_rival_group(column, chosen, scores) and not _divides_alike(table, column, [chosen, *rivals]):
            rivals.append(column)
    has_close_rival = any(_is_close_group(rival, chosen, scores) for rival in rivals)
    # With only two columns, nothing else could have been meant.
    warning = _warning_of_groups(chosen, scores.get(name, 0)) if len(table.columns) > 2 else ""
    names = tuple(rival.name for rival in rivals)
    return Contest(name, names, is_open=has_close_rival or bool(warning), warning=warning)


def _is_rival_group(column: Profile, chosen: Profile, scores: dict[str, float]) -> bool:
    """Whether the user could have meant this column. The clearer the chosen one, the more that takes."""
    if column.names_files:
        return True
    if column.name not in scores or column.distinct == 1:
        return column.meaning == "other" and _could_be_treatments(column)
    chosen_score = scores.get(chosen.name, 0)
    if chosen_score <= group_columns.CLEAR or group_columns.names_individuals(chosen):
        return True
    if group_columns.names_individuals(column) or column.distinct > MOST_GROUPS:
        return _could_be_tracked_animals(column) and chosen_score < group_columns.NAMED
    if group_columns.is_bookkeeping(column):
        is_about_chosen = Headers([chosen]).include_subject_of(column)
        return _could_be_treatments(column) and column.filled_share > 0.5 and not is_about_chosen
    return True


def _could_be_treatments(column: Profile) -> bool:
    """Whether it has only a few different entries, with enough rows for each."""
    return 1 < column.distinct <= min(MOST_TREATMENTS, column.size / group_columns.WELL_FILLED)


def _could_be_tracked_animals(column: Profile) -> bool:
    """Whether it names a few individuals with so many records each that they may themselves be compared."""
    return (
        column.distinct <= MOST_TRACKED_ANIMALS
        and column.rows >= RECORDS_PER_TRACKED_ANIMAL * column.distinct
    )


def _divides_alike(table: Table, column: Profile, others: list[Profile]) -> bool:
    """Whether it parts the rows just as one of the others does, as Latin names do beside common ones."""
    rows = spread(len(table.rows), COMPARED_ROWS)

    def groups_by(labels: Profile) -> Ints:
        return distinct(pick(table.columns[labels.name], rows))[1]

    groups = groups_by(column)
    return any(np.array_equal(groups, groups_by(other)) for other in others)


def _is_close_group(rival: Profile, chosen: Profile, scores: dict[str, float]) -> bool:
    """Whether a rival is about as likely as the chosen column.

    Only a header that says "treatment" or "group" tells what the study was for.
    """
    if group_columns.names_replicates(rival):
        return False
    if rival.names_files:
        return True
    if group_columns.names_treatments(chosen):
        return group_columns.names_treatments(rival) or group_columns.names_species_or_genotypes(rival)
    is_chosen_weak = scores.get(chosen.name, 0) <= group_columns.CLEAR
    is_rival_clear = scores.get(rival.name, 0) > group_columns.CLEAR
    return is_chosen_weak or is_rival_clear or _is_balanced(rival)


def _is_balanced(column: Profile) -> bool:
    """Whether it makes a few groups of much the same size, as an experiment does."""
    sizes = Counter(fold(cell) for cell in column.cells).values()
    return 1 < len(sizes) <= MOST_TREATMENTS and 2 * min(sizes) >= max(sizes) and column.filled_share > 0.5


def _warning_of_groups(chosen: Profile, score: float) -> str:
    name = quoted(chosen.name)
    if score < group_columns.CODES and chosen.distinct != 2:
        return f"{name} may not name groups."
    if group_columns.names_replicates(chosen):
        return f"{name} may name single animals, stations or places, not the groups to compare."
    return ""
