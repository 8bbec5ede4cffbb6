"""The files that a result can be saved as. The page and the commands offer the same."""

import io
import zipfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from circruns import saved_study
from circruns.analysis.answering import attempt
from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.figures.ring.runs import find_runs, order_of_ties
from circruns.literature import Publication
from circruns.markup import bare
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.reports.content import Report
from circruns.reporting.tables import csv_files, listings
from circruns.reporting.tables.comparisons import Kept, kept_table, level_table
from circruns.reporting.words.naming import comparison_name, study_name
from circruns.work import Work, by_comparison, comparison

FIGURE_FORMATS = ("pdf", "svg", "png", "tiff")


@dataclass(frozen=True, eq=False)
class Exports:
    """`attachments` are as in `Report`. Matplotlib and python-docx load only when a file needs them."""

    work: Work
    paper: Manuscript
    attachments: Mapping[str, bytes] = field(default_factory=dict)

    def figure(self, kind: str | None, file_format: str) -> bytes:
        from circruns.figures.backends.as_matplotlib import render

        return render(self.paper.figure(kind), file_format)

    def html(self) -> bytes:
        from circruns.reporting.reports.as_html import html_report

        return html_report(self._report)

    def word(self) -> bytes:
        from circruns.reporting.reports.as_word import word_report

        return word_report(self._report)

    def bibtex(self) -> bytes:
        return "\n".join(reference.bibtex for reference in self._references).encode()

    def ris(self) -> bytes:
        return "\r\n".join(reference.ris for reference in self._references).encode()

    @property
    def tables(self) -> list[str]:
        return list(self._tables)

    def csv(self, table: str) -> bytes:
        return csv_files.as_csv(self._tables[table]())

    def study(self) -> bytes:
        findings = self.paper.findings
        work = self.work
        if findings.doubts:  # they stay open
            recipe = replace(findings.recipe, edit=work.recipe.edit)
            return saved_study.saved(replace(work, recipe=recipe, result=None))
        return saved_study.saved(work.showing(findings.settled))

    def everything(self, file_format: str = "pdf") -> bytes:
        """The figures are in that format, and as SVG and PNG. Any data are there for the command."""
        paper = self.paper
        captions = (f"{kind}: {paper.caption(paper.figure(kind))}" for kind in paper.kinds)
        text = ["Methods", paper.methods, "Results", paper.results, "Captions", *captions]
        files = {
            "report.docx": self.word(),
            "report.html": self.html(),
            "text.txt": "\r\n\r\n".join(map(bare, text)).encode("utf-8-sig"),
            "references.bib": self.bibtex(),
            "references.ris": self.ris(),
            study_name(self.work.file_name): self.study(),
        }
        files |= {f"tables/{table}.csv": self.csv(table) for table in self.tables}
        for ending in dict.fromkeys((file_format, "svg", "png")):
            files |= {f"figures/{kind}.{ending}": self.figure(kind, ending) for kind in paper.kinds}
        data_names = {name.casefold() for name in self.attachments}
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(f"circruns-{name}" if name.casefold() in data_names else name, content)
            for name, content in self.attachments.items():
                archive.writestr(name, content)
        return out.getvalue()

    @property
    def _references(self) -> list[Publication]:
        return self.paper.references(*map(self.paper.figure, self.paper.kinds))

    @property
    def _report(self) -> Report:
        return Report(self.paper, self.work.file_name, self.attachments, self._kept)

    @property
    def has_several_results(self) -> bool:
        return len(by_comparison([*self.work.kept, self.paper.findings.settled])) > 1

    @cached_property
    def _kept(self) -> list[Kept]:
        """Worked out afresh, since a study keeps only their recipes."""
        if not self.has_several_results:
            return []
        shown = self.paper.findings
        reader = self.work.reader()
        found: list[Kept] = []
        for key, recipe in by_comparison([*self.work.kept, shown.settled]).items():
            is_shown = key == comparison(shown.settled)
            found.append((comparison_name(recipe), shown if is_shown else self._afresh(reader, recipe)))
        return found

    def _afresh(self, reader: Reader, recipe: Recipe) -> Findings | str:
        end = attempt(reader, replace(recipe, edit=self.work.recipe.edit)).end
        return str(end) if isinstance(end, InputError) else Findings(end, self.paper.style.orientation)

    @property
    def _tables(self) -> dict[str, Callable[[], Iterable[listings.Row]]]:
        findings = self.paper.findings
        style = self.paper.style
        pairs = self.paper.pairs
        found: dict[str, Callable[[], Iterable[listings.Row]]] = {}
        if findings.recipe.command == "test":
            found["results"] = lambda: csv_files.result_rows(findings)
            found["runs"] = lambda: listings.run_rows(
                find_runs(findings.blocks, order_of_ties(findings, style)), findings.names, findings.scale
            )
        else:
            found["groups"] = lambda: csv_files.group_rows(findings)
        if pairs:
            found["pairs"] = lambda: csv_files.pair_rows(pairs)
        if findings.study.levels:
            found["levels"] = lambda: listings.as_rows(level_table(findings))
        if self.has_several_results:
            found["all-results"] = lambda: listings.as_rows(kept_table(self._kept, adjusts=style.holm))
        if findings.dataset.skipped_count(findings.names):
            found["skipped"] = lambda: listings.skipped_rows(findings)
        return found | {"data-as-analysed": lambda: listings.analysed_rows(findings)}
