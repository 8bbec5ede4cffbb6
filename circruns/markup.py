"""Italics within ordinary strings, and users' text made safe to print."""

import re
import unicodedata

# These switch the italics on and off. Unicode keeps them for a program's own use.
ITALIC = "\ufdd0"
UPRIGHT = "\ufdd1"
# Control characters, those that reverse the line, and what XML cannot hold.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"

Span = tuple[str, bool]  # text, and whether it is italic


def italic(text: str) -> str:
    return f"{ITALIC}{text}{UPRIGHT}"


def with_italics(typed: str) -> str:
    """A typed label or title, in italics where *asterisks* ask for them. Never pass text from a file."""
    return re.sub(r"\*([^*\s](?:[^*]*[^*\s])?)\*", lambda match: italic(match[1]), typed)


def legible(text: str) -> str:
    """The text on one line, with a replacement mark for each character that cannot be printed."""
    return UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\n\r" else "\N{REPLACEMENT CHARACTER}", text)


def spans(text: str) -> list[Span]:
    """The text, made legible and cut where italics begin or end."""
    parts = re.findall(f"([{ITALIC}{UPRIGHT}]?)([^{ITALIC}{UPRIGHT}]+)", text)
    return [(legible(part), switch == ITALIC) for switch, part in parts]


def bare(text: str) -> str:
    """The text, made legible and without the marks for italics."""
    return "".join(part for part, _ in spans(text))


def left_to_right(text: str) -> str:
    """The text, marked so that a Hebrew or Arabic name cannot reverse the brackets and numbers round it."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        return LEFT_TO_RIGHT + text + LEFT_TO_RIGHT
    return text
