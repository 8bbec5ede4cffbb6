"""Allowing for a measurement: cutting it into bands, and the reasons why that may not do."""

from dataclasses import replace

import numpy as np

from circruns.analysis.preparing.levels import read_levels
from circruns.analysis.preparing.study import Measurement, Study
from circruns.arrays import Floats
from circruns.errors import InputError
from circruns.reading.positions.measurements import kind_of_measurement, read_measurements
from circruns.stats.describing.bands import (
    BAND_SIZE,
    FEWEST_SHARED,
    MOSTLY,
    bands_of,
    has_measurement,
    mean_of_sets,
)
from circruns.wording import counted, listed, quoted


def measurements_of(study: Study, column: str) -> Floats:
    """Of each record, or NaN."""
    dataset = study.dataset
    return read_measurements(dataset.table_with(column), column, study.places, dataset.settled)


def banded(study: Study, column: str, measurements: Floats) -> Study:
    """Without the sets that have no measurement, of which some must."""
    is_measured = has_measurement(measurements, study.set_of, study.level_of)
    kept, levels = replace(study, measurement=None), study.levels
    if not is_measured.all():
        kept, measurements = kept.part(is_measured), measurements[is_measured]
        kept = replace(kept, levels=levels and read_levels(study.dataset, levels.column, kept.samples))
    measurement = Measurement(
        column=column,
        kind=kind_of_measurement(study.dataset.table_with(column).profiles[column]),
        bands=bands_of(measurements, kept.set_of, kept.group_of, kept.level_of),
        left_out=int(study.set_of.max() - kept.set_of.max()),
    )
    return replace(kept, measurement=measurement)


def allowing_for(study: Study, column: str) -> Study:
    name = quoted(column)
    if study.pairs:
        raise InputError(
            f"Allowing for {name} does not apply where {study.nouns} are paired, as each is compared with "
            "itself, and cannot be sorted into a band. Allow for nothing."
        )
    measurements = measurements_of(study, column)
    _check_measured(study, column, measurements)
    found = banded(study, column, measurements)
    if lost := [group for group in study.names if group not in found.names]:
        raise InputError(
            f"{name} is blank or unreadable for all of {listed(lost)}. Fill it in, or allow for nothing."
        )
    _check_bands(found)
    return found


def _check_measured(study: Study, column: str, measurements: Floats) -> None:
    profile = study.dataset.table_with(column).profiles[column]
    name, is_read = quoted(column), ~np.isnan(measurements)
    if not is_read.any() and profile.kind != "number" and profile.cells:
        raise InputError(
            f"{name} holds text, such as {listed(list(dict.fromkeys(profile.cells))[:2])}. Only dates, or "
            "numbers in one unit, can be allowed for. If it names sites or the like, compare within each."
        )
    means = mean_of_sets(measurements, study.set_of)
    if (blank := int(np.isnan(means).sum())) > MOSTLY * len(means):
        raise InputError(
            f"{name} is mostly blank or unreadable: for {blank:,} of the {counted(len(means), study.unit)}. "
            "Allowing for it would leave those out. Fill it in, keep only the rows that have it, or "
            "allow for nothing."
        )
    if np.ptp(measurements[is_read]) == 0:
        raise InputError(
            f"{name} has only one value, so there is nothing to allow for. Choose another column, or none."
        )


def _check_bands(study: Study) -> None:
    assert study.measurement
    bands, name = study.measurement.bands, quoted(study.measurement.column)
    if bands.can_tell:
        return
    if len(bands.firsts) < (needed := FEWEST_SHARED * BAND_SIZE):
        raise InputError(
            f"It takes {counted(needed, study.unit)} to fill two bands of {name}. With {len(bands.firsts)}, "
            "it and the groups cannot be told apart. Allow for nothing."
        )
    groups = "both groups" if len(study.names) == 2 else "several groups"
    held = "only one" if bands.is_shared.any() else "none"
    raise InputError(
        f"Too few bands of {name} hold {groups}: {held} of {len(bands):,}. So it and the groups cannot be "
        "told apart, and no verdict can allow for it. Allow for nothing, and report that the two go together."
    )
