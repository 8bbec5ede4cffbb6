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
    """The widgets for one question, which its `options` of the recipe settle.

    A control has one place: with the doubt that is about it, else on show if it has an answer, and else under
    More. If it `is_either_or`, a doubt offers every answer itself, and needs no "Other…" that unfolds it.
    """

    options: tuple[str, ...]
    draw: Callable[[Workspace], None]
    is_either_or: bool = False


def _of_dataset(draw: Callable[[Workspace, Dataset], None]) -> Callable[[Workspace], None]:
    """Decorates a control that can be drawn only once the data have been read."""

    def draw_if_read(workspace: Workspace) -> None:
        if workspace.dataset and workspace.dataset.names:
            draw(workspace, workspace.dataset)

    return draw_if_read


def _either(workspace: Workspace, label: str, option: str, labels: Mapping[Any, str]) -> None:
    """Radio buttons for one choice of the recipe."""
    current = getattr(workspace.recipe, option)
    store = partial(workspace.set, option)
    one_of(st.radio, label, f"{option}_choice", labels, current, store, horizontal=True)


def _of_cells(label: str, option: str, labels: Mapping[Any, str]) -> Control:
    return Control((option,), partial(_either, label=label, option=option, labels=labels), is_either_or=True)


def _spare(dataset: Dataset) -> list[str]:
    """The columns that hold neither the values nor the groups."""
    taken = {*dataset.roles.value_columns, dataset.roles.group}
    return [name for name in dataset.table.columns if name not in taken]


def _ids(dataset: Dataset) -> dict[str, str]:
    """The columns that could name animals or stations, with their labels."""
    columns = {name: name for name in _spare(dataset)}
    stems = {stem: id_in_words(stem) for stem in spare_stems(dataset)}
    return columns | stems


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
        options=ids,
        current=[name for name in workspace.recipe.individual or () if name in ids],
        store=lambda names: workspace.set("individual", tuple(names)),
        format_func=ids.__getitem__,
        placeholder="None: every row is its own" if ids else "Your data have no such column",
        help="Choose several if it takes them all to name one, such as site and plant.",
        disabled=not ids,
        select_all=False,
    )


@_of_dataset
def _pairing(workspace: Workspace, dataset: Dataset) -> None:
    recipe = workspace.recipe
    ids = workspace.findings.study.ids if workspace.findings else None
    if recipe.individual and ids and ids.shared:
        _either(workspace, "Ids that occur in several samples are", "paired", PAIRING)
    elif dataset.roles.layout == "wide":
        st.checkbox(
            "The samples are paired",
            help="The first value of each sample is of one individual, the second of the next, and so on.",
            **bound("paired_rows", bool(recipe.paired), partial(workspace.set, "paired")),
        )


