"""The columns that could serve as well as those chosen, and the doubt that they raise.

Only the table's owner knows what was meant, so a rival need not be likely. It need only be possible. One that
is likely too is *close*, and the choice between them is then a guess.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from circruns.doubts import Advice, Answer, Doubt
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import MEANINGS, word_set
from circruns.reading.roles import group_columns, value_columns
from circruns.reading.roles.related_columns import is_same_value
from circruns.reading.roles.roles import Headers
from circruns.reading.roles.value_columns import (
    ANGLE_HEADERS,
    BY_HEADER,
    fits_unit,
    is_setting,
    seems_circular,
    value_score,
)
from circruns.reading.texts import distinct, fold, pick, spread
from circruns.units import UnitName
from circruns.wording import listed, prose, quoted

MOST_RIVALS, MOST_OFFERED = 5, 3
MOST_LEVELS = 6  # of a measurement, such as a temperature, that was set as a treatment
TRACKED, MOST_TRACKED = 30, 30  # records of one animal, and animals
MOST_GROUPS = 100
COMPARED_ROWS = 2000
WORKING_HOURS = (6, 20)
MOST_OF_A_CIRCLE = 270  # degrees
ROLE_NAMES = {"values": "values", "group": "groups", "count": "counts", "sheet": "data"}
WHERE_IT_LIES = word_set("aspect exposure slope")


@dataclass(frozen=True)
class Contest:
    """For one role. It `is_open` if a rival is close, or if the `first` guess is itself in doubt."""

    first: str
    rivals: tuple[str, ...] = ()
    is_open: bool = False
    warning: str = ""


def contest_of_values(chosen: Profile, spare: list[Profile], table: Table, unit: UnitName | None) -> Contest:
    """`spare` are the other columns that could hold values, the likeliest first."""
    rivals: list[Profile] = []
    for column in _possible_values(chosen, spare, unit):
        if len(rivals) == MOST_RIVALS:
            break
        if not any(is_same_value(table, known, column) for known in (chosen, *rivals)):
            rivals.append(column)
    names = tuple(rival.name for rival in rivals)
    if _is_doubtful(chosen, table, unit) or (rivals and not _names_its_unit(chosen)):
        return doubtful_values(chosen.name, names)
    return Contest(chosen.name, names, is_open=any(_is_close_value(chosen, rival) for rival in rivals))


def doubtful_values(name: str, rivals: tuple[str, ...] = ()) -> Contest:
    warning = f"No column is plainly circular, so {quoted(name)} may hold no angles or times at all."
    return Contest(name, rivals, is_open=True, warning=warning)


def _possible_values(chosen: Profile, spare: list[Profile], unit: UnitName | None) -> list[Profile]:
    others = [p for p in spare if value_score(p) >= value_columns.POSSIBLE and p.distinct > 2]
    if fits_unit(chosen, unit):
        others = [p for p in others if fits_unit(p, unit) or not _names_its_unit(p)]
    if value_score(chosen) < value_columns.CLEAR:
        return others
    others = [p for p in others if seems_circular(p) and not _could_be_percentages(p)]
    # The day on which a bearing was taken is no rival to it, though a wind or an aspect may be the aside.
    is_bearing = chosen.meaning in ANGLE_HEADERS and not _is_aside(chosen)
    return [p for p in others if not (is_bearing and fits_unit(p, "date") and p.kind != "stamp")]


def _could_be_percentages(column: Profile) -> bool:
    return not _names_its_unit(column) and bool(90 < column.numbers.max(initial=0) <= 100)


def _names_its_unit(column: Profile) -> bool:
    return column.kind != "number" or column.meaning in BY_HEADER


def _is_aside(column: Profile) -> bool:
    return is_setting(column) or bool(column.words & WHERE_IT_LIES)


def _is_time(column: Profile) -> bool:
    return fits_unit(column, "hours") or bool(column.words & MEANINGS["time"])


def _is_angle(column: Profile) -> bool:
    is_marked = fits_unit(column, "degrees") or column.kind in ("degrees", "radians")
    return (is_marked or column.meaning == "value") and not _is_time(column)


def _is_close_value(chosen: Profile, rival: Profile) -> bool:
    """Nearly every sheet has a date, and many a time, so those tell little of what it is about."""
    if value_score(chosen) < value_columns.CLEAR:
        return True
    if _is_aside(chosen):
        return _names_its_unit(rival)
    if _is_angle(chosen):
        return (_is_angle(rival) or rival.kind == "stamp") and not is_setting(rival)
    if _is_time(chosen) and not _is_within_working_hours(chosen):
        could_be_degrees = not _names_its_unit(rival) and np.ptp(rival.numbers) > MOST_OF_A_CIRCLE
        return _is_time(rival) or _is_angle(rival) or bool(could_be_degrees)
    return True


def _is_within_working_hours(column: Profile) -> bool:
    """Then it may only say when someone looked, as in a survey of flowers."""
    if column.kind != "clock":
        return False
    hours = column.clock_hours
    return not ((hours < WORKING_HOURS[0]) | (hours > WORKING_HOURS[1])).any()


def _is_doubtful(chosen: Profile, table: Table, unit: UnitName | None) -> bool:
    """Bare numbers are trusted where they go round a circle, or where nothing else was measured."""
    if value_score(chosen) < value_columns.POSSIBLE:
        return True
    if unit or seems_circular(chosen):
        return False
    return any(p.meaning == "other" or value_columns.is_coordinate(p) for p in table.profiles.values())


def contest_of_groups(chosen: str, scores: dict[str, float], spare: list[Profile], table: Table) -> Contest:
    """`scores` rank the columns that could name groups; `spare` are all that have no role."""
    lead, rivals = table.profiles[chosen], list[Profile]()
    for column in sorted(spare, key=lambda p: -scores.get(p.name, 0)):
        if len(rivals) == MOST_RIVALS:
            break
        if _is_possible_group(column, lead, scores) and not _divides_alike(table, column, (lead, *rivals)):
            rivals.append(column)
    is_close = any(_is_close_group(lead, rival, scores) for rival in rivals)
    warning = _warning_of_groups(lead, scores.get(chosen, 0)) if len(table.columns) > 2 else ""
    return Contest(chosen, tuple(rival.name for rival in rivals), is_close or bool(warning), warning)


def _is_possible_group(column: Profile, lead: Profile, scores: dict[str, float]) -> bool:
    if column.names_files:
        return True
    score = scores.get(lead.name, 0)
    is_clear = score > group_columns.CLEAR and not group_columns.names_individuals(lead)
    is_few = 1 < column.distinct <= min(MOST_LEVELS, column.size / group_columns.WELL_FILLED)
    if column.name not in scores or column.distinct == 1:
        return column.meaning == "other" and is_few
    if is_clear and (group_columns.names_individuals(column) or column.distinct > MOST_GROUPS):
        # Tracked animals, with many records each, may themselves be what is compared.
        is_tracked = column.distinct <= MOST_TRACKED and column.rows >= TRACKED * column.distinct
        return is_tracked and score < group_columns.NAMED
    if is_clear and group_columns.is_bookkeeping(column):
        return is_few and column.filled_share > 0.5 and not Headers([lead]).has_subject_of(column)
    return True


def _is_close_group(lead: Profile, rival: Profile, scores: dict[str, float]) -> bool:
    """Only a header that says "treatment" or "group" tells what the study was for."""
    if group_columns.lists_units(rival):
        return False
    if rival.names_files:
        return True
    if group_columns.names_treatments(lead):
        return group_columns.names_treatments(rival) or group_columns.names_kinds(rival)
    is_lead_weak = scores.get(lead.name, 0) <= group_columns.CLEAR
    return is_lead_weak or scores.get(rival.name, 0) > group_columns.CLEAR or _is_balanced(rival)


def _is_balanced(column: Profile) -> bool:
    """A few levels of much the same size, as in an experiment."""
    sizes = Counter(map(fold, column.cells)).values()
    return 1 < len(sizes) <= MOST_LEVELS and 2 * min(sizes) >= max(sizes) and column.filled_share > 0.5


def _warning_of_groups(lead: Profile, score: float) -> str:
    if score < group_columns.CODES and lead.distinct != 2:
        return f"{quoted(lead.name)} may not name groups."
    if group_columns.lists_units(lead):
        return f"{quoted(lead.name)} may name single animals, stations or places, not the groups to compare."
    return ""


def _divides_alike(table: Table, column: Profile, others: Iterable[Profile]) -> bool:
    """As a Latin name does beside a common one."""
    rows = spread(len(table.rows), COMPARED_ROWS)
    own, *theirs = (distinct(pick(table.columns[each.name], rows))[1] for each in (column, *others))
    return any(np.array_equal(own, other) for other in theirs)


def columns_doubt(question: str, contests: dict[str, Contest], chosen: dict[str, object]) -> Doubt | None:
    """`contests` go by the choice that settles each. `chosen` are the choices that confirm the guess."""
    answers, reasons = [Answer("Yes", chosen)], []
    for option, contest in contests.items():
        for name in contest.rivals[:MOST_OFFERED]:
            answers.append(
                Answer(f"Take the {ROLE_NAMES[option]} from {quoted(name)}", chosen | {option: name})
            )
        if contest.rivals:
            reasons.append(
                f"{listed(list(contest.rivals), MOST_OFFERED)} could also hold the {ROLE_NAMES[option]}."
            )
    warning = prose(*(contest.warning for contest in contests.values()))
    if not (reasons or warning):
        return None
    undecided = tuple(option for option, contest in contests.items() if contest.is_open)
    advice = Advice.GUESS if undecided else Advice.SAFE
    return Doubt(
        "columns",
        question,
        prose(*reasons, warning),
        tuple(answers),
        advice,
        undecided=undecided,
        warning=warning,
    )
