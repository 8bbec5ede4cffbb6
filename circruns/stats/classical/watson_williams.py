"""The Watson-Williams test of equal mean directions, with its assumptions checked."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from circruns.errors import InputError
from circruns.stats.blocks import Blocks, make_blocks
from circruns.stats.describing.summary import NO_DIRECTION, mean_vector
from circruns.stats.pvalues import TestResult, from_survival

CONCENTRATED = 0.7  # the mean resultant length at which kappa is about 2
SMALLEST_SAMPLE = 5  # observations, from which the spreads are compared
UNEQUAL_SPREAD_ALPHA = 0.05
NO_SPREAD = 1e-14  # a mean resultant length this close to 1 is 1 but for rounding error


@dataclass(frozen=True, kw_only=True)
class WatsonWilliamsResult(TestResult):
    """`warnings` holds a sentence for each assumption that the data break."""

    warnings: tuple[str, ...]


def watson_williams_test(a: ArrayLike, b: ArrayLike, *, period: float = 360.0) -> WatsonWilliamsResult:
    """Test whether two von Mises samples of one high concentration κ share their mean direction.

    F = (1 + 3/(8κ)) (N − 2) (R1 + R2 − R) / (N − R1 − R2), on 1 and N − 2 degrees of freedom.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    WatsonWilliamsResult
        F as `statistic`, `pvalue`, and `warnings` of the assumptions that the data break.

    References
    ----------
    Watson, G. S. and Williams, E. J. (1956). Biometrika 43, 344-352.

    Examples
    --------
    On a narrow arc F is the square of Student's t, which here is 2.

    >>> result = watson_williams_test([1, 2, 3, 4, 5], [3, 4, 5, 6, 7])
    >>> round(result.statistic, 2), round(result.pvalue, 2), result.warnings
    (4.0, 0.08, ())
    """
    return watson_williams(make_blocks(a, b, period))


def watson_williams(blocks: Blocks) -> WatsonWilliamsResult:
    from scipy.special import fdtrc

    n = blocks.total
    r1 = mean_vector(blocks.fractions, blocks.a).length
    r2 = mean_vector(blocks.fractions, blocks.b).length
    r_pooled = mean_vector(blocks.fractions, blocks.sizes).length  # R / N
    r_within = (blocks.n1 * r1 + blocks.n2 * r2) / n  # (R1 + R2) / N
    if not NO_DIRECTION < r_within < 1 - NO_SPREAD:
        cause = "neither sample has a mean direction" if r_within < 0.5 else "neither sample has any spread"
        raise InputError(f"The Watson-Williams test cannot be computed: {cause}. Use Watson's U² instead.")

    correction = 1 + 3 / (8 * concentration(r_within))
    between = max(r_within - r_pooled, 0.0)  # negative only by rounding error
    f = correction * (n - 2) * between / (1 - r_within)
    return WatsonWilliamsResult(
        **vars(from_survival(fdtrc(1, n - 2, f))),
        statistic=f,
        warnings=_broken_assumptions(n1=blocks.n1, r1=r1, n2=blocks.n2, r2=r2, r_within=r_within),
    )


def concentration(length: float) -> float:
    """The maximum-likelihood concentration: the root of I1(κ) / I0(κ) = length."""
    from scipy.optimize import brentq
    from scipy.special import i0e, i1e

    def excess_length(kappa: float) -> float:
        return float(i1e(kappa) / i0e(kappa) - length)  # the scaled Bessel functions do not overflow

    # κ is about 2 r for a small r, and 1 / (2 (1 − r)) for a large one, so these ends hold it.
    return float(brentq(excess_length, length, 2 / (1 - length)))


def _broken_assumptions(*, n1: int, r1: float, n2: int, r2: float, r_within: float) -> tuple[str, ...]:
    warnings = []
    if r_within < CONCENTRATED:
        warnings.append(
            f"The samples are too dispersed for this test: their mean resultant length is {r_within:.2f}, "
            f"and it needs {CONCENTRATED}."
        )
    if min(n1, n2) < SMALLEST_SAMPLE:
        warnings.append(f"A sample has fewer than {SMALLEST_SAMPLE} observations.")
    elif _equal_spread_pvalue(n1, r1, n2, r2) < UNEQUAL_SPREAD_ALPHA:
        warnings.append("The samples are unequally dispersed, and this test assumes equal spread.")
    return tuple(warnings)


def _equal_spread_pvalue(n1: int, r1: float, n2: int, r2: float) -> float:
    """The two-sided F test of the ratio of the samples' (n − R) / (n − 1), on n1 − 1 and n2 − 1 degrees."""
    from scipy.special import fdtr

    spread1 = n1 * (1 - r1) / (n1 - 1)
    spread2 = n2 * (1 - r2) / (n2 - 1)
    f = spread1 / spread2 if spread2 else math.inf
    lower_tail = float(fdtr(n1 - 1, n2 - 1, f))
    return 2 * min(lower_tail, 1 - lower_tail)
