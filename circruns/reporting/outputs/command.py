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

SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')  # to sh


def command_words(file_name: str, recipe: Recipe, style: Style | None = None) -> list[str]:
    """The command that gives this recipe and style, as its words, not yet quoted."""
    if file_name.startswith("-"):  # which would look like a flag
        file_name = f"./{file_name}"
    words = ["circruns", recipe.command, file_name]
    for chosen, fields in ((recipe, declared(Recipe)), (style or Style(), declared(Style))):
        for name, field in fields.items():
            value = getattr(chosen, name)
            if field.is_flag_of(recipe.command) and value != field.default:
                words += _flag_words(field, value)
    return words


def _flag_words(field: Declared, value: object) -> list[str]:
    """The words that give one choice this value."""
    if field.choice.off_flag and value == field.none:
        return [field.choice.off_flag]
    if value is True:
        return [field.flag]
    items = value if isinstance(value, tuple) else (value,)
    texts = [str(item).removesuffix(".0") if isinstance(item, float) else str(item) for item in items]
    if field.choice.words:
        # A leading space keeps a label such as -Ctrl from looking like a flag, where no = can join them.
        spaced = [f" {text}" if text.startswith("-") else text for text in texts]
        return [field.flag, *spaced]
    words = []
    for text in texts:
        if text == "--":  # which argparse drops, even after an =
            words += [field.flag, " --"]
        elif text.startswith("-"):
            words.append(f"{field.flag}={text}")
        else:
            words += [field.flag, text]
    return words


def answer_flags(answer: Answer) -> str:
    """The flags that give an answer, as the JSON has them: quoted for sh on every system."""
    return for_sh(_words_of_choices(answer.choices))


def how_to_settle(doubt: Doubt) -> list[str]:
    """A line for each answer to a doubt, with the flags that give it."""
    return [f"{answer.label}: {_flags_for_this_shell(answer.choices)}" for answer in doubt.answers]


def how_to_answer(question: Question) -> str:
    """The flags that answer a question which has stopped the analysis, and any edits that would."""
    field = declared(Recipe)[question.option]
    flags = []
    if values := [value for value in question.answers if value]:
        flags.append(f"{field.flag} {' or '.join(values)}")
    if NO_COLUMN in question.answers:
        flags.append(field.choice.off_flag or field.flag)
    ways = []
    if flags:
        ways.append(f"Add {', or '.join(flags)}.")
    for label, edits in question.mendings.items():
        ways.append(f"{label}: {_flags_for_this_shell({'edit': edits})}")
    return " ".join(ways)


def _words_of_choices(choices: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in choices.items():
        words += _flag_words(declared(Recipe)[name], value)
    return words


def _flags_for_this_shell(choices: Mapping[str, object]) -> str:
    words = _words_of_choices(choices)
    return for_command_prompt(words) if sys.platform == "win32" else for_sh(words)


def for_sh(words: list[str]) -> str:
    """The words as a line for the shells of macOS and Linux."""
    return " ".join(word if _needs_no_quotes(word) else _in_sh_quotes(word) for word in words)


def for_command_prompt(words: list[str]) -> str:
    """The words as a line for Windows' Command Prompt."""
    return " ".join(word if _needs_no_quotes(word) else _in_windows_quotes(word) for word in words)


def _needs_no_quotes(word: str) -> bool:
    return bool(re.fullmatch(r"[\w./=-]+", word)) and not word.startswith("=")  # zsh expands =name


def _in_sh_quotes(word: str) -> str:
    # Double quotes work in Command Prompt too, so they are used wherever they are safe.
    return shlex.quote(word) if SPECIAL_IN_DOUBLE_QUOTES.search(word) else f'"{word}"'


def _in_windows_quotes(word: str) -> str:
    if not word:
        return '""'
    # %name% is replaced even inside quotes, so each % stands outside them, behind a caret.
    # A quote is doubled, and so are the backslashes before one, or before the closing one.
    parts = [re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", part) for part in word.split("%")]
    return "^%".join(f'"{part}"' if part else "" for part in parts)
