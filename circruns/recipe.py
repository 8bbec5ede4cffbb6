"""Every choice that can change a number."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal

from circruns.choices import Choice, Stage, declared
from circruns.doubts import Answer
from circruns.units import UNITS, UnitName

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
BLANK_GROUPS = {"skip": "Skip those rows", "fill": "Use the label above", "group": "Make them a group"}
CALM = {"skip": "Leave them out", "keep": "Keep them"}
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

_reading, _cells, _groups = partial(Choice, "reading"), partial(Choice, "cells"), partial(Choice, "groups")
_design, _test = partial(Choice, "design"), partial(Choice, "test")
_column = partial(Choice, "reading", metavar="COL", after=("layout", "encoding"))
_Texts = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """None means that nothing was said, so the product may detect it or raise a doubt.

    Choices with an = are held as typed, since only the table can tell at which = to split them.
    """

    # fmt: off
    command: Annotated[str, _groups(among=("test", "explore"), only="")] = "test"  # no flag

    values: Annotated[str | None, _column("the column of angles, times or dates")] = None
    group: Annotated[str | None, _column(
        "the column that names each row's group, or a condition that makes two",
        off=("--no-group", "take all rows as one sample"))] = None
    count: Annotated[str | None, _column(
        "the column of frequencies", off=("--no-count", "count each row once"))] = None
    finer: Annotated[str | None, _column(
        "the minutes that go with hours, or the days that go with months",
        off=("--no-finer", "join no such column"), after=("values",))] = None
    where: Annotated[_Texts, _reading(
        "keep only such rows, as by site=north, site!=south or mass>=20; repeatable", "CONDITION",
        after=("header_row", "encoding"))] = ()
    layout: Annotated[Layout | None, _reading(
        "value and group columns, a column per sample, counts per sample, or a column per month or hour",
        among=LAYOUTS, after=("header_row",))] = None
    sheet: Annotated[str | None, _reading('a sheet of a workbook, or "[all sheets]"', "NAME")] = None
    join: Annotated[str | None, _reading(
        "a second table, or another sheet, whose columns are added", "FILE",
        off=("--no-join", "add none, even in a camera-trap package"))] = None
    join_on: Annotated[str | None, _reading(
        "the key, with its name in the second table if that differs", "COL[=COL]", after=("join",))] = None
    trials: Annotated[_Texts | None, _reading(
        "columns that hold the trials of each row's individual", "COL", words="+",
        after=("layout", "encoding"))] = None
    header_row: Annotated[int | None, _reading(
        "the row with the column names; 0 for none", "N", after=("sheet",))] = None
    encoding: Annotated[str | None, _reading("such as cp1250", "NAME")] = None
    merge: Annotated[_Texts, _reading(
        "count one group as another; repeatable", "TYPO=LABEL", after=("group",))] = ()
    rename: Annotated[_Texts, _reading(
        "rename a group, or pool several under one name; repeatable", "OLD=NEW", after=("group",))] = ()
    blank_groups: Annotated[str | None, _reading(
        "skip rows with no group, fill it from above, or make them a group",
        among=BLANK_GROUPS, after=("group",))] = None
    unit: Annotated[UnitName | None, _reading(among=UNITS, after=("values",))] = None
    period: Annotated[float | None, _reading("the length of any other cycle", "X", after=("unit",))] = None
    axial: Annotated[bool | None, _reading(
        "opposite directions are the same",
        off=("--no-axial", "they are not, though half the circle is empty"), after=("values",))] = None
    date_order: Annotated[str | None, _reading(among=DATE_ORDERS, after=("values",))] = None
    clock: Annotated[Clock | None, _reading(
        "how bare numbers write a time of day", among=CLOCKS, after=("unit",))] = None
    decimal: Annotated[str | None, _reading("the decimal mark in lists and counts", among=DECIMALS)] = None
    relative_to: Annotated[str | None, _reading(
        "measure the values from this column or fixed value", "COL_OR_VALUE", after=("values",))] = None

    edit: Annotated[_Texts, Choice(
        "edits", "correct a cell, or leave it out with NA; repeatable", "[SHEET!]ROW:COL=TEXT")] = ()

    # The cells and the design are declared in the order in which their doubts are raised.
    visible_only: Annotated[bool | None, _cells(
        "leave out a workbook's hidden rows", off=("--all-rows", "keep them"), after=("sheet",))] = None
    zone: Annotated[str | None, _cells(
        'the clock, as Europe/Dublin or UTC+02:00, to which stamps are converted; or "written"', "ZONE",
        after=("values",))] = None
    sun: Annotated[_Texts | None, _cells(
        "use sun time at this place, given as numbers or columns", ("LAT", "LON"), words=2,
        after=("values", "join"))] = None
    missing: Annotated[_Texts, _cells(
        "a further code for missing data; repeatable", "CODE", after=("values",))] = ()
    wrap: Annotated[bool | None, _cells(
        "read 25:30 as 01:30 and 990° as 270°", off=("--no-wrap", "skip them"), after=("unit",))] = None
    calm: Annotated[str | None, _cells(
        "what to do with direction 0 at speed 0", among=CALM, after=("values",))] = None

    samples: Annotated[_Texts | None, _groups(
        "two groups or two columns (default: the first two)", ("A", "B"),
        words=2, only="test", after=("group", "merge"))] = None
    groups: Annotated[_Texts | None, _groups(
        "the groups that take part (default: all)", "NAME",
        words="+", only="explore", after=("group",))] = None

    thin: Annotated[float | None, _design(
        "keep a record only this long after the last; 0 keeps all", "MINUTES",
        after=("layout", "encoding"))] = None
    thin_by: Annotated[str | None, _design(
        "thin within each station named here", "COL", after=("layout", "encoding"))] = None
    individual: Annotated[_Texts | None, _design(
        "test by the animals, nests or stations named here; several columns make one id", "COL",
        off=("--no-individual", "the rows are independent"), after=("group",))] = None
    paired: Annotated[bool | None, _design(
        "an id in both samples is one individual; with a column per sample, pair the rows",
        off=("--unpaired", "the samples share no individual"), after=("individual",), of_groups=True)] = None
    within: Annotated[str | None, _design(
        "compare within each site, year or other level named here", "COL",
        off=("--no-within", "pool the levels"), after=("individual",), of_groups=True)] = None
    round: Annotated[str | None, _design(
        "round both samples, as to 10, 15min or week; 0 leaves them", "STEP",
        after=("period",), of_groups=True)] = None
    recommended: Annotated[bool, _design("give every doubt its recommended answer, and say so")] = False

    test: Annotated[str, _test(
        "one test, chosen beforehand, to decide alone (default: combined)", among=TEST_NAMES)] = "combined"
    level: Annotated[float, _test("default: 0.05", within=(math.ulp(0), math.nextafter(1, 0)))] = 0.05
    null: Annotated[str, _test("default: permutation", among=NULLS, only="test")] = "permutation"
    ties: Annotated[str, _test(
        "default: average; conservative has little power on rounded data",
        among=TIE_RULES, only="test")] = "average"
    chi_sectors: Annotated[int, _test(
        "sectors of the chi-square test (default: 8)", "N", only="test", within=SECTOR_RANGE)] = 8
    all_pairs: Annotated[bool, _test("add every pair of groups, with Holm-adjusted p", only="test")] = False
    no_pairs: Annotated[bool, _test("leave out the pairs, which take the longest", only="explore")] = False
    control: Annotated[str | None, _test(
        "compare each group with this one, instead of every pair", "NAME", only="explore",
        after=("group",))] = None
    expected: Annotated[str | None, _test(
        "the direction, time or date that was predicted; explore tests each group toward it", "VALUE",
        after=("period", "relative_to"), of_groups=True)] = None
    sort: Annotated[str, _test("the order of the groups", among=SORTS, only="explore")] = "file"
    # fmt: on

    @property
    def wants_table(self) -> bool:
        """If so, text is not taken for typed lists."""
        return self.header_row is not None or self.layout not in (None, "wide")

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

    def changed(self, name: str, value: Any) -> "Recipe":
        """With a new answer, and without those that rested on the old one."""
        recipe = self
        for later, field in declared(Recipe).items():
            if name in field.choice.after:
                recipe = recipe.changed(later, field.default)
        return replace(recipe, **{name: value})
