"""Caches that do not outlast the users' data."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast
from weakref import WeakKeyDictionary

Given = ParamSpec("Given")
Result = TypeVar("Result")

_ways_to_clear: list[Callable[[], None]] = []


def forgettable_cache(most: int) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    """All visitors share it, and its keys are their own text. "Start again" empties it."""

    def decorate(function: Callable[Given, Result]) -> Callable[Given, Result]:
        cached = lru_cache(most)(function)
        _ways_to_clear.append(cached.cache_clear)
        return cast(Callable[Given, Result], cached)

    return decorate


def forget_users_text() -> None:
    for clear in _ways_to_clear:
        clear()


def cached_with_owner(function: Callable[Given, Result]) -> Callable[Given, Result]:
    """Its results go when its first argument does, so they must not refer to that."""
    results: WeakKeyDictionary[Hashable, dict[tuple[Hashable, ...], Result]] = WeakKeyDictionary()

    @wraps(function)
    def recall(owner: Hashable, *others: Hashable) -> Result:
        own = results.setdefault(owner, {})
        if others not in own:
            own[others] = cast(Callable[..., Result], function)(owner, *others)
        return own[others]

    return cast(Callable[Given, Result], recall)
