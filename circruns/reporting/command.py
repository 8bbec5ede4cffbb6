"""The command that repeats an analysis."""

import re
import shlex
from dataclasses import fields
from typing import Any

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.survey import Analysis
from circruns.doubts import Answer, Doubt
from circruns.figures.style import Style

OPPOSITES = {"paired": "--unpaired", "visible_only": "--all-rows"}


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def repeat_command(file_name: str, comparison: Comparison, settings: Settings, style: Style) -> str:
    return command_line("test", file_name, comparison, "--samples", settings, style)


def command_line(command: str, file_name: str, analysis: Analysis, names_flag: str, *more: Any) -> str:
    """`more` are dataclasses whose fields are flags."""
    words = ["circruns", command, f"./{file_name}" if file_name.startswith("-") else file_name]
    choices: tuple[Any, ...] = (analysis.dataset.settled, analysis.study.design, *more)
    for chosen in choices:
        for field in fields(chosen):
            value = getattr(chosen, field.name)
            if field.name == "samples":
                # A leading space keeps a label such as -Ctrl from looking like a flag; labels are trimmed.
                words += [names_flag, *(" " * name.startswith("-") + name for name in analysis.names)]
            elif value != field.default:
                words += _words(field.name, value)
    return " ".join(map(_quoted, words))


def answer_flags(answer: Answer) -> str:
    return " ".join(_quoted(word) for choice in answer.choices.items() for word in _words(*choice))


def _words(option: str, value: object) -> list[str]:
    flag = flag_of(option)
    if isinstance(value, bool):
        return [flag if value else OPPOSITES.get(option, flag_of(f"no_{option}"))]
    if value in ("", ()):
        return [flag_of(f"no_{option}")]
    words = []
    for item in value if isinstance(value, tuple) else (value,):
        text = (
            "=".join(item)
            if isinstance(item, tuple)
            else str(item).removesuffix(".0" * isinstance(item, float))
        )
        words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def how_to_settle(doubt: Doubt) -> list[str]:
    return [f"{answer.label}: {answer_flags(answer)}" for answer in doubt.answers]


def _quoted(word: str) -> str:
    """Double quotes work in every usual shell, so they are used wherever they are safe."""
    if re.fullmatch(r"[\w./=-]+", word) and not word.startswith("="):
        return word
    return shlex.quote(word) if re.search(r"[\"$`\\!]", word) else f'"{word}"'
