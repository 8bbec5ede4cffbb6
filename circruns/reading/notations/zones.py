"""The offset from UTC that a time stamp ends with."""

import math
import re

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Floats
from circruns.errors import InputError
from circruns.reading.texts import Texts, as_numpy, distinct, matches, pick, spread
from circruns.wording import quoted

NAMED = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "cet": 1,
    "mez": 1,
    "cest": 2,
    "mesz": 2,
    "eet": 2,
    "eest": 3,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
}
NAMED |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
OFFSET = r"(?P<sign>[+-])(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>00|30|45))?"
ENDING = rf"(?i)(?:(?:[:.]\d+|^\d+|[ap]m|utc|gmt) ?{OFFSET}|(?:\d|[ap]m) ?(?P<name>{'|'.join(NAMED)}))$"
TAIL = 9  # characters; far fewer of these differ than of whole stamps
SAMPLED_CELLS = 2000


def offsets_of(column: Texts) -> Floats | None:
    """Each cell's offset in hours, or NaN; None if no cell seems to have one."""
    tails = pc.utf8_slice_codeunits(pick(column, spread(len(column), SAMPLED_CELLS)), -TAIL)
    if not matches(tails, ENDING).any():
        return None
    encoded = pc.utf8_slice_codeunits(column, -TAIL).dictionary_encode()
    parts = pc.extract_regex(encoded.dictionary, ENDING)
    fields = (pc.fill_null(pc.struct_field(parts, name), "") for name in ("sign", "hours", "minutes", "name"))
    endings, codes = distinct(pc.binary_join_element_wise(*fields, " "))
    hours = np.array([_hours(*ending.split(" ")) for ending in endings], dtype=np.float64)
    return np.asarray(hours[codes][as_numpy(encoded.indices)])


def _hours(sign: str, hours: str, minutes: str, name: str = "") -> float:
    if not hours:
        return NAMED.get(name.lower(), math.nan)
    return (int(hours) + int(minutes or 0) / 60) * (-1 if sign == "-" else 1)


def read_zone(text: str) -> float:
    text = text.strip().lower()
    if text in NAMED:
        return NAMED[text]
    if match := re.fullmatch(rf"(?:utc|gmt)?{OFFSET}", text):
        return _hours(*match.groups(""))
    raise InputError(
        f"{quoted(text)} is no time zone. Write it like UTC+02:00, or “written” to leave the clocks."
    )


def zone_name(hours: float) -> str:
    minutes = round(abs(hours) * 60)
    return f"UTC{'-' if hours < 0 else '+'}{minutes // 60:02d}:{minutes % 60:02d}" if minutes else "UTC"
