"""Quick tests for signs that records are not what the runs test takes them for."""

import math

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.pvalues import log_sum


def fisher_log_p(hits: tuple[int, int], sizes: tuple[int, int]) -> float:
    """The log of Fisher's two-sided p for two shares. Importing SciPy's would delay the first circle."""
    (n1, n2), total = sizes, sum(hits)
    least = max(0, total - n2)
    k = np.arange(least, min(n1, total), dtype=np.float64)
    weights = np.append(0, np.cumsum(np.log((n1 - k) * (total - k) / ((k + 1) * (n2 - total + k + 1)))))
    return log_sum(weights[weights <= weights[hits[0] - least] + 1e-7]) - log_sum(weights)


def deviations(turns: Floats) -> Vectors:
    """One sample's unit vectors less their mean."""
    vectors = np.exp(2j * np.pi * turns)
    return np.asarray(vectors - vectors.mean())


def likeness(vectors: Vectors, clusters: Ints) -> float:
    """By how many standard errors the deviations in a cluster are more alike than any two."""
    sizes = np.bincount(clusters).astype(np.float64)
    parts = np.array([vectors.real, vectors.imag])
    products = sum((np.bincount(clusters, part) ** 2).sum() - part @ part for part in parts)
    variance = 2 * (sizes @ (sizes - 1)) * ((parts @ parts.T / len(vectors)) ** 2).sum()
    return float(products / math.sqrt(variance)) if variance > 1e-18 else 0.0


def persistence(turns: Floats, blocks: Ints, measured: Floats | None = None) -> float:
    """By how many standard errors neighbours in a block point alike, about their block's mean.

    Rows in the order of a measurement are alike by its trend alone, so a curve in that is taken out too.
    """

    def centred(values: Floats) -> Floats:
        return np.asarray(values - (np.bincount(blocks, values) / np.bincount(blocks))[blocks])

    vectors = centred(np.cos(2 * np.pi * turns)) + 1j * centred(np.sin(2 * np.pi * turns))
    if measured is not None:
        along = (measured - measured.mean()) / (np.ptp(measured) or 1)
        curve = np.column_stack([centred(along), centred(along**2)])
        vectors -= curve @ np.linalg.lstsq(curve, vectors)[0]
    products = (vectors[1:] * vectors[:-1].conj()).real[np.diff(blocks) == 0]
    return float(products.sum() / max(math.sqrt(products @ products), 1e-9))
