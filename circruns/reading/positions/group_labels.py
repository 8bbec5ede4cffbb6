"""The labels of the groups: which spellings are one group, and which say that the group is not known."""

import re
from collections.abc import Collection
from difflib import get_close_matches

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.layout.profile import MOSTLY_BLANK
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import FORMULAS, NOT_AVAILABLE, is_error
from circruns.reading.notations.vocabulary import NO_ANIMAL, are_species, word_set, words_of
from circruns.reading.notes import Notes
from circruns.reading.positions.carrying import DITTO, carried_down, first_record
from circruns.reading.roles.group_columns import is_ticked
from circruns.reading.roles.roles import Roles
from circruns.reading.texts import distinct, fold, split_at_name
from circruns.recipe import Recipe
from circruns.wording import listed, quoted

NO_GROUP = -1
BLANK_NAME = "(blank)"
MOST_LABELS = 10_000
NA_AS_A_GROUP = 0.25  # with more of the rows than this, "NA" may be North America

MOST_CHECKED_LABELS = 100  # for typos
MOST_TYPO_ROWS = 2
SHORT_LABEL = 8  # letters
# How alike a typo and its label must be. Long names share much by right, as two species of one genus do.
LIKENESS_IF_SHORT, LIKENESS_IF_LONG = 0.75, 0.88

UNKNOWN_WORDS = word_set(
    "unknown unk unkn unid unidentified unidentifiable undetermined undet indet indeterminate unsure unclear "
    "unsexed unclassified unbekannt unbestimmt inconnu indéterminé desconocido indeterminado desconhecido "
    "sconosciuto indeterminato onbekend"
)
UNKNOWN_LABELS = word_set("? ?? - -- . nd n.d other others blank empty nothing missing 999 -999 -99 9999") | {
    "no cv result",
    "no data",
    "not recorded",
}
NO_ANIMAL_AMONG_SPECIES = word_set("none setup trigger")  # elsewhere these may be treatments


def read_groups(table: Table, roles: Roles, recipe: Recipe, notes: Notes) -> tuple[list[str], Ints]:
    """The groups' names in order of appearance, and each row's index among them or NO_GROUP."""
    name = roles.group
    spellings, codes = distinct(table.columns[name])
    if len(spellings) > MOST_LABELS:
        raise InputError(
            f"The column {quoted(name)} has over {MOST_LABELS:,} different entries, too many to be groups. "
            "Choose another group column."
        )
    by_key = _spellings_by_key(spellings, recipe)
    keys = _keys_of_groups(by_key, spellings, codes, notes)
    blanks = _meaning_of_blanks(table, roles, recipe, notes, has_blanks="" in by_key)

    names: list[str] = []
    group_of_spelling = dict.fromkeys(spellings, NO_GROUP)
    for key in keys:
        if len(by_key[key]) > 1:
            notes.facts.append(f"The spellings {listed(by_key[key])} were merged into one group.")
        group_of_spelling |= dict.fromkeys(by_key[key], len(names))
        names.append(by_key[key][0])
    if blanks == "group" and "" in by_key:
        group_of_spelling |= dict.fromkeys(by_key[""], len(names))
        names.append(BLANK_NAME)
    groups = np.array([group_of_spelling[spelling] for spelling in spellings], np.int16)[codes]

    is_blank = _rows_with(("",), spellings, codes)
    if blanks is None and _labels_head_blocks(table, roles, is_blank):
        notes.guesses.append(f"Blank cells in {quoted(name)} were given the label above them.")
        blanks = "fill"
    inherits = _rows_with(DITTO, spellings, codes)
    if blanks == "fill":
        inherits |= is_blank
    if inherits.any():
        groups = groups[carried_down(table, inherits)]
    return names, groups


def _spellings_by_key(spellings: list[str], recipe: Recipe) -> dict[str, list[str]]:
    """The spellings of each label, under its folded form. Typos that the user merged into it come last."""
    folded = {spelling: fold(spelling) for spelling in spellings}
    meant_by_typo = _merges(spellings, set(folded.values()), recipe)
    by_key: dict[str, list[str]] = {meant_by_typo.get(key, key): [] for key in folded.values()}
    for spelling, key in folded.items():
        if key not in meant_by_typo:
            by_key[key].append(spelling)
    for spelling, key in folded.items():
        if key in meant_by_typo:
            by_key[meant_by_typo[key]].append(spelling)
    return by_key


def _merges(spellings: list[str], keys: set[str], recipe: Recipe) -> dict[str, str]:
    """The label that the user says each typo means, both folded. `keys` are the folded spellings."""
    merges = [split_at_name(text, lambda typo: fold(typo) in keys) for text in recipe.merge]
    if recipe.edit:  # which may have mended the typo itself
        merges = [(typo, meant) for typo, meant in merges if fold(typo) in keys]
    if absent := [label for pair in merges for label in pair if fold(label) not in keys]:
        raise InputError(
            f"There is no group {listed(absent)} to merge. The groups are {listed(spellings, 30)}."
        )
    return {fold(typo): fold(meant) for typo, meant in merges}


