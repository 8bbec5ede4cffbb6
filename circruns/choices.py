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

NO_FLAG = ""  # as `only`: no command has a flag for the choice
LONE_SURROGATE = re.compile("[\ud800-\udfff]")  # JSON can spell one, but UTF-8 cannot hold it


@dataclass(frozen=True)
class Choice:
    """The declaration of one choice, which annotates its field in `Recipe` or `Style`."""

    stage: Stage  # the step of the analysis that reads it

    # Its flag, which is named after the field
    help: str | None = None
    metavar: str | tuple[str, ...] | None = None
    only: str | None = None  # the one command that has it, unless both do
    words: int | str | None = None  # argparse's `nargs`; without it, a list is given by repeating the flag
    off_flag: str | None = None  # a second flag, which says "none" or "no"
    off_help: str | None = None

    # The values that it accepts
    among: Collection[object] | None = None
    within: tuple[float, float] = (-1e9, 1e9)  # for a number, with both ends

    # Its life on the page
    called: str = ""  # in a sentence, where the field's name will not do
    after: tuple[str, ...] = ()  # it lapses when one of these choices changes
    none_after: tuple[str, ...] = ()  # only its "none" lapses, as that answered a doubt which may now differ
    of_file: bool = False  # it is true of the file whatever is compared, so it holds in every tab


@dataclass(frozen=True)
class Declared:
    """A field of `Recipe` or `Style`, with its `Choice`."""

    name: str
    default: Any
    kind: type  # of its value, or of each item of a list
    is_list: bool
    choice: Choice

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def called(self) -> str:
        """Its name in a sentence."""
        return self.choice.called or "the " + self.name.replace("_", " ")

    @property
    def none(self) -> object:
        """The value that says "none" or "no": an empty list, an empty text or False."""
        return () if self.is_list else self.kind()

    def is_flag_of(self, command: str) -> bool:
        return self.choice.only in (None, command)

    def accepts(self, value: object) -> bool:
        """Whether the field can hold a value that comes from outside, as from a saved study."""
        if value is None:
            return self.default is None
        if not self.is_list:
            return self._accepts_item(value)
        if not isinstance(value, tuple):
            return False
        if isinstance(self.choice.words, int) and len(value) != self.choice.words:
            return False
        return all(self._accepts_item(item) for item in value)

    def _accepts_item(self, item: Any) -> bool:
        types = (int, float) if self.kind is float else (self.kind,)
        if type(item) not in types:  # `isinstance` would take True for a number
            return False
        if self.choice.off_flag and item == self.none:
            return True
        if self.choice.among and item not in self.choice.among:
            return False
        if isinstance(item, str):
            return not LONE_SURROGATE.search(item)
        low, high = self.choice.within
        return bool(low <= item <= high)


@cache
def declared(owner: Any) -> Mapping[str, Declared]:
    """The fields of `Recipe` or `Style`, by name."""
    hints = get_type_hints(owner, include_extras=True)
    by_name = {}
    for field in fields(owner):
        annotation, choice = get_args(hints[field.name])
        kind = _without_none(annotation)
        is_list = get_origin(kind) is tuple
        if is_list or get_origin(kind) is Literal:
            kind = str
        by_name[field.name] = Declared(
            name=field.name, default=field.default, kind=kind, is_list=is_list, choice=choice
        )
    return by_name


def _without_none(annotation: Any) -> Any:
    """The X of `X | None`, or any other annotation as it is."""
    if get_origin(annotation) not in (Union, UnionType):
        return annotation
    [kind] = [member for member in get_args(annotation) if member is not NoneType]
    return kind


def to_json(chosen: Any) -> dict[str, Any]:
    """The choices of a recipe or a style that differ from their defaults."""
    stored = {}
    for name, field in declared(chosen.__class__).items():
        value = getattr(chosen, name)
        if value != field.default:
            stored[name] = list(value) if isinstance(value, tuple) else value
    return stored


def from_json(owner: type[Chosen], stored: Mapping[str, Any]) -> Chosen:
    """The recipe or style that `to_json` stored. Raises InputError for anything that it cannot have."""
    known = declared(cast(type, owner))
    choices = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
    for name, value in choices.items():
        if name not in known or not known[name].accepts(value):
            escaped_name = ascii(name)[1:-1]  # without Python's quotes
            raise InputError(f"The choice {quoted(escaped_name)} cannot be {quoted(ascii(value))}.")
    return owner(**choices)
