"""Samples as the design has them: thinned, assigned to individuals, levels and bands, and rounded alike."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from circruns.analysis.preparing.bursts import station_column
from circruns.analysis.preparing.id_columns import IdColumn, describe_ids, find_id_columns, sample_of
from circruns.analysis.preparing.rounding import RoundingStep
from circruns.arrays import Bools, Floats, Ints
from circruns.reading.dataset import Dataset, Sample
from circruns.reading.layout.table import source_of
from circruns.reading.notations.subjects import NOUNS
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.positions.ids import NO_ID, SimilarIds
from circruns.reading.positions.measurements import Kind
from circruns.reading.texts import pick
from circruns.recipe import Recipe
from circruns.stats.describing.bands import Bands
from circruns.units import MONTHS
from circruns.wording import column_in_words, counted, in_natural_order, plural, quoted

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


@dataclass(frozen=True, eq=False)
class Measurement:
    """A column such as the temperature, cut into bands. So many sets had none, and are `left_out`."""

    column: str
    kind: Kind
    bands: Bands
    left_out: int


@dataclass(frozen=True, eq=False)
class Study:
    """`design` has its columns named as in the table. `individual_of` numbers the individual of each
    observation, sample after sample; `ids` describes them as they were written. `unrounded` is the same study
    before a rounding that only the tests need.
    """

    dataset: Dataset
    names: tuple[str, ...]
    design: Recipe
    samples: list[Sample]
    thinned_out: int = 0
    undated: int = 0
    individual_of: Ints | None = None
    ids: IdColumn | None = None
    levels: Levels | None = None
    measurement: Measurement | None = None
    step: RoundingStep | None = None
    unrounded: "Study | None" = None

    @property
    def leaves_pairing_open(self) -> bool:
        return self.design.paired is None and self.pairs > 0

    @property
    def is_by_flock(self) -> bool:
        """Where individuals are named, their rows are kept whole anyway."""
        return bool(self.design.flocks and not self.design.individual and self.ids and not self.pairs)

    @property
    def values(self) -> list[Floats]:
        return [sample.values for sample in self.samples]

    @property
    def records(self) -> list[int]:
        return [len(sample.places) for sample in self.samples]

    @cached_property
    def individuals(self) -> list[int] | None:
        return None if self.ids is None else [int(np.count_nonzero(rows)) for rows in self.ids.rows]

    @property
    def sizes(self) -> list[int]:
        """Each sample's individuals where those are what counts, and else its records."""
        return self.individuals if self.is_by_cluster and self.individuals else self.records

    @cached_property
    def pairs(self) -> int:
        """How many individuals are in more than one sample."""
        return 0 if self.ids is None or self.design.paired is False else self.ids.shared

    @cached_property
    def has_equal_pairs(self) -> bool:
        """Has each individual that is in several samples the same values in all, as a plot has one aspect?"""
        if not self.pairs or self.individual_of is None:
            return False
        value_of, cluster_of = np.unique(self.fractions, return_inverse=True)[1], self.cluster_of

        def different_values(owner_of: Ints) -> Ints:
            """For each observation, how many its owner has."""
            values = int(value_of.max()) + 1
            return np.bincount(np.unique(owner_of * values + value_of) // values)[owner_of]

        return bool((different_values(cluster_of) == different_values(self.individual_of)).all())

    @cached_property
    def is_by_cluster(self) -> bool:
        """If not, every record counts on its own, which is the ordinary test."""
        return self.ids is not None and (self.ids.repeats or self.pairs > 0)

    @cached_property
    def id_columns(self) -> list[IdColumn]:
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
        """Those that meet in these samples, among the ids, the stations and the levels."""
        design, found = self.design, []
        for name in dict.fromkeys(filter(None, (*(design.individual or ()), design.thin_by, design.within))):
            if each := self.dataset.similar_ids(name):
                cells = pick(self.dataset.table_with(name).columns[name], self.places)
                present = set(cells.unique().to_pylist())
                found += [alike for alike in each if len(present.intersection(alike.spellings)) > 1]
        return found

    @property
    def has_no_pair(self) -> bool:
        return bool(self.design.paired) and not self.pairs and len(self.names) > 1

    @property
    def is_stratified(self) -> bool:
        """Are the groups compared within levels or bands?"""
        return bool(self.levels or self.measurement)

    @property
    def level_of(self) -> Ints | None:
        return self.levels.level_of if self.levels else None

    @property
    def band_of(self) -> Ints | None:
        return self.measurement.bands.band_of if self.measurement else None

    @property
    def group_of(self) -> Ints:
        return sample_of(self.samples)

    @property
    def cluster_of(self) -> Ints:
        """Numbers each observation's set: its individual's records in its group, or else itself."""
        if self.individual_of is None:
            return np.arange(sum(self.records))
        return np.unique(self.individual_of * len(self.names) + self.group_of, return_inverse=True)[1]

    @property
    def fractions(self) -> Floats:
        """The values as fractions of the circle, sample after sample."""
        return np.concatenate(self.values) / self.dataset.scale.period % 1

    @property
    def places(self) -> Ints:
        return np.concatenate([sample.places for sample in self.samples])

    def part(self, is_kept: Bools) -> "Study":
        """These records alone, in the groups that have any."""
        each = np.split(is_kept, np.cumsum(self.records)[:-1])
        present = [side for side, own in enumerate(each) if own.any()]
        samples = [self.samples[side].select(np.flatnonzero(each[side])) for side in present]
        part = replace(self, names=tuple(self.names[side] for side in present), samples=samples, levels=None)
        if self.ids and self.individual_of is not None:
            codes = np.unique(self.individual_of[is_kept], return_inverse=True)[1]
            part = replace(part, individual_of=codes, ids=describe_ids(self.ids.name, codes, samples))
        if self.measurement:
            bands = self.measurement.bands.part(is_kept)
            part = replace(part, measurement=replace(self.measurement, bands=bands))
        return replace(part, unrounded=self.unrounded.part(is_kept) if self.unrounded else None)

    @property
    def noun(self) -> str:
        return self.ids.noun if self.ids else "individual"

    @property
    def nouns(self) -> str:
        return plural(self.noun)

    @property
    def unit(self) -> str:
        """What `sizes` count."""
        return self.noun if self.is_by_cluster else "record"

    def size(self, sample: int) -> str:
        """A sample's n, as it is written."""
        records = self.records[sample]
        if not (self.is_by_cluster and self.individuals):
            return f"{records:,}"
        individuals = counted(self.individuals[sample], self.noun)
        return individuals if self.individuals[sample] == records else f"{individuals}, {records:,} records"
