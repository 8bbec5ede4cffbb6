"""Which columns hold the values, the groups and the counts."""

from dataclasses import dataclass, field

from circruns.doubts import Doubt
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
