"""The `circruns test` command that repeats an analysis."""

import re
import shlex
from dataclasses import fields

from circruns.analysis.comparison import Comparison, Settings
from circruns.figures.style import Style


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def repeat_command(file_name: str, comparison: Comparison, settings: Settings, style: Style) -> str:
    words = ["circruns", "test", f"./{file_name}" if file_name.startswith("-") else file_name]
    for chosen in (comparison.dataset.settled, settings, style):
        for field in fields(chosen):
            value, flag = getattr(chosen, field.name), flag_of(field.name)
            if field.name == "samples":
                # A leading space keeps a label such as -Ctrl from looking like a flag; labels are trimmed.
                words += [flag, *(" " * name.startswith("-") + name for name in comparison.names)]
            elif value == field.default:
                continue
            elif value is True:
                words.append(flag)
            elif value == "":
                words.append(flag_of(f"no_{field.name}"))
            else:
                for item in value if isinstance(value, tuple) else (value,):
                    text = "=".join(item) if isinstance(item, tuple) else str(item)
                    words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    """Double quotes work in every usual shell, so they are used wherever they are safe."""
    if re.fullmatch(r"[\w./=-]+", word) and not word.startswith("="):
        return word
    return shlex.quote(word) if re.search(r"[\"$`\\!]", word) else f'"{word}"'
