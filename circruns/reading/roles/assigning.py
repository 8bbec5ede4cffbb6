"""Giving each column its role. What the user named stands; the best of the rest fill the other roles."""

from dataclasses import replace

from circruns.doubts import Doubt
from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import CIRCULAR
from circruns.reading.notes import Notes
from circruns.reading.roles import group_columns
from circruns.reading.roles.candidates import Candidates, find_candidates
from circruns.reading.roles.count_columns import (
    CountGuess,
    counted_once,
    guess_count,
    has_counts_per_sample,
    likely_counts,
    may_be_stages,
    possible_counts,
    presence_column,
    without_measurements,
)
from circruns.reading.roles.not_circular import Objection, nothing_circular
from circruns.reading.roles.rivals import (
    Contest,
    columns_doubt,
    contest_of_groups,
    contest_of_values,
    doubtful_values,
)
from circruns.reading.roles.roles import NEED_TWO, Roles
from circruns.reading.roles.sample_columns import names_a_measurement, sample_columns
from circruns.reading.roles.value_columns import POSSIBLE, has_value_header, is_id, value_score
from circruns.recipe import LAYOUTS, NO_COLUMN, Layout, Recipe
from circruns.units import UnitName
from circruns.wording import listed, prose, quoted

MAY_BE_STAGES = (
    "The numbers under the dates were read as counts, but may be codes for stages. If so, give a row for "
    "each individual with the date on which it reached the stage."
)


def assign_roles(table: Table, recipe: Recipe) -> Roles:
    """The layout and the role of each column, with a doubt wherever a guess has rivals."""
    if table.is_lists:
        return Roles("wide", sample_columns=tuple(table.columns))
    candidates = find_candidates(table, recipe)
    roles_by_layout = {"long": _long_roles, "wide": _wide_roles, "counts": _counts_roles}
    roles = roles_by_layout[_layout(candidates, recipe)](candidates, recipe)
    return replace(roles, reference=candidates.given.reference, points=table.points)


def contests_of(table: Table, where: tuple[str, ...]) -> dict[str, Contest]:
    """The contests for the values and the groups of a long table, as if the user had chosen no column.

    The page offers the same cards before and after a choice, whereas `assign_roles` ranks only what is left.
    """
    candidates = find_candidates(table, Recipe(where=where))
    return _contests(candidates, group=candidates.likeliest_group, count=NO_COLUMN, unit=None)


# Choosing the layout.


def _layout(candidates: Candidates, recipe: Recipe) -> Layout:
    if candidates.table.is_reshaped or candidates.table.bearings:
        return "long"
    if recipe.layout:
        return recipe.layout
    if recipe.group == NO_COLUMN:  # the user said that all the rows are one sample
        return "long"
    return _likeliest_layout(candidates)


def _likeliest_layout(candidates: Candidates) -> Layout:
    given = candidates.given
    if given.group or given.count:
        return "long"
    if len(candidates.table.spans) > 1 and _first_part_has_counts(candidates):
        return "counts"
    if _has_counts_per_sample(candidates):
        return "counts"
    if len(given.sample_columns) >= 2:
        return "wide"
    if given.values:
        return "long"
    samples = sample_columns(candidates.table, candidates.ranked_values, given.sample_columns)
    return "wide" if len(samples) > 1 and not _has_groups_beside_samples(candidates) else "long"


def _first_part_has_counts(candidates: Candidates) -> bool:
    """Whether the first of the stacked files is a table of counts. In the whole stack its values recur."""
    table = candidates.table
    given = candidates.given
    rows = table.select(table.spans[0])
    columns = {name: column for name, column in rows.columns.items() if name in table.parts[0].columns}
    recipe = Recipe(values=given.values or None, samples=tuple(given.sample_columns) or None)
    try:
        return _likeliest_layout(find_candidates(replace(rows, columns=columns), recipe)) == "counts"
    except InputError:
        return False


def _has_counts_per_sample(candidates: Candidates) -> bool:
    given = candidates.given
    if len(given.sample_columns) >= 2:
        counts = [column for column in candidates.spare if column.name in given.sample_columns]
    elif max(candidates.group_scores.values(), default=0) > group_columns.CLEAR:
        return False
    else:
        counts = without_measurements(likely_counts(candidates.spare, candidates.values), named=[])
    return has_counts_per_sample(candidates.values, counts, values_given=bool(given.values))


