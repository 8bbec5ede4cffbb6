"""Timing work side by side, and the rows of the table that report it."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    beside: str
    result: str
    target: str


def command(*arguments, environment=None):
    """A function that runs `circruns` with these arguments, in a process of its own."""

    def run():
        words = [sys.executable, "-m", "circruns", *arguments, "--json"]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL, env=environment)

    return run


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def processor_seconds(work):
    """Of the processes that the work starts, with all their threads."""
    before = os.times()
    work()
    after = os.times()
    return (after.children_user - before.children_user) + (after.children_system - before.children_system)


def medians(rounds):
    """Each round is a list of the same measurements."""
    return [statistics.median(repeated) for repeated in zip(*rounds, strict=True)]


def side_by_side(*works, repeats=5, clock=seconds):
    """The median time of each after a first run, taking turns so that a busy moment hits them alike."""
    for work in works:
        work()
    return medians([[clock(work) for work in works] for _ in range(repeats)])


def shown(time_taken):
    if time_taken >= 0.9995:  # less would round to under 1,000 ms
        return f"{time_taken:.2f} s"
    return f"{1000 * time_taken:.3g} ms"


def judged(result, is_met):
    return result if is_met else f"{result} **missed**"


def at_most(work, ours, beside, theirs, target):
    ratio = ours / theirs
    return Row(
        work=work,
        measured=shown(ours),
        beside=f"{beside}, {shown(theirs)}",
        result=judged(f"{ratio:.2f} times", ratio <= target),
        target=f"at most {target:g}",
    )


def faster(work, ours, beside, theirs, target):
    ratio = theirs / ours
    return Row(
        work=work,
        measured=shown(ours),
        beside=f"{beside}, {shown(theirs)}",
        result=judged(f"{ratio:,.1f} times faster", ratio >= target),
        target=f"at least {target:g}",
    )
