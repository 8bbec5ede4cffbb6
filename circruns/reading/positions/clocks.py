"""Times on the clock of a named zone, and on UTC.

A moment is in hours from the start of day 0, and an offset is the hours by which a clock is ahead of UTC.
"""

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


def zone_of(recipe: Recipe) -> tzinfo | None:
    """The zone that the user named, if any."""
    if recipe.zone is None or recipe.zone == AS_WRITTEN:
        return None
    return read_zone(recipe.zone)


def label_of(zone: tzinfo) -> str:
    """A zone's name as the user sees it, such as Europe/Berlin or UTC+01:00."""
    if isinstance(zone, timezone):
        return zone_name(zone.utcoffset(None).total_seconds() / 3600)
    return str(zone)


def clock_shifts(table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes) -> Floats | float:
    """The hours that put each stamp on the clock of the recipe's zone. One with no offset stays."""
    zone = zone_of(recipe)
    if zone is None:
        return 0.0
    _note_fixed_offset(recipe, zone, notes)
    offsets = _written_offsets(table, column, zone, notes)
    if offsets is None and recipe.sun:  # the zone then only says which clock the times are on
        return 0.0
    if offsets is None:
        raise InputError("These times name no time zone, so they cannot be converted. Leave the zone out.")
    if isinstance(zone, timezone):  # it keeps no summer time, so the date does not matter
        moments = hours
    else:
        moments = _written_moments(table, column, hours, recipe, purpose="Summer time")
    notes.add_method(f"Time stamps were converted to {label_of(zone)}.")
    return np.nan_to_num(offsets_at(zone, moments - offsets, are_local=False) - offsets)


def utc_moments(
    table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes, local_zone: tzinfo | None
) -> Floats:
    """Each row's moment in UTC: by its stamp's own offset, or else by the recipe's zone.

    The `local_zone` is that of the place. It serves only to tell what an abbreviation such as CST means.
    """
    moments = _written_moments(table, column, hours, recipe, purpose="Sun time")
    zone = zone_of(recipe)
    if zone is not None:
        _note_fixed_offset(recipe, zone, notes)
    offsets = _written_offsets(table, column, zone if abbreviations(zone) else local_zone, notes)
    if offsets is None:
        if zone is None:
            raise InputError(
                "Sun time needs the time zone of the clock. Name one, such as Europe/Dublin, or UTC+01:00 if "
                "the clock kept no summer time (--zone)."
            )
        offsets = np.full(len(hours), np.nan)
    lacks_offset = np.isnan(offsets) & ~np.isnan(moments)
    if zone is not None and lacks_offset.any():
        offsets[lacks_offset] = _offsets_in_zone(zone, moments[lacks_offset], notes)
    return np.asarray(moments - offsets)


def _offsets_in_zone(zone: tzinfo, local_moments: Floats, notes: Notes) -> Floats:
    """The offsets of times on the zone's own clock. Just as that changes, they count as before the change."""
    before = offsets_at(zone, local_moments, are_local=True, fold=0)
    after = offsets_at(zone, local_moments, are_local=True, fold=1)
    for kind, is_affected in (("repeated", before > after), ("skipped", before < after)):
        if is_affected.any():
            notes.guesses.append(
                f"{counted(int(is_affected.sum()), 'time')} in the hour that is {kind} when the clocks "
                "change counted as on the clock before the change."
            )
    return before


def _note_fixed_offset(recipe: Recipe, zone: tzinfo, notes: Notes) -> None:
    """Warns if the zone was named by an abbreviation such as CET, by which many mean summer time too."""
    typed = recipe.zone or ""
    if typed.strip().lower() in NAMED.keys() - {"z", "utc", "gmt"}:
        notes.guesses.append(
            f"{quoted(typed)} was taken as {label_of(zone)} all year. For a clock with summer time, "
            "name a place, such as Europe/Berlin."
        )


def _written_moments(table: Table, column: str, hours: Floats, recipe: Recipe, purpose: str) -> Floats:
    """The `hours` with their dates, on whichever clock they were written. A refusal names the `purpose`."""
    dating = find_dating(table, column, values_are_times=True)
    if dating is None:
        raise InputError(f"{purpose} needs the date of each record. Add a column of dates, or leave it out.")
    days = read_days(table, dating.date, np.arange(len(hours)), recipe.date_order)
    return np.asarray(24 * days + hours)


def _written_offsets(table: Table, column: str, zone: tzinfo | None, notes: Notes) -> Floats | None:
    """The offsets that the stamps name, if any do. An abbreviation means what it does in this zone."""
    cells = table.columns[column]
    for name in guessed_abbreviations(cells, zone):
        notes.guesses.append(
            f"{quoted(name.upper())} names several zones, and was taken as {zone_name(NAMED[name])}. If "
            "another is meant, name the zone by its place, such as Asia/Shanghai."
        )
    return offsets_of(column, cells, zone)


def stay_in_utc(table: Table, columns: tuple[str, ...], kept: Ints, recipe: Recipe) -> bool:
    """Whether the times of the `kept` rows are compared on the clock of UTC."""
    zone = zone_of(recipe)
    if zone is not None:
        return label_of(zone) in ("UTC", "Etc/UTC")
    for column in columns:
        offsets = offsets_of(column, table.columns[column])
        if offsets is None:
            return False
        known = offsets[kept][~np.isnan(offsets[kept])]
        if len(known) == 0 or (known != 0).any():
            return False
    return True


def remark_on_zone(named: tzinfo | None, local_zones: list[str], moments: Floats) -> str:
    """A warning if the clock that the user named is not that of all the places, or else nothing."""
    if named is None or not local_zones:
        return ""
    sample = moments[spread(len(moments), SAMPLED_MOMENTS)]
    offsets = offsets_at(named, sample, are_local=False)
    unlike = [zone for zone in local_zones if not _keeps_time_of(offsets, read_zone(zone), sample)]
    if not unlike:
        return ""
    if len(unlike) < len(local_zones):
        return (
            f"The clocks of {unlike[0]} are also in use where these records were made. All the times were "
            f"taken to be on {label_of(named)} time."
        )
    commonest = local_zones[0]
    local_offsets = offsets_at(read_zone(commonest), sample, are_local=False)
    worst = int(np.abs(offsets - local_offsets).argmax())
    sentences = [
        f"{label_of(named)} is not the time zone of the place, which keeps {commonest} time: its clock is on "
        f"{zone_name(offsets[worst])}, and the place’s on {zone_name(local_offsets[worst])}."
    ]
    if str(named).startswith(("Etc/GMT+", "Etc/GMT-")):
        sentences.append("In names that begin with Etc/GMT, the sign is reversed.")
    sentences.append(f"Unless the clocks were really set so, choose {commonest}.")
    return " ".join(sentences)


def _keeps_time_of(offsets: Floats, zone: tzinfo, moments: Floats) -> bool:
    """Whether the offsets are the zone's in some season. A camera may stay on winter time all year."""
    in_this_season = offsets_at(zone, moments, are_local=False)
    in_the_other = offsets_at(zone, moments + HALF_A_YEAR, are_local=False)
    return bool(np.isin(offsets, [in_this_season, in_the_other]).all())
