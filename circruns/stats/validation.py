"""Checks on the arguments of the public functions."""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from inspect import currentframe
from itertools import takewhile
from numbers import Real
from traceback import walk_stack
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


def check_samples(samples: Any, period: object, individuals: Any) -> tuple[list[Floats], float, Ints | None]:
    """The samples, the period, and a number for the individual of each value, sample after sample."""
    try:
        listed = list(samples.values() if isinstance(samples, Mapping) else samples)
    except TypeError:
        raise InputError("Give the samples as a list that holds a list of numbers for each.") from None
    if len(listed) < 2:
        raise InputError("The test needs at least two samples. Give a list of numbers for each.")
    names = ["first", "second"] if len(listed) == 2 else [f"number {n + 1}" for n in range(len(listed))]
    check = check_sample if individuals is None else check_paired_sample
    checked = list(map(check, listed, names))
    period = check_period(period)
    return (
        checked,
        period,
        None if individuals is None else _numbered(_in_order(individuals, samples), listed),
    )


def check_levels(samples: Any, within: Any) -> Ints:
    """A number for the level of each value of these checked samples, sample after sample."""
    listed = list(samples.values() if isinstance(samples, Mapping) else samples)
    for values in listed:
        check_paired_sample(values, "compared")
    return _numbered(_in_order(within, samples), listed, "within", "level")


def check_measurements(samples: Any, measurements: Any) -> Floats:
    """A number, or NaN, for each value of these checked samples, sample after sample."""
    listed = list(samples.values() if isinstance(samples, Mapping) else samples)
    try:
        given = list(_in_order(measurements, samples))
        lists = list(map(_as_numbers, given))
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            "Give allow_for as a list of numbers or dates for each sample. For labels, use within."
        ) from None
    if len(lists) != len(listed):
        raise InputError(f"Give allow_for as {len(listed)} lists of numbers, one for each sample.")
    for place, (numbers, values) in enumerate(zip(lists, listed, strict=True), start=1):
        check_paired_sample(values, "compared")
        if numbers.shape != (len(values),):
            raise InputError(
                f"Sample {place} has {len(values):,} values and {numbers.size:,} measurements. Give one each."
            )
        if np.isinf(numbers).any():
            raise InputError(f"A measurement of sample {place} is infinite. Give NaN if it is unknown.")
        check_partners(values, given[place - 1], f"The values and the measurements of sample {place}")
    return np.concatenate(lists)


def _as_numbers(measurements: Any) -> Floats:
    """Dates become days, and what is masked becomes NaN."""
    raw: Any = np.ma.asarray(_plain(measurements))
    if raw.dtype.kind == "O" and any(isinstance(each, date) for each in raw.ravel().tolist()):
        raw = raw.astype("datetime64[us]")
    if raw.dtype.kind == "M":
        raw = (raw - np.datetime64(0, "D")) / np.timedelta64(1, "D")
    if raw.dtype.kind in "cSU":
        raise TypeError
    return np.asarray(raw.astype(np.float64).filled(np.nan))


def _in_order(labels: Any, samples: Any) -> Any:
    if not isinstance(labels, Mapping):
        return labels
    is_keyed_alike = isinstance(samples, Mapping) and samples.keys() == labels.keys()
    return [labels[name] for name in (samples if is_keyed_alike else labels)]


def _numbered(individuals: Any, samples: list[Any], argument: str = "individuals", noun: str = "id") -> Ints:
    try:
        given = list(individuals)
        lists = [np.asarray(ids, dtype=getattr(ids, "dtype", object)) for ids in map(_plain, given)]
    except (TypeError, ValueError):
        lists = []
    if len(lists) != len(samples):
        count = "two" if len(samples) == 2 else len(samples)
        raise InputError(f"Give {argument} as {count} lists of {noun}s, one for each sample.")
    for place, (ids, values) in enumerate(zip(lists, samples, strict=True), start=1):
        if ids.shape != (len(values),):
            raise InputError(
                f"Sample {place} has {len(values):,} values and {ids.size:,} {noun}s. Give one for each."
            )
        check_partners(values, given[place - 1], f"The values and the {noun}s of sample {place}")
    if all(ids.dtype.kind in "iu" and ids.dtype == lists[0].dtype for ids in lists):
        return np.unique(np.concatenate(lists), return_inverse=True)[1]
    numbers: dict[object, int] = {}
    try:
        codes = [numbers.setdefault(name, len(numbers)) for ids in lists for name in ids.tolist()]
    except TypeError:
        raise InputError(
            f"One {noun} is neither a number nor a text. Give one of those for each value."
        ) from None
    if any(name is None or str(name).strip() in ("", "nan", "<NA>", "NaT") for name in numbers):
        raise InputError(f"One {noun} is blank or missing. Fill it in, or leave that value out.")
    _check_spellings(numbers, noun)
    return np.array(codes)


def _check_spellings(names: Iterable[object], noun: str) -> None:
    seen: dict[str, object] = {}
    for name in names:
        written = str(int(name) if isinstance(name, float) and name.is_integer() else name).strip()
        if (other := seen.setdefault(written, name)) is not name:
            return _warn(
                f"The {noun}s {other!r} and {name!r} were taken for two. If they are one, write them all "
                "in one way, as by astype(str). If they are two, give them names that differ."
            )
    return None


def check_partners(first: Any, second: Any, both: str) -> None:
    """Values go together by their place, whereas pandas would match them by their labels."""
    labels = [getattr(each, "index", None) for each in (first, second)]
    if all(hasattr(each, "equals") for each in labels) and not first.index.equals(second.index):
        _warn(
            f"{both} have different pandas indexes, and were matched by position. To match them by index, "
            "use a.align(b) first. If the positions are right, pass a.to_numpy()."
        )


def _warn(message: str) -> None:
    """No refusal, since the caller may be right. It points at the caller's line, so it shows for each."""
    frames = takewhile(
        lambda frame: frame[0].f_globals.get("__name__", "").startswith("circruns."),
        walk_stack(currentframe()),
    )
    warnings.warn(message, stacklevel=1 + sum(1 for _ in frames))


def _plain(ids: Any) -> Any:
    return ids.to_numpy() if hasattr(ids, "to_numpy") else ids


def check_paired_sample(values: ArrayLike, name: str) -> Floats:
    """For values that go with others by their place, which dropping masked ones would shift."""
    if np.ma.is_masked(values):
        raise InputError(f"The {name} sample holds masked values. Remove each with its id or its partner.")
    return check_sample(values, name)
