"""The looks that the combined test takes. Each is declared here alone, with its statistic and its words."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from circruns.literature import ASANO, LANDLER, Publication
from circruns.stats.classical.turn import reversal_z
from circruns.stats.describing.summary import changes_of
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Statistic
from circruns.stats.relabelling.statistics import Harmonic, each_level, few_runs, observed


@dataclass(frozen=True, kw_only=True)
class Look:
    """`statistic` is scored on the relabellings of the sets to which the look `applies`.

    `title` is its name in a paper, which gives its `value` under that `symbol`. `sees` is for a table.
    `sign` says what differs, if this look is the strongest. In these, {each} is what is compared with itself,
    and {level} is one of the second factor's.
    """

    name: str
    statistic: Statistic | None
    applies: Callable[[Clusters], bool] = lambda _: True
    title: str
    reference: Publication | None = None
    symbol: str = ""
    value: Callable[[Clusters], float] | None = None
    sees: str
    sign: str


PILLAI = "Pillai’s trace"
REVERSAL = Look(
    name="reversal",
    statistic=None,  # no exchange of labels can see it, so `verdict.py` gives it a share of the level
    title="test for reversal",
    symbol="z",
    value=lambda clusters: reversal_z(changes_of(clusters)),
    sees="reversal",
    sign="Each {each} tends to move toward the opposite side.",
)
TURN = Look(
    name="turn",
    statistic=Harmonic(1, is_turned=True),
    applies=lambda clusters: len(clusters.tallies) > 1,
    title="MANOVA on the angles as measured from the mean of each {each}",
    symbol=PILLAI,
    value=partial(observed, Harmonic(1, is_turned=True)),
    sees="a like shift in each",
    sign="The difference shows best when each {each} is compared with itself.",
)
LOOKS = {
    look.name: look
    for look in (
        Look(
            name="runs",
            statistic=few_runs,
            title="circular runs test",
            reference=ASANO,
            sees="clusters",
            sign="They cluster in different places round the circle.",
        ),
        Look(
            name="direction",
            statistic=Harmonic(1),
            title="MANOVA on the cosine and sine of the angles",
            reference=LANDLER,
            symbol=PILLAI,
            value=partial(observed, Harmonic(1)),
            sees="mean or spread",
            sign="They differ most clearly in their mean, or in how closely they keep to it.",
        ),
        Look(
            name="axis",
            statistic=Harmonic(2),
            title="MANOVA on the cosine and sine of the doubled angles",
            symbol=PILLAI,
            value=partial(observed, Harmonic(2)),
            sees="where or how tightly they peak",
            sign="They differ most clearly in where, or how tightly, they peak.",
        ),
        TURN,
        Look(
            name="levels",
            statistic=each_level,
            applies=lambda clusters: len(clusters.by_level) > 1,
            title="sum of separate MANOVAs, one for each {level}",
            symbol="χ²",
            value=partial(observed, each_level),
            sees="a difference that need not be the same in each level",
            sign="The difference shows best when each {level} may have its own.",
        ),
        REVERSAL,
    )
}


def statistics_for(clusters: Clusters) -> dict[str, Statistic]:
    return {name: look.statistic for name, look in LOOKS.items() if look.statistic and look.applies(clusters)}
