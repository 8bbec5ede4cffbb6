"""Finding the columns that name individuals, by their headers and by how their values repeat."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from circruns.arrays import Ints
from circruns.reading.camera_packages import location_column
from circruns.reading.dataset import Dataset, Sample
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import ROW_COLUMN
from circruns.reading.notations.subjects import ID_WORDS, STEM, Subject, noun_of, subject_of
from circruns.reading.notations.vocabulary import are_answers, are_classes, are_species
from circruns.reading.positions.derived import MOST_DERIVED, stemmed
from circruns.reading.positions.ids import NO_ID
from circruns.stats.describing.diagnostics import deviations, likeness, separation
from circruns.units import ANGLES
from circruns.wording import column_in_words, quoted

# How many different entries a column of ids needs
FEWEST_CODES = 4  # such as K1 to K4, which look like ids even when few
FEWEST_LABELS = 6  # fewer different words or numbers are more likely levels of a factor
FEWEST_BATCHES = 3  # cages or days, in each group
FEWEST_IN_BATCH = 3  # rows, on an average day

# The share of its cells that must be filled, if its header names individuals and if not
NAMED_FILL = 0.5
UNNAMED_FILL = 0.9

# Which whole numbers are ids
NUMBERING_STEP = 2  # at most, between neighbours; doses and angles go in wider steps
LONG_TAG = 400  # beyond any bearing
MANY_NUMBERS = 36  # more than there are steps of 10°

MOSTLY = 0.8
BINNED_SEPARATION = 0.93  # below 1, since bins share the values at their edges
CLEARLY_ALIKE = 5.0  # standard errors; the statistic is skewed, so 3 would be met by chance
USUAL_KINDS = {Subject.ORGANISM: "individual", Subject.STATION: "station", Subject.PLACE: "site"}
CODE = re.compile(r"[^\W\d_]{1,12}[-_ .#]?\d+[^\W\d_]?|\d+[^\W\d_]{1,2}\d*")  # K1, nest-12b, 3A, 12B4


@dataclass(frozen=True, eq=False)
class IdColumn:
    """A column of ids, and how its ids are spread over the samples."""

    name: str
    subject: Subject  # what the header says that they name
    rows: Ints  # rows[sample, id] counts the rows of that id in that sample
    examples: tuple[int, ...]  # one id's first row in each sample that has it; a shared id, if any is

    @property
    def distinct(self) -> int:
        """How many different ids there are."""
        return int(self.rows.any(axis=0).sum())

    @property
    def ids_per_sample(self) -> Ints:
        return np.asarray(np.count_nonzero(self.rows, axis=1))

    @property
    def clusters(self) -> int:
        """How many ids there are, if one counts again in each sample that has it."""
        return int(np.count_nonzero(self.rows))

    @property
    def shared(self) -> int:
        """How many ids are in more than one sample."""
        return int((np.count_nonzero(self.rows, axis=0) > 1).sum())

    @property
    def repeats(self) -> bool:
        """Has any id several rows in one sample?"""
        return bool(self.rows.max() > 1)

    @property
    def kind(self) -> str:
        """What an id names, such as "bird", or "" if the header does not tell."""
        if self.name in ("", ROW_COLUMN):  # a row of a sheet stands for an individual
            return "individual"
        if self.name.endswith(STEM):
            return _series_of(self.name)
        return noun_of(self.name) or USUAL_KINDS.get(self.subject, "")

    @property
    def noun(self) -> str:
        """What one individual is called: by its kind, or else by the header."""
        if self.kind:
            return self.kind
        words = column_in_words(self.name).split()
        if len(words) > 1 and words[-1].lower() in ID_WORDS:
            words.pop()
        if "and" in words:  # several columns make one id
            words.append("combination")
        return " ".join("ID" if word.lower() == "id" else word for word in words)


def id_in_words(column: str) -> str:
    """The name of a column of ids, as it stands after "each" or "by"."""
    return _series_of(column) if column.endswith(STEM) else quoted(column)


def _series_of(stem: str) -> str:
    """What the records whose names start alike are called, such as "video series"."""
    return f"{column_in_words(stem.removesuffix(STEM))} series"


def sample_of(samples: Sequence[Sample]) -> Ints:
    """The index of each record's sample, sample after sample."""
    return np.repeat(np.arange(len(samples)), [len(sample.places) for sample in samples])


