"""What was measured, in which unit, and between which groups."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

import streamlit as st

from circruns.analysis.choosing import MOST_GROUPS, usual_groups
from circruns.errors import Question, Undecided
from circruns.reading.dataset import Dataset
from circruns.reading.files.grid import ALL_SHEETS
from circruns.reading.layout.table import Table, conditions
from circruns.reading.positions.cycles import suggested_cycle
from circruns.reading.positions.derived import derivable, stemmed
from circruns.reading.positions.filters import describe_filter
from circruns.reading.positions.guessing import ANY_UNIT
from circruns.reading.roles.roles import Roles
from circruns.recipe import CLOCKS, CYCLES, DATE_ORDERS, DECIMALS, LAYOUTS, NO_COLUMN
from circruns.ui import show
from circruns.ui.controls import Store, bound, one_of, some_of
from circruns.ui.data.workspace import Workspace, called
from circruns.ui.questions.cards import (
    cells_of,
    choose_among,
    contenders,
    group_cards,
    sheet_cards,
    value_cards,
)
from circruns.ui.questions.field import ask_added, ask_join, ask_points, ask_trials, join_in_force, points_of
from circruns.units import ANGLES, CUSTOM, LUNAR_MONTH, UnitName
from circruns.wording import prose, quoted, short_names
from circruns.work import Work

UNIT_LABELS = ANY_UNIT | {CUSTOM: "Another cycle"}
MEANINGS: dict[Any, str] = {"": "Directions", **CYCLES}
NAME_WIDTH = 32  # characters


def ask(workspace: Workspace) -> None:
    """The questions that are always on show, from the sheet down to the groups.

    Each has a container even when it is not asked, so that its coming and going shifts no other's widgets.
    """
    with st.container():
        if workspace.awaits_columns and workspace.question:
            show.warning(workspace.question.warning)
            _offer_mendings(workspace, workspace.question)
    with st.container():
        if workspace.recipe.add:
            ask_added(workspace)
    with st.container(gap="xsmall"):
        _ask_sheet(workspace)
    with st.container():
        if is_layout_on_show(workspace):
            ask_layout(workspace)
    if workspace.sheet is None:
        return
    table = workspace.sheet.table
    with st.container():
        if join_in_force(workspace):
            ask_join(workspace)
        if table.trials:
            ask_trials(workspace)
    with st.container(gap="xsmall"):
        if points_of(workspace):
            ask_points(workspace, table)
    with _ask_values(workspace, table):
        if not workspace.awaits_columns:
            _ask_unit(workspace)
        if is_meaning_on_show(workspace):
            ask_meaning_of_angles(workspace)
    with show.row():
        if not workspace.awaits_columns:
            _ask_notation(workspace)
        if is_count_on_show(workspace):
            ask_count(workspace, table)
    with _ask_group_column(workspace, table):
        dataset = workspace.dataset
        if dataset and len(dataset.names) > 1:
            if workspace.is_explore:
                _ask_groups(workspace, dataset)
            else:
                _ask_samples(workspace, dataset)
    _show_remarks(workspace, table)


def _offer_mendings(workspace: Workspace, question: Question) -> None:
    """A button for each set of edits that would settle the question."""
    for index, (label, edits) in enumerate(question.mendings.items()):
        edit = (*workspace.recipe.edit, *edits)
        st.button(show.markdown_safe(label), key=f"mend{index}", on_click=workspace.keep, args=("edit", edit))


def _show_remarks(workspace: Workspace, table: Table) -> None:
    """What the controls and the cards do not show by themselves."""
    question = workspace.question
    dataset = workspace.dataset
    if question and not workspace.awaits_columns:
        show.warning(question.warning)
        _offer_mendings(workspace, question)
    for doubt in workspace.tried.answered:
        if doubt.warning:
            show.note(doubt.warning)
    remarks = []
    if workspace.recipe.where:
        remarks.append(f"Only rows where {describe_filter(table, workspace.recipe.where)}.")
    if dataset and dataset.scale.is_solar:
        if workspace.recipe.zone:
            remarks.append(f"In sun time, with the clocks on {workspace.recipe.zone} time.")
        else:
            remarks.append("In sun time, with the clocks on their own time.")
    show.caption(prose(*remarks))
    if dataset and not workspace.is_explore:
        offer_all_groups(workspace, dataset)


def offer_all_groups(workspace: Workspace, dataset: Dataset) -> None:
    """A button that opens Explore with all the groups, even if that was last left with only some."""

    def explore(work: Work) -> Work:
        return work.for_command("explore").choosing(groups=None)

    count = len(dataset.names)
    if count <= 2:
        return
    usual = len(usual_groups(dataset))
    label = f"Explore all {count:,} groups" if usual == count else f"Explore {usual} of the {count:,} groups"
    st.button(
        label,
        type="tertiary",
        key="all_groups",
        on_click=workspace.act,
        args=("exploring the groups", explore),
    )


def select(
    workspace: Workspace,
    label: str,
    option: str,
    labels: Mapping[Any, str],
    current: object,
    store: Store | None = None,
) -> None:
    """A select box for one choice of the recipe. It stays empty while only the user can tell."""
    store = store or partial(workspace.set, option)
    shown = None if option in workspace.undecided else current
    one_of(st.selectbox, label, option, labels, shown, store, placeholder="Choose…")


# Three questions are on show only where the data give cause to look at them. Otherwise they are under More.


def is_layout_on_show(workspace: Workspace) -> bool:
    """It is, unless the table has the usual layout: a row for each record, and a column of groups."""
    if "layout" in workspace.undecided:
        return True
    if "sheet" in workspace.undecided:
        return False
    is_read = workspace.dataset is not None or isinstance(workspace.question, Undecided)
    if not is_read or workspace.sheet is None or _is_tallied(workspace):
        return True
    roles = roles_of(workspace)
    return roles.layout != "long" or not roles.group


def is_meaning_on_show(workspace: Workspace) -> bool:
    """What the angles stand for is on show once it is answered, or where the table suggests a time."""
    if "angles_of" in workspace.undecided or workspace.recipe.angles_of is not None:
        return True
    if workspace.sheet is None or not are_angles(workspace):
        return False
    return bool(suggested_cycle(workspace.sheet.table, roles_of(workspace).values))


def is_count_on_show(workspace: Workspace) -> bool:
    """It is, once it is answered or where any column could hold counts."""
    if "count" in workspace.undecided:
        return True
    if workspace.awaits_columns:
        return False
    roles = roles_of(workspace)
    if roles.count or roles.other_counts or workspace.recipe.count is not None:
        return True
    profiles = workspace.sheet.table.profiles.values() if workspace.sheet else []
    return any(profile.meaning == "count" and profile.is_whole for profile in profiles)


def roles_of(workspace: Workspace) -> Roles:
    """The columns' roles as they were found, or where that failed, as they were chosen."""
    if workspace.roles:
        return workspace.roles
    recipe = workspace.recipe
    layout = recipe.layout if recipe.layout and not _is_tallied(workspace) else "long"
    return Roles(layout, recipe.values or "", group=recipe.group or "")


