"""Samples typed as lists: a labelled line each, a label above each list, or a box each.

An item of a list may have a running number or a name before its value, which must not be read as data.
"""

import csv
import io
import re
from collections import Counter, defaultdict
from itertools import pairwise, zip_longest
from typing import NamedTuple

from circruns.reading.files.delimited import DECLARED_SEPARATOR, SEPARATORS
from circruns.reading.files.grid import Grid, grid_of_rows
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.kinds import family, is_number, kind_of, mostly_values
from circruns.reading.notes import Notes
from circruns.reading.texts import fold

LETTER = r"[^\W\d_]"
COLON = r"(?<!\d):|:(?!\d\d)"  # but not that of 6:30
# A dash with no value after it may be part of a title, and one with no space after it a minus.
DASH_OR_ARROW = r"(?:[-–]+ |—|[-=]+>|→)(?= *(?:[-+]?\d|[NESW]{1,3}\b|NA\b|\?))"

# "fox: 10 20", "2021 = 10; 20" or "fox <- c(10, 20)". The sign in "fox (n = 2)" does not count.
LABELLED_LIST = re.compile(
    rf"\s*(?P<label>[^\t;,]*?{LETTER}[^\t;,]*?|\d{{4}})\s*(?:{COLON}|=(?! ?\d+\))|<-)(?P<values>.*)"
)
# "fox - 10, 20, 30". With commas between the values, it is no row that has a dash for a missing cell.
DASHED_LIST = re.compile(
    rf"\s*(?P<label>[^\t;,:]*?{LETTER}[^\t;,:]*?)\s*{DASH_OR_ARROW}(?P<values>[^,]*, .*, .*)"
)
LONE_LABEL = re.compile(rf"{LETTER}[^\t;,|]*")

# "1. ", "1)" or "(1)" before any value, or "1: " or "#1 - " at the start of a line.
ITEM_NUMBER = re.compile(
    r"(?m)(?:^|(?<=[\s,;]))\(?(\d{1,4})(?:\.?\)[ \t]*|\.[ \t]+)(?=\S)|^ *#?(\d{1,4})(?::| [-–]) +(?=\S)"
)
# "bird 1: 340", "K1 = 340" or "moth 1 -> 340"
NAMED_ITEM = re.compile(
    rf"\s*(?P<name>[^\t;,:=]*{LETTER}[^\t;,:=]*?)\s*(?:{DASH_OR_ARROW}|{COLON}|=)"
    r"\s*(?P<value>[^\t;]+?)[,;]?\s*"
)
# "12 May 340" or "12 May: 6:30"
DATED_ITEM = re.compile(
    rf"\s*(?P<date>[^\t;]*{LETTER}[^\t;]*?):? +(?P<value>[-+]?[\d.]+°?|\d\d?:\d\d:?\d*)\s*"
)

BRACKETED = re.compile(r"\s*(?:c\(|[\[({])(.*)[\])}]\s*", re.DOTALL)  # c(10, 20) or [10, 20]
LISTING_COMMA = re.compile(r"\d,\d+[,.]\d|\.\d+,\d|:\d+,\d")  # 10,20,30 or 10.5,20 or 6:30,7:00
UNIT_WORD = re.compile(r"°|[ap]\.?m\.?|[apm]\.|deg|rad|h", re.IGNORECASE)
PLAIN_NUMBERS = re.compile(r"[-+\d., ]*")
FORMULA_START = re.compile(r"[=+@]|-[^\d.]")
MARKED_LINE_AND_NEXT = re.compile(r"(?m)^(#.*)\n(?!#)(.*)")
# "0 - 29" or "0° – 29°" at the start of a row
SPACED_CLASS = re.compile(r"(?m)^(?P<start> *(?P<low>\d+)°?) [-–] (?P<end>(?P<high>\d+)°?)(?= +\S)")

NAME_KINDS = ("text", "weekday")  # "sun" is no Sunday in a header
MOSTLY = 0.8
MOST_LISTS = 50
FEWEST_ITEMS = 4
FEWEST_ROWS = 4
SAMPLED_LINES = 200
MOST_CHARACTERS = 1_000_000  # more is a machine's table, not a typed list
JUDGED_CHARACTERS = 200  # of a line
LONGEST_LABEL = 80  # characters
LONGEST_DATE = 39  # characters
MOST_WORDS_IN_VALUE = 6


class TypedList(NamedTuple):
    label: str
    values: list[str]


class Item(NamedTuple):
    """A value on a line of its own, with the heading above it and the name or date before it."""

    heading: str
    name: str
    value: str


