"""Names and counts, as they stand in a sentence."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

PLURALS = {
    "fish": "fish",
    "deer": "deer",
    "sheep": "sheep",
    "mouse": "mice",
    "larva": "larvae",
    "axis": "axes",
}


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def listed(names: list[str], most: int = 8) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    short = short_names(names[:most], 60 if most < 10 else 36)
    return ", ".join(quoted(short[name]) for name in names[:most]) + more


def in_a_row(parts: Iterable[str]) -> str:
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


def prose(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def opening(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def plural(noun: str) -> str:
    if noun in PLURALS or re.search("[^su]s$", noun):  # a header may be a plural already
        return PLURALS.get(noun, noun)
    if noun.endswith(("ch", "sh", "s", "x")):
        return f"{noun}es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"


def column_in_words(header: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_.](?=\w)", " ", header.strip("“”")).split()
    return " ".join(word.lower() if word.istitle() else word for word in words)


def in_natural_order(name: str) -> str:
    """A key by which "site 2" comes before "Site 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())


def name_parts(name: str) -> list[str]:
    """Cut where a line may break: after spaces and punctuation, and inside joinedWords."""
    return re.split(r"(?<=[ ._/-])|(?<=[a-z])(?=[A-Z])", name)


def short_names(names: list[str], most: int) -> dict[str, str]:
    """Each name in about `most` characters, keeping the part by which it differs from those most like it."""
    ordered = sorted(set(names))
    shared = [0, *(_shared_start(*pair) for pair in pairwise(ordered)), 0]
    found = {}
    for index, name in enumerate(ordered):
        head, differs = most // 3, max(shared[index : index + 2])
        if len(name) <= most or differs < most - 6:
            found[name] = name if len(name) <= most else f"{name[: most - 1]}…"
        else:
            start = min(differs - 3, len(name) - (most - head - 1))
            end = start + most - head - 1
            ending = "…" if end < len(name) else ""
            found[name] = f"{name[:head]}…{name[start:end]}{ending}"
    taken = Counter(found.values())
    return {name: found[name] if taken[found[name]] == 1 else name for name in names}


def _shared_start(first: str, second: str) -> int:
    return next((at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), len(first))
