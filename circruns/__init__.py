"""The circular runs test (Asano 1965) and its companions. These names are the public interface.

Each is loaded when first used. The commands and the dashboard pass through this file too, and they have
settings to make before NumPy loads: see `tuning.py`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from circruns.version import __version__ as __version__

_MODULE_OF = {
    "InputError": "circruns.errors",
    "chi_square_test": "circruns.stats.classical.companions",
    "compare": "circruns.comparing",
    "kuiper_test": "circruns.stats.classical.companions",
    "overlap": "circruns.stats.describing.overlap",
    "rank_sum_test": "circruns.stats.classical.companions",
    "runs_cdf": "circruns.stats.runs.distributions",
    "runs_table": "circruns.stats.runs.distributions",
    "runs_test": "circruns.stats.runs.runs_test",
    "runs_test_groups": "circruns.stats.runs.runs_test",
    "turn_test": "circruns.stats.classical.turn",
    "watson_u2_test": "circruns.stats.classical.companions",
    "watson_wheeler_test": "circruns.stats.classical.companions",
    "watson_williams_test": "circruns.stats.classical.watson_williams",
}
__all__ = list(_MODULE_OF)

if TYPE_CHECKING:  # the same names, for editors and type checkers
    from circruns.comparing import compare as compare
    from circruns.errors import InputError as InputError
    from circruns.stats.classical.companions import chi_square_test as chi_square_test
    from circruns.stats.classical.companions import kuiper_test as kuiper_test
    from circruns.stats.classical.companions import rank_sum_test as rank_sum_test
    from circruns.stats.classical.companions import watson_u2_test as watson_u2_test
    from circruns.stats.classical.companions import watson_wheeler_test as watson_wheeler_test
    from circruns.stats.classical.turn import turn_test as turn_test
    from circruns.stats.classical.watson_williams import watson_williams_test as watson_williams_test
    from circruns.stats.describing.overlap import overlap as overlap
    from circruns.stats.runs.distributions import runs_cdf as runs_cdf
    from circruns.stats.runs.distributions import runs_table as runs_table
    from circruns.stats.runs.runs_test import runs_test as runs_test
    from circruns.stats.runs.runs_test import runs_test_groups as runs_test_groups
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
