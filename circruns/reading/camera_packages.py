"""The ZIP files in which camera-trap records are exchanged: Camtrap DP, and exports of Wildlife Insights."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats
from circruns.caches import cached_with_owner
from circruns.reading.files.archives import DESCRIPTOR
from circruns.reading.files.grid import ALL_SHEETS, Source
from circruns.reading.layout.table import Table, conditions
from circruns.reading.notations.zones import offsets_of, zone_name
from circruns.reading.notes import Notes
from circruns.reading.positions.moments import CLOCK, read_days
from circruns.reading.positions.placing import read_positions
from circruns.reading.texts import Texts, distinct, matches, pick, texts
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted

DEPLOYMENTS = "deployments"
PEOPLE = r"homo\b.*|human\b.*"

# Columns of Camtrap DP.
KEY = "deploymentID"
OBSERVATION_LEVEL = "observationLevel"
OBSERVATION_TYPE = "observationType"
TIMES = ("eventStart", "timestamp")  # the second before version 1

ISO_STAMP = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?"
ZERO_OFFSET = r"[+-]00:?00$"
LONGER_THAN_ANY_STUDY = 1e10  # seconds


@dataclass(frozen=True)
class Package:
    """The names that a format gives its tables and columns. Of several, the first that is there serves."""

    tables: tuple[str, ...]  # of records
    key: str
    locations: tuple[str, ...]
    times: tuple[str, ...]
    species: str
    unwanted: dict[str, str]  # for some columns, the pattern of the rows that hold no animal


CAMTRAP = Package(
    tables=("observations",),
    key=KEY,
    locations=("locationID", "locationName"),
    times=TIMES,
    species="scientificName",
    unwanted={OBSERVATION_TYPE: "human|vehicle|blank|unknown|unclassified", "scientificName": PEOPLE},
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
        """The name by which all the records are asked for."""
        return self.records[0] if len(self.records) == 1 else ALL_SHEETS

    def holds_records(self, sheet: str | None) -> bool:
        return sheet in (self.sheet, *self.records)


@cached_with_owner
def find_package(source: Source) -> Contents | None:
    """Return the tables of the package that a file is, or None if it is none."""
    deployments = _tables(source, DEPLOYMENTS)
    if not deployments:
        return None
    for package in PACKAGES:
        needed = {package.key, package.species}
        for kind in package.tables:
            records = tuple(name for name in _tables(source, kind) if needed <= set(_header(source, name)))
            if records:
                return Contents(package=package, records=records, deployments=deployments[0])
    return None


def _tables(source: Source, kind: str) -> list[str]:
    """Return the table that is declared to be of this kind, or else those named after it. None is empty."""
    declared = source.resources.get(kind)
    if declared in source.grids:
        names = [declared]
    else:
        file_name = rf"(?i)(.*/)?{kind}(_\d+)?\.csv(\.gz)?"  # images.csv, or data/images_2.csv.gz
        names = [name for name in source.grids if re.fullmatch(file_name, name)]
    return [name for name in names if len(source.grids[name].rows) > 1]


def _header(source: Source, name: str) -> list[str]:
    return source.grids[name].row(0)


def may_be_package(file_names: list[str]) -> bool:
    """Tell by their names whether loose files may be those of an unpacked package."""
    return any(re.fullmatch(rf"(?i){DEPLOYMENTS}\.csv(\.gz)?|{DESCRIPTOR}", name) for name in file_names)


def with_package_defaults(source: Source, recipe: Recipe) -> Recipe:
    """Fill in what the user left unsaid from the package's format: its times, species and deployments."""
    contents = find_package(source)
    if contents is None or not contents.holds_records(recipe.sheet or contents.sheet):
        return recipe
    package = contents.package
    header = _header(source, contents.records[0])
    time = next((column for column in package.times if column in header), None)
    recipe = replace(recipe, sheet=recipe.sheet or contents.sheet, values=recipe.values or time)
    filters_species = any(package.species in condition for condition in recipe.where)
    if recipe.group is None and not recipe.samples and not filters_species:
        recipe = replace(recipe, group=package.species)
    if recipe.join is None:
        recipe = replace(recipe, join=contents.deployments, join_on=package.key)
    return recipe


