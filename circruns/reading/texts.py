"""Columns of text. Arrow arrays keep a million rows small and quick to scan."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Ints

Texts = Any  # a pyarrow.StringArray; pyarrow ships no type information
PADDING = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"
FEW_LETTERS = 1_000_000  # up to so many, building an array by hand is quicker than importing pandas


def texts(values: Sequence[str]) -> Texts:
    """Return the strings as a column."""
    if sum(map(len, values)) > FEW_LETTERS:
        return pa.array(values, pa.string())
    # pa.array() imports pandas, which takes longer than reading most files.
    encoded = [value.encode() for value in values]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.StringArray.from_buffers(len(encoded), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded)))


def trimmed(column: Texts) -> Texts:
    return pc.utf8_trim(column, PADDING)


def pick(column: Texts, indices: Ints) -> Texts:
    """Return the cells at these indices."""
    # Built by hand, since Arrow would import pandas to convert the indices.
    buffer = pa.py_buffer(np.ascontiguousarray(indices, dtype=np.int64))
    return column.take(pa.Array.from_buffers(pa.int64(), len(indices), [None, buffer]))


def as_numpy(array: Any) -> Any:
    """Return a numeric Arrow array without nulls as a NumPy array, leaving pandas unloaded."""
    return np.from_dlpack(array) if len(array) else np.empty(0, dtype=np.int64)


def flags(array: Any) -> Bools:
    """Return a boolean Arrow array as a NumPy array."""
    return np.asarray(as_numpy(array.cast(pa.uint8())), dtype=bool)


def filled(column: Texts) -> Bools:
    """Mark the cells that are not blank."""
    return np.asarray(as_numpy(pc.binary_length(column)) > 0)


def matches(column: Texts, pattern: str) -> Bools:
    """Mark the cells in which the regular expression is found. Arrow's syntax has no look-arounds."""
    return flags(pc.match_substring_regex(column, pattern))


def distinct(column: Texts) -> tuple[list[str], Ints]:
    """Return the different texts in order of appearance, and each cell's index among them."""
    encoded = column.dictionary_encode()
    return encoded.dictionary.to_pylist(), as_numpy(encoded.indices).astype(np.int64)


def spread(length: int, most: int) -> Ints:
    """Return at most `most` indices from all over a column, in order.

    They are drawn at random, with a fixed seed, because even steps could follow a pattern in the rows.
    """
    if length <= most:
        return np.arange(length)
    return np.sort(np.random.default_rng(0).choice(length, most, replace=False))


def fold(label: str) -> str:
    """Return the form in which spellings that differ only in case, spacing or a final full stop are equal."""
    if not label.isascii():
        letters = unicodedata.normalize("NFKC", label)
        label = "".join(letter for letter in letters if unicodedata.category(letter) != "Cf")  # invisible
    label = " ".join(label.split()).casefold()
    return label[:-1] if label.endswith(".") and label[-2:-1].isalpha() else label


def split_at_name(text: str, is_known: Callable[[str], object]) -> tuple[str, str]:
    """Split NAME=VALUE, where the name may hold an = too. The longest known name wins, else the shortest."""
    if "=" not in text:
        return text, ""
    splits = [(text[:index], text[index + 1 :]) for index, letter in enumerate(text) if letter == "="]
    for name, value in reversed(splits):
        if is_known(name):
            return name, value
    return splits[0]
