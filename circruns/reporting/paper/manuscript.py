"""The findings with their figures and their text."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.errors import InputError
from circruns.figures.page import PrintedFigure
from circruns.figures.style import Style
from circruns.literature import Publication, cited_in
from circruns.markup import bare, italic
from circruns.reporting.paper.catalogue import FIGURES, suits_curves
from circruns.reporting.paper.methods import methods
from circruns.reporting.paper.results import results
from circruns.reporting.paper.terms import Terms
from circruns.wording import prose


@dataclass(frozen=True, eq=False)
class Manuscript:
    findings: Findings
    style: Style = field(default_factory=Style)
    pairs: AllPairs | None = None

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.findings, self.style)

    @cached_property
    def kinds(self) -> list[str]:
        """Those of the figures that this result has, the main one first."""
        has_pairs = bool(self.pairs and self.pairs.pairs)
        kinds = [
            kind
            for kind, declared in FIGURES.items()
            if declared.applies(self.findings) and (has_pairs or not declared.of_pairs)
        ]
        if suits_curves(self.findings, self.style):
            kinds.sort(key=lambda kind: kind != "curves")
        if self.findings.leads_with_levels and not self.style.asks_for_a_round_figure:
            kinds.sort(key=lambda kind: kind != "shifts")
        return kinds

    def figure(self, kind: str | None = None) -> PrintedFigure:
        """By default the style's, or the main one where this result has no such figure."""
        kind = kind or next((each for each in self.kinds if each == self.style.draw), self.kinds[0])
        if kind not in self.kinds:
            raise InputError(f"This result has no figure of {kind}. Choose {' or '.join(self.kinds)}.")
        declared = FIGURES[kind]
        content = declared.content(self.findings, self.style, self.pairs)
        return PrintedFigure(
            kind, content, self.style, self.style.millimetres(declared.columns(self.findings))
        )

    @cached_property
    def methods(self) -> str:
        return _typeset(methods(self.terms, self.pairs))

    @cached_property
    def results(self) -> str:
        return _typeset(results(self.terms, self.pairs))

    @property
    def lettering(self) -> list[str]:
        """The user's own text in the figures."""
        return [*map(bare, self.terms.labels.values()), self.style.title, self.style.letter]

    def caption(self, figure: PrintedFigure) -> str:
        return _typeset(prose(*FIGURES[figure.kind].caption(figure, self.terms)))

    def references(self, *figures: PrintedFigure) -> list[Publication]:
        """Those of the text, and of these figures' captions."""
        return cited_in(prose(self.methods, self.results, *map(self.caption, figures)))


def _typeset(text: str) -> str:
    return re.sub(r"\b[pnrz](?= [=<≤] )", lambda symbol: italic(symbol[0]), text)