def location_column(table: Table) -> str | None:
    """Return a package's column of locations. Each is one station, however many deployments it had."""
    for package in PACKAGES:
        if package.key not in table.columns:
            continue
        for name in package.locations:
            column = table.profiles.get(name)
            if column and column.filled_share == 1 and column.distinct > 1:
                return name
    return None


# Which records count


def by_package_rules(table: Table, source: Source, sheet: str, recipe: Recipe) -> Table:
    """Leave out a package's blanks, people and vehicles, and the photos that an event covers.

    They stay if the user filters by their column, or names people as a sample, or if nothing else would.
    """
    contents = find_package(source)
    if contents is None or not contents.holds_records(sheet):
        return table
    notes = table.notes.copy()
    notes.guesses += _notes_on_unread_records(source, contents, sheet)
    filtered = {condition.column for condition in conditions(table, recipe.where)}
    is_covered = np.zeros(len(table.rows), dtype=bool)
    if OBSERVATION_LEVEL in table.columns and OBSERVATION_LEVEL not in filtered:
        is_covered = _covered_photos(table)
    is_no_animal = np.zeros(len(table.rows), dtype=bool)
    if not _asks_for_others(contents.package, recipe, filtered):
        for name, pattern in contents.package.unwanted.items():
            if name in table.columns:
                is_no_animal |= matches(table.columns[name], f"(?i)^({pattern})$")
    is_kept = ~is_covered & ~is_no_animal
    if not is_kept.any():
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
    return replace(table.select(np.flatnonzero(is_kept)), notes=notes)


def _asks_for_others(package: Package, recipe: Recipe, filtered: set[str]) -> bool:
    """Tell whether people are named as a sample, or a filter decides which types of record are wanted."""
    names_people = any(re.fullmatch(f"(?i){PEOPLE}", name) for name in recipe.samples or ())
    type_columns = package.unwanted.keys() - {package.species}
    return names_people or bool(filtered & type_columns)


def _notes_on_unread_records(source: Source, contents: Contents, sheet: str) -> list[str]:
    if sheet != contents.sheet:
        return [
            f"The records are in {len(contents.records)} tables, and only {quoted(sheet)} was read. To read "
            f'them all, choose all sheets together (--sheet "{ALL_SHEETS}").'
        ]
    key = contents.package.key

    def deployments_in(names: Iterable[str]) -> set[str]:
        columns = (source.grids[name].columns[_header(source, name).index(key)] for name in names)
        return {cell for column in columns for cell in column.unique().to_pylist()}

    # An export of several projects may list some by their sequences, and others only by their images.
    tables = [name for kind in contents.package.tables for name in _tables(source, kind)]
    others = [name for name in tables if name not in contents.records and key in _header(source, name)]
    if not others:
        return []
    unread = deployments_in(others) - deployments_in(contents.records)
    if not unread:
        return []
    return [
        f"{listed(others, 3)} was not read, though it alone has records of "
        f"{counted(len(unread), 'deployment')}."
    ]


def _covered_photos(table: Table) -> Bools:
    """Mark the photos that an event describes already: it has their event id, or deployment and time."""
    is_photo = matches(table.columns[OBSERVATION_LEVEL], "(?i)^media$")
    is_event = matches(table.columns[OBSERVATION_LEVEL], "(?i)^event$")
    if OBSERVATION_TYPE in table.columns:
        is_event &= ~matches(table.columns[OBSERVATION_TYPE], "(?i)^unclassified$")
    is_covered = np.zeros(len(table.rows), dtype=bool)
    if not (is_photo.any() and is_event.any()):
        return is_covered
    _, deployment_of = distinct(table.columns[KEY])
    if (ids := table.columns.get("eventID")) is not None:
        _, id_of = distinct(ids)
        event_of = id_of * (deployment_of.max() + 1) + deployment_of  # ids may start afresh in each
        has_id = ~matches(ids, "^(NA)?$")
        is_covered |= np.isin(event_of, event_of[is_event & has_id])
    if time := next((name for name in TIMES if table.find(name)), None):
        # The deployments are laid end to end, far apart, on one line of time.
        shift = deployment_of * LONGER_THAN_ANY_STUDY
        starts = _seconds(table, time) + shift
        ends = np.fmax(starts, _seconds(table, "eventEnd") + shift) if table.find("eventEnd") else starts
        is_covered |= _lie_within(starts, starts=starts[is_event], ends=ends[is_event])
    return is_photo & is_covered