def places_of(samples: Sequence[Sample]) -> Ints:
    """The index of each record's row in the table, sample after sample."""
    return np.concatenate([sample.places for sample in samples])


def describe_ids(name: str, codes: Ints, samples: Sequence[Sample]) -> IdColumn:
    """Counts the rows of each id. `codes` number each record's id, sample after sample."""
    group_of = sample_of(samples)
    has_id = codes != NO_ID
    rows = np.zeros((len(samples), int(codes.max()) + 1), dtype=np.int32)
    np.add.at(rows, (group_of[has_id], codes[has_id]), 1)

    has_shared_id = (np.count_nonzero(rows, axis=0) > 1)[codes] & has_id
    example_id = codes[has_shared_id.argmax()]  # or the first record's, if none is shared
    example_records = np.flatnonzero(codes == example_id)
    first_in_each_group = example_records[np.unique(group_of[example_records], return_index=True)[1]]
    examples = places_of(samples)[first_in_each_group]
    return IdColumn(name=name, subject=subject_of(name), rows=rows, examples=tuple(examples.tolist()))


# Finding the columns


def find_id_columns(dataset: Dataset, samples: Sequence[Sample]) -> list[IdColumn]:
    """The spare columns that may name individuals, the likeliest first, whether or not their ids repeat."""
    taken = dataset.roles.taken
    spare = [
        profile
        for profile in dataset.table.profiles.values()
        if profile.name not in taken and _could_hold_ids(profile)
    ]
    columns = _id_columns_among(spare, dataset, samples)
    if location := _package_location(dataset, samples):  # only named animals go before it
        others = [column for column in columns if column.name != location.name]
        return sorted([location, *others], key=lambda column: column.subject != Subject.ORGANISM)
    if any(column.repeats and column.subject >= Subject.STATION for column in columns):
        return columns
    # No header names the animals or the stations, but the start of a file's name may.
    stems = [dataset.table_with(name).profiles[name] for name in spare_stems(dataset)]
    return _id_columns_among([*spare, *stems], dataset, samples) if stems else columns


def spare_stems(dataset: Dataset) -> list[str]:
    """The derived columns, such as "video:stem", that cut the running number off a spare column's names."""
    taken = dataset.roles.taken
    return [name for name in stemmed(dataset.table) if name.removesuffix(STEM) not in taken][:MOST_DERIVED]


def _package_location(dataset: Dataset, samples: Sequence[Sample]) -> IdColumn | None:
    """The locations of a camera-trap package, if every record has one and every sample has several."""
    name = location_column(dataset.table)
    if name is None or name in dataset.roles.taken:
        return None
    samples = [sample.each_row_once() for sample in samples]
    codes = dataset.ids((name,), places_of(samples))
    column = replace(describe_ids(name, codes, samples), subject=Subject.STATION)
    return column if column.ids_per_sample.min() > 1 and (codes != NO_ID).all() else None


def _could_hold_ids(profile: Profile) -> bool:
    """A first, cheap check of a column's header and its kind of cells."""
    cells = profile.cells
    if profile.kind == "text" and (are_answers(cells) or are_classes(cells) or are_species(cells)):
        return False
    subject = subject_of(profile.name)
    if subject > Subject.UNKNOWN:  # a tag may look like a decimal or a compass point
        return profile.kind not in ("clock", "stamp")
    if _holds_days(profile):
        return True
    return subject != Subject.PROPERTY and (profile.kind == "text" or _is_numbering(profile))