def read_lists(text: str, decimal: str | None) -> Grid | None:
    """Return a column for each list in text that `may_be_lists`, or None if it is not made of lists."""
    lines = _lines(text)
    lists = _labelled_lists(lines, decimal) or _bare_lists(lines, decimal)
    if not lists or len({fold(label) for label, _ in lists}) < len(lists):
        return None
    if len(lists) == 1:
        values = lists[0].values
        # One value to a line is a column, which the reader of tables takes.
        is_column = len(values) <= 2 * len(lines)
        # A header such as "T=0,T=4,T=8" only looks like the label of a list.
        is_header = any("=" in value for value in values)
        if is_column or is_header:
            return None
    return grid_of_rows(_side_by_side(lists), first_row=0, is_lists=True)


def boxes_as_csv(boxes: dict[str, str]) -> bytes:
    """Return a file with a column for each named box, so that pasted data take the same path as uploads."""
    lists = [TypedList(name, _values_of_box(text)) for name, text in boxes.items()]
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n")
    for row in _side_by_side(lists):
        # The file can be saved. A space in front keeps text from being a formula, and the reader trims it.
        writer.writerow([f" {cell}" if FORMULA_START.match(cell) else cell for cell in row])
    return out.getvalue().encode()


def _values_of_box(text: str) -> list[str]:
    text = _without_numbering(text)
    if items := _named_items(_lines(text)):
        text = "\n".join(item.value for item in items)
    return split_values(text)


def _side_by_side(lists: list[TypedList]) -> list[tuple[str, ...]]:
    """Return the rows of a table that has a column for each list, headed by its label."""
    columns = [[label, *values] for label, values in lists]
    return list(zip_longest(*columns, fillvalue=""))


def _lines(text: str) -> list[str]:
    """Return the lines that are neither empty nor comments."""
    return [line for line in text.split("\n") if line.strip(" \t;,") and not line.startswith("#")]


# Telling lists from tables


def may_be_lists(text: str) -> bool:
    """Rule out long text, and tables that would pass for lists."""
    if len(text) > MOST_CHARACTERS:
        return False
    return not (DECLARED_SEPARATOR.match(text) or _has_marked_header(text) or _is_spaced_table(text))


def with_classes_closed_up(text: str) -> str:
    """Write the classes of a tally as "0-29", since "0 - 29" is three cells where spaces part the columns."""
    if len(text) > MOST_CHARACTERS:
        return text
    classes = list(SPACED_CLASS.finditer(text))
    adjoining = sum(0 <= int(after["low"]) - int(before["high"]) <= 1 for before, after in pairwise(classes))
    if adjoining < max(FEWEST_ROWS - 1, len(classes) / 2):
        return text
    return SPACED_CLASS.sub(r"\g<start>-\g<end>", text)


def _has_marked_header(text: str) -> bool:
    """Tell whether a line that begins with # has a cell for each value in the line below it."""
    for header, below in MARKED_LINE_AND_NEXT.findall(text):
        for mark in SEPARATORS:
            cells = below.split(mark)
            fits = len(header.split(mark)) == len(cells) > 1
            if fits and all(kind_of(cell.strip()) != "text" for cell in cells):
                return True
    return False


def _is_spaced_table(text: str) -> bool:
    """Tell whether there is one header, with a word for each of three or more values in the lines below."""
    lines = _lines(text)[:SAMPLED_LINES]
    has_other_separators = any(re.search(r"[\t;=]|[,:](\s|$)", line) for line in lines[-FEWEST_ROWS:])
    if has_other_separators:
        return False
    rows = [line.split() for line in lines]
    worded = [index for index, row in enumerate(rows) if all(kind_of(cell) in NAME_KINDS for cell in row)]
    if not worded:
        return False
    header_index = worded[-1]
    header = rows[header_index]
    body = rows[header_index + 1 :]
    if lines[header_index].rstrip().endswith(":") or len(header) < 3 or len(body) < 2:
        return False
    has_values_above = any(len(row) == len(body[0]) for row in rows[1:header_index])
    if has_values_above:
        return False
    width = len(header)
    if body[0][:1] == ["1"] and body[1][:1] == ["2"] and len(body[0]) > width:
        width += 1  # R prints the rows' numbers, with no header
    return sum(len(row) == width for row in body) >= MOSTLY * len(body)


def _are_rows(lines: list[str], decimal: str | None) -> bool:
    """Tell whether the lines each begin with a class, as the rows "Jan 11 5" or "30 26 6" of a tally do."""
    rows = [split_values(line, decimal) for line in lines[:SAMPLED_LINES] if line.strip()]
    if len(rows) < FEWEST_ROWS or any(len(row) < 2 for row in rows):
        return False
    if sum(_mixes_kinds(row) for row in rows) >= MOSTLY * len(rows):
        return True  # a list holds values of one kind
    if not all(is_number(cell) for row in rows for cell in row[:2]):
        return False
    firsts = [to_float(row[0]) for row in rows]
    seconds = [to_float(row[1]) for row in rows]
    steps = {after - before for before, after in pairwise(firsts)}
    rises_evenly = len(steps) == 1 and min(steps) > 0
    is_sorted_list = all(firsts[line] <= seconds[line] <= firsts[line + 1] for line in range(len(rows) - 1))
    return rises_evenly and not is_sorted_list


