"""Caches that do not outlast the users' data, and one that is bounded in bytes."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Generic, ParamSpec, Protocol, TypeVar, cast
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
        of_owner = results.setdefault(owner, {})
        if others not in of_owner:
            of_owner[others] = cast(Callable[..., Result], function)(owner, *others)
        return of_owner[others]

    return cast(Callable[Given, Result], recall)


class HasBytes(Protocol):
    @property
    def nbytes(self) -> int: ...


Kept = TypeVar("Kept", bound=HasBytes)


class BoundedCache(Generic[Kept]):
    """At most so many results, of so many bytes in all. The one that was used longest ago goes first."""

    def __init__(self, most: int, most_bytes: int) -> None:
        self._most = most
        self._most_bytes = most_bytes
        self._results = OrderedDict[Hashable, tuple[Kept, int]]()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                result, _ = self._results[key]
                return result
        result = make()  # outside the lock, so that no visitor waits for another
        if result.nbytes <= self._most_bytes:
            self._keep(key, result)
        return result

    def _keep(self, key: Hashable, result: Kept) -> None:
        with self._lock:
            self._results[key] = result, result.nbytes
            while len(self._results) > self._most or self._bytes() > self._most_bytes:
                self._results.popitem(last=False)

    def _bytes(self) -> int:
        return sum(nbytes for _, nbytes in self._results.values())
