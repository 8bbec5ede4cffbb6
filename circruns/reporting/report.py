"""The self-contained HTML report."""

import base64
from datetime import date

from circruns import __version__
from circruns.analysis.comparison import Comparison, Settings
from circruns.figures.circle import describe
from circruns.figures.curves import lay_out_curves
from circruns.figures.geometry import Circle
from circruns.figures.turns import lay_out_turns
from circruns.reporting import listings, manuscript, sentences
from circruns.reporting.command import how_to_settle, repeat_command
from circruns.reporting.design_text import design_line, subject_line
from circruns.reporting.difference import how_they_differ, overlap_caption
from circruns.reporting.verdict import remarks, verdict
from circruns.resources import ASSETS

MOST_ROWS = 2000


def html_report(
    comparison: Comparison,
    settings: Settings,
    circle: Circle,
    file_name: str,
    attachment: bytes | None = None,
) -> bytes:
    """`attachment` is the data file, for pasted or example data that the reader has no file of."""
    import jinja2

    from circruns.figures.printed.circle import render
    from circruns.figures.printed.curves import render_curves
    from circruns.figures.printed.turns import render_turns

    result, dataset, scale = comparison.runs(settings), comparison.dataset, comparison.scale
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    template = environment.from_string((ASSETS / "report.html").read_text(encoding="utf-8"))
    turns = lay_out_turns(comparison)
    data = listings.data_rows(comparison, MOST_ROWS)
    return template.render(
        names=comparison.names,
        file_name=file_name,
        subject=subject_line(comparison),
        version=__version__,
        today=date.today().isoformat(),
        doubts=[(doubt, how_to_settle(doubt)) for doubt in comparison.doubts],
        no_verdict=sentences.NO_VERDICT,
        verdict=verdict(comparison, settings),
        how=how_they_differ(
            comparison, differ=verdict(comparison, settings).differ, clockwise=circle.clockwise
        ),
        curves=base64.b64encode(render_curves(lay_out_curves(comparison, circle.style), "svg")).decode(),
        curves_caption=overlap_caption(comparison),
        settled=design_line(comparison),
        key_figures=sentences.key_figures(comparison, settings),
        remarks=[
            *remarks(comparison, settings),
            sentences.BY_INDIVIDUAL * bool(comparison.sets),
        ],
        summaries_note=sentences.ONE_MEAN_EACH * bool(comparison.sets),
        turns=turns and base64.b64encode(render_turns(turns, "svg")).decode(),
        turns_caption=turns and manuscript.turns_caption(turns, comparison.names),
        figure=base64.b64encode(render(circle, "svg")).decode(),
        figure_description=describe(circle),
        caption=manuscript.caption(circle),
        paragraph=manuscript.paragraph(comparison, settings, clockwise=circle.clockwise),
        summaries=listings.summary_table(comparison),
        companions=listings.companion_table(comparison.companions(settings.chi_sectors)),
        caution=sentences.CHERRY_PICKING,
        understood=[dataset.describe(), *dataset.notes.all()],
        settings={
            "Level": f"{settings.level:g}",
            "Null distribution": result.null,
            "Tie rule": result.ties,
            "Unit": scale.label,
        },
        command=repeat_command(file_name, comparison, settings, circle.style),
        attachment=base64.b64encode(attachment).decode() if attachment else "",
        runs=list(listings.run_rows(circle.runs, comparison.names, scale, MOST_ROWS)),
        runs_order=circle.style.order,
        has_ties=len(comparison.blocks.shared) > 0,
        runs_total=len(circle.runs),
        skipped=listings.skipped_rows(comparison, MOST_ROWS),
        skipped_total=dataset.skipped_count(comparison.names),
        data=data,
        data_is_cut=len(listings.data_rows(comparison, MOST_ROWS + 1)) > len(data),
        most_rows=MOST_ROWS,
    ).encode()