def are_angles(workspace: Workspace) -> bool:
    return workspace.dataset is not None and workspace.dataset.scale.can_run_anticlockwise


def _is_tallied(workspace: Workspace) -> bool:
    """Had the table a column of counts for each month or hour?"""
    return workspace.sheet is not None and bool(workspace.sheet.table.tallied)


def _ask_sheet(workspace: Workspace) -> None:
    source = workspace.source
    if source is None or len(source.grids) < 2:
        return
    sheets = {name: f"{name} (hidden)" if name in source.hidden else name for name in source.grids}
    sheets[ALL_SHEETS] = "All sheets together"
    current = workspace.sheet.name if workspace.sheet else workspace.recipe.sheet
    cards = sheet_cards(workspace, current)
    choose_among("Which sheet?", "sheet", sheets, cards, current, partial(workspace.set, "sheet"))


def ask_layout(workspace: Workspace) -> None:
    current = "across" if _is_tallied(workspace) else roles_of(workspace).layout
    select(workspace, "How is the table laid out?", "layout", LAYOUTS, current)


def _column_labels(table: Table, without: Collection[str] = ()) -> dict[str, str]:
    """Each column's name, with some of its cells to know it by."""
    short = short_names(list(table.columns), NAME_WIDTH)
    return {name: f"{short[name]}: {cells_of(table, name)}" for name in short if name not in without}


