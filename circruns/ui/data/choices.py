"""The user's corrections to how an entry is read, and answers about the study's design."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

import streamlit as st

from circruns.analysis.design import Design
from circruns.reading.options import Options

_DESIGN = tuple(field.name for field in fields(Design))
_OPTIONS = tuple(field.name for field in fields(Options))
_CELLS = ("visible_only", "wrap", "zone", "calm", "missing")
_NOTATION = ("finer", "unit", "period", "date_order", "clock", "round", "relative_to", "wrap", "zone", "calm")
_COLUMNS = ("values", "group", "count", "samples", "groups", "merge", "rename", *_NOTATION, *_DESIGN)
# A new answer on the left makes the earlier answers on the right meaningless.
DEPENDENT = {
    "sheet": ("visible_only", "header_row", "layout", "where", *_COLUMNS),
    "encoding": ("where", *_COLUMNS),
    "header_row": ("layout", "where", *_COLUMNS),
    "layout": _COLUMNS,
    "values": _NOTATION,
    "group": ("samples", "groups", "merge", "rename", "blank_groups", "individual", "paired", "round"),
    "merge": ("samples",),
    "samples": ("round",),
    "groups": ("round",),
    "unit": ("period", "clock", "round", "wrap"),
    "period": ("round",),
    "individual": ("paired",),
}


class Choices:
    """Kept apart from the widgets, which show what is in force, whether it was detected or chosen."""

    def __init__(self, way: str, identity: str, fixed: Options | None = None) -> None:
        held = st.session_state.setdefault("choices", {})
        if way not in held or held[way][0] != identity:
            held[way] = (identity, {}, set())
        self.made: dict[str, Any] = held[way][1]
        self._flags: set[str] = held[way][2]
        self._fixed = fixed or Options()

    @property
    def options(self) -> Options:
        return replace(self._fixed, **{name: v for name, v in self.made.items() if name in _OPTIONS})

    @property
    def design(self) -> Design:
        return Design(**{name: value for name, value in self.made.items() if name in _DESIGN})

    @property
    def is_checking(self) -> bool:
        """Once the table is shown it stays until it is confirmed, whatever is answered meanwhile."""
        return "checking" in self._flags

    def check(self) -> None:
        self._flags.add("checking")

    def confirm(self, choices: Mapping[str, object]) -> None:
        """These are in force already, so nothing that depends on them is dropped."""
        self.made.update(choices)
        self._flags.discard("checking")

    def answer(self, choices: Mapping[str, object]) -> None:
        for option, value in choices.items():
            self.set(option, value)

    @property
    def has_answers(self) -> bool:
        return any(option in self.made for option in (*_DESIGN, *_CELLS))

    def forget_design(self) -> None:
        for option in _DESIGN:
            self.made.pop(option, None)

    def forget_answers(self) -> None:
        for option in (*_DESIGN, *_CELLS):
            self.made.pop(option, None)

    def set(self, option: str, value: object) -> None:
        for dependent in DEPENDENT.get(option, ()):
            self.made.pop(dependent, None)
        self.made[option] = value

    def widget(
        self, name: str, current: object, store: Callable[[Any], None] | None = None
    ) -> dict[str, Any]:
        """The arguments that make a widget show `current` and record a change of the option `name`."""
        key = f"read_{name}"
        st.session_state[key] = current
        record = store or (lambda value: self.set(name, value))
        return {"key": key, "on_change": lambda: record(st.session_state[key])}

    def select(
        self,
        label: str,
        name: str,
        labels: Mapping[Any, str],
        current: object,
        store: Callable[[Any], None] | None = None,
    ) -> None:
        shown = current if current in labels else None
        record = store or (lambda value: self.set(name, value))
        # When the labels change, the browser sends back its old one, which is no choice of the user's.
        widget = self.widget(name, shown, lambda value: record(value) if value in labels else None)
        st.selectbox(label, list(labels), format_func=labels.__getitem__, **widget)
