"""A study plan in a biologist's words: the differences on offer, and the advice that results."""

from dataclasses import dataclass

from circruns.figures.displays.power import CURVES
from circruns.reporting.tables.listings import Row
from circruns.reporting.words.numbers import percent
from circruns.stats.planning.plan import LARGEST_SIZE, Need, Plan, power_with_interval
from circruns.stats.planning.power import Power, has_exact_runs, simulate
from circruns.stats.planning.scenario import Scenario
from circruns.stats.runs.distributions import critical_runs
from circruns.wording import prose


@dataclass(frozen=True)
class Spread:
    """A von Mises concentration, and its name."""

    kappa: float
    label: str


# By the mean vector length r that biologists report
SCATTERS: dict[float, Spread] = {
    0.94: Spread(8.0, "Very tight (r = 0.94)"),
    0.86: Spread(4.0, "Tight (r = 0.86)"),
    0.7: Spread(2.0, "Moderate (r = 0.70)"),
    0.45: Spread(1.0, "Loose (r = 0.45)"),
    0.24: Spread(0.5, "Very loose (r = 0.24)"),
    0.0: Spread(0.0, "No preference (r = 0)"),
}
# By their standard deviation in degrees
PEAK_WIDTHS: dict[float, Spread] = {
    15: Spread(16.0, "Narrow (about ±15°)"),
    20: Spread(8.0, "Medium (about ±20°)"),
    30: Spread(4.0, "Broad (about ±30°)"),
}
HABITS: dict[float, Spread] = {
    15: Spread(16.0, "Closely (about ±15°)"),
    30: Spread(4.0, "Fairly (about ±30°)"),
    45: Spread(2.0, "Loosely (about ±45°)"),
    70: Spread(1.0, "Hardly (about ±70°)"),
}
ROUNDINGS = {
    0.0: "Not rounded",
    1.0: "To 1°",
    5.0: "To 5°",
    10.0: "To 10°",
    15.0: "To 15° (whole hours)",
    22.5: "To 16 compass points",
    30.0: "To 30° (months)",
    45.0: "To 8 compass points",
}


def _animals(study: Scenario) -> str:
    return "animals" if study.is_paired else "per group"


def advice(plan: Plan, wanted: float) -> str:
    if plan.study.has_no_difference:
        return "The two groups are alike, so every difference found is a false alarm."
    goal = f"to find this difference {wanted:.0%} of the time"
    if (size := plan.curves["verdict"].need(wanted).size) is None:
        return f"Even {LARGEST_SIZE} {_animals(plan.study)} are not enough {goal}."
    return f"You need about {size} {_animals(plan.study)} {goal}."


def _bracket(low: object, high: object) -> str:
    return f"({low}\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}{high})"


def _size_needed(need: Need) -> str:
    if need.size is None:
        return f"over {LARGEST_SIZE}"
    if need.least == need.most:
        return str(need.size)
    return f"{need.size} {_bracket(need.least, need.most or f'over {LARGEST_SIZE}')}"


def _share(share: float, low: float, high: float) -> str:
    ends = f"{100 * low:.0f}", f"{100 * high:.0f}"
    return f"{share:.0%}" if ends[0] == ends[1] else f"{share:.0%} {_bracket(*ends)}"


def plan_table(plan: Plan, wanted: float) -> list[list[str]]:
    planned = plan.planned
    study = plan.study
    needs = [_size_needed(plan.curves[test].need(wanted)) for test in CURVES]
    powers = [_share(*plan.power(test)) for test in CURVES]
    alarms = {test: _share(*power_with_interval(*plan.false_alarms.probit(test))) for test in CURVES}
    if has_exact_runs(study):
        critical = critical_runs(planned.n1, planned.n2, study.alpha, "permutation")
        alarms["runs"] = f"{percent(critical[1])} (exact)" if critical else "0% (too few animals)"
    sizes = f"{planned.n1} animals" if study.is_paired else f"{planned.n1} and {planned.n2}"
    animals = "Animals" if study.is_paired else "Animals per group"
    return [
        ["", *CURVES.values()],
        [f"{animals} for {wanted:.0%} power", *needs],
        [f"Power with {sizes}", *powers],
        [f"False alarms (asked: {percent(study.alpha)})", *alarms.values()],
    ]


def plan_caption(plan: Plan) -> str:
    study = plan.study
    said = [
        "Power is the chance that Compare finds the difference. Each mark is a set of simulated studies. The "
        "bands and brackets give the simulation’s 95% error; a wrong guess of the scatter costs more."
    ]
    if plan.planned.n1 != plan.planned.n2:
        said.append("The curves are for groups of equal size.")
    if study.repeats_animals and study.habit <= max(study.first.kappa, study.second.kappa):
        said.append(
            "One animal cannot scatter more than its whole group. So here a group’s scatter is taken to lie "
            "wholly within its animals."
        )
    if study.rounding and study.is_seen_only_by_runs:
        said.append("Only the runs see this difference, and rounding can truly help them.")
    elif study.rounding:
        said.append(
            "Rounding steadies the count of the runs test alone, but the verdict gains nothing by it."
        )
    if study.is_paired and study.first.kappa == study.second.kappa == 0 and not study.has_no_difference:
        said.append("Before and after look alike as a whole. Only each animal’s own turn shows the change.")
    return prose(*said)


def plan_rows(plan: Plan) -> list[Row]:
    """The simulated studies with all their settings, for download. Only this has Watson's U² worked out."""
    by_size = {(point.n1, point.n2): point for point in (*plan.points, plan.planned)}
    cases = [("difference", by_size[sizes]) for sizes in sorted(by_size)]
    return [
        _row(case, simulate(point.study, point.n1, point.n2, point.repeats, with_u2=True))
        for case, point in (*cases, ("no difference", plan.false_alarms))
    ]


def _row(case: str, point: Power) -> Row:
    study = point.study
    return {
        "case": case,
        "n1": point.n1,
        "n2": point.n2,
        "runs_rejected": point.runs,
        "runs_standard_error": round(point.error("runs"), 4),
        "u2_rejected": point.u2,
        "u2_standard_error": round(point.error("u2"), 4),
        "studies": point.repeats,
        "level": study.alpha,
        "rounding_degrees": study.rounding,
        "modes": study.first.modes,
        "kappa1": study.first.kappa,
        "kappa2": study.second.kappa,
        "shift_degrees": study.second.mean - study.first.mean,
        "records_per_animal": study.records,
        "kappa_within_animal": study.habit if study.repeats_animals else "",
        "paired": study.is_paired,
        "verdict_rejected": point.verdict,
        "verdict_standard_error": round(point.error("verdict"), 4),
    }
