"""Every choice that can change a number."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal

from circruns.choices import Choice, Stage, declared
from circruns.doubts import Answer
from circruns.units import UNITS, Cycle, UnitName

Layout = Literal["long", "wide", "counts", "across"]
Clock = Literal["decimal", "hhmm", "h.mm", "minutes", "seconds", "fraction"]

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
TEST_NAMES = ("combined", "runs", "u2", "turn")  # declared in analysis/deciding.py
SORTS = {
    "file": "As in the file",
    "size": "Largest first",
    "name": "By name",
    "mean": "By mean",
    "strength": "Most concentrated first",
}
AS_WRITTEN = "written"
NO_COLUMN = ""
SECTOR_RANGE = (2, 72)
READING: tuple[Stage, ...] = ("reading", "edits", "cells")
THE_GROUPS = "the groups"  # that take part, whatever their names and their order
COLUMN_ROLES = ("values", "group", "count", "finer", "relative_to", "individual", "within", "allow_for")

_reading, _cells, _groups = partial(Choice, "reading"), partial(Choice, "cells"), partial(Choice, "groups")
_design, _test = partial(Choice, "design"), partial(Choice, "test")
_column = partial(Choice, "reading", metavar="COL", after=("layout", "encoding"))
_notation = partial(Choice, "reading", of_file=True)
_Texts = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """None means that nothing was said, so the product may detect it or raise a doubt.

    Choices with an = are held as typed, since only the table can tell at which = to split them. The order of
    the fields is only that in which the flags are listed.
    """

    # fmt: off
    command: Annotated[str, _groups(among=("test", "explore"), only="")] = "test"  # no flag

    values: Annotated[str | None, _column(
        "the column of angles, times or dates", after=("layout", "encoding", "bearing_of"),
        called="the column of values")] = None
    bearing_of: Annotated[_Texts | None, _reading(
        "take the bearing from one point to another: x and y, or longitude and latitude, of the start and "
        "then of the end", ("X1", "Y1", "X2", "Y2"), words=4, after=("header_row", "encoding"),
        called="the two points")] = None
    group: Annotated[str | None, _column(
        "the column that names each row's group, or a condition that makes two",
        off=("--no-group", "take all rows as one sample"), called="the column of groups")] = None
    count: Annotated[str | None, _column(
        "the column of frequencies", off=("--no-count", "count each row once"),
        called="the column of counts")] = None
    finer: Annotated[str | None, _column(
        "the minutes that go with hours, or the days that go with months",
        off=("--no-finer", "join no such column"), after=("values",),
        called="the column of minutes or days")] = None
    where: Annotated[_Texts, _reading(
        "keep only such rows, as by site=north, site!=south or mass>=20; repeatable", "CONDITION",
        after=("header_row", "encoding"), called="the filter")] = ()
    layout: Annotated[Layout | None, _reading(
        "value and group columns, a column per sample, counts per sample, or a column per month or hour",
        among=LAYOUTS, after=("header_row",))] = None
    sheet: Annotated[str | None, _reading('a sheet of a workbook, or "[all sheets]"', "NAME")] = None
    add: Annotated[_Texts, _reading(
        'put the rows of another file below, with a column "file" of the names; repeatable', "FILE",
        of_file=True, called="the added files")] = ()
    join: Annotated[str | None, _reading(
        "a second table, or another sheet, whose columns are added", "FILE",
        off=("--no-join", "add none, even in a camera-trap package"), called="the second table")] = None
    join_on: Annotated[str | None, _reading(
        "the key, with its name in the second table if that differs", "COL[=COL]", after=("join",),
        called="the matching column")] = None
    trials: Annotated[_Texts | None, _reading(
        "columns that hold the trials of each row's individual", "COL", words="+",
        after=("layout", "encoding"), called="the columns of trials")] = None
    header_row: Annotated[int | None, _reading(
        "the row with the column names; 0 for none", "N", after=("sheet",))] = None
    encoding: Annotated[str | None, _reading("such as cp1250", "NAME")] = None
    merge: Annotated[_Texts, _reading(
        "count one group as another; repeatable", "TYPO=LABEL", after=("group",),
        called="the merging of groups")] = ()
    rename: Annotated[_Texts, _reading(
        "rename a group, or pool several under one name; repeatable", "OLD=NEW", after=("group",),
        called="the groups’ names")] = ()
    blank_groups: Annotated[str | None, _reading(
        "skip rows with no group, fill it from above, or make them a group",
        among=BLANK_GROUPS, after=("group",), called="the rule for blank groups")] = None
    unit: Annotated[UnitName | None, _notation(among=UNITS, after=("values",))] = None
    period: Annotated[float | None, _notation(
        "the length of any other cycle", "X", after=("unit",), called="the length of the cycle")] = None
    angles_of: Annotated[Literal[Cycle, ""] | None, _notation(
        "the angles stand for a time of the day, of the year, of the moon from new moon, or of another cycle",
        among=CYCLES, off=("--no-angles-of", "they stand for no time"), after=("unit",),
        called="what the angles stand for")] = None
    axial: Annotated[bool | None, _notation(
        "opposite directions are the same",
        off=("--no-axial", "they are not, though half the circle is empty"),
        after=("values",), called="the choice of axes or directions")] = None
    date_order: Annotated[str | None, _notation(
        among=DATE_ORDERS, after=("values",), called="the order of day and month")] = None
    clock: Annotated[Clock | None, _notation(
        "how bare numbers write a time of day", among=CLOCKS, after=("unit",),
        called="the way times are written")] = None
    decimal: Annotated[str | None, _notation(
        "the decimal mark in lists and counts", among=DECIMALS, called="the decimal mark")] = None
    relative_to: Annotated[str | None, _reading(
        "measure the values from this column or fixed value", "COL_OR_VALUE", after=("values",),
        called="the origin of the values")] = None

    edit: Annotated[_Texts, Choice(
        "edits", "correct a cell, or leave it out with NA; repeatable", "[SHEET!]ROW:COL=TEXT",
        called="the edited cells")] = ()

    visible_only: Annotated[bool | None, _cells(
        "leave out a workbook's hidden rows", off=("--all-rows", "keep them"), after=("sheet",),
        of_file=True, called="the rule for hidden rows")] = None
    bad_clocks: Annotated[str | None, _cells(
        "what to do with the records of deployments that have timestampIssues", among=SKIP_OR_KEEP,
        after=("sheet", "join"), of_file=True, called="the rule for wrong clocks")] = None
    zone: Annotated[str | None, _cells(
        'the clock, as Europe/Dublin or UTC+02:00, to which stamps are converted; or "written"', "ZONE",
        after=("values",), called="the time zone")] = None
    sun: Annotated[_Texts | None, _cells(
        "use sun time at this place, given as numbers or columns", ("LAT", "LON"), words=2,
        after=("values", "join"), called="sun time")] = None
    missing: Annotated[_Texts, _cells(
        "a further code for missing data; repeatable", "CODE", after=("values",),
        of_file=True, called="the codes for missing data")] = ()
    wrap: Annotated[bool | None, _cells(
        "read 25:30 as 01:30 and 990° as 270°", off=("--no-wrap", "skip them"), after=("unit",),
        of_file=True, called="the rule for values past a full circle")] = None
    calm: Annotated[str | None, _cells(
        "what to do with direction 0 at speed 0", among=SKIP_OR_KEEP, after=("values",),
        of_file=True, called="the rule for calms")] = None
    keep_apart: Annotated[_Texts, _cells(
        "this id is not the same as its other spellings, as H04 may not be h04; repeatable", "ID",
        after=("layout", "encoding"), of_file=True, called="the ids that are kept apart")] = ()

    samples: Annotated[_Texts | None, _groups(
        "two groups or two columns (default: the first two)", ("A", "B"),
        words=2, only="test", after=("group",), called="the choice of samples")] = None
    groups: Annotated[_Texts | None, _groups(
        "the groups that take part (default: all)", "NAME",
        words="+", only="explore", after=("group",), called="the choice of groups")] = None

    thin: Annotated[float | None, _design(
        "keep a record only this long after the last; 0 keeps all", "MINUTES",
        after=("layout", "encoding"), of_file=True, called="the thinning")] = None
    thin_by: Annotated[str | None, _design(
        "thin within each station named here", "COL",
        after=("layout", "encoding"), of_file=True, called="the column to thin by")] = None
    individual: Annotated[_Texts | None, _design(
        "test by the animals, nests or stations named here; several columns make one id", "COL",
        off=("--no-individual", "the rows are independent"), after=("layout", "encoding", "trials"),
        none_after=("group",), of_file=True, called="the column of individuals")] = None
    paired: Annotated[bool | None, _design(
        "an id in both samples is one individual; with a column per sample, pair the rows",
        off=("--unpaired", "the samples share no individual"), after=("individual", "group", THE_GROUPS),
        called="the pairing")] = None
    flocks: Annotated[bool | None, _design(
        "each row with a count is one flock, whose members moved together",
        off=("--no-flocks", "each is a tally of separate records"), after=("layout", "count"),
        of_file=True, called="the choice of flocks or a tally")] = None
    within: Annotated[str | None, _design(
        "compare within each site, year or other level named here", "COL",
        off=("--no-within", "pool the levels"), after=("layout", "encoding"),
        none_after=("individual", "values", "group", THE_GROUPS), called="the second factor")] = None
    round: Annotated[str | None, _design(
        "round both samples, as to 10, 15min or week; 0 leaves them", "STEP",
        after=("period", "group", THE_GROUPS), called="the rounding")] = None
    allow_for: Annotated[str | None, _design(
        "compare only records that are alike in this measurement, such as temperature, size or date", "COL",
        off=("--no-allow-for", "allow for none"), after=("layout", "encoding"),
        none_after=("individual", "values", "group", THE_GROUPS),
        called="allowing for a measurement")] = None
    recommended: Annotated[bool, _design("give every doubt its recommended answer, and say so")] = False

    test: Annotated[str, _test(
        "one test, chosen beforehand, to decide alone (default: combined)", among=TEST_NAMES,
        called="the deciding test")] = "combined"
    level: Annotated[float, _test(
        "default: 0.05", within=(math.ulp(0), math.nextafter(1, 0)), called="the significance level")] = 0.05
    null: Annotated[str, _test(
        "default: permutation", among=NULLS, only="test", called="the null distribution")] = "permutation"
    ties: Annotated[str, _test(
        "default: average; conservative has little power on rounded data",
        among=TIE_RULES, only="test", called="the rule for ties")] = "average"
    chi_sectors: Annotated[int, _test(
        "sectors of the chi-square test (default: 8)", "N", only="test", within=SECTOR_RANGE,
        called="the sectors for χ²")] = 8
    all_pairs: Annotated[bool, _test("add every pair of groups, with Holm-adjusted p", only="test")] = False
    no_pairs: Annotated[bool, _test("leave out the pairs, which take the longest", only="explore")] = False
    control: Annotated[str | None, _test(
        "compare each group with this one, instead of every pair", "NAME", only="explore",
        after=("group",), called="the control group")] = None
    expected: Annotated[str | None, _test(
        "the direction, time or date that was predicted; explore tests each group toward it", "VALUE",
        after=("period", "relative_to", "group", THE_GROUPS), called="the expected value")] = None
    sort: Annotated[str, _test(
        "the order of the groups", among=SORTS, only="explore", called="the order of the groups")] = "file"
    # fmt: on

    @property
    def wants_table(self) -> bool:
        """If so, text is not taken for typed lists."""
        of_lists = (None, "wide", "long") if self.add else (None, "wide")  # files of one list each are "long"
        return self.header_row is not None or self.layout not in of_lists

    def part(self, *stages: Stage) -> dict[str, Any]:
        """The choices that were made in these stages, or in any."""
        return {
            name: value
            for name, field in declared(Recipe).items()
            if field.choice.stage in (stages or [field.choice.stage])
            and (value := getattr(self, name)) != field.default
        }

    def only(self, *stages: Stage) -> "Recipe":
        return Recipe(**self.part(*stages))

    def without(self, *stages: Stage) -> "Recipe":
        return self.unsaid(*self.part(*stages))

    def unsaid(self, *names: str) -> "Recipe":
        return replace(self, **{name: declared(Recipe)[name].default for name in names})

    def as_command(self, command: str | None = None) -> "Recipe":
        """Without the choices that only the other command has."""
        command, fields = command or self.command, declared(Recipe)
        kept = {name: v for name, v in self.part().items() if fields[name].choice.only in (None, command)}
        return Recipe(command=command, **kept)

    def answered(self, answer: Answer) -> "Recipe":
        return replace(self, **answer.choices)

    def changed(self, **choices: Any) -> "Recipe":
        """With new answers, and without those that then no longer apply."""
        new = {name: value for name, value in choices.items() if value != getattr(self, name)}
        taken = {new.get("values"), new.get("group")} - {None, NO_COLUMN}  # a column has one role
        displaced = [role for role in COLUMN_ROLES if taken & self._columns_of(role) and role not in choices]
        return replace(self.outdated_by(*new, *displaced).unsaid(*displaced), **choices)

    def outdated_by(self, *premises: str) -> "Recipe":
        """Without the answers that rest on these."""
        lapsed = resting_on(*premises)
        changing = lapsed.union(premises)
        for name, field in declared(Recipe).items():
            if getattr(self, name) == field.none and changing.intersection(field.choice.none_after):
                lapsed.add(name)
        return self.unsaid(*lapsed)

    def _columns_of(self, role: str) -> set[str | None]:
        named = getattr(self, role)
        return set(named) if isinstance(named, tuple) else {named}


def resting_on(*premises: str) -> set[str]:
    """The choices that come after any of these, directly or through others."""
    direct = {name for name, field in declared(Recipe).items() if set(premises) & set(field.choice.after)}
    return direct | resting_on(*direct) if direct else direct
