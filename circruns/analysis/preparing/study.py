"""Samples as the design has them: thinned, assigned to individuals, levels and bands, and rounded alike.

An array with one entry for each record lists the first sample's records, then the second's, and so on.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circruns.analysis.preparing.bursts import station_column
from circruns.analysis.preparing.id_columns import (
    IdColumn,
    describe_ids,
    find_id_columns,
    places_of,
    sample_of,
)
from circruns.analysis.preparing.rounding import RoundingStep
from circruns.arrays import Bools, Floats, Ints
from circruns.reading.dataset import Dataset, Sample
from circruns.reading.layout.table import derivation_of
from circruns.reading.notations.subjects import NOUNS
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.positions.ids import NO_ID, SimilarIds
from circruns.reading.positions.measurements import Kind
from circruns.reading.texts import pick
from circruns.recipe import Recipe
from circruns.stats.describing.bands import Bands
from circruns.units import MONTHS
from circruns.wording import column_in_words, counted, in_natural_order, plural, quoted

UNNAMED = "(not given)"  # the level of the rows that name none
# Headers that can be put into the plural in a sentence.
COMMON_FACTORS = NOUNS | word_set(
    "year season month week day date session trial block batch experiment region area zone island forest "
    "habitat population species strain genotype sex age class type group treatment condition observer"
)


@dataclass(frozen=True, eq=False)
class Study:
    """The samples that are compared, and how their records belong together.

    The fields after `samples` are filled in by the steps of `preparation.py`.
    """

    dataset: Dataset
    names: tuple[str, ...]
    design: Recipe  # with its columns spelt as in the table
    samples: list[Sample]
    thinned_out: int = 0  # how many records the thinning dropped
    undated: int = 0  # how many it kept because they have no date or station
    individual_of: Ints | None = None  # numbers each record's individual
    ids: IdColumn | None = None  # the individuals as they were written, whether or not they are paired
    levels: "Levels | None" = None
    measurement: "Measurement | None" = None
    step: RoundingStep | None = None
    unrounded: "Study | None" = None  # the same study before a rounding that only the tests need

    # Each record

    @property
    def values(self) -> list[Floats]:
        return [sample.values for sample in self.samples]

    @property
    def fractions(self) -> Floats:
        """Each record's value, as a fraction of the circle."""
        return np.concatenate(self.values) / self.dataset.scale.period % 1

    @property
    def places(self) -> Ints:
        """Each record's index among the rows of the table."""
        return places_of(self.samples)

    @property
    def group_of(self) -> Ints:
        return sample_of(self.samples)

    @property
    def cluster_of(self) -> Ints:
        """Numbers each record's cluster: its individual's records in its group, or else itself."""
        if self.individual_of is None:
            return np.arange(sum(self.records))
        return np.unique(self.individual_of * len(self.names) + self.group_of, return_inverse=True)[1]

    @property
    def level_of(self) -> Ints | None:
        return self.levels.level_of if self.levels else None

    @property
    def band_of(self) -> Ints | None:
        return self.measurement.bands.band_of if self.measurement else None

    def by_sample(self, of_records: NDArray[Any]) -> list[NDArray[Any]]:
        """Cuts an array with one entry for each record into one array for each sample."""
        return np.split(of_records, np.cumsum(self.records)[:-1])

    # Sizes

    @property
    def records(self) -> list[int]:
        """How many records each sample has."""
        return [len(sample.places) for sample in self.samples]

    @cached_property
    def individuals(self) -> list[int] | None:
        """How many individuals each sample has, if they are named."""
        if self.ids is None:
            return None
        counts: list[int] = self.ids.ids_per_sample.tolist()
        return counts

    @property
    def sizes(self) -> list[int]:
        """How many clusters each sample has: its individuals where those count, and else its records."""
        return self.individuals if self.is_by_cluster and self.individuals else self.records

    @cached_property
    def pairs(self) -> int:
        """How many individuals are in more than one sample."""
        if self.ids is None or self.design.paired is False:
            return 0
        return self.ids.shared

    # The design

    @cached_property
    def is_by_cluster(self) -> bool:
        """Has any individual several records? If not, each counts on its own, as in the ordinary test."""
        return self.ids is not None and (self.ids.repeats or self.pairs > 0)

    @property
    def is_by_flock(self) -> bool:
        """Is each row with a count a cluster? Where individuals are named, those are the clusters."""
        return bool(self.design.flocks and not self.design.individual and self.ids and not self.pairs)

    @property
    def is_stratified(self) -> bool:
        """Are the groups compared within levels or bands?"""
        return bool(self.levels or self.measurement)

    @property
    def leaves_pairing_open(self) -> bool:
        """Are some ids in several samples, with nothing said on whether they are the same individuals?"""
        return self.design.paired is None and self.pairs > 0

    @property
    def has_no_pair(self) -> bool:
        """Was pairing asked for, though no individual is in two samples?"""
        return bool(self.design.paired) and not self.pairs and len(self.names) > 1

    @cached_property
    def has_equal_pairs(self) -> bool:
        """Has each individual that is in several samples the same values in all, as a plot has one aspect?"""
        if not self.pairs or self.individual_of is None:
            return False
        value_of = np.unique(self.fractions, return_inverse=True)[1]
        # A cluster's values are among its individual's, so they are the same if they are as many.
        of_cluster = _count_different_values(value_of, self.cluster_of)
        of_individual = _count_different_values(value_of, self.individual_of)
        return bool((of_cluster == of_individual).all())

    # Columns of the table

    @cached_property
    def id_columns(self) -> list[IdColumn]:
        """The columns that may name individuals, the likeliest first."""
        return find_id_columns(self.dataset, self.samples)

    @cached_property
    def thinned_across(self) -> str | None:
        """The column of stations, if there is one and the thinning takes no account of it."""
        if not self.design.thin or self.design.thin_by:
            return None
        unthinned = [self.dataset.sample(name) for name in self.names]
        return station_column(self.dataset, find_id_columns(self.dataset, unthinned), self.design.individual)

    @cached_property
    def similar_ids(self) -> list[SimilarIds]:
        """The individuals, stations and levels that these samples spell in more than one way."""
        columns = list(self.design.individual or ())
        for column in (self.design.thin_by, self.design.within):
            if column and column not in columns:
                columns.append(column)
        return [similar for column in columns for similar in self._similar_ids_in(column)]

    def _similar_ids_in(self, column: str) -> list[SimilarIds]:
        in_table = self.dataset.similar_ids(column)
        if not in_table:
            return []
        cells = pick(self.dataset.table_with(column).columns[column], self.places)
        present = set(cells.unique().to_pylist())
        return [similar for similar in in_table if len(present.intersection(similar.spellings)) > 1]

    # Words

    @property
    def noun(self) -> str:
        """What one individual is called, such as "bird"."""
        return self.ids.noun if self.ids else "individual"

    @property
    def nouns(self) -> str:
        return plural(self.noun)

    @property
    def unit(self) -> str:
        """The noun for what `sizes` count."""
        return self.noun if self.is_by_cluster else "record"

    def size(self, sample: int) -> str:
        """A sample's n in words, such as "3 birds, 12 records"."""
        records = self.records[sample]
        if not (self.is_by_cluster and self.individuals):
            return f"{records:,}"
        individuals = counted(self.individuals[sample], self.noun)
        return individuals if self.individuals[sample] == records else f"{individuals}, {records:,} records"

    def part(self, is_kept: Bools) -> "Study":
        """The study of these records alone, without levels, and without the groups that are left empty."""
        names, samples = [], []
        for name, sample, is_kept_here in zip(self.names, self.samples, self.by_sample(is_kept), strict=True):
            if is_kept_here.any():
                names.append(name)
                samples.append(sample.select(np.flatnonzero(is_kept_here)))
        part = replace(self, names=tuple(names), samples=samples, levels=None)
        if self.ids and self.individual_of is not None:
            codes = np.unique(self.individual_of[is_kept], return_inverse=True)[1]
            part = replace(part, individual_of=codes, ids=describe_ids(self.ids.name, codes, samples))
        if self.measurement:
            bands = self.measurement.bands.part(is_kept)
            part = replace(part, measurement=replace(self.measurement, bands=bands))
        if self.unrounded:
            part = replace(part, unrounded=self.unrounded.part(is_kept))
        return part


