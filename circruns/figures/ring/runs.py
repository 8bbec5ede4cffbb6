"""The runs of one order of the observations."""

from dataclasses import dataclass

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Bools, Ints
from circruns.figures.style import Style
from circruns.stats.blocks import Blocks
from circruns.stats.runs.orders import arrange, arrange_typically, runs_bounds, typical_runs
from circruns.units import Scale
from circruns.wording import counted


@dataclass(frozen=True, eq=False)
class Runs:
    """Observations are indexed round the circle from zero. Run 1 holds the first, and may start before it."""

    blocks: Blocks
    in_second: Bools
    block_of: Ints
    first: Ints
    sizes: Ints

    def __len__(self) -> int:
        return len(self.first)

    @property
    def last(self) -> Ints:
        return (self.first + self.sizes - 1) % self.blocks.total

    @property
    def run_of(self) -> Ints:
        """Each observation's."""
        return np.roll(np.repeat(np.arange(len(self)), self.sizes), self.first[0])

    @property
    def samples(self) -> Ints:
        """Each run's."""
        return self.in_second[self.first].astype(np.int64)

    def sample(self, run: int) -> int:
        return int(self.in_second[self.first[run]])

    def members(self, run: int) -> Ints:
        return np.asarray((self.first[run] + np.arange(self.sizes[run])) % self.blocks.total)

    def middle(self, run: int) -> int:
        return int(self.first[run] + self.sizes[run] // 2) % self.blocks.total

    def ends(self, run: int, scale: Scale) -> tuple[str, str]:
        first = int(self.first[run])
        last = (first + int(self.sizes[run]) - 1) % self.blocks.total
        return self.position(first, scale), self.position(last, scale)

    def position(self, observation: int, scale: Scale) -> str:
        return scale.position(float(self.blocks.fractions[self.block_of[observation]]))

    def describe(self, run: int, names: tuple[str, str], scale: Scale) -> str:
        start, end = self.ends(run, scale)
        size = int(self.sizes[run])
        extent = f"at {start}" if start == end else f"from {start} to {end}"
        return f"Run {run + 1}: {names[self.sample(run)]}\n{counted(size, 'observation')}, {extent}"


def order_of_ties(findings: Findings, style: Style) -> str:
    """Where one order decides the test, that is the one to show."""
    return "most" if findings.is_decided_by_most_runs else style.order


def find_runs(blocks: Blocks, order: str) -> Runs:
    if order == "typical" and len(blocks.shared):
        return runs_of_order(blocks, arrange_typically(blocks))
    return runs_of_order(blocks, arrange(blocks, most=order == "most"))


def count_in_order(blocks: Blocks, order: str) -> int:
    """The number of runs, without the cost of laying out the order."""
    if order == "typical":
        return typical_runs(blocks)
    fewest, most = runs_bounds(blocks)
    return most if order == "most" else fewest


def runs_of_order(blocks: Blocks, labels: Bools) -> Runs:
    first = np.flatnonzero(labels != np.roll(labels, 1))
    if len(first) == 0:  # a learner's ring of one colour
        first = np.zeros(1, dtype=np.int64)
    elif first[0] > 0:
        first = np.roll(first, 1)
    sizes = (np.roll(first, -1) - first - 1) % blocks.total + 1
    return Runs(blocks, labels, np.repeat(np.arange(len(blocks)), blocks.sizes), first, sizes)
