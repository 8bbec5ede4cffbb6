"""The controls of a figure. Each figure shows only those that bear on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from circruns.figures import style as styles
from circruns.figures.labels import typed_labels
from circruns.figures.plates.dials import Dials
from circruns.figures.plates.plate import Plate
from circruns.markup import bare
from circruns.recipe import SECTOR_RANGE
from circruns.reporting.paper.catalogue import FIGURES
from circruns.reporting.paper.manuscript import Manuscript
from circruns.ui import show
from circruns.ui.controls import bound, buttons, one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.questions.more import ask_orientation
from circruns.ui.result import ask_expected
from circruns.wording import quoted
from circruns.work import Work

OTHER_WIDTH, NO_COLOUR = 0, ""
FEW_GROUPS = 3  # more share one field for their labels


@dataclass(frozen=True)
class Styling:
    workspace: Workspace
    paper: Manuscript
    plate: Plate

    def ask(self, problem: str) -> None:
        """`problem` is with the expected direction."""
        if len(self.paper.kinds) > 1:
            kinds = {kind: FIGURES[kind].label for kind in FIGURES if kind in self.paper.kinds}
            one_of(buttons, "Figure", "draw", kinds, self.plate.kind, self._store("draw"))
        self._ask_layers()
        self._ask_size()
        with st.expander("Labels and title"):
            self._ask_words()
        if isinstance(self.plate.content, Dials) and self.plate.kind != "turns":
            with st.expander("The dial"):
                self._ask_dial()
        if problem:
            st.error(show.markdown_safe(problem))

    def ask_resolution(self) -> None:
        self._one_of(buttons, "Resolution", "dpi", {dpi: f"{dpi} dpi" for dpi in styles.RESOLUTIONS})

    def _store(self, name: str) -> Callable[[Any], None]:
        return lambda value: self.workspace.styled(**{name: value})

    def _bound(self, name: str) -> dict[str, Any]:
        return bound(name, getattr(self.plate.style, name), self._store(name))

    def _one_of(self, widget: Callable[..., object], label: str, name: str, among: Mapping[Any, str]) -> None:
        one_of(widget, label, name, among, getattr(self.plate.style, name), self._store(name))

    def _ask_layers(self) -> None:
        plate, findings = self.plate, self.paper.findings

        def switch(layer: str, is_on: bool) -> None:
            def change(work: Work) -> Work:
                others = tuple(each for each in work.style.hide if each != layer)
                return work.styled(hide=others if is_on else (*others, layer))

            self.workspace.act("the figure’s style", change)

        with st.container(horizontal=True):
            if isinstance(plate.content, Dials):
                about = "Dots on the rim, an arrow of length r, its interval, and Rayleigh’s 5% limit."
                st.toggle("Classic", help=about, **self._bound("classic"))
            if plate.kind == "circle":
                st.toggle("Side by side", **self._bound("side_by_side"))
        with st.container(horizontal=True):
            for layer in plate.layers:
                st.checkbox(
                    styles.LAYERS[layer],
                    **bound(layer + "_shown", plate.shows(layer), partial(switch, layer)),
                )
            if plate.shows("runs"):
                st.checkbox("Run numbers", **self._bound("run_numbers"))
            if plate.kind == "circle" and not plate.style.classic and findings.rests_on_means:
                label = show.markdown_safe(f"Each {findings.study.noun}’s mean")
                st.checkbox(label, **self._bound("individual_means"))

    def _ask_size(self) -> None:
        style, styled = self.plate.style, self.workspace.styled
        millimetres = float(self.plate.millimetres)
        columns = (
            OTHER_WIDTH if style.width_mm else {mm: n for n, mm in styles.COLUMN_MM.items()}[int(millimetres)]
        )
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
        names, style = self.paper.findings.names, self.plate.style
        typed = typed_labels(names, style)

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

    def _ask_dial(self) -> None:
        scale = self.paper.findings.scale
        ask_expected(self.workspace, self.paper.findings, "expected_in_figure")
        st.slider(
            "Sectors of the rose",
            *SECTOR_RANGE,
            help="The nearest number that suits the rounding of your data is used.",
            **bound(
                "sectors",
                self.plate.style.sectors or scale.sectors,
                lambda count: self.workspace.styled(sectors=None if count == scale.sectors else count),
            ),
        )
        if scale.can_run_anticlockwise:
            ask_orientation(self.workspace, "orientation")
