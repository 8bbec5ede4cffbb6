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
from circruns.ui.questions.design import DESIGN, MISSING, SUN, Control, under_more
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
    """The fold called More. Its tabs are drawn only while it is open."""
    fold = st.expander(
        "More: rows to keep, repeated animals, sites, more files, the test", key="more", on_change="rerun"
    )
    if not fold.open:
        return
    sheet = workspace.sheet
    dataset = workspace.dataset
    names = ["Rows and groups", "Values", "Sun", "Design", "Test", "Files"]
    has_sun = sheet is not None and field.has_times(workspace, sheet.table) and under_more(workspace, SUN)
    if not has_sun:
        names.remove("Sun")
    with fold:
        tabs = dict(zip(names, st.tabs(names, key="more_tabs"), strict=True))
        if sheet:
            with tabs["Rows and groups"]:
                ask_filters(workspace, sheet.table)
                ask_cut(workspace, sheet.table)
            with tabs["Values"]:
                _ask_about_values(workspace, sheet.table)
        if has_sun:
            with tabs["Sun"]:
                _draw(workspace, SUN)
        if dataset and dataset.names:
            with tabs["Rows and groups"]:
                _ask_new_name(workspace, dataset)
            with tabs["Design"]:
                _draw(workspace, DESIGN)
        with tabs["Test"]:
            _ask_about_test(workspace)
        with tabs["Files"]:
            _ask_about_files(workspace)
        st.button("Undo all my answers", type="tertiary", on_click=_undo_answers, args=(workspace,))


def _undo_answers(workspace: Workspace) -> None:
    """Go back to the recipe with which the data were opened. The page, edits and further files stay."""

    def change(work: Work) -> Work:
        recipe = replace(
            workspace.entry.first_recipe,
            command=work.recipe.command,
            edit=work.recipe.edit,
            add=work.recipe.add,
            join=work.recipe.join,
            join_on=work.recipe.join_on,
        )
        return replace(work, recipe=recipe)

    workspace.tab.drafts.clear()
    workspace.act("clearing your answers", change)


def _ask_new_name(workspace: Workspace, dataset: Dataset) -> None:
    short = short_names(list(dataset.new_names), columns.NAME_WIDTH)

    def store(old: str, typed: str) -> None:
        new = " ".join(typed.split()) or old
        renames = [text for text in workspace.recipe.rename if split_at_name(text, short.get)[0] != old]
        if new != old:
            renames.append(f"{old}={new}")

        def change(work: Work) -> Work:
            return workspace.with_columns(work).renamed(dataset, tuple(renames))

        workspace.act(f"renaming {quoted(old)}", change)

    with show.row():
        old = st.selectbox("Rename a group", list(short), format_func=short.__getitem__, key="renamed_group")
        if old not in short:  # the box still holds a group of other data
            old = next(iter(short))
        st.text_input(
            "Its new name",
            help="Give two groups one name to pool them.",
            **bound("new_name", dataset.new_names[old], partial(store, old)),
        )


def _ask_about_values(workspace: Workspace, table: Table) -> None:
    _ask_reference(workspace, table)
    _ask_finer(workspace, table)
    if columns.are_angles(workspace):
        if not columns.is_meaning_on_show(workspace):
            columns.ask_meaning_of_angles(workspace)
        ask_orientation(workspace, "orientation_of_values")
    if not table.trials:
        field.ask_trials(workspace)
    if not field.points_of(workspace) and not table.is_reshaped:
        field.ask_points(workspace, table)
    if not columns.is_count_on_show(workspace):
        columns.ask_count(workspace, table)
    _draw(workspace, [MISSING])


