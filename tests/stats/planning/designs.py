"""The scenarios that the tests of planning share."""

from dataclasses import replace

from circruns.stats.planning.scenario import Population, Scenario

SHIFT = Scenario(Population(0, 2), Population(45, 2), rounding=5)
REPEATED = replace(SHIFT, records=3, habit=4)
PAIRED = replace(SHIFT, habit=4, is_paired=True)
DESIGNS = [SHIFT, REPEATED, PAIRED]
