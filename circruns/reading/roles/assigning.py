"""Giving each column its role. What the user named stands; the best of the rest fill the other roles."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table, conditions
from circruns.reading.notations.vocabulary import CIRCULAR, Meaning
from circruns.reading.notes import Notes
from circruns.reading.roles import group_columns
from circruns.reading.roles.count_columns import (
    count_column,
    counted_once,
    counts_days,
    has_counts_per_sample,
    likely_counts,
    may_be_stages,
    possible_counts,
    presence_column,
    without_measurements,
)
from circruns.reading.roles.group_columns import rank_groups
from circruns.reading.roles.not_circular import ELAPSED, could_hold_values, nothing_circular, objections
from circruns.reading.roles.related_columns import with_complete_form_first, with_difference_first
from circruns.reading.roles.rivals import (
    Contest,
    columns_doubt,
    contest_of_groups,
    contest_of_values,
    doubtful_values,
)
from circruns.reading.roles.roles import NEED_TWO, Roles
from circruns.reading.roles.sample_columns import names_a_measurement, sample_columns
from circruns.reading.roles.value_columns import BY_HEADER, POSSIBLE, is_id, rank_values, value_score
from circruns.reading.texts import fold, split_at_name
from circruns.recipe import LAYOUTS, NO_COLUMN, Layout, Recipe
from circruns.units import UnitName
from circruns.wording import listed, prose, quoted

SEARCHED_LABELS = 10_000

FINER: dict[Meaning, Meaning] = {"hour": "minute", "time": "minute", "degrees": "minute", "month": "day"}
STAGES = (
    "The numbers under the dates were read as counts, but may be codes for stages. If so, give a row for "
    "each individual with the date on which it reached the stage."
)


@dataclass(frozen=True)
class Given:
    """`fixed` are the columns that a filter holds to one value."""

    values: str
    group: str
    count: str
    finer: str
    reference: str
    sample_columns: list[str]
    fixed: set[str]

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.values, self.group, self.count, self.finer, self.reference) if name]


def given_columns(table: Table, recipe: Recipe) -> Given:
    asked = table.trials.values if table.trials else recipe.values, recipe.group, recipe.count, recipe.finer
    values, group, count, finer = (table.require(name) if name else NO_COLUMN for name in asked)
    if table.bearings and not values:
        values = table.bearings.column
    if table.tallied:
        values, count = table.tallied
    samples = [old for name in recipe.samples or () for old in _old_names(name, table, recipe)]
    named = [found for name in samples if (found := table.find(name))]
    if not group and samples and len(named) < 2:
        group = _column_with(samples, table)
    reference = table.find(recipe.relative_to) if recipe.relative_to else None
    filtered = Counter(each.column for each in conditions(table, recipe.where) if each.sign == "=")
    fixed = {name for name, times in filtered.items() if times == 1}
    given = Given(values, group, count, finer, reference or NO_COLUMN, named, fixed)
    if len(set(given.columns)) < len(given.columns) or given.reference in named:
        raise InputError("One column was chosen for two purposes. Choose a different column for each.")
    return given


def _old_names(name: str, table: Table, recipe: Recipe) -> list[str]:
    renames = (split_at_name(text, table.find) for text in recipe.rename)
    return [old for old, new in renames if fold(new) == fold(name)] or [name]


def _column_with(samples: list[str], table: Table) -> str:
    wanted, scores = set(map(fold, samples)), rank_groups(list(table.profiles.values()), None)
    for name in sorted(table.columns, key=lambda name: -scores.get(name, 0)):
        if wanted <= set(map(fold, table.columns[name].unique()[:SEARCHED_LABELS].to_pylist())):
            return name
    return NO_COLUMN


@dataclass(frozen=True)
class Candidates:
    """`ranked` could be the values and `groups` the groups, the likeliest first. `others` have no role.

    `objected` says why a column is no first guess for the values.
    """

    table: Table
    given: Given
    ranked: list[Profile]
    values: Profile
    finer: str
    others: list[Profile]
    groups: dict[str, float]
    objected: dict[str, str]


def assign_roles(table: Table, recipe: Recipe) -> Roles:
    if table.is_lists:
        return Roles("wide", sample_columns=tuple(table.columns))
    found = _candidates(table, recipe)
    layout = (
        "long"
        if table.is_reshaped or table.bearings
        else recipe.layout or ("long" if recipe.group == NO_COLUMN else _likeliest_layout(found))
    )
    roles = {"long": _long, "wide": _wide, "counts": _counts}[layout](found, recipe)
    return replace(roles, reference=found.given.reference, points=table.points)


def _candidates(table: Table, recipe: Recipe) -> Candidates:
    given = given_columns(table, recipe)
    free = [p for name, p in table.profiles.items() if name not in (*given.columns, *table.points)]
    ranked = rank_values(
        [p for p in free if p.name not in table.added], "degrees" if recipe.angles_of else recipe.unit
    )
    if given.values:
        objected, values = {}, table.profiles[given.values]
    else:
        objected = objections(table)
        ranked = _with_objected_last(table, ranked, objected)
        values = _likeliest_values(table, ranked, free, given, objected)
    finer = given.finer if recipe.finer is not None else _finer(table, values, free, recipe.unit)
    others = [p for p in free if p.name not in (values.name, finer)]
    # A column that the user named as the values has no second sample beside it.
    groups = group_columns.rank_groups(
        [p for p in others if p.name not in given.fixed],
        replace(values, meaning="value") if given.values else values,
    )
    return Candidates(table, given, ranked, values, finer, others, groups, objected)


def _with_objected_last(table: Table, ranked: list[Profile], objected: dict[str, str]) -> list[Profile]:
    """Last among the possible ones. In a table with a column per sample, they may still be the samples."""
    others = with_difference_first(table, [p for p in ranked if p.name not in objected])
    others = with_complete_form_first(table, others)
    opposed = [p for p in ranked if p.name in objected]
    return sorted([*others, *opposed], key=lambda p: value_score(p) < POSSIBLE)


def _likeliest_values(
    table: Table, ranked: list[Profile], free: list[Profile], given: Given, objected: dict[str, str]
) -> Profile:
    if given.sample_columns or (ranked and value_score(ranked[0]) >= POSSIBLE):
        return (ranked or free or [*table.profiles.values()])[0]
    # Row numbers must not stand in for a column that is written in a way we cannot read.
    unread = [
        p for p in free if p.kind == "text" and p.distinct > 2 and re.search(r"\d", "".join(p.cells[:1]))
    ]
    if unread := [p for p in unread if p.meaning not in ("id", "group", "category")]:
        raise InputError(
            f"No column holds readable angles, times or dates. {quoted(unread[-1].name)} has entries such as "
            f"{quoted(unread[-1].cells[0])}. Write them like 245, 06:30 or 2024-05-31, or choose the column "
            f"of values yourself.{table.notes.suspect}"
        )
    if not ranked:
        raise InputError(
            f"No column holds angles, times or dates. The columns are {listed(list(table.columns))}. Check "
            f"that this is the right file or sheet, or choose the column of values yourself."
            + table.notes.suspect
        )
    return max(
        ranked,
        key=lambda p: (p.name not in objected and could_hold_values(p), not p.is_row_number, p.distinct),
    )


def _finer(table: Table, values: Profile, free: list[Profile], unit: UnitName | None) -> str:
    if not (values.is_whole or values.kind == "month") or unit == "month" or table.tallied:
        return NO_COLUMN
    place = {name: index for index, name in enumerate(table.columns)}
    fitting = [p.name for p in free if p.meaning == FINER.get(values.meaning) and p.kind == "number"]
    fitting = [name for name in fitting if not counts_days(table.profiles[name], values)]
    return min(fitting, key=lambda name: abs(place[name] - place[values.name] - 0.5), default=NO_COLUMN)


def _likeliest_layout(found: Candidates) -> Layout:
    given = found.given
    if given.group or given.count:
        return "long"
    if len(found.table.spans) > 1 and _first_part_has_counts(found):
        return "counts"
    has_named = len(given.sample_columns) >= 2
    counts = without_measurements(likely_counts(found.others, found.values), [])
    if has_named:
        counts = [p for p in found.others if p.name in given.sample_columns]
    is_grouped = not has_named and max(found.groups.values(), default=0) > group_columns.CLEAR
    if not is_grouped and has_counts_per_sample(found.values, counts, values_given=bool(given.values)):
        return "counts"
    if has_named:
        return "wide"
    is_wide = not given.values and len(sample_columns(found.table, found.ranked, given.sample_columns)) > 1
    groups = [found.table.profiles[name] for name in found.groups]
    # Beside several columns of values, a bird with several rows is no group.
    groups = [p for p in groups if not (is_wide and group_columns.names_individuals(p))]
    if is_wide and found.values.meaning not in BY_HEADER:  # each file has a column for each sample
        groups = [p for p in groups if not p.names_files]
    return (
        "long" if any(p.distinct > 1 or group_columns.is_mark(p) for p in groups) or not is_wide else "wide"
    )


def _first_part_has_counts(found: Candidates) -> bool:
    """In a stack of tallies the values recur, from one file to the next."""
    table = found.table
    part = table.select(table.spans[0])
    own = {name: column for name, column in part.columns.items() if name in table.parts[0].columns}
    named = Recipe(values=found.given.values or None, samples=tuple(found.given.sample_columns) or None)
    try:
        return _likeliest_layout(_candidates(replace(part, columns=own), named)) == "counts"
    except InputError:
        return False


def contests_of(table: Table, where: tuple[str, ...]) -> dict[str, Contest]:
    """For the values and the groups of a long table, whichever of them are chosen by now."""
    found = _candidates(table, Recipe(where=where))
    return _contests(found, next(iter(found.groups), NO_COLUMN), NO_COLUMN, None)


def _contests(found: Candidates, group: str, count: str, unit: UnitName | None) -> dict[str, Contest]:
    """For those of the two roles that the user has not filled."""
    table, given, contests = found.table, found.given, {}
    spare = [p for p in found.others if p.name not in (group, count)]
    if not given.values and _may_be_guessed(found.values, found):
        names = {p.name for p in spare} - found.objected.keys()
        others = [p for p in found.ranked if p.name in names]
        contests["values"] = contest_of_values(found.values, others, table, unit)
    if group and not given.group:
        contests["group"] = contest_of_groups(group, found.groups, spare, table)
    return contests


def _may_be_guessed(column: Profile, found: Candidates) -> bool:
    return column.name not in found.objected and could_hold_values(column)


def _says_circular(recipe: Recipe) -> bool:
    """To name a unit is to say that the table holds such values."""
    return bool(recipe.unit or recipe.period or recipe.clock or recipe.angles_of)


def _long(found: Candidates, recipe: Recipe) -> Roles:
    table, given, values, notes = found.table, found.given, found.values, Notes()
    is_unlikely = not (given.values or _may_be_guessed(values, found))
    if is_unlikely and not _says_circular(recipe):
        raise nothing_circular(table, found.objected)
    group = given.group or (NO_COLUMN if recipe.group == NO_COLUMN else next(iter(found.groups), NO_COLUMN))
    count, other_counts, presence = given.count, list[str](), NO_COLUMN
    if recipe.count is None and not count:
        keys = [key for key in (group, values.name, found.finer) if key]
        count, other_counts = count_column(table, values, keys, notes, given.reference)
        presence = NO_COLUMN if count else presence_column(table, keys)

    contests = _contests(found, group, count, recipe.unit)
    # A clock or a cycle that was named accounts for times that run past 24.
    if is_unlikely and not (found.objected.get(values.name) == ELAPSED and (recipe.clock or recipe.period)):
        contests["values"] = doubtful_values(values.name)
    chosen: dict[str, object] = {"values": values.name, "group": group}
    # Naming the other columns confirms that each row counts once.
    if other_counts and not (given.values and recipe.group is not None):
        contests["count"] = Contest(NO_COLUMN, tuple(other_counts), warning=counted_once(other_counts[0]))
        chosen["count"] = NO_COLUMN
    if table.tallied and recipe.layout != "across" and may_be_stages(values, table.profiles[count]):
        contests["layout"] = Contest("across", warning=STAGES)
        chosen["layout"] = "across"
    if group:
        question = f"Compare {quoted(values.name)} between the groups in {quoted(group)}?"
    else:
        question = f"Take {quoted(values.name)} as one sample?"
    doubt = columns_doubt(question, contests, chosen)
    return Roles(
        "long",
        values.name,
        found.finer,
        group,
        count,
        presence=presence,
        other_counts=tuple(other_counts),
        doubts=(doubt,) if doubt else (),
        notes=notes,
    )


def _wide(found: Candidates, recipe: Recipe) -> Roles:
    table, given = found.table, found.given
    chosen = sample_columns(table, found.ranked, given.sample_columns)
    if len(chosen) < 2:
        raise InputError(f"Only one column of values was found. {NEED_TWO}")
    names, notes, doubt = [p.name for p in chosen], Notes(), None
    taken = {*names, given.reference}
    left_out = [p for p in table.profiles.values() if p.name not in taken]
    if left_out and not recipe.samples:
        notes.facts.append(
            f"Each column was read as a sample, except {listed([p.name for p in left_out], 4)}."
        )
    if recipe.layout is None and not given.sample_columns:
        # Two samples may well be called x and y, or min and max.
        is_objected = all(name in found.objected for name in names) and len(names) > 2
        if (is_objected or all(map(names_a_measurement, chosen))) and not _says_circular(recipe):
            raise nothing_circular(table, found.objected)
        unlike = _why_no_samples(chosen, found)
        warning = prose(unlike, _what_else_it_holds(left_out, table))
        contests = {"layout": Contest("wide", is_open=bool(unlike), warning=warning)}
        doubt = columns_doubt(f"Is each of {listed(names, 4)} a sample?", contests, {"layout": "wide"})
    return Roles("wide", sample_columns=tuple(names), doubts=(doubt,) if doubt else (), notes=notes)


def _why_no_samples(columns: list[Profile], found: Candidates) -> str:
    objected = found.objected if len(found.table.columns) > 2 else {}
    if odd := [p.name for p in columns if p.meaning in ("other", "share", "count") or p.name in objected]:
        return f"{listed(odd, 4)} may measure something else."
    if len({p.meaning for p in columns if p.meaning in CIRCULAR}) > 1 or len({p.kind for p in columns}) > 1:
        return "They may measure different things."
    return ""


def _what_else_it_holds(left_out: list[Profile], table: Table) -> str:
    first = next(iter(table.columns))
    others = [
        p.name
        for p in left_out
        if group_columns.could_divide(p) or (value_score(p) >= POSSIBLE and not is_id(p) and p.name != first)
    ]
    return f"{listed(others, 3)} could instead hold the values or the groups." if others else ""


def _counts(found: Candidates, recipe: Recipe) -> Roles:
    named, notes = found.given.sample_columns, Notes()
    possible = possible_counts(found.others, found.values)
    numeric = [p for p in found.others if p in possible or p.name in named]
    if parts := found.table.parts:  # a file or a sheet may be called 2021
        numeric = [p for p in numeric if any(p.name in part.columns for part in parts)]
    names = [p.name for p in without_measurements(numeric, named)]
    if others := [p.name for p in numeric if p.name not in names]:
        notes.facts.append(f"{listed(others, 4)} cannot hold counts, and played no part.")
    if len(names) < 2:
        raise InputError(
            f"“{LAYOUTS['counts']}” needs two columns of counts beside the values. Choose another layout."
        )
    if recipe.layout is None:
        notes.guesses.append(f"{listed(names, 4)} were read as counts for each {quoted(found.values.name)}.")
    return Roles("counts", found.values.name, found.finer, sample_columns=tuple(names), notes=notes)
