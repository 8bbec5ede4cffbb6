"""Names and counts, as they stand in a sentence."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

LONGEST_QUOTED = 60  # characters
IRREGULAR_PLURALS = {
    "fish": "fish",
    "deer": "deer",
    "sheep": "sheep",
    "mouse": "mice",
    "larva": "larvae",
    "axis": "axes",
}


def quoted(text: str) -> str:
    """The text in quotation marks, and cut short if it is long."""
    return f"“{cut(text, LONGEST_QUOTED)}”"


def listed(names: list[str], most: int = 8) -> str:
    """The first `most` names, quoted and set apart by commas, and how many more there are."""
    shown = names[:most]
    width = LONGEST_QUOTED if most < 10 else 36  # a long list has less room for each
    short = short_names(shown, width)
    text = ", ".join(quoted(short[name]) for name in shown)
    if len(names) > most:
        return f"{text} and {len(names) - most:,} more"
    return text


def in_a_row(parts: Iterable[str]) -> str:
    """The parts as "a, b and c". There must be at least one."""
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


def prose(*sentences: str) -> str:
    """The sentences as a paragraph. Empty ones are left out."""
    return " ".join(sentence for sentence in sentences if sentence)


def opening(text: str) -> str:
    """The text as it opens a sentence. Unlike `str.capitalize`, this keeps the later capitals."""
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 bird" or "1,200 birds"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {plural(noun)}"


def plural(noun: str) -> str:
    if noun in IRREGULAR_PLURALS:
        return IRREGULAR_PLURALS[noun]
    if re.search("[^su]s$", noun):  # a header may be a plural already
        return noun
    if noun.endswith(("ch", "sh", "s", "x")):
        return f"{noun}es"
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}s"


def column_in_words(header: str) -> str:
    """A header as running text: "Nest_site" and "nestSite" give "nest site", and "fishID" gives "fish ID"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_.](?=\w)", " ", header.strip("“”")).split()
    return " ".join(word.lower() if word.istitle() else word for word in words)


def in_natural_order(name: str) -> str:
    """A key by which "site 2" comes before "Site 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())


def name_parts(name: str) -> list[str]:
    """The name, cut where a line may break: after spaces and punctuation, and inside joinedWords."""
    return re.split(r"(?<=[ ._/-])|(?<=[a-z])(?=[A-Z])", name)


def short_names(names: list[str], most: int) -> dict[str, str]:
    """Each name in about `most` characters, keeping the part by which it differs from those most like it.

    Names that would still come out alike are left whole.
    """
    # In sorted order, the names with which one shares the longest start are its neighbours.
    differs_at = dict.fromkeys(names, 0)
    for earlier, later in pairwise(sorted(set(names))):
        shared = _shared_start(earlier, later)
        differs_at[earlier] = max(differs_at[earlier], shared)
        differs_at[later] = shared
    short = {name: _shortened(name, most, differs_at[name]) for name in names}
    uses = Counter(short.values())
    return {name: short[name] if uses[short[name]] == 1 else name for name in names}


def _shortened(name: str, most: int, differs_at: int) -> str:
    """The name's start or, if that would hide the difference, its head and the stretch round that."""
    shown_before = 3  # characters before the difference
    shown_after = 6
    if len(name) <= most or differs_at + shown_after < most:
        return cut(name, most)
    head = name[: most // 3]
    room = most - len(head) - 1
    start = min(differs_at - shown_before, len(name) - room)
    end = start + room
    if end < len(name):
        return f"{head}…{name[start:end]}…"
    return f"{head}…{name[start:]}"


def cut(text: str, most: int) -> str:
    """The text in at most so many characters, of which the last is then an ellipsis."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _shared_start(first: str, second: str) -> int:
    """The number of characters with which both begin."""
    for index, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return index
    return min(len(first), len(second))
