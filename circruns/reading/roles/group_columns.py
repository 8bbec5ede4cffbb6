"""How well a column would serve to name the groups. As for the values, a score is a sum of weights."""

import re
from dataclasses import dataclass

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.notations.kinds import family
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import Meaning, are_fixed_traits, are_species, word_set
from circruns.reading.roles.headers import Headers
from circruns.reading.roles.value_columns import WORD_KINDS, has_value_header, is_two_words

# Scores.
ONE_GROUP = 0.2
LAST_RESORT = 0.3
CODES = 0.5  # a few whole numbers, or ticks
YEARS = 1
CLEAR = 2  # where text starts; a column that ends above it could plainly name groups
FILES = 6  # they were kept apart for a reason, though a treatment or a species may be what is compared
NAMED = 6.1  # only a treatment, a group or a species reaches it

# Weights.
FEW_GROUPS = 2  # divided by their number
FEW_CODES = 0.2  # likewise, and too little to outrank years
TINY_GROUPS = -3  # times the share of the rows that are in such groups
RARE_SPECIES = 0.2  # the part of that which counts against species, as every survey has rare ones
MOSTLY_UNIQUE = -1.5
SPARSE = -3  # times the share of blank rows
SPARSE_BUT_NAMED = -1  # instead; the species is blank for every empty photo
NAMES_INDIVIDUALS = -2
BOOKKEEPING = -1.5
ABOUT_ANOTHER = -2.5
CODED = -0.8  # another column may give the names


@dataclass(frozen=True)
class Topic:
    """What a column's labels are known to name, and how much that weighs for it."""

    weight: float
    is_species: bool = False

    @property
    def names_groups_outright(self) -> bool:
        """A treatment or a species does. A category, such as the sex or the site, is noted in any study."""
        return self.weight > 4


TREATMENT = Topic(6.5)
SPECIES = Topic(5, is_species=True)
# The first that has a word of the header applies.
TOPICS_BY_WORD = (
    (word_set("label"), Topic(0.3)),  # it may be a tag
    (
        word_set(
            "treatment treat trt condition cond experiment exp behandlung "
            "traitement tratamiento tratamento trattamento"
        ),
        TREATMENT,
    ),
    (word_set("common vernacular"), Topic(5.2, is_species=True)),
    (word_set("species scientific taxon art espèce especie espécie specie soort"), SPECIES),
    (word_set("sp spp sps"), Topic(4.7, is_species=True)),
    (word_set("kingdom phylum class order family genus guild"), Topic(2.5)),
)
TOPICS_BY_MEANING: dict[Meaning, Topic] = {"group": Topic(5), "category": Topic(3)}

WELL_FILLED = 5  # rows in a group
MOST_CODES = 12
MOST_COMPARED_UNITS = 6  # more stations or animals than this are more likely replicates
UNEQUAL_FILL = 0.1  # labels fill the rows that their values do, while samples differ in size

TICK = re.compile(r"(?i)1|x|y|yes|true|✓")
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
    scores = {column.name: score for column in columns if (score := _group_score(column, values))}
    possible = [column for column in columns if column.name in scores]
    known_headers = Headers(column for column in possible if _topic(column))
    for column in possible:
        if scores[column.name] > LAST_RESORT and known_headers.include_subject_of(column):
            scores[column.name] = max(scores[column.name] + ABOUT_ANOTHER, LAST_RESORT)
    if possible and not any(has_several_groups(column) for column in possible):
        scores |= {column.name: LAST_RESORT for column in columns if could_divide(column)}
    return dict(sorted(scores.items(), key=lambda item: -item[1]))


def _group_score(column: Profile, values: Profile | None) -> float:
    """The score of a column by itself, which is 0 if it cannot name groups."""
    if column.names_files:
        return CODES if names_individuals(column) else FILES
    # Beside bare numbers under an unknown header, any column may be a second sample.
    are_values_clear = values is None or has_value_header(values) or values.kind != "number"
    topic = _topic(column)
    if not column.repeats:
        if topic and column.may_head_blocks and column.kind == "text":
            return _score_of_block_labels(column, topic)
        could_name_two_rows = column.size == 2 and (topic or (are_values_clear and column.kind == "text"))
        if not could_name_two_rows:
            return 0
    if are_values_clear and is_ticked(column):
        return CODES
    if column.kind != "text":
        if values and _is_second_sample(column, values):
            return 0
        if column.meaning == "year" and column.distinct > 1:
            return YEARS
        if not topic:
            return _score_of_codes(column)
    if column.distinct == 1 or not column.cells:
        return ONE_GROUP
    return _score_of_labels(column, topic)


def _score_of_block_labels(column: Profile, topic: Topic) -> float:
    """The score of labels that are each written once, beside the first row of their group."""
    weight = topic.weight + FEW_GROUPS / column.distinct
    if is_bookkeeping(column):
        weight += BOOKKEEPING
    return CLEAR + weight


