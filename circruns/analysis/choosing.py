"""Which groups take part."""

from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.positions.group_labels import is_unknown
from circruns.recipe import Recipe

MOST_GROUPS = 100


def choose_groups(dataset: Dataset, recipe: Recipe) -> tuple[tuple[str, ...], list[str]]:
    """Their names, and why any of those that were asked for could not be read."""
    if recipe.command == "test":
        return dataset.choose(recipe.samples or (usual_pair(dataset) if recipe.recommended else None)), []
    usual = usual_groups(dataset) if recipe.recommended else dataset.names
    asked = list(dict.fromkeys(map(dataset.named, recipe.groups or usual)))
    check_group_count(len(asked))
    names, left_out = [], []
    for name in asked:
        try:
            dataset.sample(name)
            names.append(name)
        except InputError as error:
            left_out.append(str(error))
    if not names:
        raise InputError(left_out[0] if left_out else "No values were found. Choose another column.")
    return tuple(names), left_out


def usual_pair(dataset: Dataset) -> tuple[str, ...]:
    """The two largest, in the order of the file."""
    return tuple(sorted(dataset.largest_first[:2], key=dataset.names.index))


def usual_groups(dataset: Dataset) -> tuple[str, ...]:
    """The largest that are no code for "unknown", in the order of the file."""
    known = {name for name in dataset.largest_first[:MOST_GROUPS] if not is_unknown(name, dataset.names)}
    return tuple(name for name in dataset.names if name in known or not known)


def check_group_count(count: int) -> None:
    if count > MOST_GROUPS:
        raise InputError(
            f"There are {count:,} groups, and at most {MOST_GROUPS} can be taken together. Choose the groups "
            "that matter, or filter the rows down to them."
        )
