"""Which columns hold the values, the groups and the counts, and the reasons that weigh for a column."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from circruns.doubts import Doubt
from circruns.reading.layout.profile import Profile
from circruns.reading.notes import Notes
from circruns.recipe import NO_COLUMN, Layout

NEED_TWO = "The test needs two samples: a column that names each row's group, or a column or a file for each."


@dataclass(frozen=True, eq=False)
class Roles:
    """`finer` holds the minutes to go with hours or degrees, or the days to go with months. `reference`
    holds what the values are measured from. `doubts` arise where other columns could serve as well.
    `presence` is a count that is not used as one, though its zeros are no observations. The values may have
    been worked out from the columns of two `points`.
    """

    layout: Layout
    values: str = NO_COLUMN
    finer: str = NO_COLUMN
    group: str = NO_COLUMN
    count: str = NO_COLUMN
    sample_columns: tuple[str, ...] = ()
    reference: str = NO_COLUMN
    presence: str = NO_COLUMN
    points: tuple[str, ...] = ()
    other_counts: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    notes: Notes = field(default_factory=Notes)

    @property
    def value_columns(self) -> tuple[str, ...]:
        return self.sample_columns if self.layout == "wide" else (self.values,)

    @property
    def taken(self) -> set[str]:
        return {
            self.values,
            self.finer,
            self.group,
            self.count,
            self.reference,
            *self.sample_columns,
            *self.points,
        }


@dataclass(frozen=True)
class Reason:
    """Weights only rank columns. About 1 settles a near tie, and 3 or more outweighs any cell's looks."""

    weight: float
    words: str

    def times(self, share: float) -> "Reason":
        return Reason(self.weight * share, self.words)


def total(reasons: Iterable[Reason]) -> float:
    return sum(reason.weight for reason in reasons)


class Headers:
    """Those of some columns, filed under their rarest words, so that a wide table is searched quickly."""

    def __init__(self, columns: Iterable[Profile]) -> None:
        headers = {column.words for column in columns if column.words and column.distinct > 1}
        uses = Counter(word for header in headers for word in header)
        self._by_word: dict[str, list[frozenset[str]]] = {}
        for header in headers:
            self._by_word.setdefault(min(header, key=uses.__getitem__), []).append(header)

    def has_subject_of(self, column: Profile) -> bool:
        """As "sex" is that of "sex_method", whose header is the same, and more."""
        return any(header < column.words for word in column.words for header in self._by_word.get(word, ()))
