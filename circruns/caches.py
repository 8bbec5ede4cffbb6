"""Caches that all visitors share, and whose keys are users' own text. "Start again" empties them."""

from collections.abc import Callable
from functools import lru_cache
from typing import ParamSpec, TypeVar, cast

Given = ParamSpec("Given")
Result = TypeVar("Result")

_ways_to_clear: list[Callable[[], None]] = []


def forgettable_cache(most: int) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    def decorate(function: Callable[Given, Result]) -> Callable[Given, Result]:
        cached = lru_cache(most)(function)
        _ways_to_clear.append(cached.cache_clear)
        return cast(Callable[Given, Result], cached)

    return decorate


def forget_users_text() -> None:
    for clear in _ways_to_clear:
        clear()
