"""Which rows take part."""

import numpy as np

from circruns.arrays import Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.options import Notes, Options
from circruns.reading.texts import distinct, fold
from circruns.wording import counted, listed, quoted


def _by_column(where: tuple[tuple[str, str], ...]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for name, value in where:
        wanted.setdefault(name, []).append(value)
    return wanted


def describe_filter(where: tuple[tuple[str, str], ...]) -> str:
    return " and ".join(
        f"{quoted(name)} is {' or '.join(map(quoted, values))}" for name, values in _by_column(where).items()
    )


def filter_rows(table: Table, options: Options, notes: Notes) -> Ints:
    """The rows that, in each column named, hold one of the values named for it."""
    where, keep = options.where, np.ones(len(table.rows), dtype=bool)
    for name, values in _by_column(tuple((table.require(name), value) for name, value in where)).items():
        spellings, codes = distinct(table.columns[name])
        folded = [fold(spelling) for spelling in spellings]
        if absent := [value for value in values if fold(value) not in folded]:
            raise InputError(f"No row has {listed(absent)} in {quoted(name)}. It holds {listed(spellings)}.")
        keep &= np.isin(folded, [fold(value) for value in values])[codes]
    if not keep.any():
        raise InputError(f"There is no row where {describe_filter(where)}. Remove a filter.")
    if where:
        notes.facts.append(f"Kept the {keep.sum():,} of {len(keep):,} rows where {describe_filter(where)}.")
    if options.visible_only and (hidden := int((keep & table.hidden).sum())):
        notes.facts.append(f"{counted(hidden, 'hidden row')} left out.")
        keep &= ~table.hidden
        if not keep.any():
            raise InputError(
                "All these rows are hidden. Show them in the spreadsheet, or include hidden rows."
            )
    return np.flatnonzero(keep)