def _holds_days(profile: Profile) -> bool:
    return profile.kind == "date" or (profile.meaning in ("day", "date", "doy") and profile.is_whole)


def _is_numbering(profile: Profile) -> bool:
    """Could these be the numbers of animals, which are given in sequence or read from long tags?"""
    numbers = np.unique(profile.numbers)
    if not profile.is_whole or len(numbers) < 2 or numbers[0] < 0:
        return False
    is_in_sequence = np.median(np.diff(numbers)) <= NUMBERING_STEP
    return bool(is_in_sequence or numbers[0] >= LONG_TAG or profile.distinct > MANY_NUMBERS)


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A column that is being examined. In its `samples` a row with a count is one record."""

    column: IdColumn
    profile: Profile
    codes: Ints  # each record's id
    samples: Sequence[Sample]
    period: float


def _id_columns_among(profiles: list[Profile], dataset: Dataset, samples: Sequence[Sample]) -> list[IdColumn]:
    """Those of these columns that name individuals, the likeliest first."""
    if not profiles:
        return []
    samples = [sample.each_row_once() for sample in samples]
    places = places_of(samples)
    accepted = []
    for profile in profiles:
        codes = dataset.ids((profile.name,), places)
        least_fill = NAMED_FILL if subject_of(profile.name) > Subject.UNKNOWN else UNNAMED_FILL
        if np.mean(codes != NO_ID) < least_fill:
            continue
        column = describe_ids(profile.name, codes, samples)
        if column.ids_per_sample.max() < 2:
            continue  # another name for the groups
        candidate = _Candidate(
            column=column, profile=profile, codes=codes, samples=samples, period=dataset.scale.period
        )
        if _names_individuals(candidate, dataset):
            accepted.append(candidate)
    return [candidate.column for candidate in _likeliest_first(accepted)]


def _likeliest_first(candidates: list[_Candidate]) -> list[_Candidate]:
    """Ranks by the header, with very few ids last. But cages go before the fish that they hold."""
    ranked = sorted(
        candidates,
        key=lambda candidate: (candidate.column.distinct < FEWEST_CODES, -candidate.column.subject),
    )
    repeating = [candidate for candidate in ranked if candidate.column.repeats]
    if not repeating:
        return ranked
    enclosing = [candidate for candidate in ranked if _encloses(candidate, repeating[0])]
    if not enclosing:
        return ranked
    coarsest = min(enclosing, key=lambda candidate: candidate.column.clusters)
    return [coarsest, *(candidate for candidate in ranked if candidate is not coarsest)]


def _encloses(outer: _Candidate, inner: _Candidate) -> bool:
    """Do the outer ids hold the inner ones, as cages hold fish? The treatment was then given to the cages."""
    cages, fish = outer.column, inner.column
    if cages.shared or cages.clusters >= fish.clusters or cages.ids_per_sample.min() < FEWEST_BATCHES:
        return False
    if cages.subject >= Subject.PLACE:  # the header is enough, as fish may be numbered afresh in each cage
        return True
    combinations = np.unique([sample_of(outer.samples), inner.codes, outer.codes], axis=1).shape[1]
    return bool(MOSTLY * combinations <= fish.clusters)  # most fish keep to one cage


# The rules for one column


def _names_individuals(candidate: _Candidate, dataset: Dataset) -> bool:
    column = candidate.column
    if _holds_days(candidate.profile) and column.subject == Subject.PROPERTY:
        return dataset.scale.unit in ANGLES and _are_batches(column)
    if _header_names_individuals(column):
        return not _is_measurement_of_individuals(candidate)
    if column.repeats:
        return _repeats_like_ids(candidate) and not _are_bins_of_values(candidate)
    return _pairs_the_samples(candidate, dataset)


def _are_batches(days: IdColumn) -> bool:
    """Were several animals of one group, and none of another, tested on each of these days?"""
    days_per_sample = days.ids_per_sample
    return bool(
        not days.shared
        and len(days_per_sample) > 1
        and days_per_sample.min() >= FEWEST_BATCHES
        and days.rows.sum() >= FEWEST_IN_BATCH * days.clusters
    )


def _header_names_individuals(column: IdColumn) -> bool:
    """Animals and stations always count. A mere "site" or "id" needs enough different entries."""
    if column.subject == Subject.PLACE:
        return column.distinct >= FEWEST_LABELS
    if column.subject == Subject.ID:
        return column.distinct >= FEWEST_CODES
    return column.subject >= Subject.STATION


def _is_measurement_of_individuals(candidate: _Candidate) -> bool:
    """Under "bird" there may stand the bird's heading, or the time that it took: numbers in no pattern."""
    column, profile = candidate.column, candidate.profile
    if profile.kind == "text" or _is_numbering(profile) or not column.repeats:
        return False
    return column.shared > 0 and not _comes_in_stretches(candidate) and not _is_balanced(column)


