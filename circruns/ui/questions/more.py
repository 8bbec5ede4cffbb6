"""The choices that the data gave no cause to ask about."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import streamlit as st

from circruns.analysis.named_tests import TESTS
from circruns.figures.style import ORIENTATIONS
from circruns.reading.dataset import Dataset
from circruns.reading.layout.table import Table
from circruns.reading.positions.notation import CALENDAR
from circruns.reading.texts import split_at_name
from circruns.recipe import BLANK_GROUPS, DECIMALS, NO_COLUMN
from circruns.reporting.words.numbers import percent
from circruns.ui import show
from circruns.ui.controls import bound, one_of, one_or_none
from circruns.ui.data.workspace import Workspace
from circruns.ui.questions import columns, field
from circruns.ui.questions.columns import select
from circruns.ui.questions.design import DESIGN, MISSING, SUN, Control
from circruns.ui.questions.doubts import under_more
from circruns.ui.questions.rows import ask_cut, ask_filters
from circruns.wording import quoted, short_names
from circruns.work import Work

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Old Mac",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}


def show_more(workspace: Workspace) -> None:
    fold = st.expander(
        "More: rows to keep, repeated animals, sites, more files, the test", key="more", on_change="rerun"
    )
    if not fold.open:
        return
    sheet, dataset = workspace.sheet, workspace.dataset
    with fold:
        has_sun = sheet is not None and field.has_times(workspace, sheet.table) and under_more(workspace, SUN)
        names = ["Rows and groups", "Values", *(["Sun"] if has_sun else []), "Design", "Test", "Files"]
        rows, values, *sun, design, test, file = st.tabs(names, key="more_tabs")
        if sheet:
            with rows:
                ask_filters(workspace, sheet.table)
                ask_cut(workspace, sheet.table)
            with values:
                _values(workspace, sheet.table)
            for tab in sun:
                with tab:
                    _draw(workspace, SUN)
        if dataset and dataset.names:
            with rows:
                _rename(workspace, dataset)
            with design:
                _draw(workspace, DESIGN)
        with test:
            _test(workspace)
        with file:
            _file(workspace)
        st.button("Undo all my answers", type="tertiary", on_click=_undo_answers, args=(workspace,))


def _undo_answers(workspace: Workspace) -> None:
    """Further files are no answers."""

    def change(work: Work) -> Work:
        recipe = work.recipe
        first = replace(
            workspace.entry.first_recipe, add=recipe.add, join=recipe.join, join_on=recipe.join_on
        )
        return replace(work, recipe=replace(first, command=recipe.command, edit=recipe.edit))

    workspace.tab.drafts.clear()
    workspace.act("clearing your answers", change)


def _rename(workspace: Workspace, dataset: Dataset) -> None:
    short = short_names(list(dataset.new_names), columns.NAME_WIDTH)

    def store(old: str, new: str) -> None:
        new = " ".join(new.split()) or old
        others = tuple(text for text in workspace.recipe.rename if split_at_name(text, short.get)[0] != old)
        rename = others if new == old else (*others, f"{old}={new}")
        workspace.act(
            f"renaming {quoted(old)}", lambda work: workspace.with_columns(work).renamed(dataset, rename)
        )

    with show.row():
        old = st.selectbox("Rename a group", list(short), format_func=short.__getitem__, key="renamed_group")
        old = old if old in short else next(iter(short))
        st.text_input(
            "Its new name",
            help="Give two groups one name to pool them.",
            **bound("new_name", dataset.new_names[old], partial(store, old)),
        )


def _values(workspace: Workspace, table: Table) -> None:
    roles, recipe, dataset = columns.roles_of(workspace), workspace.recipe, workspace.dataset
    if recipe.relative_to or not (dataset and dataset.scale.unit in CALENDAR):
        taken = workspace.names if roles.layout == "wide" else (roles.values, roles.group)
        spare = [name for name, p in table.profiles.items() if name not in taken and p.kind != "text"]
        one_or_none(
            "Measure the values from",
            "relative_to",
            spare,
            recipe.relative_to,
            partial(workspace.set, "relative_to"),
            placeholder="Choose a column, or type a value",
            accept_new_options=True,
            help="Such as the direction of home, or sunset. It is subtracted, so to turn magnetic bearings "
            "into true ones with a declination of 3° east, type -3.",
        )
    if (leading := table.profiles.get(roles.values)) and roles.layout != "wide" and not table.tallied:
        is_coarse = leading.kind == "month" or (leading.is_whole and leading.numbers.max(initial=0) <= 24)
        if roles.finer or is_coarse:
            optional = {NO_COLUMN: "None"} | {name: name for name in table.columns}
            select(workspace, "Minutes, or day of the month", "finer", optional, roles.finer)
    if columns.are_angles(workspace) and not columns.is_in_the_open(workspace, "angles_of"):
        columns.angles_of(workspace)
    if columns.are_angles(workspace):
        ask_orientation(workspace, "orientation_of_values")
    if not table.trials:
        field.ask_trials(workspace)
    if not field.points_of(workspace) and not table.is_reshaped:
        field.ask_points(workspace, table)
    if not columns.is_in_the_open(workspace, "count"):
        columns.counts(workspace, table)
    _draw(workspace, [MISSING])


def _draw(workspace: Workspace, controls: Iterable[Control]) -> None:
    for control in under_more(workspace, controls):
        with st.container(key=f"more_{control.options[0]}"):
            control.draw(workspace)


def ask_orientation(workspace: Workspace, name: str) -> None:
    one_of(
        st.radio,
        "Your angles were measured",
        name,
        ORIENTATIONS,
        workspace.work.style.orientation,
        lambda orientation: workspace.styled(orientation=orientation),
        help="This decides what is called clockwise, in the figures and in every sentence.",
    )


def _test(workspace: Workspace) -> None:
    findings = workspace.findings
    recipe = findings.recipe if findings else workspace.recipe
    has_turns = findings is not None and findings.turn_test is not None
    tests = {name: test.label for name, test in TESTS.items() if has_turns or not test.needs_pairs}
    one_of(
        st.radio,
        "What decides the verdict",
        "test",
        tests,
        recipe.test,
        partial(workspace.keep, "test"),
        horizontal=True,
    )
    st.caption("Take a named test only if you chose it before you saw the data.")
    levels = {level: percent(level) for level in (*show.LEVELS, recipe.level)}
    one_of(
        st.radio,
        "Significance level",
        "level",
        levels,
        recipe.level,
        partial(workspace.keep, "level"),
        horizontal=True,
    )


def _file(workspace: Workspace) -> None:
    recipe, sheet, source = workspace.recipe, workspace.sheet, workspace.source

    def select_or_detect(label: str, option: str, labels: dict[str, str]) -> None:
        current = getattr(recipe, option) or ""
        select(
            workspace,
            label,
            option,
            {"": "Detect"} | labels,
            current,
            lambda value: workspace.set(option, value or None),
        )

    if not recipe.add:
        field.ask_added(workspace)
    if not field.join_in_force(workspace):
        field.ask_join(workspace)
    field.ask_further_files()
    if "sheet" in workspace.undecided:  # the rest is about that sheet
        return
    with show.row():
        if not columns.is_in_the_open(workspace, "layout"):
            columns.layout(workspace)
        header_row = max(sheet.table.header_row if sheet else recipe.header_row or 0, 0)
        st.number_input(
            "Header row (0 for none)",
            min_value=0,
            step=1,
            **bound("header_row", header_row, partial(workspace.set, "header_row")),
        )
    with show.row():
        select_or_detect("Blank group cells", "blank_groups", BLANK_GROUPS)
        if not columns.is_in_the_open(workspace, "decimal"):
            select_or_detect("Decimal mark in lists and counts", "decimal", DECIMALS)
        if source is None or source.notes:
            select_or_detect("Text encoding", "encoding", ENCODINGS)
