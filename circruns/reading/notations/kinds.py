"""What kind of thing a cell holds."""

import re
import unicodedata
from typing import Literal

from circruns.reading.notations import angles, clock, dates

CellKind = Literal[
    "missing", "formula", "text", "number", "degrees", "radians", "compass",
    "clock", "date", "stamp", "month", "weekday",
]  # fmt: skip

# 12, -0,5 or 1.2e3. Twelve digits or more are a time stamp.
NUMBER = r"^[-+]?(?:[0-9]{1,11}(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?$"
COMPILED_NUMBER = re.compile(NUMBER)
GROUPED_NEGATIVE = re.compile(r"-\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?")  # a code such as -9 999
GUARDED = re.compile(r"=?\"(.*)\"|'(.*?)'?")  # ="06:30" or '06:30, which a spreadsheet keeps as text
NOT_AVAILABLE = frozenset(("na", "n/a", "n.a.", "n.a", "nan", "#n/a", "<na>", "null", "#nv"))
MISSING = NOT_AVAILABLE | frozenset(
    (
        *("", "-", "--", "---", ".", "?", "??", "*", "/", "nd", "n.d.", "n/d", "nil", "none", "nat"),
        *("missing", "no data", "unknown", "not recorded", "calm", "variable", "vrb", "flat", "k.a."),
    )
)
SHEET_ERROR = r"#(?:n/a|nv|n/d|n/b|getting_data|[^\s#]+[!?])|err:\d+"  # #REF!, #SPILL!, #WERT! and the rest
UNCALCULATED = "(formula with no result)"
STORED_AS_ZERO = "(formula stored as 0)"
FORMULAS = (UNCALCULATED, STORED_AS_ZERO)
LONGEST_VALUE = 60  # characters
JUDGED_CELLS = 50
SYMBOLS = str.maketrans("º˚∘−–—′’‘´″”“٫", "°°°---''''\"\"\".")
# Kinds that may stand in one column.
FAMILIES: dict[CellKind, CellKind] = {
    "degrees": "number",
    "radians": "number",
    "stamp": "date",
    "formula": "number",
}

# Most dates are written so, and need not be tried as all else first. Days past the 28th need the calendar.
PLAIN_ISO = re.compile(
    r"[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])([T ](?:[01]\d|2[0-3])(?::[0-5]\d){1,2})?", re.ASCII
)


def cleaned(text: str) -> str:
    """Return a cell in lower case, with one spelling of each symbol and digit, and without its guards."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(SYMBOLS))
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    text = " ".join(text.lower().split())
    if guarded := GUARDED.fullmatch(text):
        text = guarded[1] or guarded[2] or ""
    return re.sub(r"[ ']", "", text) if GROUPED_NEGATIVE.fullmatch(text) else text


def is_number(text: str) -> bool:
    return COMPILED_NUMBER.match(text) is not None


def is_error(text: str) -> bool:
    """Tell whether cleaned text is a spreadsheet's error, such as #ref!."""
    return text.startswith(("#", "err:")) and re.fullmatch(SHEET_ERROR, text) is not None


def is_missing(text: str) -> bool:
    return text in MISSING or is_error(text)


def kind_of(cell: str) -> CellKind:
    """Return the first kind that the cell can be read as, or "text"."""
    if is_number(cell):
        return "number"
    if iso := PLAIN_ISO.fullmatch(cell):
        return "stamp" if iso[1] else "date"
    if ":" in cell:
        cell = re.sub(clock.REMARK, r"\1", cell)
    if len(cell) > LONGEST_VALUE:
        return "text"
    text = cleaned(cell)
    if is_missing(text):
        return "missing"
    if text in FORMULAS:
        return "formula"
    if is_number(text):
        return "number"
    if angles.marked_degrees(text) is not None:
        return "degrees"
    if angles.marked_radians(text) is not None:
        return "radians"
    if any(dates.as_date(parts) for parts in dates.readings(text).values()):
        return "date"
    if clock.time_of_day(text) is not None:
        return "clock"
    stamp = clock.split_stamp(text)
    if stamp and dates.readings(stamp[0]) and clock.time_of_day(stamp[1]) is not None:
        return "stamp"
    if dates.month_of(text) is not None:
        return "month"
    # Other languages' initials count only in capitals, since "no" and "so" are words.
    may_be_foreign = cell.isupper() and cell not in ("V", "Z")
    if angles.compass_point(text, letter_o="e" if may_be_foreign else "") is not None:
        return "compass"
    return "text" if dates.weekday_of(text) is None else "weekday"


def mostly_values(cells: list[str]) -> bool:
    """Tell whether fewer than half of the first cells are text. Blanks do not count."""
    kinds = [kind_of(cell) for cell in cells[:JUDGED_CELLS] if cell]
    return kinds.count("text") < len(kinds) / 2


def family(kind: CellKind) -> CellKind:
    """Return the kind that stands for all those that may share a column with this one."""
    return FAMILIES.get(kind, kind)
