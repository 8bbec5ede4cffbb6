"""Moving crowded marks apart, in their order and as little as can be."""

import numpy as np

from circruns.arrays import Floats


def spread_round(angles: Floats, gaps: Floats | float, lap: float) -> Floats:
    """`angles` rise through one lap. Each gets its gap to the next, or a share if not all fit."""
    gaps = np.broadcast_to(gaps, angles.shape)
    gaps = gaps * min(1, lap / gaps.sum())
    # With a lap on either side, the marks at the two ends push each other too.
    three_laps = np.concatenate([angles - lap, angles, angles + lap])
    return _spread(three_laps, np.tile(gaps, 3))[len(angles) : 2 * len(angles)]


def spread_along(places: Floats, gap: float, low: float, high: float) -> Floats:
    """The same on a line, between two ends."""
    gap = min(gap, (high - low) / max(len(places) - 1, 1))
    before = gap * np.arange(len(places))
    return np.clip(_spread(places, np.full(len(places), gap)), low + before, high - before[::-1])


def _spread(places: Floats, gaps: Floats) -> Floats:
    """Less their gaps, the places need only rise. So this is isotonic regression, by pooling neighbours.

    SciPy has it, but the first circle must not wait for that to load.
    """
    taken = np.cumsum(gaps) - gaps
    totals: list[float] = []
    counts: list[int] = []
    for total in (places - taken).tolist():
        count = 1
        while totals and totals[-1] / counts[-1] > total / count:
            total += totals.pop()
            count += counts.pop()
        totals.append(total)
        counts.append(count)
    return np.asarray(np.repeat(np.divide(totals, counts), counts) + taken)
