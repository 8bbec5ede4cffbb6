import statistics
import time


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(*works, repeats=5):
    """The median time of each, taking turns so that a busy moment hits them alike."""
    for work in works:
        work()
    rounds = [[seconds(work) for work in works] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def shown(time_taken):
    return f"{time_taken:.2f} s" if time_taken >= 0.9995 else f"{1000 * time_taken:.3g} ms"


def at_most(work, ours, beside, theirs, target):
    ratio = ours / theirs
    result = f"{ratio:.2f} times" + " **missed**" * (ratio > target)
    return work, shown(ours), f"{beside}, {shown(theirs)}", result, f"at most {target:g}"


def faster(work, ours, beside, theirs, target):
    ratio = theirs / ours
    result = f"{ratio:,.1f} times faster" + " **missed**" * (ratio < target)
    return work, shown(ours), f"{beside}, {shown(theirs)}", result, f"at least {target:g}"