def _ask_values(workspace: Workspace, table: Table) -> show.Place:
    """Ask which column was measured, and return the place for the questions beside that one."""
    roles = roles_of(workspace)
    if table.is_reshaped or roles.layout == "wide":  # no single column holds the values
        return show.row()

    def store(name: str) -> None:
        if table.is_worked_out(name):
            change = workspace.answering({"values": None, "bearing_of": table.points})
        else:
            change = workspace.answering({"values": name, "bearing_of": None})
        workspace.act(called("values"), lambda work: change(work).choosing(layout=roles.layout))

    is_known = roles.values in table.columns and "values" not in workspace.undecided
    current = roles.values if is_known else None
    names = contenders(workspace, table, "values", current) if roles.layout == "long" else []
    cards = value_cards(workspace, table, names, current)
    return choose_among("What was measured?", "values", _column_labels(table), cards, current, store)


def _ask_unit(workspace: Workspace) -> None:
    def store(unit: UnitName) -> None:
        if unit == CUSTOM:
            workspace.answer({"unit": None, "period": LUNAR_MONTH})
        else:
            workspace.answer({"unit": unit, "period": None})

    recipe = workspace.as_read
    # Angles that stand for another cycle have a period, and yet keep their unit.
    has_named_unit = recipe.period is None or bool(recipe.angles_of and recipe.unit)
    select(workspace, "In which unit?", "unit", UNIT_LABELS, recipe.unit if has_named_unit else CUSTOM, store)


def ask_meaning_of_angles(workspace: Workspace) -> None:
    select(workspace, "The angles stand for", "angles_of", MEANINGS, workspace.recipe.angles_of or "")


def _ask_notation(workspace: Workspace) -> None:
    """How the values are written, as far as their unit leaves that open."""
    recipe = workspace.as_read
    if recipe.period is not None:
        st.number_input(
            "Length of the cycle",
            format="%g",
            step=1.0,
            help="In the unit of your values: 29.53 days for a lunar month, 12.42 hours for a tide.",
            **bound("period", float(recipe.period), partial(workspace.set, "period")),
        )

    asked = workspace.question.option if workspace.question else None
    for option, label, labels in (
        ("clock", "Plain numbers are", CLOCKS),
        ("date_order", "Dates are written", DATE_ORDERS),
        ("decimal", "The decimal mark is", DECIMALS),
    ):
        if getattr(recipe, option) or option == asked:
            select(workspace, label, option, labels, getattr(recipe, option))

    is_in_angles = workspace.dataset is not None and workspace.dataset.scale.unit in ANGLES
    is_asked_by_a_doubt = any("axial" in doubt.options for doubt in workspace.doubts)
    if (is_in_angles or recipe.axial is not None) and not is_asked_by_a_doubt:
        st.checkbox(
            "A 12-hour dial: no am or pm" if recipe.unit == "hours" else "Axial data: no front or back",
            help="For lines such as a fault’s strike, where 10° and 190° are the same.",
            **bound("axial", bool(recipe.axial), partial(workspace.set, "axial")),
        )


def ask_count(workspace: Workspace, table: Table) -> None:
    roles = roles_of(workspace)
    if roles.layout == "long" and not table.tallied:
        labels = {NO_COLUMN: "One observation"} | _column_labels(table, without=(roles.values, roles.group))
        select(workspace, "How many does a row stand for?", "count", labels, roles.count)


