"""The cache that is bounded in bytes."""

import numpy as np

from circruns.caches import BoundedCache


def made_afresh(cache, key, size):
    """Did the cache have to make that result?"""
    made = []

    def make():
        made.append(key)
        return np.zeros(size, dtype=np.uint8)

    assert len(cache.get(key, make)) == size
    return bool(made)


def test_the_result_used_longest_ago_makes_room():
    cache = BoundedCache(most=10, most_bytes=100)
    assert [made_afresh(cache, key, 40) for key in "abacab"] == [True, True, False, True, False, True]


def test_small_results_do_not_pile_up():
    cache = BoundedCache(most=2, most_bytes=100)
    assert [made_afresh(cache, key, 1) for key in "abcba"] == [True, True, True, False, True]


def test_a_result_that_is_too_large_is_not_kept_and_displaces_none():
    cache = BoundedCache(most=10, most_bytes=100)
    made_afresh(cache, "small", 60)
    assert [made_afresh(cache, "large", 101) for _ in range(2)] == [True, True]
    assert not made_afresh(cache, "small", 60)
