"""The ZIP files in which camera-trap records are exchanged: Camtrap DP, and exports of Wildlife Insights."""

import re
from dataclasses import dataclass, replace

import numpy as np

from circruns.caches import cached_with_owner
from circruns.reading.files.grid import ALL_SHEETS, Source
from circruns.reading.layout.expressions import conditions
from circruns.reading.layout.table import Table
from circruns.reading.texts import matches
from circruns.recipe import Recipe
from circruns.wording import counted

DEPLOYMENTS = "deployments"
PEOPLE = r"homo\b.*|human\b.*"


@dataclass(frozen=True)
class Package:
    """Of `tables` and `times`, the first that is there serves. Rows that match `unwanted` hold no animal."""

    tables: tuple[str, ...]
    key: str
    times: tuple[str, ...]
    species: str
    unwanted: dict[str, str]


PACKAGES = (
    Package(
        ("observations",),
        "deploymentID",
        ("eventStart", "timestamp"),
        "scientificName",
        {"observationType": "human|vehicle|blank|unknown|unclassified", "scientificName": PEOPLE},
    ),
    Package(
        ("sequences", "images"),
        "deployment_id",
        ("start_time", "timestamp"),
        "common_name",
        {
            "is_blank": "1|true",
            "common_name": rf"blank|no cv result|.*vehicle|(setup|pickup).*|misfire|{PEOPLE}",
        },
    ),
)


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
    return [
        name
        for name, grid in source.grids.items()
        if len(grid.rows) > 1 and re.fullmatch(rf"(?i)(.*/)?{kind}(_\d+)?\.csv", name)
    ]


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
    if (found := find_package(source)) is None or not found.holds_records(sheet):
        return table
    asked = {each.column for each in conditions(table, recipe.where)}
    has_people = any(re.fullmatch(f"(?i){PEOPLE}", name) for name in recipe.samples or ())
    unwanted = (
        {}
        if has_people or asked & ({*found.package.unwanted} - {found.package.species})
        else dict(found.package.unwanted)
    )
    levels = table.columns.get("observationLevel")
    if levels is not None and "observationLevel" not in asked and matches(levels, "^event$").any():
        unwanted["observationLevel"] = "media"  # which describe the same events again, photo by photo
    marks = [
        matches(table.columns[name], f"(?i)^({p})$") for name, p in unwanted.items() if name in table.columns
    ]
    if not 0 < (count := int(np.any(marks, axis=0).sum())) < len(table.rows):
        return table
    notes = table.notes.copy()
    again = ", and single photos of listed events," * ("observationLevel" in unwanted)
    notes.facts.append(f"Blanks, people and vehicles{again} were left out: {counted(count, 'row')}.")
    notes.methods.append("Blank records, people and vehicles were left out.")
    return replace(table.select(np.flatnonzero(~np.any(marks, axis=0))), notes=notes)
