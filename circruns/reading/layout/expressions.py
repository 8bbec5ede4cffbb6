"""What can stand for a column: a part of one, such as "date:year", or a condition, such as "mass>20"."""

import re
from dataclasses import dataclass

from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.wording import quoted

PARTS = ("year", "month", "light", "stem")
SIGNS = {"=": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
SIGN = re.compile(r"(?=(!=|<=|>=|=|<|>))")


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    value: str

    @property
    def typed(self) -> str:
        return f"{self.column}{self.sign}{self.value}"


def source_of(table: Table, name: str) -> tuple[str, str] | None:
    """The column and the part of it that a name asks for. A column of the file's own comes first."""
    source, _, part = name.rpartition(":")
    is_own = table.find(name) and table.find(name) not in table.added
    found = table.find(source) if part.strip().lower() in PARTS and not is_own else None
    return (found, part.strip().lower()) if found else None


def column_named(table: Table, name: str) -> str | None:
    """As the table spells it, or will once it is derived."""
    return ":".join(found) if (found := source_of(table, name)) else table.find(name)


def condition_of(table: Table, text: str) -> Condition | None:
    """A header may itself hold a sign, so the longest that is known wins; or else the shortest name."""
    splits = [(text[: at.start()], at[1], text[at.end(1) :]) for at in SIGN.finditer(text)]
    for name, sign, value in reversed(splits):
        if column := column_named(table, name):
            return Condition(column, sign, value)
    return Condition(*splits[0]) if splits else None


def conditions(table: Table, where: tuple[str, ...]) -> list[Condition]:
    found = {text: condition_of(table, text) for text in where}
    for text in (text for text, condition in found.items() if condition is None):
        raise InputError(
            f"{quoted(text)} is no condition. Write it like site=north, site!=south or mass>=20."
        )
    return list(dict.fromkeys(filter(None, found.values())))
