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

KEY, LEVEL, TYPE = "deploymentID", "observationLevel", "observationType"
TIMES = ("eventStart", "timestamp")  # the second before version 1
ISO_STAMP = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?"
LONGER_THAN_ANY = 1e10  # seconds, for a study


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
    key=KEY,
    locations=("locationID", "locationName"),
    times=TIMES,
    species="scientificName",
    unwanted={TYPE: "human|vehicle|blank|unknown|unclassified", "scientificName": PEOPLE},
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
    if LEVEL in table.columns.keys() - asked:
        is_covered = covered_photos(table)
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


def covered_photos(table: Table) -> Bools:
    """The photos that an event describes already: it has their event's id, or their deployment and time."""
    is_photo, is_event = (matches(table.columns[LEVEL], f"(?i)^{level}$") for level in ("media", "event"))
    if TYPE in table.columns:
        is_event &= ~matches(table.columns[TYPE], "(?i)^unclassified$")
    is_covered = np.zeros(len(table.rows), dtype=bool)
    if not (is_photo.any() and is_event.any()):
        return is_covered
    deployment = distinct(table.columns[KEY])[1]
    if (ids := table.columns.get("eventID")) is not None:
        event = distinct(ids)[1] * (deployment.max() + 1) + deployment
        is_covered |= np.isin(event, event[is_event & ~matches(ids, "^(NA)?$")])
    if time := next(filter(table.find, TIMES), None):
        starts = _seconds(table, time)
        ends = np.fmax(starts, _seconds(table, "eventEnd")) if table.find("eventEnd") else starts
        # The deployments are laid end to end, far apart, on one line of time.
        starts, ends = (own + deployment * LONGER_THAN_ANY for own in (starts, ends))
        is_covered |= _lie_within(starts, starts[is_event], ends[is_event])
    return is_photo & is_covered


def _seconds(table: Table, name: str) -> Floats:
    name = table.require(name)
    days = read_days(table, (name,), np.arange(len(table.rows)), None, in_any_order=True)
    hours = read_positions(table.columns[name], CLOCK, Notes())[0]
    if (offsets := offsets_of(name, table.columns[name])) is not None:
        hours = hours - np.nan_to_num(offsets)
    return np.asarray(np.round(3600 * (24 * days + hours)))


def _lie_within(moments: Floats, starts: Floats, ends: Floats) -> Bools:
    order = np.argsort(starts)
    latest_end = np.append(-np.inf, np.fmax.accumulate(ends[order]))
    return np.asarray(moments <= latest_end[np.searchsorted(starts[order], moments, side="right")])


def on_the_cameras_clocks(table: Table) -> Table:
    """Camtrap DP allows stamps in UTC. The offset of the deployment's start then tells the local time."""
    start, end = (table.columns.get(name) for name in ("deploymentStart", "deploymentEnd"))
    if start is None or (offsets := offsets_of("", start)) is None:
        return table
    offsets, rewritten = np.nan_to_num(offsets), {}
    # Where a deployment ends on +00:00, as in a British winter, that is its local time.
    ends_on_utc = matches(start if end is None else end, r"[+-]00:?00$")
    for name in {*TIMES, "eventEnd"} & table.columns.keys():
        column = table.columns[name]
        has_no_offset = matches(column, rf"{ISO_STAMP}[+-]00:?00$")
        is_utc = matches(column, f"{ISO_STAMP}Z$") | (has_no_offset & ~ends_on_utc)
        if (is_moved := is_utc & (offsets != 0)).any():
            moved = _with_offsets(pick(column, np.flatnonzero(is_moved)), offsets[is_moved])
            rewritten[name] = pc.replace_with_mask(column, pa.array(is_moved), moved)
    if not rewritten:
        return table
    notes = table.notes.copy()
    said = "Time stamps in UTC were converted to the offset at which their deployment began."
    notes.facts.append(said)
    notes.methods.append(said)
    return table.changed(notes=notes, columns=rewritten)


def _with_offsets(stamps: Texts, offsets: Floats) -> Texts:
    """One that is no real moment stays as it is."""
    written = pc.binary_replace_slice(pc.utf8_slice_codeunits(stamps, 0, 19), 10, 11, " ")
    moments = pc.strptime(written, "%Y-%m-%d %H:%M:%S", "s", error_is_null=True)
    local = pc.add(moments, pa.array((3600 * offsets).astype("timedelta64[s]"))).cast(pa.string())
    different, codes = np.unique(offsets, return_inverse=True)
    endings = pick(texts([zone_name(offset).removeprefix("UTC") for offset in different]), codes)
    is_real = pc.equal(moments.cast(pa.string()), written)
    return pc.if_else(pc.fill_null(is_real, False), pc.binary_join_element_wise(local, endings, ""), stamps)
