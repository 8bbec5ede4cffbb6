"""What kind of thing a cell holds."""

import re
import unicodedata
from typing import Literal

from circruns.reading.notations import angles, clock, dates

CellKind = Literal[
    "missing", "formula", "text", "number", "degrees", "radians", "compass",
    "clock", "date", "stamp", "month", "weekday",
]  # fmt: skip

# Twelve digits or more are a time stamp.
NUMBER = r"^[-+]?(?:[0-9]{1,11}(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?$"
GROUPED_NUMBER = re.compile(r"-?\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?")
NOT_AVAILABLE = frozenset(("na", "n/a", "n.a.", "n.a", "nan", "#n/a", "<na>", "null", "#nv"))
MISSING = NOT_AVAILABLE | frozenset(
    (
        *("", "-", "--", "---", ".", "?", "??", "*", "/", "nd", "n.d.", "n/d", "nil", "none", "nat"),
        *("missing", "no data", "unknown", "not recorded", "calm", "variable", "vrb", "flat", "k.a."),
    )
)
SHEET_ERROR = r"#(?:n/a|nv|n/d|n/b|getting_data|[^\s#]+[!?])|err:\d+"  # #REF!, #SPILL!, #WERT! and the rest
UNCALCULATED, STORED_AS_ZERO = "(formula with no result)", "(formula stored as 0)"
FORMULAS = (UNCALCULATED, STORED_AS_ZERO)
LONGEST_VALUE = 60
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

_number = re.compile(NUMBER)


def cleaned(text: str) -> str:
    """Lower case, with one spelling of each symbol and without the guards that keep a cell as text."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(SYMBOLS))
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    text = " ".join(text.lower().split())
    if guarded := re.fullmatch(r"=?\"(.*)\"|'(.*?)'?", text):
        text = guarded[1] or guarded[2] or ""
    return re.sub(r"[ ']", "", text) if GROUPED_NUMBER.fullmatch(text) and text[0] == "-" else text


def is_number(text: str) -> bool:
    return _number.match(text) is not None


def is_error(text: str) -> bool:
    return text.startswith(("#", "err:")) and re.fullmatch(SHEET_ERROR, text) is not None


def is_missing(text: str) -> bool:
    return text in MISSING or is_error(text)


def kind_of(cell: str) -> CellKind:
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
    if angles.compass_point(text, "e" if cell.isupper() and cell not in ("V", "Z") else "") is not None:
        return "compass"
    return "text" if dates.weekday_of(text) is None else "weekday"


def mostly_values(cells: list[str]) -> bool:
    kinds = [kind_of(cell) for cell in cells[:50] if cell]
    return 2 * kinds.count("text") < len(kinds)


def family(kind: CellKind) -> CellKind:
    return FAMILIES.get(kind, kind)