def _mixes_kinds(row: list[str]) -> bool:
    families = {family(kind_of(cell)) for cell in row}
    return len(families - {"text", "missing"}) > 1


# Finding the lists


def _labelled_lists(lines: list[str], decimal: str | None) -> list[TypedList]:
    """Return a list for each label, with the values up to the next label; none if any line does not fit."""
    labels: list[str] = []
    blocks: list[list[str]] = []  # the lines of values of each label
    fewest_values = 1
    for line in lines:
        if match := _label_with_values(line):
            labels.append(match["label"])
            blocks.append([match["values"]])
        elif LONE_LABEL.fullmatch(line.strip()) and not _has_values(line):
            labels.append(line.strip())
            blocks.append([])
            fewest_values = 2  # any word could pass for such a label
        elif blocks and _has_only_values(line):
            blocks[-1].append(line)
        else:
            return []
        if len(labels) > MOST_LISTS:
            return []
    if any(_are_rows(block, decimal) for block in blocks):
        return []
    lists = []
    for label, block in zip(labels, blocks, strict=True):
        values = split_values("\n".join(block), decimal)
        if not values:
            continue  # a title
        if len(values) < fewest_values or not mostly_values(values):
            return []
        lists.append(TypedList(label, values))
    return lists


def _label_with_values(line: str) -> re.Match[str] | None:
    """Match a line that begins with a label and a sign, unless the whole line is one value."""
    start = line[:LONGEST_LABEL]  # searched first, since the patterns are slow on a long line
    match = LABELLED_LIST.fullmatch(line) if re.search(r"[:=<]", start) else None
    if match is None and re.search(DASH_OR_ARROW, start):
        match = DASHED_LIST.fullmatch(line)
    return match if match and kind_of(line.strip()) == "text" else None


def _has_values(line: str) -> bool:
    """Tell a value or a table's row from a label, which may be numbered like "Site 2"."""
    values = split_values(line[:JUDGED_CHARACTERS])
    is_numbered_label = len(values) == 2 and re.fullmatch(r"\d|[A-Z]", values[1])
    return not is_numbered_label and any(kind_of(value) != "text" for value in values)


def _has_only_values(line: str) -> bool:
    """Tell a line of a list from a table's row, which has a word beside a value. A typo like 3O may pass."""
    values = split_values(line[:JUDGED_CHARACTERS])
    return "|" not in line and all(kind_of(value) != "text" or value[:1].isdigit() for value in values)


def _bare_lists(lines: list[str], decimal: str | None) -> list[TypedList]:
    """Return a list for each line, if there are just one or two long lines of values."""
    if len(lines) not in (1, 2) or not all(_has_only_values(line) for line in lines):
        return []
    lists = [
        TypedList(f"Line {number}", split_values(line, decimal)) for number, line in enumerate(lines, start=1)
    ]
    return lists if all(len(values) > 2 and mostly_values(values) for _, values in lists) else []


# Cutting a list into values


def split_values(text: str, decimal: str | None = None) -> list[str]:
    """Return the values in a list that is separated by line ends, tabs, semicolons, commas or spaces."""
    if bracketed := BRACKETED.fullmatch(text):
        text = bracketed[1]
    comma_is_decimal = decimal == "comma" or (decimal is None and not LISTING_COMMA.search(text))
    separators = r"[\t;]|,(?!\d)|(?<!\d)," if comma_is_decimal else r"[\t;,]"
    values = []
    for line in text.splitlines():
        line = line.strip()
        is_one_date = len(line) <= LONGEST_DATE and "," in line and kind_of(line) in ("date", "stamp")
        pieces = [line] if is_one_date else re.split(separators, line)
        for piece in pieces:
            values += _split_at_spaces(piece.strip())
    return values


def _split_at_spaces(piece: str) -> list[str]:
    """Cut between the values, but not inside one such as "14 June 2016". A remark stays whole."""
    if PLAIN_NUMBERS.fullmatch(piece):
        return piece.split()
    words = [word.strip('"') if word.startswith('"') else word for word in piece.split()]
    values = []
    start = 0
    while start < len(words):
        stop = _end_of_value(words, start)
        values.append(" ".join(words[start:stop]))
        start = stop
    is_remark = all(kind_of(value) == "text" for value in values)
    return [piece] if values and is_remark else values


