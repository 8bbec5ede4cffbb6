"""Columns that name individuals or stations, as numbers."""

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Ints
from circruns.caches import forgettable_cache
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import SHEET_ERROR
from circruns.reading.texts import Texts, as_numpy, matches, pick, texts

NO_ID = -1
FEW = 300
UNNAMED = rf"^(|n[/.]?a\.?|<na>|nan|null|-+|\?+|unknown|\"|''|\(formula .*\)|{SHEET_ERROR})$"
# Each pattern with what replaces it, so that "B 1", "b1" and "B1.0" come out alike.
RESPELLINGS = (
    (r"[\s\pZ]+", " "),
    (r"\p{Cf}", ""),
    (r"(\pL) (\d)", r"\1\2"),
    (r"(\d) (\pL)", r"\1\2"),
    (r"^(\pL*\d+)[.,]0+$", r"\1"),
    (r"^0+(\d+)$", r"\1"),  # which spreadsheets drop; "a01" and "a001" may well be two cameras
)
RESPELLABLE = r"[^!-~]|[.,]0|^0"  # one scan for these spares most columns the six above


def read_ids(table: Table, columns: tuple[str, ...], places: Ints) -> Ints:
    """Number the ids at these rows alphabetically, with NO_ID for blanks. Several columns make one id."""
    codes, blank = np.zeros(len(places), dtype=np.int64), np.zeros(len(places), dtype=bool)
    for name in columns:
        written = pick(table.columns[name], places).dictionary_encode()
        encoded = _respelt(written.dictionary).dictionary_encode()
        index = as_numpy(encoded.indices)[as_numpy(written.indices)]
        ranks = np.argsort(as_numpy(pc.sort_indices(encoded.dictionary)))
        blank |= matches(encoded.dictionary, UNNAMED)[index]
        codes = codes * len(ranks) + ranks[index]
        if name != columns[0]:
            codes = np.unique(codes, return_inverse=True)[1]
    return np.where(blank, NO_ID, codes)


def _respelt(ids: Texts) -> Texts:
    """For a few ids, compiling the patterns is all the work, and the same few come up again and again."""
    return _respelt_few(tuple(ids.to_pylist())) if len(ids) <= FEW else _respell(ids)


@forgettable_cache(64)
def _respelt_few(ids: tuple[str, ...]) -> Texts:
    return _respell(texts(list(ids)))


def _respell(ids: Texts) -> Texts:
    ids = pc.utf8_lower(ids)
    for pattern, replacement in RESPELLINGS if matches(ids, RESPELLABLE).any() else ():
        ids = pc.replace_substring_regex(ids, pattern, replacement)
    return ids


def id_keys(column: Texts) -> Texts:
    """Each id in the spelling by which it is compared, or null for none."""
    written = column.dictionary_encode()
    keys = _respelt(written.dictionary)
    return pc.if_else(pc.match_substring_regex(keys, UNNAMED), None, keys).take(written.indices)


def joined_spellings(column: Texts) -> list[list[str]]:
    """The ways in which each id is written, for those that have several."""
    written, found = column.unique(), dict[str, list[str]]()
    for spelling, key in zip(written.to_pylist(), _respelt(written).to_pylist(), strict=True):
        found.setdefault(key, []).append(spelling)
    return [spellings for spellings in found.values() if len(spellings) > 1]
