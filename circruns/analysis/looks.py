"""The looks that the combined test takes. Each is declared here alone, with its statistic and its words."""

from collections.abc import Callable
from dataclasses import dataclass

from circruns.literature import ASANO, LANDLER, Publication
from circruns.stats.classical.turn import reversal_z
from circruns.stats.describing.summary import turns_of
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Statistic
from circruns.stats.relabelling.statistics import Harmonic, each_level, few_runs, observed

PILLAI = "Pillai’s trace"


@dataclass(frozen=True, kw_only=True)
class Look:
    """One of the statistics that the combined test scores on the same relabellings.

    In `title` and `sign`, {each} stands for what is compared with itself, such as "bird", and {level} for a
    level of the second factor, such as "site".
    """

    name: str  # in JSON and CSV files
    statistic: Statistic | None  # None if no relabelling can test it
    applies: Callable[[Clusters], bool] = lambda _: True
    title: str  # its name in a paper
    reference: Publication | None = None
    symbol: str = ""  # what a paper calls its `value`
    value: Callable[[Clusters], float] | None = None
    sees: str  # what it detects, for a table
    sign: str  # the sentence that says what differs, if this look is the strongest


RUNS = Look(
    name="runs",
    statistic=few_runs,
    title="circular runs test",
    reference=ASANO,
    sees="clusters",
    sign="They cluster in different places round the circle.",
)
DIRECTION = Look(
    name="direction",
    statistic=Harmonic(1),
    title="MANOVA on the cosine and sine of the angles",
    reference=LANDLER,
    symbol=PILLAI,
    value=lambda clusters: observed(Harmonic(1), clusters),
    sees="mean or spread",
    sign="They differ most clearly in their mean, or in how closely they keep to it.",
)
AXIS = Look(
    name="axis",
    statistic=Harmonic(2),
    title="MANOVA on the cosine and sine of the doubled angles",
    symbol=PILLAI,
    value=lambda clusters: observed(Harmonic(2), clusters),
    sees="where or how tightly they peak",
    sign="They differ most clearly in where, or how tightly, they peak.",
)
TURN = Look(
    name="turn",
    statistic=Harmonic(1, is_turned=True),
    applies=lambda clusters: len(clusters.tallies) > 1,  # several strata: pairs, levels or bands
    title="MANOVA on the angles as measured from the mean of each {each}",
    symbol=PILLAI,
    value=lambda clusters: observed(Harmonic(1, is_turned=True), clusters),
    sees="a like shift in each",
    sign="The difference shows best when each {each} is compared with itself.",
)
LEVELS = Look(
    name="levels",
    statistic=each_level,
    applies=lambda clusters: len(clusters.by_level) > 1,
    title="sum of separate MANOVAs, one for each {level}",
    symbol="χ²",
    value=lambda clusters: observed(each_level, clusters),
    sees="a difference that need not be the same in each level",
    sign="The difference shows best when each {level} may have its own.",
)
REVERSAL = Look(
    name="reversal",
    statistic=None,  # no exchange of labels can see it, so `verdict.py` gives it a share of alpha
    title="test for reversal",
    symbol="z",
    value=lambda clusters: reversal_z(turns_of(clusters)),
    sees="reversal",
    sign="Each {each} tends to move toward the opposite side.",
)
LOOKS = {look.name: look for look in (RUNS, DIRECTION, AXIS, TURN, LEVELS, REVERSAL)}


def statistics_for(clusters: Clusters) -> dict[str, Statistic]:
    """The statistics to score on the relabellings of these clusters, by the names of their looks."""
    return {name: look.statistic for name, look in LOOKS.items() if look.statistic and look.applies(clusters)}