def _count_different_values(value_of: Ints, owner_of: Ints) -> Ints:
    """For each record, how many different values its owner has."""
    values = int(value_of.max()) + 1
    combinations = np.unique(owner_of * values + value_of)
    return np.bincount(combinations // values)[owner_of]


@dataclass(frozen=True, eq=False)
class Measurement:
    """A column such as the temperature, cut into bands."""

    column: str
    kind: Kind
    bands: Bands
    left_out: int  # how many clusters had no measurement


@dataclass(frozen=True, eq=False)
class Levels:
    """The values of a second factor, such as the sites."""

    column: str
    noun: str  # what one level is called
    names: list[str]
    level_of: Ints  # each record's index in `names`

    @property
    def nouns(self) -> str:
        """What the levels are called together: "sites", or else by the column's name."""
        word = column_in_words(self.noun).lower()
        return plural(word) if word in COMMON_FACTORS else f"the levels of {self.noun}"


def read_levels(dataset: Dataset, column: str, samples: Sequence[Sample]) -> Levels:
    """The levels that these samples have in a column. Rows with none form one level, so that none is lost."""
    places = places_of(samples)
    codes, first_records, level_of = np.unique(
        dataset.ids((column,), places), return_index=True, return_inverse=True
    )
    labels = pick(dataset.table_with(column).columns[column], places[first_records]).to_pylist()
    names = [UNNAMED if code == NO_ID else label for code, label in zip(codes, labels, strict=True)]
    order = sorted(range(len(names)), key=lambda level: _sort_key(names[level]))
    noun = quoted(column)
    if derived := derivation_of(dataset.table, column):
        _, noun = derived  # "year", of "date:year"
    return Levels(
        column=column,
        noun=noun,
        names=[names[level] for level in order],
        level_of=np.argsort(order)[level_of],
    )


def _sort_key(name: str) -> tuple[bool, int, str]:
    """Puts months first, in the calendar's order, then other names, and the unnamed level last."""
    month = MONTHS.index(name) if name in MONTHS else len(MONTHS)
    return name == UNNAMED, month, in_natural_order(name)
