"""Results kept between reruns. They live in the visitor's own session, and go when it does."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from typing import TypeVar, cast

import streamlit as st

from circruns.errors import InputError

T = TypeVar("T")


def remember(slot: str, key: object, compute: Callable[[], T], waiting: str = "Working…", keep: int = 1) -> T:
    """Compute once per `key`, holding the latest `keep` results of a slot. A refusal is a result too."""
    held: dict[object, object] = st.session_state.setdefault("memory", {}).setdefault(slot, {})
    if key not in held:
        while len(held) >= keep:  # before computing, so that old and new data are never held together
            del held[next(iter(held))]
        try:
            with st.spinner(waiting) if waiting else nullcontext():
                held[key] = compute()
        except InputError as error:
            held[key] = error
    result = held[key]
    if isinstance(result, InputError):
        raise result.with_traceback(None)
    return cast(T, result)


def forget_all() -> None:
    for held in st.session_state.get("memory", {}).values():
        held.clear()


def forget_old_widgets(*, every_one: bool) -> None:
    """Streamlit keeps the callback of each widget that it ever drew, and so the data that this refers to."""
    with suppress(ImportError, AttributeError):  # private names; without them, those end with the session
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        if run := get_script_run_ctx():
            state = run.session_state._state
            widgets = state._new_widget_state
            if every_one:
                widgets.states.clear()
            in_use = set() if every_one else {*widgets.states, *state._old_state}
            for key in set(widgets.widget_metadata) - in_use:
                widgets.widget_metadata.pop(key, None)


@cache
def exempt_loaded_code() -> None:
    """Streamlit collects garbage after every run, and searching the modules would hold up all visitors."""
    gc.freeze()


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], object]]:
    place = st.empty()
    shown_percent = None

    def show(share_done: float) -> None:
        nonlocal shown_percent
        percent = int(100 * share_done)
        if percent != shown_percent:  # each call is a message to the browser
            place.progress(percent, label)
            shown_percent = percent

    yield show
    place.empty()
