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

FEWEST_CODES = 4  # such as K1 to K4, which look like ids even when few
FEWEST_CAGES = 3  # in each group
FEWEST_LABELS = 6  # fewer different words or numbers are more likely levels of a factor
NAMED_FILL, UNNAMED_FILL = 0.5, 0.9  # the share of cells filled, with and without a telling header
MOSTLY = 0.8
LONG_TAG = 400  # beyond any bearing
MANY_NUMBERS = 36
OWN_ARCS = 0.93  # of separation; bins share the values at their edges
CLEARLY_ALIKE = 5.0  # standard errors; the statistic is skewed, so 3 would be met by chance
USUAL_KINDS = {Subject.ORGANISM: "individual", Subject.STATION: "station", Subject.PLACE: "site"}
CODE = re.compile(r"[^\W\d_]{1,12}[-_ .#]?\d+[^\W\d_]?|\d+[^\W\d_]{1,2}\d*")


@dataclass(frozen=True, eq=False)
class IdColumn:
    """`rows` counts, for each sample, the rows of each id.

    `examples` are the first rows of one id in the samples that have it. It is a shared one, if any is.
    """

    name: str
    subject: Subject
    rows: Ints
    examples: tuple[int, ...]

    @property
    def kind(self) -> str:
        """What kind of thing an id names, if the header tells. A row of a sheet stands for an individual."""
        if self.name in ("", ROW_COLUMN):
            return "individual"
        if self.name.endswith(STEM):
            return series_of(self.name)
        return noun_of(self.name) or USUAL_KINDS.get(self.subject, "")

    @property
    def noun(self) -> str:
        """What one is called: by its kind, or else by the header."""
        if self.kind:
            return self.kind
        words = column_in_words(self.name).split()
        if len(words) > 1 and words[-1].lower() in ID_WORDS:
            words.pop()
        if "and" in words:  # several columns make one id
            words.append("combination")
        return " ".join("ID" if word.lower() == "id" else word for word in words)

    @property
    def repeats(self) -> bool:
        return bool(self.rows.max() > 1)

    @property
    def clusters(self) -> int:
        return int(np.count_nonzero(self.rows))

    @property
    def shared(self) -> int:
        return int((np.count_nonzero(self.rows, axis=0) > 1).sum())


def series_of(stem: str) -> str:
    """What the records with one start of their names are called: "video series"."""
    return f"{column_in_words(stem.removesuffix(STEM))} series"


def id_in_words(column: str) -> str:
    """A column of ids, as it stands after "each" or "by"."""
    return series_of(column) if column.endswith(STEM) else quoted(column)


def find_id_columns(dataset: Dataset, samples: Sequence[Sample]) -> list[IdColumn]:
    """The likeliest first. A column is listed whether or not its ids repeat."""
    taken = dataset.roles.taken
    spare = [p for p in dataset.table.profiles.values() if p.name not in taken and _could_name(p)]
    found = _among(spare, dataset, samples)
    if location := _location(dataset, samples):
        others = [column for column in found if column.name != location.name]
        return sorted([location, *others], key=lambda column: column.subject != Subject.ORGANISM)
    if any(column.repeats and column.subject >= Subject.STATION for column in found):
        return found
    stems = [dataset.table_with(name).profiles[name] for name in spare_stems(dataset)]
    return _among([*spare, *stems], dataset, samples) if stems else found


def _location(dataset: Dataset, samples: Sequence[Sample]) -> IdColumn | None:
    """That of a camera-trap package, unless the locations are what is compared."""
    name = location_column(dataset.table)
    if name is None or name in dataset.roles.taken:
        return None
    samples = [sample.each_row_once() for sample in samples]
    codes = dataset.ids((name,), np.concatenate([sample.places for sample in samples]))
    column = replace(describe_ids(name, codes, samples), subject=Subject.STATION)
    are_several = np.count_nonzero(column.rows, axis=1).min() > 1
    return column if are_several and (codes != NO_ID).all() else None


def spare_stems(dataset: Dataset) -> list[str]:
    taken = dataset.roles.taken
    return [name for name in stemmed(dataset.table) if name.removesuffix(STEM) not in taken][:MOST_DERIVED]


def _among(spare: list[Profile], dataset: Dataset, samples: Sequence[Sample]) -> list[IdColumn]:
    if not spare:
        return []
    samples = [sample.each_row_once() for sample in samples]
    places = np.concatenate([sample.places for sample in samples])
    found = {}
    for profile in spare:
        codes = dataset.ids((profile.name,), places)
        subject = subject_of(profile.name)
        if np.mean(codes != NO_ID) < (NAMED_FILL if subject > Subject.UNKNOWN else UNNAMED_FILL):
            continue
        column = describe_ids(profile.name, codes, samples)
        if np.count_nonzero(column.rows, axis=1).max() < 2:
            continue  # another name for the groups
        if _names_individuals(column, profile, codes, samples, dataset):
            found[column] = codes
    ranked = sorted(found, key=lambda column: (column.rows.any(axis=0).sum() < FEWEST_CODES, -column.subject))
    finest = next((column for column in ranked if column.repeats), None)
    coarser = [c for c in ranked if finest and _holds(c, found[c], finest, found[finest], sample_of(samples))]
    return list(dict.fromkeys([*sorted(coarser, key=lambda column: column.clusters)[:1], *ranked]))