def _keys_of_groups(
    by_key: dict[str, list[str]], spellings: list[str], codes: Ints, notes: Notes
) -> list[str]:
    """The labels that name a group, unlike blanks, ditto marks, NA and a spreadsheet's errors."""
    no_labels = {"", *DITTO, *NOT_AVAILABLE, *FORMULAS}
    keys = [key for key in by_key if key not in no_labels and not is_error(key)]
    if len(keys) == 1 and "na" in by_key:
        share_of_na = np.mean(codes == spellings.index(by_key["na"][0]))
        if share_of_na > NA_AS_A_GROUP:
            notes.guesses.append(
                "“NA” was read as the name of a group, since there is no other second group."
            )
            return [key for key in by_key if key in (keys[0], "na")]
    return keys


def _meaning_of_blanks(
    table: Table, roles: Roles, recipe: Recipe, notes: Notes, *, has_blanks: bool
) -> str | None:
    """What to do with blank labels, as in `Recipe.blank_groups`, if the user or the kind of column tells."""
    if recipe.blank_groups:
        return recipe.blank_groups
    if table.lacking(roles.group):  # they are the rows of files that have no such column
        return "skip"
    if has_blanks and is_ticked(table.profiles[roles.group]):
        notes.guesses.append(
            f"The rows where {quoted(roles.group)} is blank were read as a group of their own."
        )
        return "group"
    return None


def _labels_head_blocks(table: Table, roles: Roles, is_blank: Bools) -> bool:
    """Whether each label seems to be written just once, beside the first row of its group."""
    if is_blank.mean() < MOSTLY_BLANK:
        return False
    return not is_blank[: first_record(table, roles) + 1].all()


def _rows_with(wanted: tuple[str, ...], spellings: list[str], codes: Ints) -> Bools:
    is_wanted = np.array([spelling.lower() in wanted for spelling in spellings])
    return is_wanted[codes] if is_wanted.any() else np.zeros(len(codes), dtype=bool)


def tally_groups(groups: Ints, number_of_groups: int, weights: Ints | None = None) -> Ints:
    """The number of rows in each group, or the sum of their weights. Rows with NO_GROUP are left out."""
    return np.bincount(groups + 1, weights, minlength=number_of_groups + 1)[1:]


def note_likely_typos(names: list[str], groups: Ints, in_use: Collection[str], notes: Notes) -> None:
    """Points out each label that may mean another. One that is not `in_use` has no values to lose."""
    if not 2 < len(names) <= MOST_CHECKED_LABELS:
        return
    rows = dict(zip(names, tally_groups(groups, len(names)).tolist(), strict=True))
    for name in names:
        if name not in in_use:
            continue
        if meant := _nearly_spelt(name, rows) or _written_out(name, names):
            notes.guesses.append(
                f"{quoted(name)} was kept as a group of its own, but may mean {quoted(meant)}."
            )
            notes.merges.append((name, meant))


def _nearly_spelt(name: str, rows: dict[str, int]) -> str | None:
    """The far commoner label that a rare one nearly spells. "Site 1" is no typo for "Site 2"."""
    if rows[name] > MOST_TYPO_ROWS:
        return None
    numbers = re.findall(r"\d+", name)
    common = {
        fold(other): other
        for other in rows
        if rows[other] >= 3 * rows[name] and re.findall(r"\d+", other) == numbers
    }
    likeness = LIKENESS_IF_LONG if len(name) > SHORT_LABEL else LIKENESS_IF_SHORT
    closest = get_close_matches(fold(name), common, n=1, cutoff=likeness)
    return common[closest[0]] if closest else None


def _written_out(name: str, names: list[str]) -> str | None:
    """The label of which this one is the initial, as "male" is for "M"."""
    initial = fold(name)
    return next((other for other in names if len(other) > 2 and fold(other)[0] == initial), None)


def renamed(names: list[str], rename: tuple[str, ...]) -> list[str]:
    """The new name of each group, given texts like OLD=NEW. Groups that come to share a name are pooled."""
    if not rename:
        return names
    new_names = {fold(name): name for name in names}
    for text in rename:
        old, new = split_at_name(text, lambda old: fold(old) in new_names)
        if fold(old) not in new_names:
            raise InputError(
                f"There is no group {quoted(old)} to rename. The groups are {listed(names, 30)}."
            )
        if not new.strip():
            raise InputError(f"The new name for {quoted(old)} is empty. Give it one.")
        new_names[fold(old)] = " ".join(new.split())
    first_spelling: dict[str, str] = {}
    for new in new_names.values():
        first_spelling.setdefault(fold(new), new)
    return [first_spelling[fold(new_names[fold(name)])] for name in names]


def is_unknown(label: str, labels: list[str]) -> bool:
    """Whether one of these labels says that the group is not known, or that a photo shows no animal."""
    words = words_of(label)
    if words & UNKNOWN_WORDS or fold(label) in UNKNOWN_LABELS:
        return True
    if fold(label) == "u":  # only beside the sexes
        return any(fold(other) == "m" for other in labels)
    if not words & NO_ANIMAL:
        return False
    return not words <= NO_ANIMAL_AMONG_SPECIES or are_species(labels)
