"""The bar above Compare and Explore: which data are open, the ways in, and what is kept."""

from collections import Counter
from functools import partial

import streamlit as st

from circruns import saved_study
from circruns.errors import InputError
from circruns.reading.dropped import PACKAGE_NAME, as_package, relations
from circruns.reading.reader import open_second_table
from circruns.recipe import Recipe
from circruns.reporting.words.naming import comparison_name, study_name
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.uploads import taken_files, uploader_key
from circruns.ui.data.visits import EXAMPLE_KEYS, Entry, Tab, Visit
from circruns.ui.data.workspace import Workspace, reader_of
from circruns.wording import listed, quoted
from circruns.work import Work, bare_name, comparison


def show_ways_in(tab: Tab) -> None:
    """The list of the visitor's data and the examples, and the buttons to paste and to upload."""

    def start_pasting() -> None:
        tab.is_pasting = True

    own = _entry_labels(tab.visit)
    labels = own | {key: f"Example: {name}" for key, name in EXAMPLE_KEYS.items()}
    one_of(
        st.selectbox,
        "Your data",
        "data",
        labels,
        None if tab.is_pasting else tab.key,
        tab.show,
        label_visibility="collapsed",
        placeholder="Your data, or an example" if own else "Choose an example",
        filter_mode=None,
        width=290,
    )
    st.button("Paste", key="paste", on_click=start_pasting)
    with st.container(key="uploader", width="content"):
        st.file_uploader(
            "Upload or open",
            accept_multiple_files=True,
            key=uploader_key("upload"),
            label_visibility="collapsed",
        )


def _entry_labels(visit: Visit) -> dict[str, str]:
    """A label for each of the user's own entries, the latest first. Those of one name are numbered."""
    labels = {}
    times_seen = Counter[str]()
    for key, entry in reversed(visit.own.items()):
        work = entry.latest
        name = f"{work.file_name} and {len(work.recipe.add)} more" if work.recipe.add else work.file_name
        labels[key] = f"{name} (earlier {times_seen[name]})" if times_seen[name] else name
        times_seen[name] += 1
    return labels


def take_uploads(tab: Tab) -> str:
    """Take in what any of the three uploaders holds.

    New data that cannot be opened leave the present work alone, and this returns the reason.
    """
    with taken_files("second") as files:
        for name, data in files:
            with st.spinner("Opening the table…"):
                tab.act(tab.key, f"adding {quoted(name)}", partial(Work.joining, name=name, data=data))
    with taken_files("added") as files:
        if files:
            names = listed([name for name, _ in files], 1)
            with st.spinner("Opening the files…"):
                tab.act(tab.key, f"adding {names}", partial(_adding, files))
    with taken_files("upload") as files:
        return _open(tab, files) if files else ""


def _adding(files: list[tuple[str, bytes]], work: Work) -> Work:
    for name, data in files:
        open_second_table(name, data)  # refuses what is no table
    return work.adding(files)


def _open(tab: Tab, files: list[tuple[str, bytes]]) -> str:
    """Open the files as a new entry, or return why they cannot be."""
    files = [(bare_name(name), data) for name, data in files]
    try:
        with st.spinner("Opening the file…"):
            entry = _entry_of(*files[0]) if len(files) == 1 else _entry_of_several(files)
    except InputError as error:
        names = listed([name for name, _ in files])
        if len(files) == 1:
            return f"{names} was not opened. {error}"
        return f"{names} were not opened. {error}"
    tab.open(entry)
    if not entry.has_file:  # a saved study
        tab.wanted_command = entry.latest.recipe.command
    return ""


def _entry_of(name: str, data: bytes) -> Entry:
    if saved_study.is_saved_study(name, data):
        return Entry(saved_study.opened(data))
    work = Work(name, data)
    reader_of(work).source(work.recipe)  # refuses what is no table
    return Entry(work, has_file=True)


def _entry_of_several(files: list[tuple[str, bytes]]) -> Entry:
    """Files that are opened together are a camera package, or records with perhaps a second table."""
    if any(saved_study.is_saved_study(*file) for file in files):
        raise InputError("A saved study holds all its files, and opens by itself. Choose it alone.")
    if package := as_package(files):
        return Entry(Work(PACKAGE_NAME, package))
    relation = relations(files)
    records = [files[index] for index in relation.records]
    name, data = records[0]
    work = Work(name, data, is_asking=True).adding(records[1:])
    if relation.second is not None:
        work = work.joining(*files[relation.second])
    return Entry(work, has_file=True)


def show_keeping(tab: Tab, workspace: Workspace | None) -> None:
    """Undo, Start again, the list of results, and Save study."""
    # Each has its own place, so that one which appears takes no other from under a click.
    undoing, forgetting, listing = (st.container(width="content") for _ in range(3))
    if tab.history and not tab.is_pasting:
        step = tab.history[-1]
        undoing.button(
            show.markdown_safe(f"Undo {step.name}"),
            key="undo",
            type="tertiary",
            icon=":material/undo:",
            on_click=tab.undo,
            args=(step,),
        )
    if tab.visit.own or tab.pasted:
        with forgetting.popover("Start again", type="tertiary", key="start_again"):
            show.text(
                "This forgets all your data, answers and results, in every tab, and cannot be "
                "undone. Save the study first to keep them."
            )
            st.button("Forget them", key="forget", on_click=tab.start_again)
    if workspace is None:
        return
    work = workspace.work
    if len(work.kept) > 1:
        with listing.popover(f"{len(work.kept)} results", key="results", on_change="rerun"):
            _show_results(workspace)
    show.download("Save study", partial(saved_study.saved, work), study_name(work.file_name), icon=None)


def _show_results(workspace: Workspace) -> None:
    shown = workspace.work.result

    def return_to(kept: Recipe) -> None:
        workspace.act("going back to a result", lambda work: work.returned_to(kept))
        st.session_state.results = False  # closes the list

    def remove(kept: Recipe) -> None:
        workspace.act("removing a result", lambda work: work.without_result(kept))

    for kept in workspace.work.kept:
        is_shown = shown is not None and comparison(kept) == comparison(shown)
        name = show.markdown_safe(comparison_name(kept))
        key = hash(comparison(kept))  # not its place, which a late click would find taken by another
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"listed_{key}"):
            st.button(
                f"**{name}**" if is_shown else name,
                key=f"kept{key}",
                type="tertiary",
                width="stretch",
                wrap=True,
                on_click=return_to,
                args=(kept,),
            )
            st.button("Remove", key=f"remove{key}", on_click=remove, args=(kept,))
