"""The levels of a second factor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Ints
from circruns.reading.dataset import Dataset, Sample
from circruns.reading.layout.expressions import source_of
from circruns.reading.notations.subjects import NOUNS
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.positions.ids import NO_ID
from circruns.reading.texts import pick
from circruns.units import MONTHS
from circruns.wording import column_in_words, in_natural_order, plural, quoted

UNNAMED = "(not given)"
COMMON_FACTORS = NOUNS | word_set(
    "year season month week day date session trial block batch experiment region area zone island forest "
    "habitat population species strain genotype sex age class type group treatment condition observer"
)


@dataclass(frozen=True, eq=False)
class Levels:
    """`level_of` numbers each observation's level, sample after sample. `noun` is what one is called."""

    column: str
    noun: str
    names: list[str]
    level_of: Ints

    @property
    def nouns(self) -> str:
        """What they are called together: "sites", or else by the column's name."""
        word = column_in_words(self.noun).lower()
        return plural(word) if word in COMMON_FACTORS else f"the levels of {self.noun}"


def read_levels(dataset: Dataset, column: str, samples: Sequence[Sample]) -> Levels:
    """Rows that give no level form one of their own, so that none is lost."""
    places = np.concatenate([sample.places for sample in samples])
    codes, firsts, level_of = np.unique(
        dataset.ids((column,), places), return_index=True, return_inverse=True
    )
    labels = pick(dataset.table_with(column).columns[column], places[firsts]).to_pylist()
    names = [UNNAMED if code == NO_ID else label for code, label in zip(codes, labels, strict=True)]
    order = sorted(range(len(names)), key=lambda level: _rank(names[level]))
    derived = source_of(dataset.table, column)
    noun = derived[1] if derived else quoted(column)
    return Levels(column, noun, [names[level] for level in order], np.argsort(order)[level_of])


def _rank(name: str) -> tuple[bool, int, str]:
    return name == UNNAMED, MONTHS.index(name) if name in MONTHS else len(MONTHS), in_natural_order(name)
