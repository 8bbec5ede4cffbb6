"""Every choice that can change a number."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from circruns.choices import NO_FLAG, Choice, Stage, declared
from circruns.doubts import Answer
from circruns.units import UNITS, Cycle, UnitName

Layout = Literal["long", "wide", "counts", "across"]
Clock = Literal["decimal", "hhmm", "h.mm", "minutes", "seconds", "fraction"]

# The values that a choice may take, each with its label on the page
LAYOUTS: dict[Layout, str] = {
    "long": "A value and a group column",
    "wide": "A column per sample",
    "counts": "A column of counts per sample",
    "across": "A column per month or hour",
}
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
DECIMALS = {"point": "Point (10.5)", "comma": "Comma (10,5)"}
CLOCKS: dict[Clock, str] = {
    "decimal": "Decimal hours (6.5)",
    "hhmm": "Hours and minutes (630)",
    "h.mm": "Hours.minutes (6.30)",
    "minutes": "Minutes since midnight (390)",
    "seconds": "Seconds since midnight (23400)",
    "fraction": "Fraction of a day (0.27)",
}
CYCLES: dict[Cycle, str] = {
    "day": "Times of day (0 is midnight)",
    "year": "Times of year (0 is 1 January)",
    "moon": "Lunar phases (0 is new moon)",
    "cycle": "Phases of another cycle",
}
BLANK_GROUPS = {"skip": "Skip those rows", "fill": "Use the label above", "group": "Make them a group"}
SKIP_OR_KEEP = {"skip": "Leave them out", "keep": "Keep them"}
NULLS = {"permutation": "Permutation", "asano": "Asano’s"}
TIE_RULES = {"average": "Average over all orders", "conservative": "Take the order with the most runs"}
SORTS = {
    "file": "As in the file",
    "size": "Largest first",
    "name": "By name",
    "mean": "By mean",
    "strength": "Most concentrated first",
}
TEST_NAMES = ("combined", "runs", "u2", "turn")  # declared in analysis/named_tests.py

SECTOR_RANGE = (2, 72)
ALPHA_RANGE = (math.ulp(0), math.nextafter(1, 0))  # from 0 to 1, without either
AS_WRITTEN = "written"  # in place of a time zone: the times are not converted
NO_COLUMN = ""  # the user has said that no column has the role

READING: tuple[Stage, ...] = ("reading", "edits", "cells")  # the stages that turn a file into a dataset
COLUMN_ROLES = ("values", "group", "count", "finer", "relative_to", "individual", "within", "allow_for")
# A premise that is not a choice: which groups take part, whatever their names and their order.
THE_GROUPS = "the groups"


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """The choices of one analysis. None means that nothing was said: it is then detected, or asked about.

    A choice such as OLD=NEW is held as typed, since only the table can tell at which = to split it. The order
    of the fields is only that in which the flags are listed.
    """

    # fmt: off
    command: Annotated[str, Choice(
        stage="groups",
        only=NO_FLAG,
        among=("test", "explore"),
    )] = "test"

    # Which column is what, and which rows and tables are read

    values: Annotated[str | None, Choice(
        stage="reading",
        help="the column of angles, times or dates",
        metavar="COL",
        called="the column of values",
        after=("layout", "encoding", "bearing_of"),
    )] = None

    bearing_of: Annotated[tuple[str, ...] | None, Choice(
        stage="reading",
        help="take the bearing from one point to another: x and y, or longitude and latitude, "
        "of the start and then of the end",
        metavar=("X1", "Y1", "X2", "Y2"),
        words=4,
        called="the two points",
        after=("header_row", "encoding"),
    )] = None

    group: Annotated[str | None, Choice(
        stage="reading",
        help="the column that names each row's group, or a condition that makes two",
        metavar="COL",
        off_flag="--no-group",
        off_help="take all rows as one sample",
        called="the column of groups",
        after=("layout", "encoding"),
    )] = None

    count: Annotated[str | None, Choice(
        stage="reading",
        help="the column of frequencies",
        metavar="COL",
        off_flag="--no-count",
        off_help="count each row once",
        called="the column of counts",
        after=("layout", "encoding"),
    )] = None

    finer: Annotated[str | None, Choice(
        stage="reading",
        help="the minutes that go with hours, or the days that go with months",
        metavar="COL",
        off_flag="--no-finer",
        off_help="join no such column",
        called="the column of minutes or days",
        after=("values",),
    )] = None

    where: Annotated[tuple[str, ...], Choice(
        stage="reading",
        help="keep only such rows, as by site=north, site!=south or mass>=20; repeatable",
        metavar="CONDITION",
        called="the filter",
        after=("header_row", "encoding"),
    )] = ()

    layout: Annotated[Layout | None, Choice(
        stage="reading",
        help="value and group columns, a column per sample, counts per sample, or a column per month or hour",
        among=LAYOUTS,
        after=("header_row",),
    )] = None

    sheet: Annotated[str | None, Choice(
        stage="reading",
        help='a sheet of a workbook, or "[all sheets]"',
        metavar="NAME",
    )] = None

    add: Annotated[tuple[str, ...], Choice(
        stage="reading",
        help='put the rows of another file below, with a column "file" of the names; repeatable',
        metavar="FILE",
        called="the added files",
        of_file=True,
    )] = ()

    join: Annotated[str | None, Choice(
        stage="reading",
        help="a second table, or another sheet, whose columns are added",
        metavar="FILE",
        off_flag="--no-join",
        off_help="add none, even in a camera-trap package",
        called="the second table",
    )] = None

    join_on: Annotated[str | None, Choice(
        stage="reading",
        help="the key, with its name in the second table if that differs",
        metavar="COL[=COL]",
        called="the matching column",
        after=("join",),
    )] = None

    trials: Annotated[tuple[str, ...] | None, Choice(
        stage="reading",
        help="columns that hold the trials of each row's individual",
        metavar="COL",
        words="+",
        called="the columns of trials",
        after=("layout", "encoding"),
    )] = None

    header_row: Annotated[int | None, Choice(
        stage="reading",
        help="the row with the column names; 0 for none",
        metavar="N",
        after=("sheet",),
    )] = None

    encoding: Annotated[str | None, Choice(
        stage="reading",
        help="such as cp1250",
        metavar="NAME",
    )] = None

    merge: Annotated[tuple[str, ...], Choice(
        stage="reading",
        help="count one group as another; repeatable",
        metavar="TYPO=LABEL",
        called="the merging of groups",
        after=("group",),
    )] = ()

    rename: Annotated[tuple[str, ...], Choice(
        stage="reading",
        help="rename a group, or pool several under one name; repeatable",
        metavar="OLD=NEW",
        called="the groups’ names",
        after=("group",),
    )] = ()

    blank_groups: Annotated[str | None, Choice(
        stage="reading",
        help="skip rows with no group, fill it from above, or make them a group",
        among=BLANK_GROUPS,
        called="the rule for blank groups",
        after=("group",),
    )] = None

    # How the values are written

    unit: Annotated[UnitName | None, Choice(
        stage="reading",
        among=UNITS,
        after=("values",),
        of_file=True,
    )] = None

    period: Annotated[float | None, Choice(
        stage="reading",
        help="the length of any other cycle",
        metavar="X",
        called="the length of the cycle",
        after=("unit",),
        of_file=True,
    )] = None

    angles_of: Annotated[Literal[Cycle, ""] | None, Choice(
        stage="reading",
        help="the angles stand for a time of the day, of the year, of the moon from new moon, "
        "or of another cycle",
        among=CYCLES,
        off_flag="--no-angles-of",
        off_help="they stand for no time",
        called="what the angles stand for",
        after=("unit",),
        of_file=True,
    )] = None

    axial: Annotated[bool | None, Choice(
        stage="reading",
        help="opposite directions are the same",
        off_flag="--no-axial",
        off_help="they are not, though half the circle is empty",
        called="the choice of axes or directions",
        after=("values",),
        of_file=True,
    )] = None

    date_order: Annotated[str | None, Choice(
        stage="reading",
        among=DATE_ORDERS,
        called="the order of day and month",
        after=("values",),
        of_file=True,
    )] = None

    clock: Annotated[Clock | None, Choice(
        stage="reading",
        help="how bare numbers write a time of day",
        among=CLOCKS,
        called="the way times are written",
        after=("unit",),
        of_file=True,
    )] = None

    decimal: Annotated[str | None, Choice(
        stage="reading",
        help="the decimal mark in lists and counts",
        among=DECIMALS,
        called="the decimal mark",
        of_file=True,
    )] = None

    relative_to: Annotated[str | None, Choice(
        stage="reading",
        help="measure the values from this column or fixed value",
        metavar="COL_OR_VALUE",
        called="the origin of the values",
        after=("values",),
    )] = None

    # What is done with single cells

    edit: Annotated[tuple[str, ...], Choice(
        stage="edits",
        help="correct a cell, or leave it out with NA; repeatable",
        metavar="[SHEET!]ROW:COL=TEXT",
        called="the edited cells",
    )] = ()

    visible_only: Annotated[bool | None, Choice(
        stage="cells",
        help="leave out a workbook's hidden rows",
        off_flag="--all-rows",
        off_help="keep them",
        called="the rule for hidden rows",
        after=("sheet",),
        of_file=True,
    )] = None

    bad_clocks: Annotated[str | None, Choice(
        stage="cells",
        help="what to do with the records of deployments that have timestampIssues",
        among=SKIP_OR_KEEP,
        called="the rule for wrong clocks",
        after=("sheet", "join"),
        of_file=True,
    )] = None

    zone: Annotated[str | None, Choice(
        stage="cells",
        help='the clock, as Europe/Dublin or UTC+02:00, to which stamps are converted; or "written"',
        metavar="ZONE",
        called="the time zone",
        after=("values",),
    )] = None

    sun: Annotated[tuple[str, ...] | None, Choice(
        stage="cells",
        help="use sun time at this place, given as numbers or columns",
        metavar=("LAT", "LON"),
        words=2,
        called="sun time",
        after=("values", "join"),
    )] = None

    missing: Annotated[tuple[str, ...], Choice(
        stage="cells",
        help="a further code for missing data; repeatable",
        metavar="CODE",
        called="the codes for missing data",
        after=("values",),
        of_file=True,
    )] = ()

    wrap: Annotated[bool | None, Choice(
        stage="cells",
        help="read 25:30 as 01:30 and 990° as 270°",
        off_flag="--no-wrap",
        off_help="skip them",
        called="the rule for values past a full circle",
        after=("unit",),
        of_file=True,
    )] = None

    calm: Annotated[str | None, Choice(
        stage="cells",
        help="what to do with direction 0 at speed 0",
        among=SKIP_OR_KEEP,
        called="the rule for calms",
        after=("values",),
        of_file=True,
    )] = None

    keep_apart: Annotated[tuple[str, ...], Choice(
        stage="cells",
        help="this id is not the same as its other spellings, as H04 may not be h04; repeatable",
        metavar="ID",
        called="the ids that are kept apart",
        after=("layout", "encoding"),
        of_file=True,
    )] = ()

    # Which groups take part

    samples: Annotated[tuple[str, ...] | None, Choice(
        stage="groups",
        only="test",
        help="two groups or two columns (default: the first two)",
        metavar=("A", "B"),
        words=2,
        called="the choice of samples",
        after=("group",),
    )] = None

    groups: Annotated[tuple[str, ...] | None, Choice(
        stage="groups",
        only="explore",
        help="the groups that take part (default: all)",
        metavar="NAME",
        words="+",
        called="the choice of groups",
        after=("group",),
    )] = None

    # The design of the study

    thin: Annotated[float | None, Choice(
        stage="design",
        help="keep a record only this long after the last; 0 keeps all",
        metavar="MINUTES",
        called="the thinning",
        after=("layout", "encoding"),
        of_file=True,
    )] = None

    thin_by: Annotated[str | None, Choice(
        stage="design",
        help="thin within each station named here",
        metavar="COL",
        called="the column to thin by",
        after=("layout", "encoding"),
        of_file=True,
    )] = None

    individual: Annotated[tuple[str, ...] | None, Choice(
        stage="design",
        help="test by the animals, nests or stations named here; several columns make one id",
        metavar="COL",
        off_flag="--no-individual",
        off_help="the rows are independent",
        called="the column of individuals",
        after=("layout", "encoding", "trials"),
        none_after=("group",),
        of_file=True,
    )] = None

    paired: Annotated[bool | None, Choice(
        stage="design",
        help="an id in both samples is one individual; with a column per sample, pair the rows",
        off_flag="--unpaired",
        off_help="the samples share no individual",
        called="the pairing",
        after=("individual", "group", THE_GROUPS),
    )] = None

    flocks: Annotated[bool | None, Choice(
        stage="design",
        help="each row with a count is one flock, whose members moved together",
        off_flag="--no-flocks",
        off_help="each is a tally of separate records",
        called="the choice of flocks or a tally",
        after=("layout", "count"),
        of_file=True,
    )] = None

    within: Annotated[str | None, Choice(
        stage="design",
        help="compare within each site, year or other level named here",
        metavar="COL",
        off_flag="--no-within",
        off_help="pool the levels",
        called="the second factor",
        after=("layout", "encoding"),
        none_after=("individual", "values", "group", THE_GROUPS),
    )] = None

    round: Annotated[str | None, Choice(
        stage="design",
        help="round both samples, as to 10, 15min or week; 0 leaves them",
        metavar="STEP",
        called="the rounding",
        after=("period", "group", THE_GROUPS),
    )] = None

    allow_for: Annotated[str | None, Choice(
        stage="design",
        help="compare only records that are alike in this measurement, such as temperature, size or date",
        metavar="COL",
        off_flag="--no-allow-for",
        off_help="allow for none",
        called="allowing for a measurement",
        after=("layout", "encoding"),
        none_after=("individual", "values", "group", THE_GROUPS),
    )] = None

    recommended: Annotated[bool, Choice(
        stage="design",
        help="give every doubt its recommended answer, and say so",
    )] = False

    # The test, and what is asked beside it

    test: Annotated[str, Choice(
        stage="test",
        help="one test, chosen beforehand, to decide alone (default: combined)",
        among=TEST_NAMES,
        called="the deciding test",
    )] = "combined"

    level: Annotated[float, Choice(
        stage="test",
        help="default: 0.05",
        within=ALPHA_RANGE,
        called="the significance level",
    )] = 0.05

    null: Annotated[str, Choice(
        stage="test",
        only="test",
        help="default: permutation",
        among=NULLS,
        called="the null distribution",
    )] = "permutation"

    ties: Annotated[str, Choice(
        stage="test",
        only="test",
        help="default: average; conservative has little power on rounded data",
        among=TIE_RULES,
        called="the rule for ties",
    )] = "average"

    chi_sectors: Annotated[int, Choice(
        stage="test",
        only="test",
        help="sectors of the chi-square test (default: 8)",
        metavar="N",
        within=SECTOR_RANGE,
        called="the sectors for χ²",
    )] = 8

    all_pairs: Annotated[bool, Choice(
        stage="test",
        only="test",
        help="add every pair of groups, with Holm-adjusted p",
    )] = False

    no_pairs: Annotated[bool, Choice(
        stage="test",
        only="explore",
        help="leave out the pairs, which take the longest",
    )] = False

    control: Annotated[str | None, Choice(
        stage="test",
        only="explore",
        help="compare each group with this one, instead of every pair",
        metavar="NAME",
        called="the control group",
        after=("group",),
    )] = None

    expected: Annotated[str | None, Choice(
        stage="test",
        help="the direction, time or date that was predicted; explore tests each group toward it",
        metavar="VALUE",
        called="the expected value",
        after=("period", "relative_to", "group", THE_GROUPS),
    )] = None

    sort: Annotated[str, Choice(
        stage="test",
        only="explore",
        help="the order of the groups",
        among=SORTS,
        called="the order of the groups",
    )] = "file"
    # fmt: on

    @property
    def wants_table(self) -> bool:
        """Whether the choices make sense only for a table, so that text must not be read as typed lists."""
        if self.header_row is not None:
            return True
        if self.layout == "long":
            return not self.add  # several files of one list each are "long" too
        return self.layout not in (None, "wide")

    def part(self, *stages: Stage) -> dict[str, Any]:
        """The choices that differ from their defaults, by name: those of these stages, or else of all."""
        made = {}
        for name, field in declared(Recipe).items():
            is_wanted = not stages or field.choice.stage in stages
            if is_wanted and getattr(self, name) != field.default:
                made[name] = getattr(self, name)
        return made

    def only(self, *stages: Stage) -> "Recipe":
        """A recipe with just the choices of these stages."""
        return Recipe(**self.part(*stages))

    def without(self, *stages: Stage) -> "Recipe":
        """The recipe with the choices of these stages back at their defaults."""
        return self.unsaid(*self.part(*stages))

    def unsaid(self, *names: str) -> "Recipe":
        """The recipe with the named choices back at their defaults."""
        return replace(self, **{name: declared(Recipe)[name].default for name in names})

    def as_command(self, command: str | None = None) -> "Recipe":
        """The recipe for a command, by default its own, without the choices that only the other one has."""
        command = command or self.command
        fields = declared(Recipe)
        kept = {name: value for name, value in self.part().items() if fields[name].is_flag_of(command)}
        return Recipe(command=command, **kept)

    def answered(self, answer: Answer) -> "Recipe":
        """The recipe with the choices that an answer to a doubt makes."""
        return replace(self, **answer.choices)

    def changed(self, **choices: Any) -> "Recipe":
        """The recipe with these choices, and without the earlier ones that then no longer apply."""
        new = {name: value for name, value in choices.items() if value != getattr(self, name)}
        # A column has one role, so one that now holds the values or the groups loses its earlier role.
        taken = {new.get("values"), new.get("group")} - {None, NO_COLUMN}
        displaced = [role for role in COLUMN_ROLES if taken & self._columns_of(role) and role not in choices]
        still_valid = self.outdated_by(*new, *displaced).unsaid(*displaced)
        return replace(still_valid, **choices)

    def outdated_by(self, *premises: str) -> "Recipe":
        """The recipe without the choices that lapse when these premises change."""
        lapsed = resting_on(*premises)
        changing = lapsed.union(premises)
        for name, field in declared(Recipe).items():
            says_none = getattr(self, name) == field.none
            if says_none and changing.intersection(field.choice.none_after):
                lapsed.add(name)
        return self.unsaid(*lapsed)

    def _columns_of(self, role: str) -> set[str | None]:
        named = getattr(self, role)
        return set(named) if isinstance(named, tuple) else {named}


def resting_on(*premises: str) -> set[str]:
    """The choices that come after any of these, directly or through others."""
    direct = {name for name, field in declared(Recipe).items() if set(premises) & set(field.choice.after)}
    if not direct:
        return set()
    return direct | resting_on(*direct)
