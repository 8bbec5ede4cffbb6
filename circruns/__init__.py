"""The circular runs test (Asano 1965) and its companions. These names are the public interface."""

from circruns.errors import InputError
from circruns.stats.companions import (
    chi_square_test,
    kuiper_test,
    rank_sum_test,
    watson_u2_test,
    watson_wheeler_test,
)
from circruns.stats.distributions import runs_cdf
from circruns.stats.group_tests import runs_test_groups
from circruns.stats.overlap import overlap
from circruns.stats.probability_table import runs_table
from circruns.stats.runs import runs_test
from circruns.stats.turn import turn_test
from circruns.stats.watson_williams import watson_williams_test

__version__ = "1.0.0"

__all__ = [
    "InputError",
    "chi_square_test",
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
