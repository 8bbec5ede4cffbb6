"""Widgets that hold no choice of their own. Each shows what is in force, and reports a change.

The browser sends every widget's value with each change, and may lag behind the server. So a value is not put
into a widget that is on the page: it would wipe what was typed meanwhile, or be undone by the next click.
Where another value comes into force, a new widget takes the old one's place.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

Store = Callable[[Any], None]
_serials = count(1)


@dataclass
class _Widget:
    """What the browser holds under that key, as far as it has told."""

    key: str
    value: object
    options: object


def bound(name: str, current: object, store: Store) -> dict[str, Any]:
    """The arguments that make such a widget of one that takes a `value`."""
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
    """For a select box, radio buttons or `buttons`."""
    index = list(labels).index(current) if current in labels else None
    binding = _binding(
        name, None if index is None else current, partial(_if_among, labels, store), dict(labels)
    )
    widget(label, list(labels), index=index, format_func=labels.__getitem__, **binding, **more)


def buttons(label: str, options: list[Any], index: int | None, **more: Any) -> None:
    st.segmented_control(
        label, options, default=None if index is None else options[index], required=True, **more
    )


def pills(label: str, name: str, options: Sequence[Any], current: Any, store: Store, **more: Any) -> None:
    """Buttons that wrap. `current` may be None, or a list if several can be chosen."""
    st.pills(label, options, default=current, wrap=True, **_binding(name, current, store, options), **more)


def some_of(
    label: str, name: str, options: Iterable[str], current: Iterable[str], store: Store, **more: Any
) -> None:
    chosen = list(current)
    offered = list(dict.fromkeys([*options, *chosen]))
    shown = more.get("format_func", str)
    binding = _binding(name, chosen, store, {option: shown(option) for option in offered})
    st.multiselect(label, offered, default=chosen, **binding, **more)


def one_or_none(
    label: str, name: str, options: Iterable[str], current: str | None, store: Store, **more: Any
) -> None:
    """A select box that can be cleared. That takes `index=None`, so this one must be given its value."""
    offered = list(dict.fromkeys([*options, *filter(None, [current])]))
    binding = _binding(name, current, store)
    st.session_state[binding["key"]] = current
    st.selectbox(label, offered, index=None, **binding, **more)


def value_of(key: str, default: Any = None) -> Any:
    """For callbacks. Any other way to read the session lets a later click cut the callback short."""
    return st.session_state.to_dict().get(key, default)


def _binding(name: str, current: object, store: Store, options: object = None) -> dict[str, Any]:
    widgets: dict[str, _Widget] = st.session_state.setdefault("widgets", {})
    known = widgets.get(name)
    if known is None or _tidied(known.value) != _tidied(current) or known.options != options:
        widgets[name] = _Widget(f"read_{name}-{next(_serials)}", current, options)
    widget = widgets[name]

    def report() -> None:
        if (value := value_of(widget.key, widget.value)) != widget.value:
            widget.value = value
            store(value)

    return {"key": widget.key, "on_change": report}


def forget_typed() -> None:
    st.session_state.pop("widgets", None)


def _tidied(value: object) -> object:
    """A trimmed space or another order is no reason to take a widget from under someone's fingers."""
    if isinstance(value, list):
        return set(value)
    return value.split() if isinstance(value, str) else value


def _if_among(labels: Mapping[Any, str], store: Store, value: object) -> None:
    if value in labels:
        store(value)
