"""The lessons from Asano's paper: the patterns, the worked example, and the formulas."""

from itertools import groupby

import streamlit as st

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.examples import BIRDS, EXAMPLES
from circruns.figures.backends.as_svg import as_svg
from circruns.figures.displays.beads import BEAD_NAMES, pattern_chart
from circruns.figures.displays.circle import lay_out_circle
from circruns.figures.ring.runs import runs_of_order
from circruns.figures.style import Style
from circruns.recipe import Recipe
from circruns.reporting.words.numbers import p_statement, p_value
from circruns.resources import ASSETS
from circruns.stats.planning.demonstrations import Pattern, orders_by_runs, patterns
from circruns.stats.runs.distributions import lower_tail
from circruns.ui import show
from circruns.ui.memory import remember
from circruns.ui.plots import show_ring
from circruns.ui.show import CLASSROOM_FONT

PATTERN_SIZES = range(2, 7)


def count_patterns() -> None:
    picture, words = st.columns(2, gap="large")
    with words:
        st.markdown(
            "Asano counts each **pattern** once, however it is turned. Chance picks among "
            "**labellings**, and a symmetric pattern has fewer of those. **Change the sizes.**"
        )
        with st.container(horizontal=True):
            n1, n2 = (
                show.choice(f"{colour} beads", PATTERN_SIZES, 4, f"{colour}_size")
                for colour in ("Blue", "Orange")
            )
        found = patterns(n1, n2)
        groups = {runs: list(group) for runs, group in groupby(found, key=lambda pattern: pattern.runs)}
        total = sum(pattern.labellings for pattern in found)
        rows = []
        for runs, group in groups.items():
            labellings = sum(pattern.labellings for pattern in group)
            rows.append([runs, _share(len(group), len(found)), _share(labellings, total)])
        show.table([["Runs", "Share of patterns", "Share of labellings"], *rows])
        symmetric = any(pattern.labellings < n1 + n2 for pattern in found)
        why = (
            "The symmetric ones make the two distributions differ."
            if symmetric
            else "None is symmetric, so the two distributions are equal."
        )
        st.info(f"**{len(found)} patterns, {total} labellings.** {why}")
    with picture:
        sections = (
            f"<section><h3>{runs} runs</h3>{''.join(map(_pattern_html, group))}</section>"
            for runs, group in groups.items()
        )
        st.html(f'<div class="patterns">{"".join(sections)}</div>')
        st.caption("Under each pattern stands its number of labellings. A star marks a symmetric pattern.")


def _share(part: int, whole: int) -> str:
    return f"{part}/{whole} = {part / whole:.3f}"


def _pattern_html(pattern: Pattern) -> str:
    symmetric = pattern.labellings < len(pattern.beads)
    beads = " ".join(BEAD_NAMES[bead] for bead in pattern.beads)
    picture = show.svg_address(as_svg(pattern_chart(pattern.beads)))
    kind, caption = ("symmetric", f"{pattern.labellings}*") if symmetric else ("", f"{pattern.labellings}")
    image = f'<img src="{picture}" alt="{beads}">'
    return f'<figure class="{kind}">{image}<figcaption>{caption}</figcaption></figure>'


def work_through_birds() -> None:
    birds = remember("birds", BIRDS, lambda: Findings(analyse_file(EXAMPLES[BIRDS].read(), Recipe())))
    result = birds.runs_test
    orders = orders_by_runs(birds.blocks)
    total = sum(map(len, orders.values()))
    picture, words = st.columns(2, gap="large")
    with words:
        st.markdown(
            "Watson read his bearings to 5°, and both groups have birds at 290° and 300°. Nobody knows "
            "which came first. **Try the possible orders.**"
        )
        chosen = show.choice(
            "Order of the tied birds", list(orders), min(orders), "birds", format_func="{} runs".format
        )
        rows = [
            [
                f"{runs} (shown)" if runs == chosen else f"{runs}",
                f"{len(found)} of {total}",
                p_value(lower_tail(runs, result.n1, result.n2, result.null)),
            ]
            for runs, found in orders.items()
        ]
        show.table([["Runs", "Orders", "p"], *rows])
        st.info(
            f"The paper reports the extremes. We also average: over all {total} orders there are "
            f"**{result.runs_mean:g} runs**. Shuffling the birds’ labels rarely gives an average so low: "
            f"**{p_statement(result)}**."
        )
        st.caption(
            "That is not the p of 6 untied runs, since averages vary less than single counts. Averaging "
            "is our extension of the test."
        )
    with picture:
        kind = {min(orders): "fewest", max(orders): "most"}.get(chosen, "typical")
        order = runs_of_order(birds.blocks, orders[chosen][0])
        circle = remember("birds_circle", chosen, lambda: lay_out_circle(birds, Style(order=kind), order), "")
        show_ring(circle, "birds_circle", font=CLASSROOM_FONT - 2)


def show_reference() -> None:
    st.markdown((ASSETS / "reference.md").read_text(encoding="utf-8"), anchors=False)
