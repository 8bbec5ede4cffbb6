"""The columns that the user named, as the table spells them."""

from collections import Counter
from dataclasses import dataclass

from circruns.errors import InputError
from circruns.reading.layout.expressions import conditions
from circruns.reading.layout.table import Table
from circruns.reading.roles.group_columns import rank_groups
from circruns.reading.texts import fold, split_at_name
from circruns.recipe import NO_COLUMN, Recipe

SEARCHED_LABELS = 10_000


@dataclass(frozen=True)
class Given:
    """`fixed` are the columns that a filter holds to one value."""

    values: str
    group: str
    count: str
    finer: str
    reference: str
    sample_columns: list[str]
    fixed: set[str]

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.values, self.group, self.count, self.finer, self.reference) if name]


def given_columns(table: Table, recipe: Recipe) -> Given:
    asked = table.trials.values if table.trials else recipe.values, recipe.group, recipe.count, recipe.finer
    values, group, count, finer = (table.require(name) if name else NO_COLUMN for name in asked)
    if table.bearings and not values:
        values = table.bearings.column
    if table.tallied:
        values, count = table.tallied
    samples = [old for name in recipe.samples or () for old in _old_names(name, table, recipe)]
    named = [found for name in samples if (found := table.find(name))]
    if not group and samples and len(named) < 2:
        group = _column_with(samples, table)
    reference = table.find(recipe.relative_to) if recipe.relative_to else None
    filtered = Counter(each.column for each in conditions(table, recipe.where) if each.sign == "=")
    fixed = {name for name, times in filtered.items() if times == 1}
    given = Given(values, group, count, finer, reference or NO_COLUMN, named, fixed)
    if len(set(given.columns)) < len(given.columns) or given.reference in named:
        raise InputError("One column was chosen for two purposes. Choose a different column for each.")
    return given


def _old_names(name: str, table: Table, recipe: Recipe) -> list[str]:
    renames = (split_at_name(text, table.find) for text in recipe.rename)
    return [old for old, new in renames if fold(new) == fold(name)] or [name]


def _column_with(samples: list[str], table: Table) -> str:
    wanted, scores = set(map(fold, samples)), rank_groups(list(table.profiles.values()), None)
    for name in sorted(table.columns, key=lambda name: -scores.get(name, 0)):
        if wanted <= set(map(fold, table.columns[name].unique()[:SEARCHED_LABELS].to_pylist())):
            return name
    return NO_COLUMN