def _ask_group_column(workspace: Workspace, table: Table) -> show.Place:
    """Ask which column names the groups, and return the place for the questions beside that one."""
    roles = roles_of(workspace)
    if roles.layout != "long":
        return show.row()
    labels = _column_labels(table, without=table.tallied or ())
    labels |= {name: name for name in (*derivable(table, workspace.recipe), *stemmed(table))}
    labels[NO_COLUMN] = "Nothing: one sample"
    is_found = workspace.roles is not None or roles.group in table.columns
    current = roles.group if is_found and "group" not in workspace.undecided else None
    cards = group_cards(table, contenders(workspace, table, "group", current))
    store = partial(_store_group_column, workspace, table)
    return choose_among("What tells the groups apart?", "group", labels, cards, current, store)


def _store_group_column(workspace: Workspace, table: Table, name: str) -> None:
    """A filter that keeps only some entries of that column goes, or it would hide some of the groups."""
    filters = conditions(table, workspace.recipe.where)
    remaining = [condition for condition in filters if (condition.column, condition.sign) != (name, "=")]
    if len(remaining) == len(filters):
        workspace.set("group", name)
        return
    change = workspace.answering({"group": name, "where": tuple(condition.typed for condition in remaining)})
    note = f"The filter on {quoted(name)} was lifted, as that column now tells the groups apart."
    workspace.act(called("group"), lambda work: change(work).noting(note))


def _group_labels(dataset: Dataset) -> dict[str, str]:
    """The groups' names with their sizes, the largest first."""
    names = list(dataset.largest_first)
    if dataset.roles.layout != "long":  # a column that was left out can be taken in
        for name, profile in dataset.table.profiles.items():
            if profile.kind != "text" and name not in dataset.roles.taken and name not in names:
                names.append(name)
    labels = short_names(names, NAME_WIDTH)
    return {
        name: f"{labels[name]} ({dataset.sizes[name]:,})" if name in dataset.sizes else labels[name]
        for name in names
    }


def _ask_samples(workspace: Workspace, dataset: Dataset) -> None:
    """Which two groups Compare takes."""
    labels = _group_labels(dataset)
    first, second = workspace.names or workspace.recipe.samples or ("", "")

    def partner_of(chosen: str, replaced: str, other: str) -> str:
        """The other sample's group. Choosing that very group swaps the two."""
        partner = replaced if chosen == other else other
        if partner in labels and partner != chosen:
            return partner
        return next(name for name in labels if name != chosen)

    def store_first(name: str) -> None:
        workspace.choose("samples", (name, partner_of(name, replaced=first, other=second)))

    def store_second(name: str) -> None:
        workspace.choose("samples", (partner_of(name, replaced=second, other=first), name))

    with show.row():
        select(workspace, "First sample", "first", labels, first, store_first)
        select(workspace, "Second sample", "second", labels, second, store_second)


def _ask_groups(workspace: Workspace, dataset: Dataset) -> None:
    """Which groups Explore takes. The box is empty while it takes the usual ones."""
    labels = _group_labels(dataset)
    usual = usual_groups(dataset)

    def store(names: list[str]) -> None:
        workspace.choose("groups", tuple(name for name in names if name in labels) or None)

    if len(usual) == len(dataset.names):
        placeholder = f"All {len(usual)}"
    else:
        placeholder = f"{len(usual)} of the {len(dataset.names):,}"
    some_of(
        "Groups that take part",
        "groups",
        options=labels,
        current=[] if set(workspace.names) == set(usual) else workspace.names,
        store=store,
        format_func=labels.__getitem__,
        max_selections=MOST_GROUPS,
        placeholder=placeholder,
        help=f"Left empty, it takes the {MOST_GROUPS} largest that are no code for “unknown”.",
    )
