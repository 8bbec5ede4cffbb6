"""The ZIP files in which camera-trap records are exchanged: Camtrap DP, and exports of Wildlife Insights."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from circruns.caches import cached_with_owner
from circruns.reading import camtrap
from circruns.reading.files.archives import DESCRIPTOR
from circruns.reading.files.grid import ALL_SHEETS, Source
from circruns.reading.layout.expressions import conditions
from circruns.reading.layout.table import Table
from circruns.reading.texts import matches
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted

DEPLOYMENTS = "deployments"
PEOPLE = r"homo\b.*|human\b.*"


@dataclass(frozen=True)
class Package:
    """Of `tables`, `locations` and `times`, the first that is there serves.

    Rows that match `unwanted` hold no animal.
    """

    tables: tuple[str, ...]
    key: str
    locations: tuple[str, ...]
    times: tuple[str, ...]
    species: str
    unwanted: dict[str, str]


CAMTRAP = Package(
    tables=("observations",),
    key=camtrap.KEY,
    locations=("locationID", "locationName"),
    times=camtrap.TIMES,
    species="scientificName",
    unwanted={camtrap.TYPE: "human|vehicle|blank|unknown|unclassified", "scientificName": PEOPLE},
)
WILDLIFE_INSIGHTS = Package(
    tables=("sequences", "images"),
    key="deployment_id",
    locations=("placename",),
    times=("start_time", "timestamp"),
    species="common_name",
    unwanted={
        "is_blank": "1|true",
        "common_name": rf"blank|no cv result|.*vehicle|(setup|pickup).*|misfire|{PEOPLE}",
    },
)
PACKAGES = (CAMTRAP, WILDLIFE_INSIGHTS)


@dataclass(frozen=True)
class Contents:
    """The tables of a package, by their names in the archive. A large export has its records in several."""

    package: Package
    records: tuple[str, ...]
    deployments: str

    @property
    def sheet(self) -> str:
        return self.records[0] if len(self.records) == 1 else ALL_SHEETS

    def holds_records(self, sheet: str | None) -> bool:
        return sheet in (self.sheet, *self.records)


@cached_with_owner
def find_package(source: Source) -> Contents | None:
    if not (deployments := _tables(source, DEPLOYMENTS)):
        return None
    for package in PACKAGES:
        for kind in package.tables:
            records = [
                name
                for name in _tables(source, kind)
                if {package.key, package.species} <= set(_header(source, name))
            ]
            if records:
                return Contents(package, tuple(records), deployments[0])
    return None


def _tables(source: Source, kind: str) -> list[str]:
    """Those that the package declares to be of this kind, or else those that are named after it."""
    named = [name for name in source.grids if re.fullmatch(rf"(?i)(.*/)?{kind}(_\d+)?\.csv(\.gz)?", name)]
    declared = source.resources.get(kind)
    return [
        name
        for name in ([declared] if declared in source.grids else named)
        if len(source.grids[name].rows) > 1
    ]


def may_be_package(file_names: list[str]) -> bool:
    """Of files that were unpacked."""
    return any(re.fullmatch(rf"(?i){DEPLOYMENTS}\.csv(\.gz)?|{DESCRIPTOR}", name) for name in file_names)


def _header(source: Source, name: str) -> list[str]:
    return source.grids[name].cells(np.arange(1))[0]


def with_package_defaults(source: Source, recipe: Recipe) -> Recipe:
    """What the format's own documentation says stands in for what the user left unsaid."""
    found = find_package(source)
    if found is None or not found.holds_records(recipe.sheet or found.sheet):
        return recipe
    package, header = found.package, _header(source, found.records[0])
    time = next((column for column in package.times if column in header), None)
    recipe = replace(recipe, sheet=recipe.sheet or found.sheet, values=recipe.values or time)
    if recipe.group is None and not (recipe.samples or any(package.species in text for text in recipe.where)):
        recipe = replace(recipe, group=package.species)
    return replace(recipe, join=found.deployments, join_on=package.key) if recipe.join is None else recipe


def animals_only(table: Table, source: Source, sheet: str, recipe: Recipe) -> Table:
    """Unless the user asks for others, by a filter on such a column or by naming people as a sample."""
    found = find_package(source)
    if found is None or not found.holds_records(sheet):
        return table
    package, notes = found.package, table.notes.copy()
    notes.guesses += _records_left_unread(source, found, sheet)
    asked = {each.column for each in conditions(table, recipe.where)}
    wants_people = any(re.fullmatch(f"(?i){PEOPLE}", name) for name in recipe.samples or ())

    is_covered = is_no_animal = np.zeros(len(table.rows), dtype=bool)
    if camtrap.LEVEL in table.columns.keys() - asked:
        is_covered = camtrap.covered_photos(table)
    if not (wants_people or asked & (package.unwanted.keys() - {package.species})):
        for name in package.unwanted.keys() & table.columns.keys():
            is_no_animal = is_no_animal | matches(table.columns[name], f"(?i)^({package.unwanted[name]})$")
    if (is_covered | is_no_animal).all():
        return replace(table, notes=notes)

    if is_covered.any():
        notes.facts.append(
            f"Single photos of listed events were left out: {counted(is_covered.sum(), 'row')}."
        )
        notes.methods.append(
            "Records of single photos were left out where the record of an event covered them."
        )
    if count := int((is_no_animal & ~is_covered).sum()):
        notes.facts.append(f"Blanks, people and vehicles were left out: {counted(count, 'row')}.")
        notes.methods.append("Blank records, people and vehicles were left out.")
    return replace(table.select(np.flatnonzero(~is_covered & ~is_no_animal)), notes=notes)


def _records_left_unread(source: Source, found: Contents, sheet: str) -> list[str]:
    if sheet != found.sheet:
        return [
            f"The records are in {len(found.records)} tables, and only {quoted(sheet)} was read. To read "
            f'them all, choose all sheets together (--sheet "{ALL_SHEETS}").'
        ]
    key = found.package.key

    def deployments(names: Iterable[str]) -> set[str]:
        columns = (source.grids[name].columns[_header(source, name).index(key)] for name in names)
        return {cell for column in columns for cell in column.unique().to_pylist()}

    # An export of several projects may list some by their sequences, and others only by their images.
    others = [
        name for kind in found.package.tables for name in _tables(source, kind) if name not in found.records
    ]
    others = [name for name in others if key in _header(source, name)]
    if others and (unread := deployments(others) - deployments(found.records)):
        return [
            f"{listed(others, 3)} was not read, though it alone has records of "
            f"{counted(len(unread), 'deployment')}."
        ]
    return []


def location_column(table: Table) -> str | None:
    """In these formats the station is the location, which may have had several cameras or deployments."""
    for package in PACKAGES:
        for name in package.locations if package.key in table.columns else ():
            column = table.profiles.get(name)
            if column and column.filled_share == 1 and column.distinct > 1:
                return name
    return None