def _repeats_like_ids(candidate: _Candidate) -> bool:
    """Are the repeated entries codes, or do they keep to a group, to a stretch of rows, or to like values?"""
    column = candidate.column
    is_coded = _holds_codes(candidate)
    if column.distinct < (FEWEST_CODES if is_coded else FEWEST_LABELS):
        return False
    repeated_rows = column.rows[column.rows > 1].sum()
    least_share = 1 - MOSTLY if is_coded else MOSTLY
    if repeated_rows < least_share * column.rows.sum():
        return False  # a measurement, some of whose values happen to recur
    if is_coded or column.shared == 0 or _comes_in_stretches(candidate):
        return True
    samples = candidate.samples
    vectors = np.concatenate([deviations(sample.positions / candidate.period) for sample in samples])
    cluster_of = len(samples) * (candidate.codes + 1) + sample_of(samples)  # + 1, as NO_ID is negative
    return likeness(vectors, cluster_of) > CLEARLY_ALIKE


def _are_bins_of_values(candidate: _Candidate) -> bool:
    """Does each entry keep to an arc of the circle, as sectors do? Steady animals also keep to their rows."""
    values = np.concatenate([sample.values for sample in candidate.samples])
    if separation(values / candidate.period % 1, candidate.codes + 1) <= BINNED_SEPARATION:
        return False
    return candidate.column.shared > 0 or not _comes_in_stretches(candidate)


def _pairs_the_samples(candidate: _Candidate, dataset: Dataset) -> bool:
    """Of a column whose entries do not repeat within a sample: do most of them return in another?"""
    column, profile = candidate.column, candidate.profile
    if column.subject != Subject.UNKNOWN or column.distinct < FEWEST_CODES:
        return False
    # Beside a column per sample every entry is in both, so there it must look like a name or a number.
    if dataset.roles.layout != "long" and profile.kind != "text" and not profile.is_row_number:
        return False
    smallest_sample = column.rows.sum(axis=1).min()
    return bool(column.shared > MOSTLY * smallest_sample)


def _holds_codes(candidate: _Candidate) -> bool:
    """Are most cells like K1, under a header that tells nothing?"""
    cells = candidate.profile.cells
    if candidate.column.subject != Subject.UNKNOWN or not cells:
        return False
    return bool(np.mean([bool(CODE.fullmatch(cell)) for cell in cells]) > MOSTLY)


def _comes_in_stretches(candidate: _Candidate) -> bool:
    """Are most ids' rows written one after another?"""
    stretches = 1 + np.count_nonzero(np.diff(candidate.codes))
    return bool(MOSTLY * stretches <= candidate.column.clusters)


def _is_balanced(column: IdColumn) -> bool:
    """Have most ids the same number of rows, and more than one?"""
    row_counts = column.rows[column.rows > 0]
    usual = np.median(row_counts)
    return bool(usual > 1 and np.mean(row_counts == usual) > MOSTLY)
