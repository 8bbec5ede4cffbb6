"""What only Camtrap DP has: observations on two levels, and the offsets of its deployments."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats
from circruns.reading.layout.table import Table
from circruns.reading.notations.zones import offsets_of, zone_name
from circruns.reading.notes import Notes
from circruns.reading.positions.moments import CLOCK, read_days
from circruns.reading.positions.placing import read_positions
from circruns.reading.texts import Texts, distinct, matches, pick, texts

KEY, LEVEL, TYPE = "deploymentID", "observationLevel", "observationType"
TIMES = ("eventStart", "timestamp")  # the second before version 1
ISO_STAMP = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?"
LONGER_THAN_ANY = 1e10  # seconds, for a study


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
