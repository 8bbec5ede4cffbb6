"""What a comparison is called, in a list and in the name of a file."""

import re
import zlib
from pathlib import PurePath

from circruns.recipe import Recipe
from circruns.wording import short_names

STUDY_SUFFIX = ".circruns"
MOST_NAMED = 3  # groups
NAME_WIDTH = 30  # characters of a group's name, or of the data file's in a download's
LONGEST_STUDY_NAME = 60  # characters
LONGEST_DOWNLOAD_NAME = 100  # bytes
WORD_OR_NUMBER = re.compile(r"[^\W_]+(?:\.\d+)?")


def comparison_name(settled: Recipe) -> str:
    """A name such as "control v shifted · bearing by group · site=north".

    The recipe may come from a saved study, so any of its choices may be missing.
    """
    columns = [name for name in (_values(settled), settled.group) if name]
    parts = [_groups(settled), settled.sheet, " by ".join(columns)]
    if settled.relative_to:
        parts.append(f"from {settled.relative_to}")
    if settled.sun:
        parts.append("sun time")
    parts += settled.where
    return " · ".join(part for part in parts if part) or "Result"


def _groups(settled: Recipe) -> str:
    if settled.command != "explore":
        return " v ".join(short_names(list(settled.samples or ()), NAME_WIDTH).values())
    names = list(settled.groups or ())
    if len(names) > MOST_NAMED:
        return f"{len(names)} groups"
    return ", ".join(short_names(names, NAME_WIDTH).values())


def _values(settled: Recipe) -> str | None:
    if settled.bearing_of and not settled.values:
        x1, y1, x2, y2 = settled.bearing_of
        return f"{x1}, {y1} to {x2}, {y2}"
    return settled.values


def study_name(file_name: str) -> str:
    """The name for the saved study of a data file. It needs no quotes in any shell."""
    words = re.findall(r"\w+", PurePath(file_name).stem[:LONGEST_STUDY_NAME])
    stem = "-".join(words) or "study"
    return stem + STUDY_SUFFIX


def download_name(file_name: str, settled: Recipe, ending: str) -> str:
    """The name of an exported file, made of those of the data file and the comparison."""
    stem = PurePath(file_name).stem[:NAME_WIDTH]
    name = "-".join(WORD_OR_NUMBER.findall(f"{stem} {comparison_name(settled)}"))
    encoded = name.encode()
    if len(encoded) <= LONGEST_DOWNLOAD_NAME:
        return f"{name}-{ending}"
    start = encoded[:LONGEST_DOWNLOAD_NAME].decode(errors="ignore")
    checksum = zlib.crc32(encoded)  # keeps apart the names that differ only in what is cut
    return f"{start}-{checksum:08x}-{ending}"
