"""The large-sample tails against sampling."""

from dataclasses import replace

import numpy as np
import pytest

from circruns.stats.relabelling import tails
from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.engine import Relabellings, Scores
from circruns.stats.relabelling.labellings import Scheme, drawn
from circruns.stats.relabelling.statistics import Harmonic, each_level, few_runs, watson_u2

DRAWS = 40_000
RNG = np.random.default_rng(0)
DESIGNS = {
    "rows": ((100, 200), None, None),
    "a small group beside a large one": ((25, 300), None, None),
    "pairs": ((80, 80), np.tile(np.arange(80), 2), None),
    "half in pairs": ((80, 80), np.append(np.arange(80), np.arange(40, 120)), None),
    "levels": ((60, 120), None, RNG.integers(4, size=180)),
    "large levels": ((100, 200), None, np.arange(300) % 3),
    "pairs in levels": ((120, 120), np.tile(np.arange(120), 2), np.arange(240) % 2),
    "animals": ((300, 300), np.append(RNG.integers(50, size=300), RNG.integers(50, 100, 300)), None),
    "three groups in levels": ((100, 100, 100), None, RNG.integers(3, size=300)),
    "animals in all three groups": ((100, 100, 100), np.tile(np.arange(100), 3), None),
}


def sets_of(design):
    sizes, individual_of, level_of = DESIGNS[design]
    rng = np.random.default_rng(1)
    return make_clusters(
        [np.degrees(rng.vonmises(0, 2, size)) for size in sizes], 360, individual_of, level_of
    )


@pytest.mark.parametrize("harmonic", [Harmonic(1), Harmonic(2), Harmonic(1, is_turned=True)])
@pytest.mark.parametrize("design", DESIGNS)
def test_a_harmonics_tail_is_the_share_of_draws_beyond_it(design, harmonic):
    clusters = sets_of(design)
    order = np.argsort(-Relabellings(clusters, DRAWS).scores(harmonic)[0].relabelled)
    labels = np.hstack(list(drawn(Scheme.of(clusters), DRAWS))).astype(int)
    for share, factor in ((0.05, 1.3), (0.002, 1.8)):
        near = order[int(share * DRAWS) - 5 :][:11]
        limiting = [
            tails.harmonic_tail(replace(clusters, labels=labels[:, at]), harmonic).pvalue for at in near
        ]
        assert 1 / factor < np.median(limiting) / share < factor


@pytest.mark.parametrize("design", ["large levels", "pairs in levels", "three groups in levels"])
def test_the_tail_of_the_levels_look_is_the_share_of_draws_beyond_it(design):
    clusters = sets_of(design)
    order = np.argsort(-Relabellings(clusters, DRAWS).scores(each_level)[0].relabelled)
    labels = np.hstack(list(drawn(Scheme.of(clusters), DRAWS))).astype(int)
    for share, factor in ((0.05, 1.3), (0.002, 1.8)):
        tail = tails.levels_tail(replace(clusters, labels=labels[:, order[int(share * DRAWS)]]))
        assert 1 / factor < tail.pvalue / share < factor


@pytest.mark.parametrize("statistic", [few_runs, watson_u2])
@pytest.mark.parametrize("design", ["rows", "pairs", "levels", "animals", "three groups in levels"])
def test_the_tail_of_a_sum_of_squares_errs_on_the_safe_side(design, statistic):
    values = Relabellings(sets_of(design), DRAWS).scores(statistic)[0].relabelled
    assert 0.0005 < tails.quadratic_tail(Scores(np.quantile(values, 0.9995), values[:199])).pvalue < 0.05
