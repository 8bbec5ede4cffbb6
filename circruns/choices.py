"""How a choice is declared. Its flag, its JSON and its place on the page all follow from that."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from circruns.errors import InputError
from circruns.wording import quoted

Chosen = TypeVar("Chosen")
Stage = Literal["reading", "edits", "cells", "groups", "design", "test", "figure"]


@dataclass(frozen=True)
class Choice:
    """Annotates a field of a dataclass.

    `off` is the flag, with its help, that says "none" or "no". It may be `only` for one command. A list is
    given by repeating its flag, unless it takes so many `words` after one. A number may have to lie `within`
    two others. It is `called` so in a sentence, if its name will not do.

    A new answer to a choice that this one comes `after` makes this one's meaningless. After those in
    `none_after`, only its "none" lapses, since that answered a doubt which may now be another. A choice
    `of_file` is true whatever is compared, so it holds in every tab.
    """

    stage: Stage
    help: str | None = None
    metavar: str | tuple[str, ...] | None = None
    among: Collection[object] | None = None
    off: tuple[str, str] | None = None
    after: tuple[str, ...] = ()
    none_after: tuple[str, ...] = ()
    of_file: bool = False
    called: str = ""
    only: str | None = None
    words: int | str | None = None
    within: tuple[float, float] = (-1e9, 1e9)


@dataclass(frozen=True)
class Declared:
    """A field with its `Choice`. `kind` is the type of its value, or of each item of a list."""

    name: str
    default: Any
    kind: type
    is_list: bool
    choice: Choice

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def called(self) -> str:
        return self.choice.called or f"the {self.name.replace('_', ' ')}"

    @property
    def none(self) -> object:
        """What the `off` flag sets."""
        return () if self.is_list else self.kind()

    def accepts(self, value: object) -> bool:
        if value is None or self.is_list != isinstance(value, tuple):
            return value is None is self.default
        items = value if isinstance(value, tuple) else (value,)
        has_length = not isinstance(self.choice.words, int) or len(items) == self.choice.words
        return has_length and all(map(self._accepts_item, items))

    def _accepts_item(self, item: Any) -> bool:
        if type(item) not in ((int, float) if self.kind is float else (self.kind,)):
            return False
        low, high = self.choice.within
        is_sound = not re.search("[\ud800-\udfff]", item) if isinstance(item, str) else low <= item <= high
        is_none = self.choice.off is not None and item == self.none
        return is_sound and (is_none or item in (self.choice.among or [item]))


@cache
def declared(owner: Any) -> Mapping[str, Declared]:
    found, hints = {}, get_type_hints(owner, include_extras=True)
    for field in fields(owner):
        kind, choice = get_args(hints[field.name])
        if get_origin(kind) in (Union, UnionType):
            [kind] = (each for each in get_args(kind) if each is not NoneType)
        is_list = get_origin(kind) is tuple
        kind = str if is_list or get_origin(kind) is Literal else kind
        found[field.name] = Declared(field.name, field.default, kind, is_list, choice)
    return found


def to_json(chosen: Any) -> dict[str, Any]:
    """The choices that differ from their defaults."""
    made = {
        n: v for n, field in declared(chosen.__class__).items() if (v := getattr(chosen, n)) != field.default
    }
    return {name: list(value) if isinstance(value, tuple) else value for name, value in made.items()}


def from_json(owner: type[Chosen], stored: Mapping[str, Any]) -> Chosen:
    known = declared(cast(type, owner))
    choices = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
    for name, value in choices.items():
        if name not in known or not known[name].accepts(value):
            raise InputError(f"The choice {quoted(ascii(name)[1:-1])} cannot be {quoted(ascii(value))}.")
    return owner(**choices)
