"""The Export dialog of Compare and Explore: the figure with its controls, the text, and the files."""

import base64
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.errors import InputError
from circruns.exports import FIGURE_FORMATS, Exports
from circruns.figures import style as styles
from circruns.figures.labels import typed_labels
from circruns.figures.page import PrintedFigure
from circruns.figures.ring.panels import RoundFigure
from circruns.markup import bare, spans
from circruns.recipe import SECTOR_RANGE
from circruns.reporting.paper.catalogue import FIGURES
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.figure_text import lettering_warning
from circruns.reporting.words.naming import download_name
from circruns.resources import ASSETS
from circruns.ui import show
from circruns.ui.controls import bound, buttons, one_of
from circruns.ui.data.session import announce
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.questions.more import ask_orientation
from circruns.ui.result import ask_expected, with_readable_expectation
from circruns.wording import quoted
from circruns.work import Work

PASSAGE = (ASSETS / "passage.js").read_text(encoding="utf-8")
FindPairs = Callable[[Findings], AllPairs | None]

OTHER_WIDTH = 0  # among the numbers of columns
NO_COLOUR = ""  # among the palettes
FEW_GROUPS = 3  # more share one field for their labels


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
    workspace = replace(workspace, work=work)
    pairs = find_pairs(findings)
    asked = replace(
        findings.recipe, expected=work.recipe.expected, no_pairs=not pairs and len(findings.names) > 2
    )
    findings, problem = with_readable_expectation(findings.asking(asked, work.style.orientation))
    attachments = {} if workspace.entry.has_file else work.files
    exports = Exports(work, Manuscript(findings, work.style, pairs), attachments)
    figure = exports.paper.figure()
    figure_tab, text_tab, files_tab = st.tabs(["Figure", "Text", "Report and tables"])
    with figure_tab:
        preview, controls = st.columns(2, gap="large")
        with controls:
            Styling(workspace, exports.paper, figure).ask(problem)
        with preview:
            file_format = _show_figure(workspace, exports, figure)
    with text_tab:
        _show_text(exports, figure)
    with files_tab:
        _show_files(workspace, exports, file_format)
    with st.container(key="unseen_revision"):
        announce(workspace.tab)


def _as_analysed(work: Work) -> tuple[object, ...]:
    return work.recipe.unsaid("expected"), work.others


def _download(exports: Exports, label: str, make: Callable[[], bytes], ending: str, **options: str) -> None:
    show.download(
        label, make, download_name(exports.work.file_name, exports.paper.findings.settled, ending), **options
    )


def _show_figure(workspace: Workspace, exports: Exports, figure: PrintedFigure) -> str:
    """Show the preview and its download, and return the format that is chosen."""
    paper = exports.paper
    with show.row():
        ending = show.choice("Format", FIGURE_FORMATS, "pdf", "figure_format", format_func=str.upper)
        if ending in ("png", "tiff"):
            Styling(workspace, paper, figure).ask_resolution()
    # A browser shows neither a PDF nor a TIFF in a page, so those are shown as the same drawing in PNG.
    shown = "svg" if ending == "svg" else "png"
    key = paper.findings.study, paper.findings.recipe, figure.style, figure.kind, shown
    try:
        picture = remember("preview", key, partial(exports.figure, figure.kind, shown), waiting="")
    except InputError as error:
        st.error(show.markdown_safe(str(error)))
        return "pdf"
    make = partial(exports.figure, figure.kind, ending)
    _download(
        exports, f"Figure ({ending.upper()})", make, f"{figure.kind}.{ending}", type="primary", key="figure"
    )
    show.warning(lettering_warning(paper.lettering))
    media_type = "image/svg+xml" if shown == "svg" else "image/png"
    address = f"data:{media_type};base64,{base64.b64encode(picture).decode()}"
    classes = "preview wide" if figure.millimetres > 100 else "preview"
    st.html(f'<div class="{classes}"><img src="{address}" alt="{escape(bare(paper.caption(figure)))}"></div>')
    st.caption(f"{figure.millimetres:g} mm wide", text_alignment="center")
    return ending


