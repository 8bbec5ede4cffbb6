"""Checks on the arguments of the public functions.

Each returns its argument in the form that the arithmetic takes, or raises an `InputError` that says what to
give instead. Ids, levels and measurements come back as one array, sample after sample.
"""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from inspect import currentframe
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
from circruns.errors import InputError

MISSING_LABELS = ("", "nan", "<NA>", "NaT")  # as NumPy and pandas print them


def check_sample(values: ArrayLike, name: str) -> Floats:
    """Return one sample as a flat array of finite numbers, without any that are masked."""
    try:
        raw = np.ma.compressed(values) if np.ma.isMaskedArray(values) else np.asarray(values)
        if raw.dtype.kind in "cmM":  # NumPy would cast complex numbers, durations and dates without a word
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


def check_paired_sample(values: ArrayLike, name: str) -> Floats:
    """Check a sample whose values go with others by their place, which dropping masked ones would shift."""
    if np.ma.is_masked(values):
        raise InputError(f"The {name} sample holds masked values. Remove each with its id or its partner.")
    return check_sample(values, name)


def check_period(period: object) -> float:
    if isinstance(period, bool) or not isinstance(period, Real) or not 0 < float(period) < math.inf:
        raise InputError(f"The period must be a positive number, such as 360 or 24, not {period!r}.")
    return float(period)


