"""Which groups take part."""

from typing import NamedTuple

from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.positions.group_labels import is_unknown
from circruns.recipe import Recipe

MOST_GROUPS = 100


class ChosenGroups(NamedTuple):
    names: tuple[str, ...]
    left_out: list[str]  # for each group that was asked for but cannot be read, the reason


def choose_groups(dataset: Dataset, recipe: Recipe) -> ChosenGroups:
    """The two samples of `test`, or the readable groups of `explore`."""
    if recipe.command == "test":
        samples = recipe.samples or None
        if samples is None and recipe.recommended:
            samples = _two_largest(dataset)
        return ChosenGroups(dataset.choose(samples), left_out=[])

    usual = usual_groups(dataset) if recipe.recommended else dataset.names
    asked_for = list(dict.fromkeys(dataset.named(name) for name in recipe.groups or usual))  # each once
    check_group_count(len(asked_for))
    names, left_out = [], []
    for name in asked_for:
        try:
            dataset.sample(name)
        except InputError as error:
            left_out.append(str(error))
        else:
            names.append(name)
    if not names:
        raise InputError(left_out[0] if left_out else "No values were found. Choose another column.")
    return ChosenGroups(tuple(names), left_out)


def _two_largest(dataset: Dataset) -> tuple[str, ...]:
    """The two largest groups, in the order of the file."""
    return tuple(sorted(dataset.largest_first[:2], key=dataset.names.index))


def usual_groups(dataset: Dataset) -> tuple[str, ...]:
    """The largest groups whose names are no code for "unknown", in the order of the file; or else all."""
    known = {name for name in dataset.largest_first[:MOST_GROUPS] if not is_unknown(name, dataset.names)}
    if not known:
        return tuple(dataset.names)
    return tuple(name for name in dataset.names if name in known)


def check_group_count(count: int) -> None:
    if count > MOST_GROUPS:
        raise InputError(
            f"There are {count:,} groups, and at most {MOST_GROUPS} can be taken together. Choose the groups "
            "that matter, or filter the rows down to them."
        )
