"""What the user asked to be done to the values: one clock, no calms, and a reference to measure from."""

import numpy as np

from circruns.arrays import Bools, Floats
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.vocabulary import word_set, words_of
from circruns.reading.notations.zones import offsets_of, read_zone, zone_name
from circruns.reading.options import AS_WRITTEN, Notes
from circruns.reading.positions.notation import CALENDAR, Notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.texts import Texts, texts
from circruns.wording import listed, quoted

SPEED_WORDS = word_set(
    "speed spd ws wspd windspeed velocity vel sog geschwindigkeit windgeschwindigkeit vitesse velocidad "
    "velocidade velocità snelheid windsnelheid"
)


def clock_shifts(cells: Texts, zone: str | None, notes: Notes) -> Floats | float:
    """The hours that put each stamp on the clock of `zone`. One with no offset stays as written."""
    if zone in (None, AS_WRITTEN):
        return 0.0
    target, offsets = read_zone(zone or ""), offsets_of(cells)
    if offsets is None:
        raise InputError("These times name no time zone, so they cannot be converted. Leave the zone out.")
    notes.facts.append(f"Time stamps were converted to {zone_name(target)}.")
    return np.nan_to_num(target - offsets)


def speed_column(table: Table, values: str) -> str | None:
    """The speed that goes with a direction: the one whose header has most in common with it."""
    speeds = [
        p
        for p in table.profiles.values()
        if p.words & SPEED_WORDS and p.kind == "number" and p.name != values
    ]
    speeds = [
        p
        for p in speeds
        if not p.words & {"accuracy", "error", "sd"} and ("wind" in p.words) <= _is_wind(values)
    ]
    return max(speeds, key=lambda p: len(p.words & words_of(values))).name if speeds else None


def _is_wind(header: str) -> bool:
    return "wind" in header.lower() or words_of(header) <= {
        "wd",
        "wdir",
        "dir",
        "direction",
        "deg",
        "degrees",
    }


def calms(table: Table, values: str, positions: Floats) -> Bools:
    """The rows with direction 0 at speed 0, which loggers write when there is no direction."""
    speed = speed_column(table, values)
    return (
        (positions == 0) & (plain_numbers(table.columns[speed]) == 0)
        if speed
        else np.zeros(len(positions), dtype=bool)
    )


def references(table: Table, column: str, typed: str, notation: Notation) -> Floats:
    """What each row is measured from: its cell in `column`, or else the value `typed`. NaN if unreadable."""
    if notation.scale.unit in CALENDAR:
        raise InputError(
            "Dates cannot be measured from a reference. Give the days since it as numbers, with the length "
            "of the cycle as the period."
        )
    cells = table.columns[column] if column else texts([typed.strip()])
    positions, skips = read_positions(cells, notation, Notes())
    if not column and notation.clock in (None, "decimal") and not np.isnan(number := plain_numbers(cells)[0]):
        return np.full(len(table.rows), number)  # it may be negative, as no time of day is
    if (skips != KEPT).all():
        found = (
            f"{quoted(column)} holds nothing readable"
            if column
            else f"{quoted(typed)} is neither a column nor a value"
        )
        raise InputError(
            f"{found} as {notation.scale.label}, so the values cannot be measured from it. Give a value, "
            f"or one of {listed(list(table.columns), 12)}."
        )
    return np.broadcast_to(np.where(skips == KEPT, positions, np.nan), len(table.rows))
