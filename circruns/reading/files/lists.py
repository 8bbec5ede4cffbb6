"""Samples typed as lists: a labelled line each, a label above each list, or a box each."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise, zip_longest

from circruns.reading.files.delimited import DECLARED_SEPARATOR, SEPARATORS
from circruns.reading.files.grid import Grid, grid_of_rows
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.kinds import family, is_number, kind_of, mostly_values
from circruns.reading.notes import Notes
from circruns.reading.texts import fold

LABELLED = re.compile(
    r"\s*(?P<label>[^\t;,]*?[^\W\d_][^\t;,]*?|\d{4})\s*(?:(?<!\d):|:(?!\d\d)|=(?! ?\d+\))|<-)(?P<rest>.*)"
)

NUMBERED = re.compile(
    r"(?m)(?:^|(?<=[\s,;]))\(?(\d{1,4})(?:\.?\)[ \t]*|\.[ \t]+)(?=\S)|^ *#?(\d{1,4})(?::| [-–]) +(?=\S)"
)
# A dash with no digit after it may be part of a title, and one with no space after it a minus.
DASH_OR_ARROW = r"(?:[-–]+ |—|[-=]+>|→)(?= *(?:[-+]?\d|[NESW]{1,3}\b|NA\b|\?))"
MARK = rf"{DASH_OR_ARROW}|(?<!\d):|:(?!\d\d)|="
NAMED = re.compile(rf"\s*([^\t;,:=]*[^\W\d_][^\t;,:=]*?)\s*(?:{MARK})\s*([^\t;]+?)[,;]?\s*")
DATED = re.compile(r"\s*([^\t;]*[^\W\d_][^\t;]*?):? +([-+]?[\d.]+°?|\d\d?:\d\d:?\d*)\s*")
FEWEST_ITEMS = 4


# With commas between the values, it is no row of a table that has a dash for a missing cell.
DASHED = re.compile(rf"\s*(?P<label>[^\t;,:]*?[^\W\d_][^\t;,:]*?)\s*{DASH_OR_ARROW}(?P<rest>[^,]*, .*, .*)")
WRAPPER = re.compile(r"\s*(?:c\(|[\[({])(.*)[\])}]\s*", re.DOTALL)
SUFFIX = re.compile(r"°|[ap]\.?m\.?|[apm]\.|deg|rad|h", re.IGNORECASE)
PLAIN_NUMBERS = re.compile(r"[-+\d., ]*")
MARKED_LINE = re.compile(r"(?m)^(#.*)\n(?!#)(.*)")
SPACED_CLASS = re.compile(r"(?m)^( *(\d+)°?) [-–] ((\d+)°?)(?= +\S)")
MOST_LISTS = 50
MOSTLY = 0.8
NAME_KINDS = ("text", "weekday")  # "sun" is no Sunday in a header
FEWEST_ROWS, SAMPLED_LINES = 4, 200
MOST_CHARACTERS = 1_000_000  # more is a machine's table, not a typed list


def split_values(text: str, decimal: str | None = None) -> list[str]:
    """The values in a list separated by line ends, tabs, semicolons, commas or spaces."""
    wrapped = WRAPPER.fullmatch(text)
    text = wrapped[1] if wrapped else text
    comma_is_decimal = decimal == "comma" or (decimal is None and _has_decimal_commas(text))
    separators = r"[\t;]|,(?!\d)|(?<!\d)," if comma_is_decimal else r"[\t;,]"
    values = []
    for line in filter(None, map(str.strip, text.splitlines())):
        whole = len(line) < 40 and "," in line and kind_of(line) in ("date", "stamp")
        for piece in [line] if whole else re.split(separators, line):
            values += _split_at_spaces(piece.strip())
    return values


def _has_decimal_commas(text: str) -> bool:
    """Commas only ever join two digits, once per value: 10,5 is a number but 10,20,30 is a list."""
    return not re.search(r"\d,\d+[,.]\d|\.\d+,\d|:\d+,\d", text)


def _split_at_spaces(piece: str) -> list[str]:
    if PLAIN_NUMBERS.fullmatch(piece):
        return piece.split()
    words = [word.strip('"') if word.startswith('"') else word for word in piece.split()]
    values, start = [], 0
    while start < len(words):
        # The longest phrase that is one value, such as "14 June 2016" or "11:30 PM".
        end = start + 1
        for stop in range(min(start + 6, len(words)), start + 1, -1):
            if _is_one_value(words[start:stop], words[stop:]):
                end = stop
                break
        values.append(" ".join(words[start:end]))
        start = end
    is_remark = all(kind_of(value) == "text" for value in values)
    return [piece] if values and is_remark else values


def _is_one_value(words: list[str], following: list[str]) -> bool:
    if all(word[-1:].isdigit() and word[0].isdigit() and ":" not in word for word in words):
        return False
    if following and SUFFIX.fullmatch(following[0]):
        return False
    phrase = " ".join(words)
    # "Jan 5 10" could be a date in 2010, but in a list a two-digit year is more likely the next day.
    if following and kind_of(following[0]) == "month" and words[-1].isdigit() and words[0].isdigit():
        return False
    return kind_of(phrase) not in ("text", "missing")


def _bare_values(text: str) -> str:
    text = without_numbering(text)
    return "\n".join(value for _, _, value in named_items(_lines(text))) or text


def _lines(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip(" \t;,") and not line.startswith("#")]


def with_classes_closed_up(text: str) -> str:
    """Where spaces part the columns, "0 - 29" must be one cell."""
    if len(text) > MOST_CHARACTERS:
        return text
    classes = [(int(low), int(high)) for _, low, _, high in SPACED_CLASS.findall(text)]
    adjoining = sum(0 <= low - high <= 1 for (_, high), (low, _) in pairwise(classes))
    return SPACED_CLASS.sub(r"\1-\3", text) if adjoining >= max(FEWEST_ROWS - 1, len(classes) / 2) else text


def without_item_labels(text: str, notes: Notes) -> str:
    """A table is returned as it is."""
    if len(text) > MOST_CHARACTERS or _is_table(text):
        return text
    bare = without_numbering(text)
    if bare != text and (
        read_lists(bare, None) or all(len(split_values(line)) == 1 for line in _lines(bare)[1:])
    ):
        notes.facts.append("The numbers that count the entries were left out.")
        return bare
    if items := named_items(_lines(text)):
        notes.facts.append("The name or date before each value was not taken for a value.")
        return as_plain_text(items)
    return text


def boxes_as_csv(boxes: dict[str, str]) -> bytes:
    """A file with a column for each named box, so that pasted data take the same path as uploads."""
    out = io.StringIO()
    columns = [[name, *split_values(_bare_values(text))] for name, text in boxes.items()]
    # The file can be saved. A space in front keeps text from being a formula, and the reader trims it.
    columns = [[re.sub(r"^(?=[=+@]|-[^\d.])", " ", cell) for cell in column] for column in columns]
    csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(zip_longest(*columns, fillvalue=""))
    return out.getvalue().encode()


def read_lists(text: str, decimal: str | None) -> Grid | None:
    """A column for each list, or None if the text is not made of lists."""
    if len(text) > MOST_CHARACTERS or _is_table(text):
        return None
    lines = _lines(text)
    lists = _labelled_lists(lines, decimal) or _bare_lists(lines, decimal)
    # One value to a line is a column, which the reader of tables takes.
    is_column = len(lists) == 1 and len(lists[0][1]) <= 2 * len(lines)
    # A header such as "T=0,T=4,T=8" only looks like the label of a list.
    is_header = len(lists) == 1 and any("=" in value for value in lists[0][1])
    if not lists or is_column or is_header or len({fold(label) for label, _ in lists}) < len(lists):
        return None
    rows = list(zip_longest(*([label, *values] for label, values in lists), fillvalue=""))
    return grid_of_rows(rows, 0, is_lists=True)


def _is_table(text: str) -> bool:
    """Though it could pass for lists, once a line that begins with # is taken for a comment."""
    return bool(DECLARED_SEPARATOR.match(text)) or _has_marked_header(text) or _is_spaced_table(text)


