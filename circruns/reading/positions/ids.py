"""Columns that name individuals or stations, as numbers."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats, Ints
from circruns.caches import cached_with_owner
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import SHEET_ERROR
from circruns.reading.roles.value_columns import is_coordinate
from circruns.reading.texts import Texts, as_numpy, distinct, matches, pick, texts

NO_ID = -1
LARGEST_CODE = 9999  # for a missing coordinate in degrees; those of a map in metres are larger
SAME_PLACE_METRES = 50
SAME_PLACE_DEGREES = 0.0005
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
RESPELLABLE = r"[^!-~]|[.,]0|^0\d"  # one scan for these spares most columns the six above


@dataclass(frozen=True)
class SimilarIds:
    """Ids that differ only in case, spacing or the way a number is written, as H04 and h04 do.

    Each of the `spots` lists those that the table's coordinates do not set apart.
    """

    spots: list[list[str]]
    is_refused: bool = False  # the user said that each spelling is an id of its own

    @property
    def spellings(self) -> list[str]:
        return [spelling for spot in self.spots for spelling in spot]

    @property
    def ids(self) -> list[list[str]]:
        """The spellings of each."""
        if self.is_refused:
            return [[spelling] for spelling in self.spellings]
        return self.spots


def read_ids(table: Table, columns: tuple[str, ...], places: Ints, keep_apart: tuple[str, ...]) -> Ints:
    """Number the ids at these rows alphabetically, with NO_ID for blanks. Several columns make one id."""
    codes = np.zeros(len(places), dtype=np.int64)
    is_blank = np.zeros(len(places), dtype=bool)
    for name in columns:
        rank_of_row, is_rank_blank = _ranked_ids(table, name, keep_apart)
        ranks = rank_of_row[places]
        is_blank |= is_rank_blank[ranks]
        _, codes = np.unique(codes * len(is_rank_blank) + ranks, return_inverse=True)
    return np.where(is_blank, NO_ID, codes)


@cached_with_owner
def _ranked_ids(table: Table, column: str, keep_apart: tuple[str, ...]) -> tuple[Ints, Bools]:
    """Each row's id as its rank in the alphabet, and for each rank whether that id stands for a blank."""
    written = table.columns[column].dictionary_encode()
    keys = _keys(table, column, written.dictionary, keep_apart).dictionary_encode()
    order = as_numpy(pc.sort_indices(keys.dictionary))
    rank_of_key = np.argsort(order).astype(np.min_scalar_type(len(order)))  # small, as it is kept
    rank_of_spelling = rank_of_key[as_numpy(keys.indices)]
    return rank_of_spelling[as_numpy(written.indices)], matches(keys.dictionary, UNNAMED)[order]


def _keys(table: Table, column: str, spellings: Texts, keep_apart: tuple[str, ...]) -> Texts:
    """Equal for the spellings of one id."""
    keys = _respelt(spellings)
    if len(keys.unique()) == len(keys):
        return keys
    # Similar spellings that are different ids are told apart by a number, after a letter that no cell has.
    suffixes: dict[str, str] = {}
    for similar in similar_ids(table, column, keep_apart):
        for number, spellings_of_id in enumerate(similar.ids):
            suffixes |= dict.fromkeys(spellings_of_id, f"\0{number}")
    keyed = zip(spellings.to_pylist(), keys.to_pylist(), strict=True)
    return texts([key + suffixes.get(spelling, "") for spelling, key in keyed])


@cached_with_owner
def similar_ids(table: Table, column: str, keep_apart: tuple[str, ...]) -> list[SimilarIds]:
    spellings, spelling_of = distinct(table.columns[column])
    keys = _respelt(texts(spellings))
    named = np.flatnonzero(~matches(keys, UNNAMED))
    by_key: dict[str, list[int]] = {}
    for index, key in zip(named.tolist(), pick(keys, named).to_pylist(), strict=True):
        by_key.setdefault(key, []).append(index)
    ambiguous = {key: indices for key, indices in by_key.items() if len(indices) > 1}
    if not ambiguous:
        return []
    whereabouts = _Whereabouts(table, spelling_of)
    refused = set(_respelt(texts(keep_apart)).to_pylist())
    found = []
    for key, indices in ambiguous.items():
        spots = [[spellings[index] for index in spot] for spot in whereabouts.spots(indices)]
        found.append(SimilarIds(spots, is_refused=key in refused))
    return found


class _Whereabouts:
    """Where the rows of each spelling lie, in steps of what two readings of one place may differ by."""

    def __init__(self, table: Table, spelling_of: Ints) -> None:
        names = [name for name, profile in table.profiles.items() if is_coordinate(profile)]
        self._low = np.full((int(spelling_of.max()) + 1, len(names)), np.nan)
        self._high = self._low.copy()
        for axis, name in enumerate(names):
            steps = _in_steps(table.columns[name])
            np.fmin.at(self._low[:, axis], spelling_of, steps)
            np.fmax.at(self._high[:, axis], spelling_of, steps)

    def spots(self, spellings: list[int]) -> list[list[int]]:
        """The spellings by place. One that moves, as a tracked animal does, is set apart from none."""
        if (self._high[spellings] - self._low[spellings] > 1).any():
            return [spellings]
        spots: list[list[int]] = []
        for spelling in spellings:
            if near := next((spot for spot in spots if not self._are_apart(spot[0], spelling)), None):
                near.append(spelling)
            else:
                spots.append([spelling])
        return spots

    def _are_apart(self, first: int, second: int) -> bool:
        return bool((np.abs(self._low[first] - self._low[second]) > 1).any())


def _in_steps(coordinates: Texts) -> Floats:
    """Where they are no plain numbers, as 38°03′S is not, each different text is a place of its own."""
    numbers = plain_numbers(coordinates)
    is_given = ~matches(pc.utf8_lower(coordinates), UNNAMED)
    unread = np.isnan(numbers[is_given]).sum()
    if unread > is_given.sum() / 2:
        _, text_of = distinct(coordinates)
        return np.where(is_given, 2.0 * text_of, np.nan)  # any two are more than a step apart
    is_in_metres = np.nanmax(np.abs(numbers), initial=0) > LARGEST_CODE
    return numbers / (SAME_PLACE_METRES if is_in_metres else SAME_PLACE_DEGREES)


def _respelt(ids: Texts) -> Texts:
    ids = pc.utf8_lower(ids)
    if matches(ids, RESPELLABLE).any():
        for pattern, replacement in RESPELLINGS:
            ids = pc.replace_substring_regex(ids, pattern, replacement)
    return ids


def id_keys(column: Texts) -> Texts:
    """Each id in the spelling by which it is compared, or null for none."""
    written = column.dictionary_encode()
    keys = _respelt(written.dictionary)
    return pc.if_else(pc.match_substring_regex(keys, UNNAMED), None, keys).take(written.indices)