def _holds(outer: IdColumn, outer_codes: Ints, inner: IdColumn, inner_codes: Ints, groups: Ints) -> bool:
    """As cages hold fish. The treatment was then given to the cages, and they are what counts."""
    if (
        outer.shared
        or outer.clusters >= inner.clusters
        or np.count_nonzero(outer.rows, axis=1).min() < FEWEST_CAGES
    ):
        return False
    combinations = np.unique([groups, inner_codes, outer_codes], axis=1).shape[1]
    # Fish may be numbered afresh in each cage.
    return outer.subject >= Subject.PLACE or MOSTLY * combinations <= inner.clusters


def sample_of(samples: Sequence[Sample]) -> Ints:
    return np.repeat(np.arange(len(samples)), [len(sample.places) for sample in samples])


def describe_ids(name: str, codes: Ints, samples: Sequence[Sample]) -> IdColumn:
    """`codes` are the ids of the samples' rows, sample after sample."""
    rows, known = np.zeros((len(samples), int(codes.max()) + 1), dtype=np.int32), codes != NO_ID
    np.add.at(rows, (sample_of(samples)[known], codes[known]), 1)
    is_shared = (np.count_nonzero(rows, axis=0) > 1)[codes] & known
    places = np.concatenate([sample.places for sample in samples])
    alike = np.flatnonzero(codes == codes[is_shared.argmax()])
    firsts = alike[np.unique(sample_of(samples)[alike], return_index=True)[1]]
    return IdColumn(name, subject_of(name), rows, tuple(places[firsts].tolist()))


def _could_name(column: Profile) -> bool:
    subject = subject_of(column.name)
    if column.kind == "text" and any(are(column.cells) for are in (are_answers, are_classes, are_species)):
        return False
    if subject > Subject.UNKNOWN:  # a tag may look like a decimal or a compass point
        return column.kind not in ("clock", "stamp")
    return _is_day(column) or (
        subject != Subject.PROPERTY and (column.kind == "text" or _is_numbering(column))
    )


def _is_day(column: Profile) -> bool:
    return column.kind == "date" or (column.meaning in ("day", "date", "doy") and column.is_whole)


def _is_numbering(column: Profile) -> bool:
    """Animals are numbered in turn or carry long tags. Doses and angles go in wider steps."""
    numbers = np.unique(column.numbers)
    if not column.is_whole or len(numbers) < 2 or numbers[0] < 0:
        return False
    return bool(np.median(np.diff(numbers)) <= 2 or numbers[0] >= LONG_TAG or column.distinct > MANY_NUMBERS)


def _names_individuals(
    column: IdColumn, profile: Profile, codes: Ints, samples: Sequence[Sample], dataset: Dataset
) -> bool:
    if _is_day(profile) and column.subject == Subject.PROPERTY:
        return dataset.scale.unit in ANGLES and _are_batches(column)
    if _by_header(column):
        # Under "bird" there may as well stand the bird's own heading, or the time that it took.
        is_label = profile.kind == "text" or _is_numbering(profile) or not column.repeats
        return is_label or _is_in_blocks(column, codes) or not column.shared or _is_balanced(column)
    if not _by_pattern(column, profile, codes, samples, dataset):
        return False
    fractions = np.concatenate([sample.values for sample in samples]) / dataset.scale.period % 1
    is_binned = column.repeats and separation(fractions, codes + 1) > OWN_ARCS
    return not (is_binned and (column.shared or not _is_in_blocks(column, codes)))


def _are_batches(column: IdColumn) -> bool:
    """Days on which several animals of one group, and none of another, were tested."""
    each = np.count_nonzero(column.rows, axis=1)
    return (
        not column.shared
        and len(each) > 1
        and each.min() >= FEWEST_CAGES
        and column.rows.sum() >= 3 * column.clusters
    )


def _is_in_blocks(column: IdColumn, codes: Ints) -> bool:
    return bool(MOSTLY * (1 + np.count_nonzero(np.diff(codes))) <= column.clusters)


def _is_balanced(column: IdColumn) -> bool:
    rows = column.rows[column.rows > 0]
    return bool(np.mean(rows == np.median(rows)) > MOSTLY and np.median(rows) > 1)


def _by_header(column: IdColumn) -> bool:
    fewest = {Subject.PLACE: FEWEST_LABELS, Subject.ID: FEWEST_CODES}.get(column.subject, 0)
    return column.subject >= Subject.PLACE and bool(column.rows.any(axis=0).sum() >= fewest)


def _by_pattern(
    column: IdColumn, profile: Profile, codes: Ints, samples: Sequence[Sample], dataset: Dataset
) -> bool:
    rows = column.rows
    labels = int(rows.any(axis=0).sum())
    is_coded = np.mean([bool(CODE.fullmatch(cell)) for cell in profile.cells or [""]]) > MOSTLY
    is_coded &= column.subject == Subject.UNKNOWN
    if labels < (FEWEST_CODES if is_coded or not column.repeats else FEWEST_LABELS):
        return False
    if not column.repeats:
        # Beside a column per sample every label is in both, so there it must look like a name or a number.
        is_label = dataset.roles.layout == "long" or profile.kind == "text" or profile.is_row_number
        mostly_shared = column.shared > MOSTLY * rows.sum(axis=1).min()
        return column.subject == Subject.UNKNOWN and is_label and bool(mostly_shared)
    if rows[rows > 1].sum() < (1 - MOSTLY if is_coded else MOSTLY) * rows.sum():
        return False  # a measurement, some of whose values happen to recur
    if is_coded or column.shared == 0 or _is_in_blocks(column, codes):
        return True
    vectors = np.concatenate([deviations(s.positions / dataset.scale.period) for s in samples])
    return likeness(vectors, len(samples) * (codes + 1) + sample_of(samples)) > CLEARLY_ALIKE