def _has_marked_header(text: str) -> bool:
    for header, below in MARKED_LINE.findall(text):
        for mark in SEPARATORS:
            cells = below.split(mark)
            fits = len(header.split(mark)) == len(cells) > 1
            if fits and all(kind_of(cell.strip()) != "text" for cell in cells):
                return True
    return False


def _is_spaced_table(text: str) -> bool:
    """One header, with a word for each of three or more values in the lines below it."""
    lines = _lines(text)[:SAMPLED_LINES]
    if any(re.search(r"[\t;=]|[,:](\s|$)", line) for line in lines[-FEWEST_ROWS:]):
        return False
    rows = [line.split() for line in lines]
    of_words = [at for at, row in enumerate(rows) if all(kind_of(cell) in NAME_KINDS for cell in row)]
    if not of_words or lines[of_words[-1]].rstrip().endswith(":"):
        return False
    header, body = rows[of_words[-1]], rows[of_words[-1] + 1 :]
    has_values_above = any(len(row) == len(body[0]) for row in rows[1 : of_words[-1]]) if body else True
    if len(header) < 3 or len(body) < 2 or has_values_above:
        return False
    has_row_names = [row[0] for row in body[:2]] == ["1", "2"] and len(body[0]) > len(header)  # as R prints
    return sum(len(row) == len(header) + has_row_names for row in body) >= MOSTLY * len(body)


