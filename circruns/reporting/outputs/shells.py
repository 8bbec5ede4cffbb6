"""Writing a command's words so that a shell hands them on unchanged."""

import re
import shlex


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