def _score_of_codes(column: Profile) -> float:
    """The score of numbers or other values under a header that does not speak of groups."""
    are_few = 2 <= column.distinct <= min(column.size / 2, MOST_CODES)
    are_numbered = column.is_whole and column.meaning not in ("count", "minute", "second", "other")
    if are_few and (are_numbered or column.kind in WORD_KINDS):
        return CODES + FEW_CODES / column.distinct
    return 0


def _score_of_labels(column: Profile, topic: Topic | None) -> float:
    is_species = topic is not None and topic.is_species
    weight = topic.weight if topic else 0
    weight += FEW_GROUPS / column.distinct
    if column.distinct > 3:
        share_in_tiny_groups = column.share_in_groups_below(WELL_FILLED)
        if is_species:
            share_in_tiny_groups *= RARE_SPECIES
        weight += TINY_GROUPS * share_in_tiny_groups
    if column.distinct > column.size / 2:
        weight += MOSTLY_UNIQUE
    weight_of_blanks = SPARSE_BUT_NAMED if topic and topic.names_groups_outright else SPARSE
    weight += weight_of_blanks * (1 - column.filled_share)
    if not topic and names_individuals(column):
        weight += NAMES_INDIVIDUALS
    if is_bookkeeping(column):
        weight += BOOKKEEPING
    if topic and (column.words & CODE_WORDS or (is_species and column.kind == "number")):
        weight += CODED
    return max(CLEAR + weight, LAST_RESORT)


def _topic(column: Profile) -> Topic | None:
    """What the labels name, if the header tells, or if they are plainly species."""
    by_word = next((topic for words, topic in TOPICS_BY_WORD if column.words & words), None)
    if by_word is None and column.kind == "text" and are_species(column.cells):
        return SPECIES
    if column.meaning in ("other", "count", "share") or (column.kind != "text" and has_value_header(column)):
        return None  # "Species count" and "Treatment time" are measurements
    return by_word or TOPICS_BY_MEANING.get(column.meaning)


def _is_second_sample(column: Profile, values: Profile) -> bool:
    """Whether the column holds more values of the same kind, rather than labels such as 1 and 2."""
    if family(column.kind) != family(values.kind):
        return False
    if abs(column.filled_share - values.filled_share) > UNEQUAL_FILL and not has_value_header(values):
        return True
    # A long sample would not keep to two compass points while the one beside it has many.
    if is_two_words(column) and column.size > 12 and values.distinct > 4:
        return False
    if has_value_header(values):
        return column.meaning == values.meaning
    are_one_digit_codes = column.is_whole and np.max(column.numbers, initial=0) <= column.distinct <= 9
    return not (are_one_digit_codes or column.meaning == "year")


def names_individuals(column: Profile) -> bool:
    """Whether the column names single animals, stations or trials."""
    if column.names_files:
        return column.distinct > MOST_COMPARED_UNITS
    if column.meaning == "id":
        return True
    subject = subject_of(column.name)
    if subject == Subject.SEQUENCE and column.words == {"column"}:  # as we call one that has no header
        return False
    if column.words == {"name"}:  # which may as well be that of a site or a species
        return False
    return subject >= Subject.ID or subject == Subject.SEQUENCE


def names_treatments(column: Profile) -> bool:
    """Whether the header says "treatment", or just "group". An "age group" is a category like any other."""
    return _topic(column) is TREATMENT or (bool(column.words) and column.words <= GROUP_WORDS)


def names_species_or_genotypes(column: Profile) -> bool:
    """Whether it names kinds of organism that are often compared. The sex is noted in any study."""
    return not column.words & {"sex", "gender"} and are_fixed_traits(column.name, list(set(column.cells)))


def names_replicates(column: Profile) -> bool:
    """Whether it names so many individuals, stations or places that they are hardly what is compared."""
    names_units = names_individuals(column) or subject_of(column.name) == Subject.PLACE
    return names_units and column.distinct > MOST_COMPARED_UNITS


def could_divide(column: Profile) -> bool:
    """Whether it parts the rows into a few groups of several rows each, whatever it measures."""
    return 1 < column.distinct <= min(MOST_CODES, column.size / 3) and column.filled_share > 0.5


def has_several_groups(column: Profile) -> bool:
    return column.distinct > 1 or is_ticked(column)


def is_bookkeeping(column: Profile) -> bool:
    """Whether the header says how the data were kept, as "observer" and "notes" do."""
    return bool(column.words & BOOKKEEPING_WORDS) and not column.names_files


def is_ticked(column: Profile) -> bool:
    """Whether the rows of one group are ticked, and those of the other left blank."""
    return column.distinct == 1 and 0.1 < column.filled_share < 0.9 and bool(TICK.fullmatch(column.cells[0]))
