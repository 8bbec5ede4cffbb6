"""The result of this stage: which columns hold the values, the groups and the counts."""

from dataclasses import dataclass, field

from circruns.doubts import Doubt
from circruns.reading.notes import Notes
from circruns.recipe import NO_COLUMN, Layout

NEED_TWO = "The test needs two samples: a column that names each row's group, or a column or a file for each."


@dataclass(frozen=True, eq=False)
class Roles:
    """The name of the column in each role, or NO_COLUMN."""

    layout: Layout
    values: str = NO_COLUMN
    finer: str = NO_COLUMN  # the minutes that go with hours or degrees, or the days that go with months
    group: str = NO_COLUMN
    count: str = NO_COLUMN
    sample_columns: tuple[str, ...] = ()  # in the layouts that have a column for each sample
    reference: str = NO_COLUMN  # what the values are measured from
    presence: str = NO_COLUMN  # a count that multiplies no rows, though its zeros are no observations
    points: tuple[str, ...] = ()  # the coordinates, if the values are bearings worked out from them
    other_counts: tuple[str, ...] = ()  # columns that may hold counts, and were not used
    doubts: tuple[Doubt, ...] = ()  # raised where other columns could serve as well
    notes: Notes = field(default_factory=Notes)

    @property
    def value_columns(self) -> tuple[str, ...]:
        return self.sample_columns if self.layout == "wide" else (self.values,)

    @property
    def taken(self) -> set[str]:
        """The columns that have a role, and so are not free to name individuals or a second factor."""
        single_columns = {self.values, self.finer, self.group, self.count, self.reference}
        return single_columns.union(self.sample_columns, self.points)
