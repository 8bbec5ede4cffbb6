"""Times on the clock of a named zone, and on UTC."""

from datetime import timezone, tzinfo

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notations.zones import (
    NAMED,
    abbreviations,
    guessed_abbreviations,
    offsets_at,
    offsets_of,
    read_zone,
    zone_name,
)
from circruns.reading.notes import Notes
from circruns.reading.positions.moments import find_dating, read_days
from circruns.reading.texts import spread
from circruns.recipe import AS_WRITTEN, Recipe
from circruns.wording import counted, quoted

SAMPLED_MOMENTS = 200
HALF_A_YEAR = 24 * 183  # hours


def zone_of(recipe: Recipe, notes: Notes) -> tzinfo | None:
    if recipe.zone is None or recipe.zone == AS_WRITTEN:
        return None
    zone = read_zone(recipe.zone)
    if recipe.zone.strip().lower() in NAMED.keys() - {"z", "utc", "gmt"}:
        notes.guesses.append(
            f"{quoted(recipe.zone)} was taken as {label_of(zone)} all year. For a clock with summer time, "
            "name a place, such as Europe/Berlin."
        )
    return zone


def label_of(zone: tzinfo) -> str:
    return zone_name(zone.utcoffset(None).total_seconds() / 3600) if isinstance(zone, timezone) else str(zone)


def written_moments(table: Table, column: str, hours: Floats, recipe: Recipe, purpose: str) -> Floats:
    """In hours from the start of day 0, on whichever clock they were written."""
    if (dating := find_dating(table, column, values_are_times=True)) is None:
        raise InputError(f"{purpose} needs the date of each record. Add a column of dates, or leave it out.")
    return np.asarray(24 * read_days(table, dating.date, np.arange(len(hours)), recipe.date_order) + hours)


def _offsets(table: Table, column: str, zone: tzinfo | None, notes: Notes) -> Floats | None:
    notes.guesses += [
        f"{quoted(name.upper())} names several zones, and was taken as {zone_name(NAMED[name])}. If another "
        "is meant, name the zone by its place, such as Asia/Shanghai."
        for name in guessed_abbreviations(table.columns[column], zone)
    ]
    return offsets_of(column, table.columns[column], zone)


def stay_in_utc(table: Table, columns: tuple[str, ...], kept: Ints, recipe: Recipe) -> bool:
    """Are the times of these rows compared on the clock of UTC?"""
    if (zone := zone_of(recipe, Notes())) is not None:
        return label_of(zone) in ("UTC", "Etc/UTC")
    for column in columns:
        offsets = offsets_of(column, table.columns[column])
        if offsets is None or np.nan_to_num(offsets[kept]).any() or np.isnan(offsets[kept]).all():
            return False
    return True


def clock_shifts(table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes) -> Floats | float:
    """The hours that put each stamp on the clock of the recipe's zone. One with no offset stays."""
    if (zone := zone_of(recipe, notes)) is None:
        return 0.0
    offsets = _offsets(table, column, zone, notes)
    if offsets is None and recipe.sun:
        return 0.0
    if offsets is None:
        raise InputError("These times name no time zone, so they cannot be converted. Leave the zone out.")
    moments = (
        hours if isinstance(zone, timezone) else written_moments(table, column, hours, recipe, "Summer time")
    )
    said = f"Time stamps were converted to {label_of(zone)}."
    notes.facts.append(said)
    notes.methods.append(said)
    return np.nan_to_num(offsets_at(zone, moments - offsets, are_local=False) - offsets)


def utc_moments(
    table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes, local: tzinfo | None
) -> Floats:
    """By each stamp's own offset, or else by the recipe's zone. `local` is the zone of the place."""
    moments, zone = written_moments(table, column, hours, recipe, "Sun time"), zone_of(recipe, notes)
    offsets = _offsets(table, column, zone if abbreviations(zone) else local, notes)
    if zone is None and offsets is None:
        raise InputError(
            "Sun time needs the time zone of the clock. Name one, such as Europe/Dublin, or UTC+01:00 if the "
            "clock kept no summer time (--zone)."
        )
    offsets = np.full(len(hours), np.nan) if offsets is None else offsets
    if zone is not None and (bare := np.isnan(offsets) & ~np.isnan(moments)).any():
        before, after = (offsets_at(zone, moments[bare], are_local=True, fold=fold) for fold in (0, 1))
        offsets[bare] = before
        for kind, count in (("repeated", (before > after).sum()), ("skipped", (before < after).sum())):
            if count:
                notes.guesses.append(
                    f"{counted(int(count), 'time')} in the hour that is {kind} when the clocks change "
                    "counted as on the clock before the change."
                )
    return np.asarray(moments - offsets)


def remark_on_zone(named: tzinfo | None, zones: list[str], moments: Floats) -> str:
    """If the clock that was named is not that of the places, which lie in these `zones`."""
    if named is None or not zones:
        return ""
    some = moments[spread(len(moments), SAMPLED_MOMENTS)]
    own = offsets_at(named, some, are_local=False)
    unlike = [zone for zone in zones if not _keeps_time_of(own, read_zone(zone), some)]
    if not unlike:
        return ""
    if len(unlike) < len(zones):
        return (
            f"The clocks of {unlike[0]} are also in use where these records were made. All the times were "
            f"taken to be on {label_of(named)} time."
        )
    local = offsets_at(read_zone(zones[0]), some, are_local=False)
    at = int(np.abs(own - local).argmax())
    said = (
        f"{label_of(named)} is not the time zone of the place, which keeps {zones[0]} time: its clock is on "
        f"{zone_name(own[at])}, and the place’s on {zone_name(local[at])}."
    )
    if str(named).startswith(("Etc/GMT+", "Etc/GMT-")):
        said += " In names that begin with Etc/GMT, the sign is reversed."
    return f"{said} Unless the clocks were really set so, choose {zones[0]}."


def _keeps_time_of(offsets: Floats, zone: tzinfo, moments: Floats) -> bool:
    """A camera may well stay on a zone's winter time, or its summer time, all year."""
    now, later = (offsets_at(zone, moments + wait, are_local=False) for wait in (0, HALF_A_YEAR))
    return bool(np.isin(offsets, [now, later]).all())
