"""The circular runs test (Asano 1965) and its companions. These names are the public interface."""

from circruns.comparing import compare
from circruns.errors import InputError
from circruns.stats.classical.companions import (
    chi_square_test,
    kuiper_test,
    rank_sum_test,
    watson_u2_test,
    watson_wheeler_test,
)
from circruns.stats.classical.turn import turn_test
from circruns.stats.classical.watson_williams import watson_williams_test
from circruns.stats.describing.overlap import overlap
from circruns.stats.runs.distributions import runs_cdf, runs_table
from circruns.stats.runs.runs_test import runs_test, runs_test_groups
from circruns.version import __version__ as __version__

__all__ = [
    "InputError",
    "chi_square_test",
    "compare",
    "kuiper_test",
    "overlap",
    "rank_sum_test",
    "runs_cdf",
    "runs_table",
    "runs_test",
    "runs_test_groups",
    "turn_test",
    "watson_u2_test",
    "watson_wheeler_test",
    "watson_williams_test",
]
