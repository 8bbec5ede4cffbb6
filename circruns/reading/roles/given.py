"""The columns that the user named, as the table spells them."""

from dataclasses import dataclass

from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.options import NO_COLUMN, Options
from circruns.reading.roles.group_columns import rank_groups
from circruns.reading.texts import fold

SEARCHED_LABELS = 10_000


@dataclass(frozen=True)
class Given:
    values: str
    group: str
    count: str
    finer: str
    reference: str
    sample_columns: list[str]

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.values, self.group, self.count, self.finer, self.reference) if name]


def given_columns(table: Table, options: Options) -> Given:
    asked = options.values, options.group, options.count, options.finer
    values, group, count, finer = (table.require(name) if name else NO_COLUMN for name in asked)
    if table.tallied:
        values, count = table.tallied
    samples = [old for name in options.samples or () for old in _old_names(name, options)]
    named = [found for name in samples if (found := table.find(name))]
    if not group and samples and len(named) < 2:
        group = _column_with(samples, table)
    reference = table.find(options.relative_to) if options.relative_to else None
    given = Given(values, group, count, finer, reference or NO_COLUMN, named)
    if len(set(given.columns)) < len(given.columns) or given.reference in named:
        raise InputError("One column was chosen for two purposes. Choose a different column for each.")
    return given


def _old_names(name: str, options: Options) -> list[str]:
    return [old for old, new in options.rename if fold(new) == fold(name)] or [name]


def _column_with(samples: list[str], table: Table) -> str:
    wanted, scores = set(map(fold, samples)), rank_groups(list(table.profiles.values()), None)
    for name in sorted(table.columns, key=lambda name: -scores.get(name, 0)):
        if wanted <= set(map(fold, table.columns[name].unique()[:SEARCHED_LABELS].to_pylist())):
            return name
    return NO_COLUMN
