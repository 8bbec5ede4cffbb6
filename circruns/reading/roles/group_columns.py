"""How well a column would serve to name the groups."""

import re

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.notations.kinds import family
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import Meaning, are_kinds, are_species, word_set
from circruns.reading.roles.roles import Headers, Reason, total
from circruns.reading.roles.value_columns import BY_HEADER, WORD_KINDS, is_two_words

ONE_GROUP, LAST_RESORT, CODES, YEARS, CLEAR = 0.2, 0.3, 0.5, 1, 2  # scores; above CLEAR it plainly could
NAMED = 6.1  # the score that only a treatment, a group or a species reaches
FILES = 6  # that were kept apart for a reason, though a treatment or a species may be what is compared
CATEGORY = 4  # a header that weighs more names the groups outright
UNEQUAL_FILL = 0.1  # labels fill the rows that their values do, while samples differ in size
MOST_CODES = 12
MOST_COMPARED_UNITS = 6  # more stations or animals than this are more likely replicates
WELL_FILLED = 5  # rows in a group
MARK = re.compile(r"(?i)1|x|y|yes|true|✓")

SPECIES = Reason(5, "it names the species")
TREATMENT = Reason(6.5, "its header names a treatment")
# Each header takes the first that applies.
BY_WORDS = (
    (word_set("label"), Reason(0.3, "it holds labels, which may be tags")),
    (
        word_set(
            "treatment treat trt condition cond experiment exp behandlung "
            "traitement tratamiento tratamento trattamento"
        ),
        TREATMENT,
    ),
    (word_set("common vernacular"), Reason(5.2, "it names the species")),
    (
        word_set("species scientific taxon art espèce especie espécie specie soort"),
        SPECIES,
    ),
    (word_set("sp spp sps"), Reason(4.7, "it names the species")),
    (word_set("kingdom phylum class order family genus guild"), Reason(2.5, "it names a class of species")),
)
BY_MEANING: dict[Meaning, Reason] = {
    "group": Reason(5, "its header names groups"),
    "category": Reason(3, "its header names a category"),
}
FEW = Reason(2, "it has few groups")  # divided by their number
FEW_CODES = Reason(0.2, "it has few codes")  # likewise, and too little to outrank a year
TINY = Reason(-3, "many of its groups are tiny")
MOSTLY_UNIQUE = Reason(-1.5, "most of its entries occur once")
SPARSE = Reason(-3, "it is often empty")
SPARSE_NAMES = Reason(-1, "it is often empty, as the species of blank photos is")
NAMES_INDIVIDUALS = Reason(-2, "it names individuals, stations or trials")
BOOKKEEPING = Reason(-1.5, "it records how the data were kept")
ABOUT_ANOTHER = Reason(-2.5, "it is about another column")
CODED = Reason(-0.8, "it gives codes, where another column may give the names")

GROUP_WORDS = word_set("group groups grp gruppe groupe grupo gruppo groep")
CODE_WORDS = word_set("id ids identifier code key")
BOOKKEEPING_WORDS = word_set(
    "note notes comment comments remark remarks observer recorder identified method status quality "
    "flag file filename folder path url source zone timezone unit units sensor "
    "visible valid checked independent "
    "bemerkung notas remarque"
)


def rank_groups(columns: list[Profile], values: Profile | None) -> dict[str, float]:
    """The columns that could name the groups of `values`, with their scores, the likeliest first."""
    own = {column.name: score for column in columns if (score := _group_score(column, values))}
    possible = [column for column in columns if column.name in own]
    named = Headers(filter(_named, possible))
    for column in possible:
        if own[column.name] > LAST_RESORT and named.has_subject_of(column):
            own[column.name] = max(own[column.name] + ABOUT_ANOTHER.weight, LAST_RESORT)
    if all(column.distinct < 2 and not is_mark(column) for column in possible) and possible:
        own |= {column.name: LAST_RESORT for column in columns if could_divide(column)}
    return dict(sorted(own.items(), key=lambda item: -item[1]))


def _by_words(column: Profile) -> Reason | None:
    return next((reason for words, reason in BY_WORDS if column.words & words), None)


def _named(column: Profile) -> Reason | None:
    if not _by_words(column) and column.kind == "text" and are_species(column.cells):
        return SPECIES
    is_measured = column.meaning in ("other", "count", "share") or (
        column.kind != "text" and column.meaning in BY_HEADER
    )
    return None if is_measured else _by_words(column) or BY_MEANING.get(column.meaning)


