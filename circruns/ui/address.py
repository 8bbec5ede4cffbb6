"""A page's settings, kept in its address so that reload, Back and a link all work. It never holds data.

Streamlit's own binding would drop a bad value in silence, and so answer another question.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from circruns.resources import ASSETS
from circruns.ui import controls, show
from circruns.wording import in_a_row, quoted

STEP = "step"  # only a change of this one is a stop for Back; history.js knows it too
MOST_DIGITS = 11
HISTORY = (ASSETS / "history.js").read_text(encoding="utf-8")


def _as_text(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Setting:
    """One part of an address. `read` raises ValueError if its text is not what is `expected`."""

    default: Any
    read: Callable[[str], Any]
    expected: str
    write: Callable[[Any], str] = _as_text


def whole(default: int | None, within: range | None = None) -> Setting:
    """A setting that is a whole number."""

    def read(text: str) -> int:
        if len(text) > MOST_DIGITS or (within and int(text) not in within):
            raise ValueError(text)
        return int(text)

    if within:
        return Setting(default, read, expected=f"a whole number from {within[0]} to {within[-1]}")
    return Setting(default, read, expected="a whole number")


def among(default: object, options: Iterable[object]) -> Setting:
    """A setting that is one of the options. A number may be written in any way, as 0.050 for 0.05."""
    by_text = {_as_text(option): option for option in options}

    def read(text: str) -> object:
        for written, option in by_text.items():
            if text == written or (isinstance(option, float) and float(text) == option):
                return option
        raise ValueError(text)

    return Setting(default, read, expected=f"one of {in_a_row(by_text)}")


@dataclass
class _Held:
    """A page's settings as the session holds them, and the query that they make.

    The browser sends its address with every click, and may lag. So what a widget has just set prevails.
    """

    values: dict[str, Any]
    query: dict[str, str] = field(default_factory=dict)
    is_just_set: bool = False


class Address:
    """The settings of one page. Making it reads the address, and brings that up to date.

    Settings at their default are left out of the address, except those that are `always` written.
    """

    def __init__(self, page: str, settings: Mapping[str, Setting], always: Iterable[str] = ()) -> None:
        self._page = page
        self._settings = settings
        self._always = set(always)
        given, problems = self._read()
        held_by_page: dict[str, _Held] = st.session_state.setdefault("addresses", {})
        held = self._held = held_by_page.setdefault(page, _Held(given))

        # The address prevails only on arrival and after Back. Otherwise it follows the widgets.
        has_arrived = st.session_state.get("address_of") != page
        went_back = not held.is_just_set and given.get(STEP) != held.values.get(STEP)
        if has_arrived or went_back:
            held.values = given
        st.session_state.address_of = page
        held.is_just_set = False
        held.query = self._query()
        if held.values != given:
            st.query_params.from_dict(held.query)
            problems = []

        with st.container():  # also when empty, or all that follows would move and be drawn anew
            for problem in problems:
                show.warning(problem)
        show.script("history", HISTORY)

    def __getitem__(self, name: str) -> Any:
        return self._held.values[name]

    def set(self, **changes: object) -> None:
        self._held.values = self._held.values | changes
        self._held.is_just_set = True

    def bound(self, name: str) -> dict[str, Any]:
        """The arguments of a widget that shows and sets that setting."""
        return controls.bound(self.widget_name(name), self[name], partial(self._store, name))

    def one_of(
        self, widget: Callable[..., object], label: str, name: str, labels: Mapping[Any, str], **more: Any
    ) -> Any:
        """Draw a widget that chooses that setting among the labels, and return the setting."""
        store = partial(self._store, name)
        controls.one_of(widget, label, self.widget_name(name), labels, self[name], store, **more)
        return self[name]

    def widget_name(self, name: str) -> str:
        return f"{self._page.lower()}_{name}"

    def _store(self, name: str, value: object) -> None:
        self.set(**{name: value})

    def _read(self) -> tuple[dict[str, Any], list[str]]:
        """The settings that the address gives, and a warning for each that it gives wrongly."""
        values = {}
        problems = []
        for name, setting in self._settings.items():
            text = st.query_params.get(name)
            try:
                values[name] = setting.default if text is None else setting.read(text)
            except ValueError:
                values[name] = setting.default
                problems.append(
                    f"The link gives {name} as {quoted(str(text)[:20])}, which is not {setting.expected}. "
                    "It was left out, so check the settings below."
                )
        return values, problems

    def _query(self) -> dict[str, str]:
        return {
            name: setting.write(self[name])
            for name, setting in self._settings.items()
            if name in self._always or self[name] != setting.default
        }


def arrive_at(page: str) -> None:
    """After a change of page, the next that has settings takes them from its address."""
    if st.session_state.get("address_of") != page:
        st.session_state.address_of = None


def last_query(page: str) -> dict[str, str]:
    """That page's query as it was left, to which the menu's link leads back."""
    held: _Held | None = st.session_state.get("addresses", {}).get(page)
    return held.query if held else {}