def _end_of_value(words: list[str], start: int) -> int:
    """Return the index after the longest phrase from `start` that is one value, or after that one word."""
    for stop in range(min(start + MOST_WORDS_IN_VALUE, len(words)), start + 1, -1):
        next_word = words[stop] if stop < len(words) else ""
        if _is_one_value(words[start:stop], next_word):
            return stop
    return start + 1


def _is_one_value(words: list[str], next_word: str) -> bool:
    are_numbers = all(word[-1:].isdigit() and word[0].isdigit() and ":" not in word for word in words)
    if are_numbers or UNIT_WORD.fullmatch(next_word):
        return False
    # "5 Jan 10" could be a date in 2010, but before another month the 10 is the next day.
    if words[0].isdigit() and words[-1].isdigit() and kind_of(next_word) == "month":
        return False
    return kind_of(" ".join(words)) not in ("text", "missing")


# Numbers and names before the values


def without_item_labels(text: str, notes: Notes) -> str:
    """Take the running numbers off the items of text that `may_be_lists`, or set their names apart."""
    bare = _without_numbering(text)
    if bare != text and _is_lists_or_column(bare):
        notes.facts.append("The numbers that count the entries were left out.")
        return bare
    if items := _named_items(_lines(text)):
        notes.facts.append("The name or date before each value was not taken for a value.")
        return _as_lists_or_table(items)
    return text


def _without_numbering(text: str) -> str:
    """Drop the items' numbers if they mostly count up or start again from 1, as values do not."""
    numbers = [int(inline or leading) for inline, leading in ITEM_NUMBER.findall(text)]
    counts_on = [after in (before + 1, 1) for before, after in pairwise(numbers)]
    if counts_on and sum(counts_on) >= MOSTLY * len(counts_on):
        return ITEM_NUMBER.sub("", text)
    return text


def _is_lists_or_column(text: str) -> bool:
    if may_be_lists(text) and read_lists(text, decimal=None):
        return True
    return all(len(split_values(line)) == 1 for line in _lines(text)[1:])


def _named_items(lines: list[str]) -> list[Item]:
    """Return the items, if every line is an item or a heading and most are items with a value."""
    lines = [line.strip() for line in lines]
    items = []
    heading = ""
    for line in lines:
        if item := _item(line, heading):
            items.append(item)
        elif _is_heading(line):
            heading = line.rstrip(" :")
        else:
            return []
    heading_count = len(lines) - len(items)
    if len(items) < max(FEWEST_ITEMS, 2 * heading_count):
        return []
    if sum(kind_of(line) != "text" for line in lines) > MOSTLY * len(items):
        return []  # whole dates, such as 12 May 21
    readable = sum(kind_of(item.value) != "text" for item in items)
    return items if readable >= MOSTLY * len(items) else []


def _item(line: str, heading: str) -> Item | None:
    """Read a line that has a date or a name, and then a single value or word."""
    dated = DATED_ITEM.fullmatch(line)
    if dated and kind_of(dated["date"]) == "date":
        return Item(heading, dated["date"].rstrip(" -–—"), dated["value"])
    named = NAMED_ITEM.fullmatch(line) if kind_of(line) == "text" else None
    if named is None:
        return None
    has_several_values = kind_of(named["value"]) == "text" and re.search(r"[\s,]", named["value"])
    return None if has_several_values else Item(heading, named["name"], named["value"])


def _is_heading(line: str) -> bool:
    has_separator = re.search(r"[\t;,]", line)
    return not has_separator and kind_of(line.rstrip(" :")) == "text" and not NAMED_ITEM.fullmatch(line)


def _as_lists_or_table(items: list[Item]) -> str:
    """Write the items as lists of bare values, or as a table if their names are dates, groups or ids."""
    has_headings = any(item.heading for item in items)
    names_repeat = max(Counter((item.heading, item.name) for item in items).values()) > 1
    if has_headings and not names_repeat:
        return _as_lists(items)
    if kind_of(items[0].name) == "date":
        name_column = "Date"
    elif names_repeat and not has_headings:
        name_column = "Group"
    else:
        name_column = "Name"
    rows = [Item(heading="Group", name=name_column, value="Value"), *items]
    if has_headings:
        return "\n".join(f"{row.heading}\t{row.name}\t{row.value}" for row in rows)
    return "\n".join(f"{row.name}\t{row.value}" for row in rows)


def _as_lists(items: list[Item]) -> str:
    values_under: dict[str, list[str]] = defaultdict(list)
    for item in items:
        values_under[item.heading].append(item.value)
    lines = []
    for heading, values in values_under.items():
        label = heading or "List"
        lines += [f"{label}:", *values]
    return "\n".join(lines)