def _group_score(column: Profile, values: Profile | None) -> float:
    if column.names_files:
        return CODES if names_individuals(column) else FILES
    is_clear = values is None or values.meaning in BY_HEADER or values.kind != "number"
    named = _named(column)
    if named and not column.repeats and column.may_head_blocks and column.kind == "text":
        return CLEAR + total(
            [named, FEW.times(1 / column.distinct), BOOKKEEPING.times(is_bookkeeping(column))]
        )
    if not column.repeats and not (column.size == 2 and (named or (is_clear and column.kind == "text"))):
        return 0
    if is_clear and is_mark(column):
        return CODES
    if column.kind != "text":
        if values and family(column.kind) == family(values.kind) and _is_second_sample(column, values):
            return 0
        if column.meaning == "year" and column.distinct > 1:
            return YEARS
        if not named:
            few = 2 <= column.distinct <= min(column.size / 2, MOST_CODES)
            codes = column.is_whole and column.meaning not in ("count", "minute", "second", "other")
            fits = few and (codes or column.kind in WORD_KINDS)
            return CODES + FEW_CODES.weight / column.distinct if fits else 0
    if column.distinct == 1 or not column.cells:
        return ONE_GROUP
    return max(CLEAR + total(_reasons(column, named)), LAST_RESORT)


def _reasons(column: Profile, named: Reason | None) -> list[Reason]:
    is_species = named is not None and named.words == SPECIES.words
    return [
        *([named] if named else []),
        FEW.times(1 / column.distinct),
        # Every table of detections has rare species.
        TINY.times(
            column.share_in_groups_below(WELL_FILLED) * (column.distinct > 3) * (1 if not is_species else 0.2)
        ),
        MOSTLY_UNIQUE.times(column.distinct > column.size / 2),
        (SPARSE_NAMES if named and named.weight > CATEGORY else SPARSE).times(1 - column.filled_share),
        NAMES_INDIVIDUALS.times(names_individuals(column) and not named),
        BOOKKEEPING.times(is_bookkeeping(column)),
        CODED.times(bool(named and (column.words & CODE_WORDS or (is_species and column.kind == "number")))),
    ]


def names_individuals(column: Profile) -> bool:
    """A bare "Name" may as well be a site's or a species'."""
    if column.names_files:
        return column.distinct > MOST_COMPARED_UNITS
    subject = subject_of(column.name)
    is_unit = subject >= Subject.ID or (subject == Subject.SEQUENCE and column.words != {"column"})
    return column.meaning == "id" or (is_unit and column.words != {"name"})


def names_treatments(column: Profile) -> bool:
    """An "age group" is a category like any other."""
    return _named(column) is TREATMENT or (bool(column.words) and column.words <= GROUP_WORDS)


def names_kinds(column: Profile) -> bool:
    """Species or genotypes, which are often what is compared. The sex is noted in any study."""
    return not column.words & {"sex", "gender"} and are_kinds(column.name, list(set(column.cells)))


def lists_units(column: Profile) -> bool:
    """Many individuals, stations or places."""
    is_unit = names_individuals(column) or subject_of(column.name) == Subject.PLACE
    return is_unit and column.distinct > MOST_COMPARED_UNITS


def could_divide(column: Profile) -> bool:
    """Into a few well-filled groups, whatever it measures."""
    return 1 < column.distinct <= min(MOST_CODES, column.size / 3) and column.filled_share > 0.5


def is_bookkeeping(column: Profile) -> bool:
    return bool(column.words & BOOKKEEPING_WORDS) and not column.names_files


def is_mark(column: Profile) -> bool:
    """One group is ticked, and the other left blank."""
    return column.distinct == 1 and 0.1 < column.filled_share < 0.9 and bool(MARK.fullmatch(column.cells[0]))


def _is_second_sample(column: Profile, values: Profile) -> bool:
    """Is a column of the values' own kind another sample, rather than labels such as 1 and 2?"""
    if abs(column.filled_share - values.filled_share) > UNEQUAL_FILL and values.meaning not in BY_HEADER:
        return True
    if is_two_words(column) and column.size > 12 and values.distinct > 4:
        return False
    if values.meaning in BY_HEADER:
        return column.meaning == values.meaning
    seems_coded = column.is_whole and np.max(column.numbers, initial=0) <= column.distinct <= 9
    return not (seems_coded or column.meaning == "year")