def _has_groups_beside_samples(candidates: Candidates) -> bool:
    """Whether a table with several columns that could be samples has a column of groups as well."""
    for name in candidates.group_scores:
        column = candidates.table.profiles[name]
        if group_columns.names_individuals(column):  # a bird with several rows is no group
            continue
        if column.names_files and not has_value_header(candidates.values):  # each file has all the samples
            continue
        if group_columns.has_several_groups(column):
            return True
    return False


def _says_circular(recipe: Recipe) -> bool:
    """Whether the user named a unit, and so said that the table holds circular values."""
    return bool(recipe.unit or recipe.period or recipe.clock or recipe.angles_of)


# A row for each observation: the layout "long".


def _long_roles(candidates: Candidates, recipe: Recipe) -> Roles:
    table = candidates.table
    given = candidates.given
    if _are_values_unlikely(candidates) and not _says_circular(recipe):
        raise nothing_circular(table, candidates.objections)
    group = given.group
    if not group and recipe.group != NO_COLUMN:
        group = candidates.likeliest_group

    count = CountGuess(given.count)
    presence = NO_COLUMN
    if recipe.count is None and not given.count:
        values, finer = candidates.values, candidates.finer
        count = guess_count(table, values, finer=finer, group=group, reference=given.reference)
        if not count.column:
            presence = presence_column(table, taken=[values.name, finer, group])

    doubt = _long_doubt(candidates, recipe, group, count)
    return Roles(
        layout="long",
        values=candidates.values.name,
        finer=candidates.finer,
        group=group,
        count=count.column,
        presence=presence,
        other_counts=count.rivals,
        doubts=(doubt,) if doubt else (),
        notes=Notes(guesses=[count.note] if count.note else []),
    )


def _are_values_unlikely(candidates: Candidates) -> bool:
    return not (candidates.given.values or candidates.values_look_circular)


def _long_doubt(candidates: Candidates, recipe: Recipe, group: str, count: CountGuess) -> Doubt | None:
    table = candidates.table
    values = candidates.values
    contests = _contests(candidates, group=group, count=count.column, unit=recipe.unit)
    chosen: dict[str, object] = {"values": values.name, "group": group}

    # A clock or a cycle that was named accounts for times that run past 24.
    seems_elapsed = candidates.objections.get(values.name) is Objection.ELAPSED
    is_accounted_for = seems_elapsed and (recipe.clock or recipe.period)
    if _are_values_unlikely(candidates) and not is_accounted_for:
        contests["values"] = doubtful_values(values.name)
    # To name the other columns is to confirm that each row counts once.
    are_others_named = candidates.given.values and recipe.group is not None
    if count.rivals and not are_others_named:
        contests["count"] = Contest(NO_COLUMN, count.rivals, warning=counted_once(count.rivals[0]))
        chosen["count"] = NO_COLUMN
    if table.tallied and recipe.layout != "across" and may_be_stages(values, table.profiles[count.column]):
        contests["layout"] = Contest("across", warning=MAY_BE_STAGES)
        chosen["layout"] = "across"

    if group:
        question = f"Compare {quoted(values.name)} between the groups in {quoted(group)}?"
    else:
        question = f"Take {quoted(values.name)} as one sample?"
    return columns_doubt(question, contests, chosen)


def _contests(candidates: Candidates, *, group: str, count: str, unit: UnitName | None) -> dict[str, Contest]:
    """The contest for the values and that for the groups, each unless the user has named the column."""
    table = candidates.table
    spare = [column for column in candidates.spare if column.name not in (group, count)]
    contests = {}
    if not candidates.given.values and candidates.values_look_circular:
        eligible = {column.name for column in spare} - candidates.objections.keys()
        others = [column for column in candidates.ranked_values if column.name in eligible]
        contests["values"] = contest_of_values(candidates.values, others, table, unit)
    if group and not candidates.given.group:
        contests["group"] = contest_of_groups(group, candidates.group_scores, spare, table)
    return contests


