"""Direction 0 at speed 0, which loggers write when there is no direction."""

import numpy as np

from circruns.arrays import Bools, Floats
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.vocabulary import word_set, words_of

SPEED_WORDS = word_set(
    "speed spd ws wspd windspeed velocity vel sog geschwindigkeit windgeschwindigkeit vitesse velocidad "
    "velocidade velocità snelheid windsnelheid"
)
UNCERTAINTY_WORDS = word_set("accuracy error sd")
BARE_DIRECTION_WORDS = word_set("wd wdir dir direction deg degrees")  # beside a wind speed, it is the wind's


def calm_rows(table: Table, values: str, positions: Floats) -> Bools:
    """Marks the rows in which both the position, read from the column `values`, and its speed are 0."""
    speed = speed_column(table, values)
    if speed is None:
        return np.zeros(len(positions), dtype=bool)
    return np.asarray((positions == 0) & (plain_numbers(table.columns[speed]) == 0))


def speed_column(table: Table, values: str) -> str | None:
    """The speed that goes with the directions: the one whose header shares most words with theirs."""
    speeds = [column for column in table.profiles.values() if _could_be_speed_of(values, column)]
    if not speeds:
        return None
    return max(speeds, key=lambda column: len(column.words & words_of(values))).name


def _could_be_speed_of(values: str, column: Profile) -> bool:
    if column.name == values or column.kind != "number":
        return False
    if not column.words & SPEED_WORDS or column.words & UNCERTAINTY_WORDS:
        return False
    if "wind" in column.words:  # a bird has a heading in a calm too
        return "wind" in values.lower() or words_of(values) <= BARE_DIRECTION_WORDS
    return True
