"""What was measured, in which unit, and between which groups."""

from collections.abc import Mapping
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
NAME_WIDTH = 32


def ask(workspace: Workspace) -> None:
    with st.container():
        if workspace.awaits_columns and workspace.question:
            show.warning(workspace.question.warning)
            _offer_mendings(workspace, workspace.question)
    with st.container():
        if workspace.recipe.add:
            ask_added(workspace)
    with st.container(gap="xsmall"):
        _sheet(workspace)
    with st.container():
        if is_in_the_open(workspace, "layout"):
            layout(workspace)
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
    with _values(workspace, table):
        if not workspace.awaits_columns:
            _unit(workspace)
        if is_in_the_open(workspace, "angles_of"):
            angles_of(workspace)
    with show.row():
        if not workspace.awaits_columns:
            _notation(workspace)
        if is_in_the_open(workspace, "count"):
            counts(workspace, table)
    with _group(workspace, table):
        if workspace.dataset and len(workspace.dataset.names) > 1:
            (_groups if workspace.is_explore else _samples)(workspace, workspace.dataset)
    _show_remarks(workspace, table)


def _offer_mendings(workspace: Workspace, question: Question) -> None:
    for index, (label, edits) in enumerate(question.mendings.items()):
        edit = (*workspace.recipe.edit, *edits)
        st.button(show.markdown_safe(label), key=f"mend{index}", on_click=workspace.keep, args=("edit", edit))


def _show_remarks(workspace: Workspace, table: Table) -> None:
    """What the controls and the cards do not show by themselves."""
    question, dataset, where = workspace.question, workspace.dataset, workspace.recipe.where
    if question and not workspace.awaits_columns:
        show.warning(question.warning)
        _offer_mendings(workspace, question)
    for warning in filter(None, (doubt.warning for doubt in workspace.tried.answered)):
        show.note(warning)
    remarks = []
    if where:
        remarks.append(f"Only rows where {describe_filter(table, where)}.")
    if dataset and dataset.scale.is_solar:
        remarks.append(f"In sun time, with the clocks on {workspace.recipe.zone or 'their own'} time.")
    show.caption(prose(*remarks))
    if dataset and not workspace.is_explore:
        offer_all_groups(workspace, dataset)


def offer_all_groups(workspace: Workspace, dataset: Dataset) -> None:
    """Also where Explore was last left with only some of them."""

    def explore(work: Work) -> Work:
        return work.for_command("explore").choosing(groups=None)

    count, usual = len(dataset.names), len(usual_groups(dataset))
    if count > 2:
        label = (
            f"Explore all {count:,} groups" if usual == count else f"Explore {usual} of the {count:,} groups"
        )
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
    """It stays empty while only the user can tell."""
    store = store or partial(workspace.set, option)
    shown = None if option in workspace.undecided else current
    one_of(st.selectbox, label, option, labels, shown, store, placeholder="Choose…")


def is_in_the_open(workspace: Workspace, option: str) -> bool:
    """Or else under More, where these data give no cause to look at it."""
    roles, table = roles_of(workspace), workspace.sheet and workspace.sheet.table
    if option in workspace.undecided:
        return True
    if option == "layout":
        is_read = workspace.dataset or isinstance(workspace.question, Undecided)
        is_usual = is_read and roles.layout == "long" and roles.group and table and not table.tallied
        return not is_usual and "sheet" not in workspace.undecided
    if option == "angles_of" and workspace.recipe.angles_of is None:
        return bool(table and are_angles(workspace) and suggested_cycle(table, roles.values))
    if option == "count":
        if workspace.awaits_columns:
            return False
        has_counts = table and any(p.meaning == "count" and p.is_whole for p in table.profiles.values())
        return bool(roles.count or roles.other_counts or has_counts or workspace.recipe.count is not None)
    return getattr(workspace.recipe, option) is not None


