"""The labels of the groups, and those that say that a record's group is not known."""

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
MOST_CHECKED_LABELS = 100
SHORT_LABEL = 8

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


def read_groups(table: Table, roles: Roles, recipe: Recipe, notes: Notes) -> tuple[list[str], Ints]:
    """The groups in order of appearance, and each row's index among them or NO_GROUP."""
    name = roles.group
    spellings, codes = distinct(table.columns[name])
    if len(spellings) > MOST_LABELS:
        raise InputError(
            f"The column {quoted(name)} has over {MOST_LABELS:,} different entries, too many to be groups. "
            "Choose another group column."
        )
    key_of = {spelling: fold(spelling) for spelling in spellings}
    merges = [split_at_name(text, lambda typo: fold(typo) in key_of.values()) for text in recipe.merge]
    if recipe.edit:  # which may have mended the typo itself
        merges = [(typo, meant) for typo, meant in merges if fold(typo) in key_of.values()]
    if absent := [label for pair in merges for label in pair if fold(label) not in key_of.values()]:
        raise InputError(
            f"There is no group {listed(absent)} to merge. The groups are {listed(spellings, 30)}."
        )
    merged = {fold(typo): fold(meant) for typo, meant in merges}
    alike: dict[str, list[str]] = {merged.get(key, key): [] for key in key_of.values()}
    for spelling in sorted(spellings, key=lambda spelling: key_of[spelling] in merged):
        key_of[spelling] = merged.get(key_of[spelling], key_of[spelling])
        alike[key_of[spelling]].append(spelling)
    keys = [
        key for key in alike if key and key not in (*DITTO, *NOT_AVAILABLE, *FORMULAS) and not is_error(key)
    ]
    if len(keys) == 1 and "na" in alike and np.mean(codes == spellings.index(alike["na"][0])) > 0.25:
        keys = [key for key in alike if key in (*keys, "na")]
        notes.guesses.append("“NA” was read as the name of a group, since there is no other second group.")
    blank_groups = recipe.blank_groups or ("skip" if table.lacking(name) else None)
    if blank_groups is None and is_ticked(table.profiles[name]) and "" in alike:
        notes.guesses.append(f"The rows where {quoted(name)} is blank were read as a group of their own.")
        blank_groups = "group"
    if blank_groups == "group" and "" in alike:
        keys, alike[""] = [*keys, ""], [BLANK_NAME]
    for key in keys:
        if len(alike[key]) > 1:
            notes.facts.append(f"The spellings {listed(alike[key])} were merged into one group.")
    place = {key: index for index, key in enumerate(keys)}
    groups = np.array([place.get(key_of[spelling], NO_GROUP) for spelling in spellings], np.int16)[codes]

    inherits = _rows_with(DITTO, spellings, codes)
    blank = _rows_with(("",), spellings, codes)
    begins_blank = blank[: first_record(table, roles) + 1].all()
    if blank_groups is None and blank.mean() >= MOSTLY_BLANK and not begins_blank:
        notes.guesses.append(f"Blank cells in {quoted(name)} were given the label above them.")
        blank_groups = "fill"
    if blank_groups == "fill":
        inherits |= blank
    if inherits.any():
        groups = groups[carried_down(table, inherits)]
    return [alike[key][0] for key in keys], groups


def _rows_with(wanted: tuple[str, ...], spellings: list[str], codes: Ints) -> Bools:
    found = np.array([spelling.lower() in wanted for spelling in spellings])
    return found[codes] if found.any() else np.zeros(len(codes), dtype=bool)


def note_likely_typos(names: list[str], groups: Ints, in_use: Collection[str], notes: Notes) -> None:
    """A rare label that nearly spells a common one, numbers apart, or one that is the initial of another.

    One that is not `in_use` has no values left, and so does no harm.
    """
    if not 2 < len(names) <= MOST_CHECKED_LABELS:
        return
    rows = np.bincount(groups[groups != NO_GROUP], minlength=len(names))
    for name, count in zip(names, rows, strict=True):
        if name not in in_use:
            continue
        common = {
            fold(other): other
            for other, other_count in zip(names, rows, strict=True)
            if other_count >= 3 * count and re.findall(r"\d+", other) == re.findall(r"\d+", name)
        }
        # Long names share much by right, as two species of one genus do.
        cutoff = 0.88 if len(name) > SHORT_LABEL else 0.75
        close = get_close_matches(fold(name), common, n=1, cutoff=cutoff) if count <= 2 else []
        written_out = [other for other in names if len(other) > 2 and fold(other)[0] == fold(name)]
        if meant := [common[key] for key in close] + written_out:
            notes.guesses.append(
                f"{quoted(name)} was kept as a group of its own, but may mean {quoted(meant[0])}."
            )
            notes.merges.append((name, meant[0]))


def renamed(names: list[str], rename: tuple[str, ...]) -> list[str]:
    """The new name of each group. Those that come to share one are pooled."""
    if not rename:
        return names
    new_names = dict(zip(map(fold, names), names, strict=True))
    for old, new in (split_at_name(text, lambda old: fold(old) in new_names) for text in rename):
        if fold(old) not in new_names:
            raise InputError(
                f"There is no group {quoted(old)} to rename. The groups are {listed(names, 30)}."
            )
        if not new.strip():
            raise InputError(f"The new name for {quoted(old)} is empty. Give it one.")
        new_names[fold(old)] = " ".join(new.split())
    spelling = {fold(name): name for name in reversed(new_names.values())}
    return [spelling[fold(new_names[fold(name)])] for name in names]


def is_unknown(label: str, labels: list[str]) -> bool:
    """U is unknown only beside the sexes, and "none" only among species."""
    is_unsexed = fold(label) == "u" and "m" in map(fold, labels)
    words = words_of(label)
    is_no_animal = bool(words & NO_ANIMAL) and (
        bool(words - {"none", "setup", "trigger"}) or are_species(labels)
    )
    return is_no_animal or bool(words & UNKNOWN_WORDS) or fold(label) in UNKNOWN_LABELS or is_unsexed
