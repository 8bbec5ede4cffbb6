"""Checks on the arguments of the public functions."""

import math
from collections.abc import Sequence
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats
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