def roles_of(workspace: Workspace) -> Roles:
    """What was found, or where that failed, what was chosen."""
    recipe, tallied = workspace.recipe, workspace.sheet and workspace.sheet.table.tallied
    return workspace.roles or Roles(
        "long" if tallied else recipe.layout or "long", recipe.values or "", group=recipe.group or ""
    )


def _sheet(workspace: Workspace) -> None:
    if (source := workspace.source) and len(source.grids) > 1:
        sheets = {name: f"{name} (hidden)" if name in source.hidden else name for name in source.grids}
        sheets[ALL_SHEETS] = "All sheets together"
        current = workspace.sheet.name if workspace.sheet else workspace.recipe.sheet
        cards = sheet_cards(workspace, current)
        choose_among("Which sheet?", "sheet", sheets, cards, current, partial(workspace.set, "sheet"))


def layout(workspace: Workspace) -> None:
    current = "across" if workspace.sheet and workspace.sheet.table.tallied else roles_of(workspace).layout
    select(workspace, "How is the table laid out?", "layout", LAYOUTS, current)


def _columns(table: Table) -> dict[str, str]:
    names = short_names(list(table.columns), NAME_WIDTH)
    return {name: f"{names[name]}: {cells_of(table, name)}" for name in names}


def _values(workspace: Workspace, table: Table) -> show.Place:
    roles = roles_of(workspace)

    def store(name: str) -> None:
        if table.is_worked_out(name):
            change = workspace.answering({"values": None, "bearing_of": table.points})
        else:
            change = workspace.answering({"values": name, "bearing_of": None})
        workspace.act(called("values"), lambda work: change(work).choosing(layout=roles.layout))

    if table.is_reshaped or roles.layout == "wide":
        return show.row()
    current = roles.values if roles.values in table.columns and "values" not in workspace.undecided else None
    names = contenders(workspace, table, "values", current) if roles.layout == "long" else []
    cards = value_cards(workspace, table, names, current)
    return choose_among("What was measured?", "values", _columns(table), cards, current, store)


def _unit(workspace: Workspace) -> None:
    recipe = workspace.dataset.settled if workspace.dataset else workspace.recipe

    def store(unit: UnitName) -> None:
        is_custom = unit == CUSTOM
        workspace.answer({"unit": None if is_custom else unit, "period": LUNAR_MONTH if is_custom else None})

    select(
        workspace,
        "In which unit?",
        "unit",
        UNIT_LABELS,
        recipe.unit if recipe.period is None or (recipe.angles_of and recipe.unit) else CUSTOM,
        store,
    )


def are_angles(workspace: Workspace) -> bool:
    return workspace.dataset is not None and workspace.dataset.scale.can_run_anticlockwise


def angles_of(workspace: Workspace) -> None:
    labels = dict([("", "Directions"), *CYCLES.items()])
    select(workspace, "The angles stand for", "angles_of", labels, workspace.recipe.angles_of or "")


def _notation(workspace: Workspace) -> None:
    dataset = workspace.dataset
    recipe, asked = (
        dataset.settled if dataset else workspace.recipe,
        workspace.question and workspace.question.option,
    )
    if recipe.period is not None:
        st.number_input(
            "Length of the cycle",
            format="%g",
            step=1.0,
            help="In the unit of your values: 29.53 days for a lunar month, 12.42 hours for a tide.",
            **bound("period", float(recipe.period), partial(workspace.set, "period")),
        )
    for option, label, labels in (
        ("clock", "Plain numbers are", CLOCKS),
        ("date_order", "Dates are written", DATE_ORDERS),
        ("decimal", "The decimal mark is", DECIMALS),
    ):
        if getattr(recipe, option) or option == asked:
            select(workspace, label, option, labels, getattr(recipe, option))
    is_doubted = any("axial" in doubt.options for doubt in workspace.doubts)
    if not is_doubted and (recipe.axial is not None or (dataset and dataset.scale.unit in ANGLES)):
        st.checkbox(
            "A 12-hour dial: no am or pm" if recipe.unit == "hours" else "Axial data: no front or back",
            help="For lines such as a fault’s strike, where 10° and 190° are the same.",
            **bound("axial", bool(recipe.axial), partial(workspace.set, "axial")),
        )


