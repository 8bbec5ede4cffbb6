"""Italics within ordinary strings, and users' text made safe to print."""

import re
import unicodedata

ITALIC, UPRIGHT = "\ufdd0", "\ufdd1"  # Unicode keeps these for a program's own use
# Control characters, those that reverse the line, and what XML cannot hold.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"

Span = tuple[str, bool]  # text, and whether it is italic


def italic(text: str) -> str:
    return f"{ITALIC}{text}{UPRIGHT}"


def with_italics(typed: str) -> str:
    """Of a label or a title, where *asterisks* ask for them. Text from a file is never passed here."""
    return re.sub(r"\*([^*\s](?:[^*]*[^*\s])?)\*", lambda found: italic(found[1]), typed)


def legible(text: str) -> str:
    return UNPRINTABLE.sub(lambda found: " " if found[0] in "\t\n\r" else "\N{REPLACEMENT CHARACTER}", text)


def spans(text: str) -> list[Span]:
    parts = re.findall(f"([{ITALIC}{UPRIGHT}]?)([^{ITALIC}{UPRIGHT}]+)", text)
    return [(legible(part), switch == ITALIC) for switch, part in parts]


def bare(text: str) -> str:
    return "".join(part for part, _ in spans(text))


def left_to_right(text: str) -> str:
    """A Hebrew or Arabic name would turn the whole line round, brackets and numbers too."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        return LEFT_TO_RIGHT + text + LEFT_TO_RIGHT
    return text