# A column of values for each sample: the layout "wide".


def _wide_roles(candidates: Candidates, recipe: Recipe) -> Roles:
    table = candidates.table
    given = candidates.given
    samples = sample_columns(table, candidates.ranked_values, given.sample_columns)
    if len(samples) < 2:
        raise InputError(f"Only one column of values was found. {NEED_TWO}")
    names = tuple(column.name for column in samples)
    taken = {*names, given.reference}
    left_out = [column for column in table.profiles.values() if column.name not in taken]
    notes = Notes()
    if left_out and not recipe.samples:
        exceptions = listed([column.name for column in left_out], 4)
        notes.facts.append(f"Each column was read as a sample, except {exceptions}.")

    doubt = None
    if recipe.layout is None and not given.sample_columns:
        if _all_measure_something_else(samples, candidates) and not _says_circular(recipe):
            raise nothing_circular(table, candidates.objections)
        doubt = _wide_doubt(samples, left_out, candidates)
    return Roles("wide", sample_columns=names, doubts=(doubt,) if doubt else (), notes=notes)


def _all_measure_something_else(samples: list[Profile], candidates: Candidates) -> bool:
    # Two samples may well be called x and y, or min and max.
    if len(samples) > 2 and all(column.name in candidates.objections for column in samples):
        return True
    return all(names_a_measurement(column) for column in samples)


def _wide_doubt(samples: list[Profile], left_out: list[Profile], candidates: Candidates) -> Doubt | None:
    against_samples = _warning_of_unlike_samples(samples, candidates)
    warning = prose(against_samples, _warning_of_columns_left_out(left_out, candidates.table))
    contest = Contest("wide", is_open=bool(against_samples), warning=warning)
    names = listed([column.name for column in samples], 4)
    return columns_doubt(f"Is each of {names} a sample?", {"layout": contest}, {"layout": "wide"})


def _warning_of_unlike_samples(samples: list[Profile], candidates: Candidates) -> str:
    objections = candidates.objections if len(candidates.table.columns) > 2 else {}
    odd = [
        column.name
        for column in samples
        if column.meaning in ("other", "share", "count") or column.name in objections
    ]
    if odd:
        return f"{listed(odd, 4)} may measure something else."
    units_in_headers = {column.meaning for column in samples if column.meaning in CIRCULAR}
    kinds_of_cell = {column.kind for column in samples}
    if len(units_in_headers) > 1 or len(kinds_of_cell) > 1:
        return "They may measure different things."
    return ""


def _warning_of_columns_left_out(left_out: list[Profile], table: Table) -> str:
    first_column = next(iter(table.columns))  # which usually names or dates the rows

    def could_be_values(column: Profile) -> bool:
        return value_score(column) >= POSSIBLE and not is_id(column) and column.name != first_column

    names = [
        column.name for column in left_out if group_columns.could_divide(column) or could_be_values(column)
    ]
    return f"{listed(names, 3)} could instead hold the values or the groups." if names else ""


# One list of values, with a column of counts for each sample: the layout "counts".


def _counts_roles(candidates: Candidates, recipe: Recipe) -> Roles:
    values = candidates.values
    named = candidates.given.sample_columns
    possible = possible_counts(candidates.spare, values)
    numeric = [column for column in candidates.spare if column in possible or column.name in named]
    if parts := candidates.table.parts:  # the column that names the files or sheets may hold years
        numeric = [column for column in numeric if any(column.name in part.columns for part in parts)]
    names = [column.name for column in without_measurements(numeric, named)]
    if len(names) < 2:
        raise InputError(
            f"“{LAYOUTS['counts']}” needs two columns of counts beside the values. Choose another layout."
        )
    notes = Notes()
    if unused := [column.name for column in numeric if column.name not in names]:
        notes.facts.append(f"{listed(unused, 4)} cannot hold counts, and played no part.")
    if recipe.layout is None:
        notes.guesses.append(f"{listed(names, 4)} were read as counts for each {quoted(values.name)}.")
    return Roles(
        "counts", values=values.name, finer=candidates.finer, sample_columns=tuple(names), notes=notes
    )
