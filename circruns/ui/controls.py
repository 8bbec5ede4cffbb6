"""Widgets that hold no choice of their own. Each shows what is in force, and reports a change.

The browser sends every widget's value with each change, and may lag behind the server. So a value is not put
into a widget that is on the page: it would wipe what was typed meanwhile, or be undone by the next click.
Where another value comes into force, a new widget takes the old one's place.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import streamlit as st

Store = Callable[[Any], None]
_serials = count(1)


@dataclass
class _Widget:
    """A widget on the page, with the value and the options that the browser was last known to hold."""

    key: str
    value: object
    options: object


def bound(name: str, current: object, store: Store) -> dict[str, Any]:
    """The arguments with which a box or a slider shows `current`, and calls `store` with a new value."""
    return _binding(name, current, store) | {"value": current}


def one_of(
    widget: Callable[..., object],
    label: str,
    name: str,
    labels: Mapping[Any, str],
    current: object,
    store: Store,
    **more: Any,
) -> None:
    """Draw a select box, radio buttons or `buttons`. Nothing is chosen unless `current` has a label."""
    options = list(labels)
    index = options.index(current) if current in labels else None
    shown = current if current in labels else None

    def store_if_offered(value: object) -> None:
        if value in labels:
            store(value)

    binding = _binding(name, shown, store_if_offered, options=dict(labels))
    widget(label, options, index=index, format_func=labels.__getitem__, **binding, **more)


def buttons(label: str, options: list[Any], index: int | None, **more: Any) -> None:
    """A row of buttons that is called as `st.radio` is."""
    default = None if index is None else options[index]
    st.segmented_control(label, options, default=default, required=True, **more)


def pills(label: str, name: str, options: Sequence[Any], current: Any, store: Store, **more: Any) -> None:
    """Buttons that wrap. `current` may be None, or a list if several can be chosen."""
    st.pills(label, options, default=current, wrap=True, **_binding(name, current, store, options), **more)


def some_of(
    label: str, name: str, options: Iterable[str], current: Iterable[str], store: Store, **more: Any
) -> None:
    """A box for several choices. Those in force are offered too, whatever the options are."""
    chosen = list(current)
    offered = list(dict.fromkeys([*options, *chosen]))
    label_of = more.get("format_func", str)
    binding = _binding(name, chosen, store, options={option: label_of(option) for option in offered})
    st.multiselect(label, offered, default=chosen, **binding, **more)


def one_or_none(
    label: str, name: str, options: Iterable[str], current: str | None, store: Store, **more: Any
) -> None:
    """A select box that can be cleared. That takes `index=None`, so this one must be given its value."""
    offered = list(dict.fromkeys(options))
    if current and current not in offered:
        offered.append(current)
    binding = _binding(name, current, store)
    st.session_state[binding["key"]] = current
    st.selectbox(label, offered, index=None, **binding, **more)


def value_of(key: str, default: Any = None) -> Any:
    """A widget's value, for a callback. Any other way to read it lets a later click cut that short."""
    return st.session_state.to_dict().get(key, default)


def _binding(name: str, current: object, store: Store, options: object = None) -> dict[str, Any]:
    """The key and the callback of the widget `name`. It gets a new key if it shows what is not in force."""
    widgets: dict[str, _Widget] = st.session_state.setdefault("widgets", {})
    known = widgets.get(name)
    if known is None or _tidied(known.value) != _tidied(current) or known.options != options:
        widgets[name] = _Widget(f"read_{name}-{next(_serials)}", current, options)
    widget = widgets[name]

    def report() -> None:
        value = value_of(widget.key, widget.value)
        if value != widget.value:
            widget.value = value
            store(value)

    return {"key": widget.key, "on_change": report}


def forget_typed() -> None:
    st.session_state.pop("widgets", None)


def _tidied(value: object) -> object:
    """The value without its spacing or order, which are no reason to replace a widget that is in use."""
    if isinstance(value, list):
        return set(value)
    return value.split() if isinstance(value, str) else value
