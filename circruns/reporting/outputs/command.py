"""The command that repeats an analysis, written so that a shell hands its words on unchanged."""

import re
import shlex
import sys
from collections.abc import Mapping

from circruns.choices import Declared, declared
from circruns.doubts import Answer, Doubt
from circruns.errors import Question
from circruns.figures.style import Style
from circruns.recipe import NO_COLUMN, Recipe


def command_words(file_name: str, recipe: Recipe, style: Style | None = None) -> list[str]:
    words = ["circruns", recipe.command, f"./{file_name}" if file_name.startswith("-") else file_name]
    for chosen, fields in ((recipe, declared(Recipe)), (style or Style(), declared(Style))):
        for name, field in fields.items():
            if field.choice.only in (None, recipe.command) and getattr(chosen, name) != field.default:
                words += _words(field, getattr(chosen, name))
    return words


def _words(field: Declared, value: object) -> list[str]:
    if field.choice.off and value == field.none:
        return [field.choice.off[0]]
    if value is True:
        return [field.flag]
    items = value if isinstance(value, tuple) else (value,)
    texts = [str(item).removesuffix(".0") if isinstance(item, float) else str(item) for item in items]
    # A leading space keeps a label such as -Ctrl from looking like a flag, where no = can join them.
    if field.choice.words:
        return [field.flag, *(f" {text}" if text.startswith("-") else text for text in texts)]
    texts = [" --" if text == "--" else text for text in texts]
    return [
        w for text in texts for w in ([f"{field.flag}={text}"] if text[:1] == "-" else [field.flag, text])
    ]


def _choice_words(choices: Mapping[str, object]) -> list[str]:
    return [word for name, value in choices.items() for word in _words(declared(Recipe)[name], value)]


def answer_flags(answer: Answer) -> str:
    """Quoted as the JSON has them on every system."""
    return for_sh(_choice_words(answer.choices))


def _for_this_shell(choices: Mapping[str, object]) -> str:
    return (for_command_prompt if sys.platform == "win32" else for_sh)(_choice_words(choices))


def how_to_settle(doubt: Doubt) -> list[str]:
    return [f"{answer.label}: {_for_this_shell(answer.choices)}" for answer in doubt.answers]


def how_to_answer(question: Question) -> str:
    field, ways = declared(Recipe)[question.option], []
    if question.answers:
        flags = [f"{field.flag} {named}"] if (named := " or ".join(filter(None, question.answers))) else []
        if NO_COLUMN in question.answers:
            flags.append(_words(field, NO_COLUMN)[0])
        ways.append(f"Add {', or '.join(flags)}.")
    ways += [f"{label}: {_for_this_shell({'edit': edits})}" for label, edits in question.mendings.items()]
    return " ".join(ways)


def for_sh(words: list[str]) -> str:
    """Double quotes work in Command Prompt too, so they are used wherever they are safe."""
    return " ".join(word if _is_plain(word) else _in_sh_quotes(word) for word in words)


def for_command_prompt(words: list[str]) -> str:
    return " ".join(word if _is_plain(word) else _in_windows_quotes(word) for word in words)


def _is_plain(word: str) -> bool:
    return bool(re.fullmatch(r"[\w./=-]+", word)) and not word.startswith("=")


def _in_sh_quotes(word: str) -> str:
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'


def _in_windows_quotes(word: str) -> str:
    # %name% is replaced even inside quotes, so each % stands outside them, behind a caret.
    # Backslashes before a quote count half, and a quote is doubled.
    parts = [re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", part) for part in word.split("%")]
    return "^%".join(f'"{part}"' if part else "" for part in parts) or '""'