def check_option(name: str, value: object, allowed: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        choices = " or ".join(repr(choice) for choice in allowed)
        raise InputError(f"Unknown {name} option {value!r}. Choose {choices}.")


def check_whole(name: str, value: object, least: int, most: float = math.inf) -> int:
    """Return a whole number from `least` to `most`, which may be given as a float."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if number.is_integer() and least <= number <= most:
            return int(number)
    if most == math.inf:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}.")


def check_samples(samples: Any, period: object, individuals: Any) -> tuple[list[Floats], float, Ints | None]:
    """Return the samples, the period and, if ids are given, a number for the individual of each value."""
    try:
        listed = _listed(samples)
    except TypeError:
        raise InputError("Give the samples as a list that holds a list of numbers for each.") from None
    if len(listed) < 2:
        raise InputError("The test needs at least two samples. Give a list of numbers for each.")

    names = ["first", "second"] if len(listed) == 2 else [f"number {n + 1}" for n in range(len(listed))]
    check = check_sample if individuals is None else check_paired_sample
    checked = [check(values, name) for values, name in zip(listed, names, strict=True)]
    period = check_period(period)
    if individuals is None:
        return checked, period, None
    ids = _check_labels(_in_order_of(samples, individuals), listed, argument="individuals", noun="id")
    return checked, period, _numbered(ids, noun="id")


def check_levels(samples: Any, within: Any) -> Ints:
    """Return a number for the level of each value. The samples have passed `check_samples`."""
    listed = _listed(samples)
    for values in listed:
        check_paired_sample(values, "compared")
    levels = _check_labels(_in_order_of(samples, within), listed, argument="within", noun="level")
    return _numbered(levels, noun="level")


def check_measurements(samples: Any, measurements: Any) -> Floats:
    """Return a number, or NaN, for each value. The samples have passed `check_samples`."""
    listed = _listed(samples)
    try:
        given = list(_in_order_of(samples, measurements))
        arrays = [_as_numbers(of_sample) for of_sample in given]
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            "Give allow_for as a list of numbers or dates for each sample. For labels, use within."
        ) from None
    if len(arrays) != len(listed):
        raise InputError(f"Give allow_for as {len(listed)} lists of numbers, one for each sample.")

    for place, (values, numbers, as_given) in enumerate(zip(listed, arrays, given, strict=True), start=1):
        check_paired_sample(values, "compared")
        if numbers.shape != (len(values),):
            raise InputError(
                f"Sample {place} has {len(values):,} values and {numbers.size:,} measurements. Give one each."
            )
        if np.isinf(numbers).any():
            raise InputError(f"A measurement of sample {place} is infinite. Give NaN if it is unknown.")
        check_partners(values, as_given, f"The values and the measurements of sample {place}")
    return np.concatenate(arrays)


def check_partners(first: Any, second: Any, both: str) -> None:
    """Warn if two series have different indexes: pandas would match them by those, and we go by place.

    `both` names the two, as the subject of the warning.
    """
    if _has_pandas_index(first) and _has_pandas_index(second) and not first.index.equals(second.index):
        _warn(
            f"{both} have different pandas indexes, and were matched by position. To match them by index, "
            "use a.align(b) first. If the positions are right, pass a.to_numpy()."
        )


def _listed(samples: Any) -> list[Any]:
    return list(samples.values() if isinstance(samples, Mapping) else samples)


def _in_order_of(samples: Any, per_sample: Any) -> Any:
    """Line up what is given for each sample: by name if both have the same names, else by place."""
    if not isinstance(per_sample, Mapping):
        return per_sample
    if isinstance(samples, Mapping) and samples.keys() == per_sample.keys():
        return [per_sample[name] for name in samples]
    return list(per_sample.values())


def _as_numbers(measurements: Any) -> Floats:
    """Convert one sample's measurements. Dates become days, and what is masked becomes NaN."""
    raw: Any = np.ma.asarray(_without_pandas(measurements))
    if raw.dtype.kind == "O" and any(isinstance(item, date) for item in raw.ravel().tolist()):
        raw = raw.astype("datetime64[us]")
    if raw.dtype.kind == "M":
        raw = (raw - np.datetime64(0, "D")) / np.timedelta64(1, "D")
    if raw.dtype.kind in "cSU":  # complex numbers, bytes and text
        raise TypeError
    return np.asarray(raw.astype(np.float64).filled(np.nan))


def _check_labels(per_sample: Any, samples: list[Any], *, argument: str, noun: str) -> list[np.ndarray]:
    """Return an array of ids or levels for each sample, with one for each of its values."""
    try:
        given = list(per_sample)
        arrays = [_as_labels(of_sample) for of_sample in given]
    except (TypeError, ValueError):
        arrays = []
    if len(arrays) != len(samples):
        count = "two" if len(samples) == 2 else len(samples)
        raise InputError(f"Give {argument} as {count} lists of {noun}s, one for each sample.")

    for place, (values, labels, as_given) in enumerate(zip(samples, arrays, given, strict=True), start=1):
        if labels.shape != (len(values),):
            raise InputError(
                f"Sample {place} has {len(values):,} values and {labels.size:,} {noun}s. Give one for each."
            )
        check_partners(values, as_given, f"The values and the {noun}s of sample {place}")
    return arrays


def _as_labels(labels: Any) -> np.ndarray:
    labels = _without_pandas(labels)
    # The items of a list stay objects, or NumPy would turn the 1 of [1, "x"] into text.
    return np.asarray(labels, dtype=getattr(labels, "dtype", object))


def _numbered(arrays: list[np.ndarray], noun: str) -> Ints:
    """Number the distinct labels of all samples from 0, and return the number of each value's label."""
    dtype = arrays[0].dtype
    if dtype.kind in "iu" and all(labels.dtype == dtype for labels in arrays):
        # Whole numbers can be neither blank nor misspelt.
        return np.unique(np.concatenate(arrays), return_inverse=True)[1]

    number_of: dict[object, int] = {}
    try:
        codes = [
            number_of.setdefault(label, len(number_of)) for labels in arrays for label in labels.tolist()
        ]
    except TypeError:
        raise InputError(
            f"One {noun} is neither a number nor a text. Give one of those for each value."
        ) from None
    if any(label is None or str(label).strip() in MISSING_LABELS for label in number_of):
        raise InputError(f"One {noun} is blank or missing. Fill it in, or leave that value out.")
    _check_spellings(number_of, noun)
    return np.array(codes)


def _check_spellings(distinct_labels: Iterable[object], noun: str) -> None:
    """Warn of the first two labels that differ only in type or in spaces, as 1.0 and "1" do."""
    written_as: dict[str, object] = {}
    for label in distinct_labels:
        text = str(label).strip()
        if isinstance(label, float) and label.is_integer():
            text = str(int(label))
        if text in written_as:
            _warn(
                f"The {noun}s {written_as[text]!r} and {label!r} were taken for two. If they are one, write "
                "them all in one way, as by astype(str). If they are two, give them names that differ."
            )
            return
        written_as[text] = label


def _has_pandas_index(values: Any) -> bool:
    # A list has an `index` too, which is a method.
    return hasattr(getattr(values, "index", None), "equals")


def _without_pandas(values: Any) -> Any:
    return values.to_numpy() if hasattr(values, "to_numpy") else values


def _warn(message: str) -> None:
    """Warn at the user's own line, since Python shows a warning only once for each line that it names."""
    stacklevel = 1
    frame = currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("circruns."):
        stacklevel += 1
        frame = frame.f_back
    warnings.warn(message, stacklevel=stacklevel)