def _are_rows(lines: list[str], decimal: str | None) -> bool:
    """Each begins with its class, as in "Jan 11 5" or "30 26 6", where a list holds values of one kind."""
    rows = [split_values(line, decimal) for line in lines[:SAMPLED_LINES] if line.strip()]
    if len(rows) < FEWEST_ROWS or min(map(len, rows)) < 2:
        return False
    mixed = sum(len({family(kind_of(cell)) for cell in row} - {"text", "missing"}) > 1 for row in rows)
    if mixed >= MOSTLY * len(rows):
        return True
    if not all(is_number(cell) for row in rows for cell in row[:2]):
        return False
    steps = {to_float(after[0]) - to_float(before[0]) for before, after in pairwise(rows)}
    runs_on = all(
        to_float(before[0]) <= to_float(before[1]) <= to_float(after[0]) for before, after in pairwise(rows)
    )
    return len(steps) == 1 and steps.pop() > 0 and not runs_on


def _labelled_lists(lines: list[str], decimal: str | None) -> list[tuple[str, list[str]]]:
    """Each label, with a colon or alone on its line, owns the values up to the next label."""
    labels: list[tuple[str, list[str]]] = []
    alone = 0
    for line in lines:
        match = LABELLED.fullmatch(line) if re.search(r"[:=<]", line[:80]) else None
        if match is None and re.search(DASH_OR_ARROW, line[:80]):
            match = DASHED.fullmatch(line)
        if match and kind_of(line.strip()) == "text":
            labels.append((match["label"], [match["rest"]]))
        elif re.fullmatch(r"[^\W\d_][^\t;,|]*", line.strip()) and not _has_values(line):
            labels.append((line.strip(), []))
            alone += 1
        elif labels and _only_values(line):
            labels[-1][1].append(line)
        else:
            return []
        if len(labels) > MOST_LISTS:
            return []
    if any(_are_rows(parts, decimal) for _, parts in labels):
        return []
    lists = [(label, split_values("\n".join(parts), decimal)) for label, parts in labels]
    lists = [(label, values) for label, values in lists if values]
    return lists if all(len(values) > bool(alone) and mostly_values(values) for _, values in lists) else []


def _has_values(line: str) -> bool:
    """Is this a value or a table's row, rather than a label such as "Site 2"?"""
    values = split_values(line[:200])
    is_numbered_label = len(values) == 2 and re.fullmatch(r"\d|[A-Z]", values[1])
    return not is_numbered_label and any(kind_of(value) != "text" for value in values)


def _only_values(line: str) -> bool:
    """A typo among the values is allowed; a word beside a value makes the line a table's row."""
    values = split_values(line[:200])
    return "|" not in line and all(kind_of(value) != "text" or value[:1].isdigit() for value in values)


def _bare_lists(lines: list[str], decimal: str | None) -> list[tuple[str, list[str]]]:
    """One or two long lines of values and nothing else."""
    if len(lines) not in (1, 2) or not all(map(_only_values, lines)):
        return []
    lists = [(f"Line {number}", split_values(line, decimal)) for number, line in enumerate(lines, start=1)]
    return lists if all(len(values) > 2 and mostly_values(values) for _, values in lists) else []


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