def _show_text(exports: Exports, figure: PrintedFigure) -> None:
    paper = exports.paper
    parts = {
        "Methods": [paper.methods],
        "Results": [paper.results],
        "Caption": [paper.caption(figure)],
        "References": [reference.written for reference in paper.references(figure)],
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


@dataclass(frozen=True)
class Styling:
    workspace: Workspace
    paper: Manuscript
    figure: PrintedFigure

    def ask(self, problem: str) -> None:
        """`problem` is with the expected direction."""
        if len(self.paper.kinds) > 1:
            kinds = {kind: FIGURES[kind].label for kind in FIGURES if kind in self.paper.kinds}
            one_of(buttons, "Figure", "draw", kinds, self.figure.kind, self._store("draw"))
        self._ask_layers()
        self._ask_size_colours_and_font()
        with st.expander("Labels and title"):
            self._ask_words()
        if isinstance(self.figure.content, RoundFigure) and self.figure.kind != "turns":
            with st.expander("The dial"):
                self._ask_circle()
        if problem:
            st.error(show.markdown_safe(problem))

    def ask_resolution(self) -> None:
        self._one_of(buttons, "Resolution", "dpi", {dpi: f"{dpi} dpi" for dpi in styles.RESOLUTIONS})

    def _store(self, name: str) -> Callable[[Any], None]:
        return lambda value: self.workspace.styled(**{name: value})

    def _bound(self, name: str) -> dict[str, Any]:
        return bound(name, getattr(self.figure.style, name), self._store(name))

    def _one_of(self, widget: Callable[..., object], label: str, name: str, among: Mapping[Any, str]) -> None:
        one_of(widget, label, name, among, getattr(self.figure.style, name), self._store(name))

    def _ask_layers(self) -> None:
        figure = self.figure
        findings = self.paper.findings

        def switch(layer: str, is_on: bool) -> None:
            def change(work: Work) -> Work:
                others = tuple(each for each in work.style.hide if each != layer)
                return work.styled(hide=others if is_on else (*others, layer))

            self.workspace.act("the figure’s style", change)

        with st.container(horizontal=True):
            if isinstance(figure.content, RoundFigure):
                about = "Dots on the rim, an arrow of length r, its interval, and Rayleigh’s 5% limit."
                st.toggle("Classic", help=about, **self._bound("classic"))
            if figure.kind == "circle":
                st.toggle("Side by side", **self._bound("side_by_side"))
        with st.container(horizontal=True):
            for layer in figure.content.layers:
                st.checkbox(
                    styles.LAYERS[layer],
                    **bound(layer + "_shown", figure.shows(layer), partial(switch, layer)),
                )
            if figure.shows("runs"):
                st.checkbox("Run numbers", **self._bound("run_numbers"))
            if figure.kind == "circle" and not figure.style.classic and findings.rests_on_means:
                label = show.markdown_safe(f"Each {findings.study.noun}’s mean")
                st.checkbox(label, **self._bound("individual_means"))

    def _ask_size_colours_and_font(self) -> None:
        style = self.figure.style
        styled = self.workspace.styled
        millimetres = float(self.figure.millimetres)
        columns_of = {width: count for count, width in styles.COLUMN_MM.items()}
        columns = OTHER_WIDTH if style.width_mm else columns_of[int(millimetres)]
        with show.row():
            one_of(
                buttons,
                "Width",
                "width",
                styles.WIDTHS | {OTHER_WIDTH: "In mm"},
                columns,
                lambda count: styled(width=count or None, width_mm=None if count else millimetres),
            )
            if style.width_mm:
                low, high = map(float, styles.WIDTH_RANGE)
                st.number_input(
                    "Millimetres", low, high, step=5.0, format="%g", width=120, **self._bound("width_mm")
                )
        with show.row():
            one_of(
                partial(st.selectbox, width=170, filter_mode=None),
                "Colours",
                "palette",
                {name: name.replace("-", " and ").capitalize() for name in styles.PALETTES}
                | {NO_COLOUR: "Black and white"},
                NO_COLOUR if style.black_and_white else style.palette,
                lambda name: styled(black_and_white=not name, palette=name or style.palette),
            )
            self._one_of(partial(st.selectbox, width=150, filter_mode=None), "Font", "font", styles.FONTS)
            low, high = map(float, styles.FONT_RANGE)
            st.number_input(
                "Font size", low, high, step=1.0, format="%g", width=130, **self._bound("font_size")
            )

    def _ask_words(self) -> None:
        names = self.paper.findings.names
        typed = typed_labels(names, self.figure.style)

        def store(name: str, label: str) -> None:
            def change(work: Work) -> Work:
                old = f"{name}={typed_labels(names, work.style).get(name)}"
                others = tuple(each for each in work.style.label if each != old)
                return work.styled(label=(*others, f"{name}={label.strip()}") if label.strip() else others)

            self.workspace.act(f"the label of {quoted(name)}", change)

        st.caption(r"Put asterisks round what should be italic: \*Vulpes vulpes\*.")
        shown = names if len(names) <= FEW_GROUPS else [st.selectbox("Group", names, key="labelled_group")]
        for name in shown:
            st.text_input(
                show.markdown_safe(f"Label of {name}"),
                placeholder=bare(self.paper.terms.labels[name]),
                max_chars=200,
                **bound(f"label{names.index(name)}", typed.get(name, ""), partial(store, name)),
            )
        with show.row():
            st.text_input("Title", max_chars=200, **self._bound("title"))
            st.text_input("Panel letter", max_chars=8, width=110, **self._bound("letter"))

    def _ask_circle(self) -> None:
        scale = self.paper.findings.scale
        ask_expected(self.workspace, self.paper.findings, "expected_in_figure")
        st.slider(
            "Sectors of the rose",
            *SECTOR_RANGE,
            help="The nearest number that suits the rounding of your data is used.",
            **bound(
                "sectors",
                self.figure.style.sectors or scale.sectors,
                lambda count: self.workspace.styled(sectors=None if count == scale.sectors else count),
            ),
        )
        if scale.can_run_anticlockwise:
            ask_orientation(self.workspace, "orientation")