def counts(workspace: Workspace, table: Table) -> None:
    roles = roles_of(workspace)
    if roles.layout == "long" and not table.tallied:
        columns = {
            name: label for name, label in _columns(table).items() if name not in (roles.values, roles.group)
        }
        select(
            workspace,
            "How many does a row stand for?",
            "count",
            {NO_COLUMN: "One observation"} | columns,
            roles.count,
        )


def _group(workspace: Workspace, table: Table) -> show.Place:
    roles = roles_of(workspace)

    def store(name: str) -> None:
        """To keep only some entries of the new column would leave some of its groups out unseen."""
        where = conditions(table, workspace.recipe.where)
        lifted = tuple(each.typed for each in where if (each.column, each.sign) == (name, "="))
        if not lifted:
            workspace.set("group", name)
            return
        change = workspace.answering(
            {"group": name, "where": tuple(c.typed for c in where if c.typed not in lifted)}
        )
        note = f"The filter on {quoted(name)} was lifted, as that column now tells the groups apart."
        workspace.act(called("group"), lambda work: change(work).noting(note))

    if roles.layout != "long":
        return show.row()
    columns = {name: label for name, label in _columns(table).items() if name not in (table.tallied or ())}
    columns |= {name: name for name in (*derivable(table, workspace.recipe), *stemmed(table))}
    columns[NO_COLUMN] = "Nothing: one sample"
    is_known = "group" not in workspace.undecided and (workspace.roles or roles.group in table.columns)
    current = roles.group if is_known else None
    cards = group_cards(table, contenders(workspace, table, "group", current))
    return choose_among("What tells the groups apart?", "group", columns, cards, current, store)


def _group_labels(dataset: Dataset) -> dict[str, str]:
    """With their sizes, the largest first."""
    names, profiles = dataset.largest_first, dataset.table.profiles
    if dataset.roles.layout != "long":  # a column that was left out can be taken in
        spare = [name for name, p in profiles.items() if p.kind != "text" and name not in dataset.roles.taken]
        names = list(dict.fromkeys([*names, *spare]))
    short = short_names(names, NAME_WIDTH)
    return {
        name: short[name] + (f" ({dataset.sizes[name]:,})" if name in dataset.sizes else "") for name in names
    }


def _samples(workspace: Workspace, dataset: Dataset) -> None:
    labels = _group_labels(dataset)
    pair = workspace.names or tuple(
        name if name in labels else "" for name in workspace.recipe.samples or ("", "")
    )

    def store(side: int, name: str) -> None:
        # Picking the other sample's group swaps the two.
        other = pair[side] if name == pair[1 - side] else pair[1 - side]
        other = other if other not in ("", name) else next(each for each in labels if each != name)
        workspace.choose("samples", (other, name) if side else (name, other))

    with show.row():
        for side, place in enumerate(("first", "second")):
            select(workspace, f"{place.capitalize()} sample", place, labels, pair[side], partial(store, side))


def _groups(workspace: Workspace, dataset: Dataset) -> None:
    labels, usual = _group_labels(dataset), usual_groups(dataset)
    chosen = [] if set(workspace.names) == set(usual) else list(workspace.names)
    some_of(
        "Groups that take part",
        "groups",
        labels,
        chosen,
        lambda names: workspace.choose("groups", tuple(name for name in names if name in labels) or None),
        format_func=labels.__getitem__,
        max_selections=MOST_GROUPS,
        placeholder=f"All {len(usual)}"
        if len(usual) == len(dataset.names)
        else f"{len(usual)} of the {len(dataset.names):,}",
        help=f"Left empty, it takes the {MOST_GROUPS} largest that are no code for “unknown”.",
    )
