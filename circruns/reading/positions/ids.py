"""Columns that name individuals or stations, as numbers."""

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Ints
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import SHEET_ERROR
from circruns.reading.texts import as_numpy, matches, pick

NO_ID = -1
UNNAMED = rf"^(|n[/.]?a\.?|<na>|nan|null|-+|\?+|unknown|\"|''|\(formula .*\)|{SHEET_ERROR})$"


def read_ids(table: Table, columns: tuple[str, ...], places: Ints) -> Ints:
    """Number the ids at these rows alphabetically, with NO_ID for blanks. Several columns make one id."""
    codes, blank = np.zeros(len(places), dtype=np.int64), np.zeros(len(places), dtype=bool)
    for name in columns:
        encoded = pc.utf8_lower(pick(table.columns[name], places)).dictionary_encode()
        index = as_numpy(encoded.indices)
        ranks = np.argsort(as_numpy(pc.sort_indices(encoded.dictionary)))
        blank |= matches(encoded.dictionary, UNNAMED)[index]
        codes = codes * len(ranks) + ranks[index]
        if name != columns[0]:
            codes = np.unique(codes, return_inverse=True)[1]
    return np.where(blank, NO_ID, codes)