def _ask_reference(workspace: Workspace, table: Table) -> None:
    """What the values are measured from, which is not offered for dates."""
    current = workspace.recipe.relative_to
    are_dates = workspace.dataset is not None and workspace.dataset.scale.unit in CALENDAR
    if are_dates and not current:
        return
    roles = columns.roles_of(workspace)
    taken = workspace.names if roles.layout == "wide" else (roles.values, roles.group)
    spare = [name for name, profile in table.profiles.items() if name not in taken and profile.kind != "text"]
    one_or_none(
        "Measure the values from",
        "relative_to",
        options=spare,
        current=current,
        store=partial(workspace.set, "relative_to"),
        placeholder="Choose a column, or type a value",
        accept_new_options=True,
        help="Such as the direction of home, or sunset. It is subtracted, so to turn magnetic bearings "
        "into true ones with a declination of 3° east, type -3.",
    )


def _ask_finer(workspace: Workspace, table: Table) -> None:
    """Whole hours may have their minutes in another column, and months their days."""
    roles = columns.roles_of(workspace)
    values = table.profiles.get(roles.values)
    if values is None or roles.layout == "wide" or table.tallied:
        return
    could_be_hours = values.is_whole and values.numbers.max(initial=0) <= 24
    if roles.finer or values.kind == "month" or could_be_hours:
        labels = {NO_COLUMN: "None"} | {name: name for name in table.columns}
        select(workspace, "Minutes, or day of the month", "finer", labels, roles.finer)


def _draw(workspace: Workspace, controls: Iterable[Control]) -> None:
    for control in under_more(workspace, controls):
        with st.container(key=f"more_{control.options[0]}"):
            control.draw(workspace)


def ask_orientation(workspace: Workspace, name: str) -> None:
    one_of(
        st.radio,
        "Your angles were measured",
        name,
        labels=ORIENTATIONS,
        current=workspace.work.style.orientation,
        store=lambda orientation: workspace.styled(orientation=orientation),
        help="This decides what is called clockwise, in the figures and in every sentence.",
    )


def _ask_about_test(workspace: Workspace) -> None:
    findings = workspace.findings
    recipe = findings.recipe if findings else workspace.recipe
    has_turns = findings is not None and findings.turn_test is not None
    tests = {name: test.label for name, test in TESTS.items() if has_turns or not test.needs_pairs}
    one_of(
        st.radio,
        "What decides the verdict",
        "test",
        labels=tests,
        current=recipe.test,
        store=partial(workspace.keep, "test"),
        horizontal=True,
    )
    st.caption("Take a named test only if you chose it before you saw the data.")
    alphas = {alpha: percent(alpha) for alpha in (*show.ALPHAS, recipe.level)}
    one_of(
        st.radio,
        "Significance level",
        "level",
        labels=alphas,
        current=recipe.level,
        store=partial(workspace.keep, "level"),
        horizontal=True,
    )


def _ask_about_files(workspace: Workspace) -> None:
    recipe = workspace.recipe

    def select_or_detect(label: str, option: str, labels: dict[str, str]) -> None:
        def store(value: str) -> None:
            workspace.set(option, value or None)

        select(workspace, label, option, {"": "Detect"} | labels, getattr(recipe, option) or "", store)

    if not recipe.add:
        field.ask_added(workspace)
    if not field.join_in_force(workspace):
        field.ask_join(workspace)
    field.ask_further_files()
    if "sheet" in workspace.undecided:  # the rest is about that sheet
        return
    with show.row():
        if not columns.is_layout_on_show(workspace):
            columns.ask_layout(workspace)
        header_row = workspace.sheet.table.header_row if workspace.sheet else recipe.header_row
        st.number_input(
            "Header row (0 for none)",
            min_value=0,
            step=1,
            **bound("header_row", max(header_row or 0, 0), partial(workspace.set, "header_row")),
        )
    with show.row():
        select_or_detect("Blank group cells", "blank_groups", BLANK_GROUPS)
        if recipe.decimal is None and "decimal" not in workspace.undecided:  # else it is on show
            select_or_detect("Decimal mark in lists and counts", "decimal", DECIMALS)
        if workspace.source is None or workspace.source.notes:  # plain Unicode leaves no note
            select_or_detect("Text encoding", "encoding", ENCODINGS)
