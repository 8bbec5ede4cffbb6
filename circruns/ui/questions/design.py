"""The doubts, and the controls for what they can be about: the cells, the individuals and the design."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from circruns.analysis.answering import answer_given
from circruns.analysis.preparing.bursts import dating_of
from circruns.analysis.preparing.id_columns import id_in_words, spare_stems
from circruns.analysis.preparing.rounding import usual_steps
from circruns.doubts import Doubt
from circruns.reading.dataset import Dataset
from circruns.reading.positions.derived import derivable
from circruns.recipe import NO_COLUMN, SKIP_OR_KEEP
from circruns.reporting.words.design import one_camera_remark
from circruns.ui import show
from circruns.ui.controls import bound, one_of, some_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.questions.columns import NAME_WIDTH, select
from circruns.ui.questions.field import ask_sun, ask_zone
from circruns.wording import listed, short_names

PAIRING = {True: "The same individuals", False: "Different individuals"}
COUNTED = {True: "One flock, which moved together", False: "A tally of separate records"}
HIDDEN = {True: "Leave them out", False: "Keep them"}
PAST_THE_CIRCLE = {True: "Go on round it", False: "Are skipped as mistakes"}

OTHER = -1  # the answer that unfolds a doubt's controls


@dataclass(frozen=True)
class Control:
    """For one question, which its `options` settle. If it `is_either_or`, a doubt offers every answer."""

    options: tuple[str, ...]
    draw: Callable[[Workspace], None]
    is_either_or: bool = False


def _of_dataset(draw: Callable[[Workspace, Dataset], None]) -> Callable[[Workspace], None]:
    def draw_if_read(workspace: Workspace) -> None:
        if workspace.dataset and workspace.dataset.names:
            draw(workspace, workspace.dataset)

    return draw_if_read


def _either(workspace: Workspace, label: str, option: str, labels: Mapping[Any, str]) -> None:
    current = getattr(workspace.recipe, option)
    one_of(
        st.radio, label, f"{option}_choice", labels, current, partial(workspace.set, option), horizontal=True
    )


def _of_cells(label: str, option: str, labels: Mapping[Any, str]) -> Control:
    return Control((option,), partial(_either, label=label, option=option, labels=labels), is_either_or=True)


def _spare(dataset: Dataset) -> list[str]:
    taken = {*dataset.roles.value_columns, dataset.roles.group}
    return [name for name in dataset.table.columns if name not in taken]


def _ids(dataset: Dataset) -> dict[str, str]:
    """The columns that could name animals or stations, with their labels."""
    return {name: name for name in _spare(dataset)} | {
        stem: id_in_words(stem) for stem in spare_stems(dataset)
    }


def _missing(workspace: Workspace) -> None:
    def store(text: str) -> None:
        workspace.set("missing", tuple(text.split()))

    codes = " ".join(workspace.recipe.missing)
    st.text_input(
        "More codes for missing data", placeholder="Such as -1 888", **bound("missing", codes, store)
    )


@_of_dataset
def _individuals(workspace: Workspace, dataset: Dataset) -> None:
    ids = _ids(dataset)
    some_of(
        "Which column names the animals, nests or stations?",
        "individual",
        ids,
        [name for name in workspace.recipe.individual or () if name in ids],
        lambda names: workspace.set("individual", tuple(names)),
        format_func=ids.__getitem__,
        placeholder="None: every row is its own" if ids else "Your data have no such column",
        help="Choose several if it takes them all to name one, such as site and plant.",
        disabled=not ids,
        select_all=False,
    )


@_of_dataset
def _pairing(workspace: Workspace, dataset: Dataset) -> None:
    recipe, findings = workspace.recipe, workspace.findings
    if recipe.individual and findings and findings.study.ids and findings.study.ids.shared:
        _either(workspace, "Ids that occur in several samples are", "paired", PAIRING)
    elif dataset.roles.layout == "wide":
        st.checkbox(
            "The samples are paired",
            help="The first value of each sample is of one individual, the second of the next, and so on.",
            **bound("paired_rows", bool(recipe.paired), partial(workspace.set, "paired")),
        )


def ask_spellings(workspace: Workspace) -> None:
    """Any ids that were joined can be kept apart."""
    similar_ids = workspace.findings.study.similar_ids if workspace.findings else []
    joinable = {alike.spellings[0]: alike for alike in similar_ids if len(alike.spots) < len(alike.spellings)}
    if not joinable:
        return
    shown = {spelling for alike in joinable.values() for spelling in alike.spellings}
    elsewhere = [name for name in workspace.recipe.keep_apart if name not in shown]
    example = next(iter(joinable.values())).spellings
    some_of(
        show.markdown_safe(
            f"Spellings such as {listed(example, 3)} count as one id. Are any different ones?"
        ),
        "keep_apart",
        joinable,
        [name for name, alike in joinable.items() if alike.is_refused],
        lambda names: workspace.set("keep_apart", (*elsewhere, *names)),
        format_func=lambda name: " ≠ ".join(joinable[name].spellings),
        placeholder="No. Or choose those to keep apart",
    )


@_of_dataset
def _flocks(workspace: Workspace, dataset: Dataset) -> None:
    if dataset.has_counts and not workspace.recipe.individual:
        _either(workspace, "A count is", "flocks", COUNTED)


@_of_dataset
def _second_factor(workspace: Workspace, dataset: Dataset) -> None:
    factors = [*_spare(dataset), *derivable(dataset.table, workspace.recipe)]
    if factors and len(workspace.names) > 1:
        labels = {NO_COLUMN: "Nothing: pool the rows"} | short_names(factors, 2 * NAME_WIDTH)
        label = "Compare within each (site, year, species…)"
        select(workspace, label, "within", labels, workspace.recipe.within or NO_COLUMN)


@_of_dataset
def _measurement(workspace: Workspace, dataset: Dataset) -> None:
    current, profiles = workspace.recipe.allow_for or NO_COLUMN, dataset.table.profiles
    offered = [name for name in _spare(dataset) if any(map(str.isdigit, "".join(profiles[name].cells[:20])))]
    if (offered or current) and len(workspace.names) > 1:
        names = short_names([*offered, *filter(None, [current])], 2 * NAME_WIDTH)
        label = "Allow for a measurement (temperature, size, date…)"
        select(workspace, label, "allow_for", {NO_COLUMN: "None"} | names, current)


@_of_dataset
def _thinning(workspace: Workspace, dataset: Dataset) -> None:
    recipe = workspace.recipe
    if not recipe.thin and dating_of(dataset, dataset.names[0]) is None:
        return

    def store_minutes(minutes: float) -> None:
        workspace.answer({"thin": minutes, "thin_by": recipe.thin_by})

    def store_station(name: str) -> None:
        workspace.set("thin_by", name or None)

    with show.row():
        minutes = bound("thin", max(float(recipe.thin or 0), 0.0), store_minutes)
        st.number_input(
            "Least minutes between records (0 keeps all)", min_value=0.0, step=5.0, format="%g", **minutes
        )
        if recipe.thin:
            stations = {NO_COLUMN: "No column"} | _ids(dataset)
            station = recipe.thin_by or NO_COLUMN
            select(workspace, "Counted separately for each", "thin_by", stations, station, store_station)
    if recipe.thin and not recipe.thin_by and workspace.findings:
        show.note(one_camera_remark(workspace.findings.study))


@_of_dataset
def _rounding(workspace: Workspace, dataset: Dataset) -> None:
    labels = {"0": "No"} | {step.typed: f"To {step.label}" for step in usual_steps(dataset.scale)}
    current = workspace.recipe.round or "0"
    labels.setdefault(current, f"To {current}")
    if len(labels) > 1:
        select(workspace, "Round all values", "round", labels, current)


MISSING = Control(("missing",), _missing)
SUN = (Control(("sun",), ask_sun), Control(("zone",), ask_zone))
CELLS = (
    _of_cells("Hidden rows", "visible_only", HIDDEN),
    _of_cells("Records of cameras whose clocks may be wrong", "bad_clocks", SKIP_OR_KEEP),
    MISSING,
    _of_cells("Values past a full circle", "wrap", PAST_THE_CIRCLE),
    _of_cells("Rows with direction 0 at speed 0", "calm", SKIP_OR_KEEP),
)
DESIGN = (
    Control(("thin", "thin_by"), _thinning),
    Control(("individual",), _individuals),
    Control(("paired",), _pairing, is_either_or=True),
    Control(("flocks",), _flocks, is_either_or=True),
    Control(("within",), _second_factor),
    Control(("round",), _rounding),
    Control(("allow_for",), _measurement),
)


def ask_doubts(workspace: Workspace) -> None:
    doubts, seen = workspace.doubts, Counter[str]()
    for doubt in doubts:
        seen[doubt.kind] += 1
        # These kinds can come more than once, or share their name with another widget.
        name = f"{doubt.kind}{seen[doubt.kind]}" if doubt.kind in ("unit", "cells") else doubt.kind
        controls = [each for each in (*CELLS, *SUN, *DESIGN) if _doubt_of(each, doubts) is doubt]
        with st.container(key=f"doubt_{name}", gap="xxsmall"):
            _ask(workspace, doubt, name, controls)
    for control in (*CELLS, *DESIGN):
        if _is_answered(workspace, control) and _doubt_of(control, doubts) is None:
            with st.container(key=f"answer_{control.options[0]}", gap="xsmall"):
                control.draw(workspace)
    ask_spellings(workspace)


def under_more(workspace: Workspace, controls: Iterable[Control]) -> list[Control]:
    doubts = workspace.doubts
    unasked = [control for control in controls if _doubt_of(control, doubts) is None]
    return [control for control in unasked if control in SUN or not _is_answered(workspace, control)]


def _doubt_of(control: Control, doubts: list[Doubt]) -> Doubt | None:
    """The last that is about it."""
    return next((doubt for doubt in reversed(doubts) if doubt.options.intersection(control.options)), None)


def _is_answered(workspace: Workspace, control: Control) -> bool:
    return control.options[0] in workspace.recipe.part()


def _ask(workspace: Workspace, doubt: Doubt, name: str, controls: list[Control]) -> None:
    options = doubt.options.union(*(control.options for control in controls))
    drafts, draft = workspace.tab.drafts, f"other {name}"
    labels = {number: show.markdown_safe(answer.label) for number, answer in enumerate(doubt.answers)}
    chosen = answer_given(doubt, workspace.recipe)
    if open_ended := [control for control in controls if not control.is_either_or]:
        labels[OTHER] = "Other…"
        if draft in drafts or _has_own_answer(workspace, doubt, chosen, open_ended):
            chosen = OTHER

    def store(number: int) -> None:
        if number == OTHER:
            drafts[draft] = ()
        else:
            drafts.pop(draft, None)
            workspace.answer(doubt.answers[number].choices, instead_of=options)

    one_of(
        st.radio, f"**{show.markdown_safe(doubt.question)}**", name, labels, chosen, store, horizontal=True
    )
    show.caption(doubt.reason)
    for control in controls if chosen == OTHER else ():
        control.draw(workspace)


def _has_own_answer(workspace: Workspace, doubt: Doubt, chosen: int | None, controls: list[Control]) -> bool:
    """Do the controls hold anything that the chosen answer does not say?"""
    offered = {} if chosen is None else doubt.answers[chosen].choices
    in_force = workspace.recipe.part()
    if chosen is None and doubt in workspace.unanswered:
        return False
    return any(
        option in in_force and in_force[option] != offered.get(option)
        for each in controls
        for option in each.options
    )
