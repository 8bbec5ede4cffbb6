"""Checks on the arguments of the public functions."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
from circruns.errors import InputError


def check_sample(values: ArrayLike, name: str) -> Floats:
    try:
        raw = np.ma.compressed(values) if np.ma.isMaskedArray(values) else np.asarray(values)
        if raw.dtype.kind in "cmM":  # NumPy would cast these to numbers that mean something else
            raise TypeError
        sample = raw.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {name} sample holds something that is not a number. Give numbers.") from None
    if sample.ndim != 1:
        raise InputError(f"The {name} sample must be a flat list of numbers.")
    if sample.size == 0:
        raise InputError(f"The {name} sample is empty. Give at least one value in each sample.")
    if not np.isfinite(sample).all():
        raise InputError(f"The {name} sample holds a missing (NaN) or infinite value. Remove it.")
    return sample


def check_period(period: object) -> float:
    if isinstance(period, bool) or not isinstance(period, Real) or not 0 < float(period) < math.inf:
        raise InputError(f"The period must be a positive number, such as 360 or 24, not {period!r}.")
    return float(period)


def check_option(name: str, value: object, allowed: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"Unknown {name} option {value!r}. Choose {' or '.join(map(repr, allowed))}.")


def check_whole(name: str, value: object, least: int, most: float = math.inf) -> int:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not (number.is_integer() and least <= number <= most):
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}.")
    return int(number)


def check_individuals(individuals: Any, *samples: ArrayLike) -> Ints:
    """A number for the individual of each value, sample after sample."""
    try:
        given = individuals.values() if isinstance(individuals, Mapping) else individuals
        lists = [np.asarray(ids, dtype=getattr(ids, "dtype", object)) for ids in map(_plain, given)]
    except (TypeError, ValueError):
        lists = []
    if len(lists) != len(samples):
        count = "two" if len(samples) == 2 else len(samples)
        raise InputError(f"Give individuals as {count} lists of ids, one for each sample.")
    for place, (ids, values) in enumerate(zip(lists, samples, strict=True), start=1):
        size = len(check_paired_sample(values, f"number {place}"))
        if ids.shape != (size,):
            raise InputError(
                f"Sample {place} has {size:,} values and {ids.size:,} ids. Give one id for each value."
            )
    if all(ids.dtype.kind in "iu" and ids.dtype == lists[0].dtype for ids in lists):
        return np.unique(np.concatenate(lists), return_inverse=True)[1]
    numbers: dict[object, int] = {}
    try:
        codes = [numbers.setdefault(name, len(numbers)) for ids in lists for name in ids.tolist()]
    except TypeError:
        raise InputError("An id is neither a number nor a text. Give one such id for each value.") from None
    if any(name is None or str(name).strip() in ("", "nan", "<NA>", "NaT") for name in numbers):
        raise InputError("An id is blank or missing. Fill it in, or leave that value out.")
    return np.array(codes)


def _plain(ids: Any) -> Any:
    return ids.to_numpy() if hasattr(ids, "to_numpy") else ids


def check_paired_sample(values: ArrayLike, name: str) -> Floats:
    """For values that go with others by their place, which dropping masked ones would shift."""
    if np.ma.is_masked(values):
        raise InputError(f"The {name} sample holds masked values. Remove each with its id or its partner.")
    return check_sample(values, name)
