"""A flag for each declared choice, and the choices from the flags."""

import argparse
import re
from collections.abc import Callable
from typing import Any

from circruns.choices import Declared, Stage, declared
from circruns.wording import prose, quoted

_READING = "reading (whatever is left out is detected)"
HEADINGS: dict[Stage, str] = {
    "reading": _READING,
    "edits": _READING,
    "cells": _READING,
    "groups": "test",
    "design": "design (a doubt in the output names the flags that settle it)",
    "test": "test",
    "figure": "figures and report",
}
# A metavar such as OLD=NEW, which demands an = in the value. COL[=COL] does not.
PAIR_METAVAR = re.compile(r"[^=]*[A-Z]=[A-Z]+")


def add_flags(parser: argparse.ArgumentParser, command: str, *owners: type) -> None:
    """Give a command's parser the flags of its choices. The `owners` are `Recipe` and `Style`."""
    parser.set_defaults(overruled=[])
    sections = {heading: parser.add_argument_group(heading) for heading in dict.fromkeys(HEADINGS.values())}
    for owner in owners:
        for field in declared(owner).values():
            if field.is_flag_of(command):
                _add_choice(sections[HEADINGS[field.choice.stage]], field)


def given(owner: type, arguments: argparse.Namespace) -> dict[str, Any]:
    """The choices of `Recipe` or `Style` that the flags made, by name."""
    choices = {}
    for name in declared(owner):
        value = getattr(arguments, name, None)
        if value is not None:
            choices[name] = tuple(value) if isinstance(value, list) else value
    return choices


def _add_choice(section: argparse._ArgumentGroup, field: Declared) -> None:
    choice = field.choice
    if choice.off_flag and choice.stage == "design":  # in the other stages, the later of the two flags holds
        section = section.add_mutually_exclusive_group()
    section.add_argument(field.flag, help=choice.help, **_how_to_parse(field))
    if choice.off_flag:
        section.add_argument(
            choice.off_flag, dest=field.name, action="store_const", const=field.none, help=choice.off_help
        )


def _how_to_parse(field: Declared) -> dict[str, Any]:
    """The keywords for `add_argument` which say what follows the flag."""
    choice = field.choice
    if field.kind is bool:
        return {"action": "store_const", "const": True}
    keywords: dict[str, Any] = {"type": _converter(field), "metavar": choice.metavar}
    if choice.among:
        keywords["choices"] = list(choice.among)
    if field.is_list and not choice.words:
        return keywords | {"action": "append"}
    return keywords | {"action": _LastHolds, "nargs": choice.words}


def _converter(field: Declared) -> Callable[[str], Any]:
    if field.kind is not str:
        return field.kind
    return _pair if PAIR_METAVAR.fullmatch(str(field.choice.metavar)) else _text


def _text(word: str) -> str:
    """The word, without the space that keeps a label such as -Ctrl from looking like a flag."""
    return word[1:] if word.startswith(" -") else word


def _pair(word: str) -> str:
    if "=" not in word:
        raise argparse.ArgumentTypeError("join two names with =, such as site=north")
    return _text(word)


class _LastHolds(argparse.Action):
    """Stores a flag's value, and adds a note to `overruled` if that replaces another."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, values: Any, flag: str | None = None
    ) -> None:
        if getattr(namespace, self.dest) not in (None, values):
            note = f"{flag} was given twice, and only the last, {quoted(str(values))}, holds."
            if self.dest == "group":
                note = prose(note, "To choose two groups, use --samples.")
            namespace.overruled = [*namespace.overruled, note]  # the default list must stay empty
        setattr(namespace, self.dest, values)
