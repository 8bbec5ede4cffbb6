"""What a comparison is called, in a list and in the name of a file."""

import re
import zlib
from pathlib import PurePath

from circruns.recipe import Recipe
from circruns.wording import short_names

STUDY_SUFFIX = ".circruns"
MOST_NAMED = 3
LONGEST_NAME = 100


def comparison_name(settled: Recipe) -> str:
    """A recipe that may come from a saved study, so any of its parts may be missing."""
    names = list((settled.groups if settled.command == "explore" else settled.samples) or ())
    short = list(short_names(names, 30).values())
    who = " v ".join(short)
    if settled.command == "explore":
        who = ", ".join(short) if len(names) <= MOST_NAMED else f"{len(names)} groups"
    values = settled.values
    if settled.bearing_of and not values:
        values = "{}, {} to {}, {}".format(*settled.bearing_of)
    rest = [
        settled.sheet,
        " by ".join(filter(None, (values, settled.group))),
        settled.relative_to and f"from {settled.relative_to}",
        "sun time" if settled.sun else None,
        *settled.where,
    ]
    return " · ".join(filter(None, (who, *rest))) or "Result"


def study_name(file_name: str) -> str:
    """One that needs no quotes in any shell."""
    return ("-".join(re.findall(r"\w+", PurePath(file_name).stem[:60])) or "study") + STUDY_SUFFIX


def download_name(file_name: str, settled: Recipe, ending: str) -> str:
    name = "-".join(
        re.findall(r"[^\W_]+(?:\.\d+)?", f"{PurePath(file_name).stem[:30]} {comparison_name(settled)}")
    )
    if len(name.encode()) > LONGEST_NAME:  # a checksum keeps apart those that differ only in what is cut
        name = f"{name.encode()[:LONGEST_NAME].decode(errors='ignore')}-{zlib.crc32(name.encode()):08x}"
    return f"{name}-{ending}"
