"""Lists whose values each have a number, a name or a date before them."""

import re
from collections import Counter
from itertools import pairwise

from circruns.reading.notations.kinds import kind_of

NUMBERED = re.compile(
    r"(?m)(?:^|(?<=[\s,;]))\(?(\d{1,4})(?:\.?\)[ \t]*|\.[ \t]+)(?=\S)|^ *#?(\d{1,4})(?::| [-–]) +(?=\S)"
)
# A dash with no digit after it may be part of a title, and one with no space after it a minus.
DASH_OR_ARROW = r"(?:[-–]+ |—|[-=]+>|→)(?= *(?:[-+]?\d|[NESW]{1,3}\b|NA\b|\?))"
MARK = rf"{DASH_OR_ARROW}|(?<!\d):|:(?!\d\d)|="
NAMED = re.compile(rf"\s*([^\t;,:=]*[^\W\d_][^\t;,:=]*?)\s*(?:{MARK})\s*([^\t;]+?)[,;]?\s*")
DATED = re.compile(r"\s*([^\t;]*[^\W\d_][^\t;]*?):? +([-+]?[\d.]+°?|\d\d?:\d\d:?\d*)\s*")
FEWEST_ITEMS = 4
MOSTLY = 0.8


def without_numbering(text: str) -> str:
    """The numbers must count up, as values do not."""
    numbers = [int(first or second) for first, second in NUMBERED.findall(text)]
    steps = [after in (before + 1, 1) for before, after in pairwise(numbers)]
    return NUMBERED.sub("", text) if steps and sum(steps) >= MOSTLY * len(steps) else text


def named_items(lines: list[str]) -> list[tuple[str, str, str]]:
    """Each value with the heading above it and the name before it. Empty unless nearly all lines are such."""
    heading, items, others = "", [], 0
    for line in map(str.strip, lines):
        if item := _item(line):
            items.append((heading, *item))
        elif (
            not re.search(r"[\t;,]", line)
            and kind_of(line.rstrip(" :")) == "text"
            and not NAMED.fullmatch(line)
        ):
            heading, others = line.rstrip(" :"), others + 1
        else:
            return []
    if sum(kind_of(line.strip()) != "text" for line in lines) > MOSTLY * len(items):
        return []  # whole dates, such as 12 May 21
    readable = sum(kind_of(value) != "text" for _, _, value in items)
    return items if len(items) >= max(FEWEST_ITEMS, 2 * others) and readable >= MOSTLY * len(items) else []


def _item(line: str) -> tuple[str, str] | None:
    if (dated := DATED.fullmatch(line)) and kind_of(dated[1]) == "date":
        return dated[1].rstrip(" -–—"), dated[2]
    named = NAMED.fullmatch(line) if kind_of(line) == "text" else None
    is_single = named and (kind_of(named[2]) != "text" or not re.search(r"[\s,]", named[2]))
    return (named[1], named[2]) if named and is_single else None


def as_plain_text(items: list[tuple[str, str, str]]) -> str:
    """Lists of bare values, unless the names are needed: as dates, groups or repeated animals."""
    has_headings = any(heading for heading, _, _ in items)
    repeats = max(Counter(item[:2] for item in items).values()) > 1
    if has_headings and not repeats:
        headed = {heading: [value for own, _, value in items if own == heading] for heading, _, _ in items}
        return "\n".join(
            line for heading, values in headed.items() for line in (f"{heading or 'List'}:", *values)
        )
    if kind_of(items[0][1]) == "date":
        name = "Date"
    elif has_headings or not repeats:
        name = "Name"
    else:
        name = "Group"
    rows = [("Group", name, "Value"), *items]
    return "\n".join("\t".join(row[not has_headings :]) for row in rows)