def _seconds(table: Table, name: str) -> Floats:
    """Return a column's time stamps as whole seconds on one clock."""
    name = table.require(name)
    days = read_days(table, (name,), np.arange(len(table.rows)), None, in_any_order=True)
    hours = read_positions(table.columns[name], CLOCK, Notes())[0]
    if (offsets := offsets_of(name, table.columns[name])) is not None:
        hours = hours - np.nan_to_num(offsets)
    return np.asarray(np.round(3600 * (24 * days + hours)))


def _lie_within(moments: Floats, *, starts: Floats, ends: Floats) -> Bools:
    """Mark the moments that lie in any of the intervals, ends included."""
    order = np.argsort(starts)
    begun_count = np.searchsorted(starts[order], moments, side="right")
    latest_end = np.append(-np.inf, np.fmax.accumulate(ends[order]))  # of the first 0, 1, 2, ... intervals
    return np.asarray(moments <= latest_end[begun_count])


# Local time


def on_the_cameras_clocks(table: Table) -> Table:
    """Convert stamps in UTC, which Camtrap DP allows, to the offset at which their deployment began."""
    starts = table.columns.get("deploymentStart")
    offsets = None if starts is None else offsets_of("", starts)
    if offsets is None:
        return table
    offsets = np.nan_to_num(offsets)
    # Where a deployment ends on +00:00, as in a British winter, that is its local time.
    zero_is_local = matches(table.columns.get("deploymentEnd", starts), ZERO_OFFSET)
    converted = {}
    for name in {*TIMES, "eventEnd"} & table.columns.keys():
        column = table.columns[name]
        has_zero_offset = matches(column, ISO_STAMP + ZERO_OFFSET)
        is_utc = matches(column, f"{ISO_STAMP}Z$") | (has_zero_offset & ~zero_is_local)
        is_moved = is_utc & (offsets != 0)
        if is_moved.any():
            moved = _at_offsets(pick(column, np.flatnonzero(is_moved)), offsets[is_moved])
            converted[name] = pc.replace_with_mask(column, pa.array(is_moved), moved)
    if not converted:
        return table
    notes = table.notes.copy()
    sentence = "Time stamps in UTC were converted to the offset at which their deployment began."
    notes.facts.append(sentence)
    notes.methods.append(sentence)
    return table.changed(notes=notes, columns=converted)


def _at_offsets(stamps: Texts, offsets: Floats) -> Texts:
    """Rewrite ISO stamps in UTC as local times with these offsets. One that is no real moment stays."""
    to_the_second = pc.utf8_slice_codeunits(stamps, 0, len("2000-01-01T00:00:00"))
    written = pc.binary_replace_slice(to_the_second, 10, 11, " ")  # a space for the T
    moments = pc.strptime(written, "%Y-%m-%d %H:%M:%S", "s", error_is_null=True)
    is_real = pc.fill_null(pc.equal(moments.cast(pa.string()), written), False)  # 31 June would roll over
    shifts = pa.array((3600 * offsets).astype("timedelta64[s]"))
    local = pc.add(moments, shifts).cast(pa.string())
    different, codes = np.unique(offsets, return_inverse=True)
    endings = pick(texts([zone_name(offset).removeprefix("UTC") for offset in different]), codes)
    return pc.if_else(is_real, pc.binary_join_element_wise(local, endings, ""), stamps)