def ask_spellings(workspace: Workspace) -> None:
    """Offer to keep apart any ids that were taken for one because they are spelt alike."""
    every = workspace.findings.study.similar_ids if workspace.findings else []
    # Spellings that each lie in a place of their own are kept apart unasked.
    offered = {ids.spellings[0]: ids for ids in every if len(ids.spots) < len(ids.spellings)}
    if not offered:
        return
    on_show = {spelling for ids in offered.values() for spelling in ids.spellings}
    apart_elsewhere = [name for name in workspace.recipe.keep_apart if name not in on_show]
    example = next(iter(offered.values())).spellings
    question = f"Spellings such as {listed(example, 3)} count as one id. Are any different ones?"
    some_of(
        show.markdown_safe(question),
        "keep_apart",
        options=offered,
        current=[name for name, ids in offered.items() if ids.is_refused],
        store=lambda names: workspace.set("keep_apart", (*apart_elsewhere, *names)),
        format_func=lambda name: " ≠ ".join(offered[name].spellings),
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
    def holds_digits(column: str) -> bool:
        first_cells = dataset.table.profiles[column].cells[:20]
        return any(character.isdigit() for character in "".join(first_cells))

    current = workspace.recipe.allow_for or NO_COLUMN
    offered = [name for name in _spare(dataset) if holds_digits(name)]
    if current:
        offered.append(current)
    if offered and len(workspace.names) > 1:
        labels = {NO_COLUMN: "None"} | short_names(offered, 2 * NAME_WIDTH)
        select(workspace, "Allow for a measurement (temperature, size, date…)", "allow_for", labels, current)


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
    """Each doubt with its answers, and then the controls that hold an answer though no doubt asked for it."""
    doubts = workspace.doubts
    times_seen = Counter[str]()
    for doubt in doubts:
        times_seen[doubt.kind] += 1
        # These kinds can come more than once, or share their name with another widget.
        name = f"{doubt.kind}{times_seen[doubt.kind]}" if doubt.kind in ("unit", "cells") else doubt.kind
        controls = [control for control in (*CELLS, *SUN, *DESIGN) if _doubt_of(control, doubts) is doubt]
        with st.container(key=f"doubt_{name}", gap="xxsmall"):
            _ask_doubt(workspace, doubt, name, controls)
    for control in (*CELLS, *DESIGN):
        if _is_answered(workspace, control) and _doubt_of(control, doubts) is None:
            with st.container(key=f"answer_{control.options[0]}", gap="xsmall"):
                control.draw(workspace)
    ask_spellings(workspace)


def under_more(workspace: Workspace, controls: Iterable[Control]) -> list[Control]:
    """Those of the controls that `ask_doubts` does not draw."""
    doubts = workspace.doubts
    unasked = [control for control in controls if _doubt_of(control, doubts) is None]
    return [control for control in unasked if control in SUN or not _is_answered(workspace, control)]


def _doubt_of(control: Control, doubts: list[Doubt]) -> Doubt | None:
    """The last of the doubts that is about that control."""
    for doubt in reversed(doubts):
        if doubt.options.intersection(control.options):
            return doubt
    return None


def _is_answered(workspace: Workspace, control: Control) -> bool:
    return control.options[0] in workspace.recipe.part()


def _ask_doubt(workspace: Workspace, doubt: Doubt, name: str, controls: list[Control]) -> None:
    """Radio buttons for the doubt's answers. "Other…" unfolds the controls that it is about."""
    drafts = workspace.tab.drafts
    draft = f"other {name}"  # is there while "Other…" is chosen and nothing else is yet
    labels = {index: show.markdown_safe(answer.label) for index, answer in enumerate(doubt.answers)}
    chosen = answer_given(doubt, workspace.recipe)
    open_ended = [control for control in controls if not control.is_either_or]
    if open_ended:
        labels[OTHER] = "Other…"
        if draft in drafts or _has_own_answer(workspace, doubt, chosen, open_ended):
            chosen = OTHER

    def store(index: int) -> None:
        if index == OTHER:
            drafts[draft] = ()
            return
        drafts.pop(draft, None)
        withdrawn = doubt.options | {option for control in controls for option in control.options}
        workspace.answer(doubt.answers[index].choices, instead_of=withdrawn)

    question = f"**{show.markdown_safe(doubt.question)}**"
    one_of(st.radio, question, name, labels, chosen, store, horizontal=True)
    show.caption(doubt.reason)
    if chosen == OTHER:
        for control in controls:
            control.draw(workspace)


def _has_own_answer(workspace: Workspace, doubt: Doubt, chosen: int | None, controls: list[Control]) -> bool:
    """Do the controls hold anything that the chosen answer does not say?"""
    if chosen is None and doubt in workspace.unanswered:
        return False
    of_answer = {} if chosen is None else doubt.answers[chosen].choices
    in_force = workspace.recipe.part()
    answered = [option for control in controls for option in control.options if option in in_force]
    return any(in_force[option] != of_answer.get(option) for option in answered)
