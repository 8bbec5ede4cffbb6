"""The figure with its preview, the text, and the files."""

import base64
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.errors import InputError
from circruns.exports import FIGURE_FORMATS, Exports
from circruns.figures.plates.plate import Plate
from circruns.markup import bare, spans
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.figure_text import lettering_warning
from circruns.reporting.words.naming import download_name
from circruns.resources import ASSETS
from circruns.ui import show
from circruns.ui.controls import bound
from circruns.ui.data.session import announce
from circruns.ui.data.workspace import Workspace
from circruns.ui.export.styling import Styling
from circruns.ui.memory import remember
from circruns.ui.result import with_readable_expectation
from circruns.work import Work

PASSAGE = (ASSETS / "passage.js").read_text(encoding="utf-8")
FindPairs = Callable[[Findings], AllPairs | None]


def offer_export(
    place: show.Place, workspace: Workspace, findings: Findings, find_pairs: FindPairs = lambda _: None
) -> None:
    if place.button("Export…", type="primary", key="export"):
        st.dialog("Export", width="large", on_dismiss="rerun")(_show)(workspace, findings, find_pairs)


def _show(workspace: Workspace, findings: Findings, find_pairs: FindPairs) -> None:
    """The dialog runs on its own, so `findings` is as it was when that opened."""
    work = workspace.tab.work(workspace.key)
    if work is None or _as_analysed(work) != _as_analysed(workspace.work):  # another tab has been at it
        st.rerun()
    workspace, pairs = replace(workspace, work=work), find_pairs(findings)
    asked = replace(
        findings.recipe, expected=work.recipe.expected, no_pairs=not pairs and len(findings.names) > 2
    )
    findings, problem = with_readable_expectation(findings.asking(asked, work.style.orientation))
    attachments = {} if workspace.entry.has_file else work.files
    exports = Exports(work, Manuscript(findings, work.style, pairs), attachments)
    plate = exports.paper.plate()
    figure, text, files = st.tabs(["Figure", "Text", "Report and tables"])
    with figure:
        preview, controls = st.columns(2, gap="large")
        with controls:
            Styling(workspace, exports.paper, plate).ask(problem)
        with preview:
            file_format = _show_figure(workspace, exports, plate)
    with text:
        _show_text(exports, plate)
    with files:
        _show_files(workspace, exports, file_format)
    with st.container(key="unseen_revision"):
        announce(workspace.tab)


def _as_analysed(work: Work) -> tuple[object, ...]:
    return work.recipe.unsaid("expected"), work.others


def _download(exports: Exports, label: str, make: Callable[[], bytes], ending: str, **look: str) -> None:
    show.download(
        label, make, download_name(exports.work.file_name, exports.paper.findings.settled, ending), **look
    )


def _show_figure(workspace: Workspace, exports: Exports, plate: Plate) -> str:
    paper, style = exports.paper, plate.style
    with show.row():
        ending = show.choice("Format", FIGURE_FORMATS, "pdf", "figure_format", format_func=str.upper)
        if ending in ("png", "tiff"):
            Styling(workspace, paper, plate).ask_resolution()
    # A browser shows neither a PDF nor a TIFF in a page, so those are shown as the same drawing in PNG.
    shown, key = (
        "svg" if ending == "svg" else "png",
        (paper.findings.study, paper.findings.recipe, style, plate.kind),
    )
    try:
        picture = remember("preview", (*key, shown), partial(exports.figure, plate.kind, shown), "")
    except InputError as error:
        st.error(show.markdown_safe(str(error)))
        return "pdf"
    make = partial(exports.figure, plate.kind, ending)
    _download(
        exports, f"Figure ({ending.upper()})", make, f"{plate.kind}.{ending}", type="primary", key="figure"
    )
    show.warning(lettering_warning(paper.lettering))
    address = (
        f"data:image/{'svg+xml' if shown == 'svg' else 'png'};base64,{base64.b64encode(picture).decode()}"
    )
    wide = " wide" if plate.millimetres > 100 else ""
    st.html(
        f'<div class="preview{wide}"><img src="{address}" alt="{escape(bare(paper.caption(plate)))}"></div>'
    )
    st.caption(f"{plate.millimetres:g} mm wide", text_alignment="center")
    return ending


def _show_text(exports: Exports, plate: Plate) -> None:
    paper = exports.paper
    parts = {
        "Methods": [paper.methods],
        "Results": [paper.results],
        "Caption": [paper.caption(plate)],
        "References": [reference.written for reference in paper.references(plate)],
    }
    passage = st.components.v2.component("passage", js=PASSAGE, isolate_styles=False)
    for name, paragraphs in parts.items():
        passage(key=f"paper_{name.lower()}", data={"name": name, "paragraphs": list(map(spans, paragraphs))})
    with show.row():
        _download(exports, "References (BibTeX)", exports.bibtex, "references.bib")
        _download(exports, "References (RIS)", exports.ris, "references.ris")


def _show_files(workspace: Workspace, exports: Exports, file_format: str) -> None:
    show.text("The report holds the text, the figures, the tables, the references and the command.")
    if exports.has_several_results:
        binding = bound("holm", exports.paper.style.holm, lambda is_on: workspace.styled(holm=is_on))
        st.checkbox("Its table of all your results allows for their number (Holm’s method)", **binding)
    with show.row():
        _download(exports, "Report (Word)", exports.word, "report.docx", type="primary")
        _download(exports, "Report (HTML)", exports.html, "report.html")
        _download(exports, "Everything (ZIP)", partial(exports.everything, file_format), "everything.zip")
    show.text("The ZIP also holds each figure, the saved study and these tables:")
    with show.row():
        for table in exports.tables:
            label = f"{table.replace('-', ' ').capitalize()} (CSV)"
            _download(exports, label, partial(exports.csv, table), f"{table}.csv")
