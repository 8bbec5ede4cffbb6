"""What a report says, in whichever format."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.figures.displays.circle import lay_out_circle
from circruns.figures.labels import typed_labels
from circruns.literature import (
    ASANO,
    EFRON,
    FISHER,
    HOLM,
    RIDOUT,
    ROWCLIFFE,
    SIMES,
    UPTON,
    WATSON_ONE_SAMPLE,
    WELCH,
    ZAR,
    Publication,
    cited_in,
)
from circruns.reporting.outputs.command import command_words, for_command_prompt, for_sh, how_to_settle
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.paper.terms import Terms
from circruns.reporting.reports.blocks import Block, CaptionedTable, Command, Picture, Text
from circruns.reporting.tables import comparisons, listings, summaries
from circruns.reporting.tables.comparisons import Kept
from circruns.reporting.tables.listings import as_table
from circruns.reporting.words import basis, runs
from circruns.reporting.words.confounders import levels_caption, remarks
from circruns.reporting.words.design import design_sentences, notes, subject_line
from circruns.reporting.words.figure_text import BLIND_TO_REVERSAL, turn_figures
from circruns.reporting.words.groups import UNADJUSTED, V_CAUTION
from circruns.reporting.words.naming import study_name
from circruns.reporting.words.pairs import answered_notes, left_out_notes, pairs_caption
from circruns.reporting.words.verdict import NO_VERDICT, cautions, headline_and_reason
from circruns.version import __version__
from circruns.wording import opening, prose

MOST_ROWS = 100


@dataclass(frozen=True)
class Report:
    """`attachments` are the data, if the reader may have no file of them. `kept` are the study's results."""

    paper: Manuscript
    file_name: str
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    kept: Sequence[Kept] = ()

    def blocks(self) -> Iterator[Block]:
        paper = self.paper
        terms = paper.terms
        yield Text(f"{opening(terms.measure)} in {terms.groups}", "title")
        yield Text(f"{self.file_name} · circruns {__version__} · {date.today().isoformat()}", "note")
        yield from _verdict(paper.findings)
        yield Text("Methods", "heading")
        yield Text(paper.methods)
        yield Text("Results", "heading")
        yield Text(paper.results)
        yield from self._pictures
        yield from self._tables
        yield Text("References", "heading")
        yield from (Text(reference.written, "reference") for reference in self.references)
        yield from self._reading()
        yield from self._repeating()
        if appendix := list(_appendix(paper)):
            yield Text("Listings", "heading")
            yield from appendix

    @cached_property
    def _pictures(self) -> list[Picture]:
        figures = enumerate(map(self.paper.figure, self.paper.kinds), start=1)
        return [
            Picture(figure, f"Figure {number}. {self.paper.caption(figure)}") for number, figure in figures
        ]

    @cached_property
    def _tables(self) -> list[CaptionedTable]:
        filled = [table for table in tables_of(self.paper, self.kept) if len(table.rows) > 1]
        return [
            replace(table, caption=f"Table {number}. {table.caption}")
            for number, table in enumerate(filled, start=1)
        ]

    @property
    def references(self) -> list[Publication]:
        captions = [picture.caption for picture in self._pictures] + [table.caption for table in self._tables]
        row_names = [row[0] for table in self._tables for row in table.rows]
        return cited_in(prose(self.paper.methods, self.paper.results, *captions, *row_names))

    def _reading(self) -> Iterator[Block]:
        findings = self.paper.findings
        yield Text("How the data were read", "heading")
        read = [subject_line(findings), *notes(findings), *design_sentences(findings)]
        if self.paper.pairs:
            read += answered_notes(self.paper.pairs)
        yield from (Text(line, "item") for line in dict.fromkeys(read))

    def _repeating(self) -> Iterator[Block]:
        findings = self.paper.findings
        style = self.paper.style
        own = tuple(f"{name}={label}" for name, label in typed_labels(findings.names, style).items())
        style = replace(style, label=own, draw=style.draw if style.draw in self.paper.kinds else None)
        words = command_words(self.file_name, findings.settled, style)
        yield Text("To repeat the analysis", "heading")
        yield Text("Run this in the folder that holds the data:")
        yield Command("command", for_sh(words), self.attachments)
        if for_command_prompt(words) != for_sh(words):
            yield Text("In Windows’ Command Prompt, write it like this:")
            yield Command("windows-command", for_command_prompt(words))
        yield Text(
            "With the study saved while this result is on show, this runs in every shell, PowerShell too:"
        )
        yield Command("study-command", f"circruns {findings.recipe.command} {study_name(self.file_name)}")
        yield Text(
            "If you open circruns by start.py, write python3 and that file’s path for circruns.", "note"
        )


def _verdict(findings: Findings) -> Iterator[Block]:
    if findings.doubts:
        yield Text(NO_VERDICT, "verdict")
        for doubt in findings.doubts:
            yield Text(doubt.text)
            yield from (Text(way, "item") for way in how_to_settle(doubt))
    elif len(findings.names) > 1:
        yield Text(headline_and_reason(findings.judgement), "verdict")
    yield from map(Text, remarks(findings))


def _appendix(paper: Manuscript) -> Iterator[Block]:
    """Short listings. The ZIP of everything has them at any length."""
    findings = paper.findings
    if skipped := findings.dataset.skipped_count(findings.names):
        caption = (
            f"Skipped cells: the first {MOST_ROWS} of {skipped:,}."
            if skipped > MOST_ROWS
            else "Skipped cells."
        )
        yield CaptionedTable(caption, as_table(listings.skipped_rows(findings, MOST_ROWS)))
    if findings.recipe.command == "test" and (runs := lay_out_circle(findings, paper.style).order):
        rows = list(listings.run_rows(runs, findings.names, findings.scale))
        yield CaptionedTable("The runs, as drawn.", as_table(rows))
    if len(data := listings.data_rows(findings, MOST_ROWS + 1)) <= MOST_ROWS:
        yield CaptionedTable("The data as read.", as_table(data))


def tables_of(paper: Manuscript, kept: Sequence[Kept]) -> Iterator[CaptionedTable]:
    findings = paper.findings
    terms = paper.terms
    if len(kept) > 1:
        if paper.style.holm:
            caption = f"All {len(kept)} results of this study, adjusted for their number ({HOLM})."
        else:
            caption = f"All {len(kept)} results of this study, not adjusted for their number."
        yield CaptionedTable(caption, comparisons.kept_table(kept, adjusts=paper.style.holm))
    yield from _of_two(terms) if findings.recipe.command == "test" else _of_groups(terms)
    if findings.levels and len(findings.names) > 1:
        yield _of_levels(terms)
    if paper.pairs:
        yield _of_pairs(paper.pairs, terms)


def _of_two(terms: Terms) -> Iterator[CaptionedTable]:
    findings = terms.findings
    caption = prose(
        f"Each sample, with its Rayleigh test ({ZAR}).",
        _intervals(findings),
        basis.of_summaries(findings),
        _activity(findings),
    )
    yield CaptionedTable(caption, [["", *terms.labels.values()], *summaries.samples_table(findings)[1:]])
    caption = prose(
        f"The runs test ({ASANO}).",
        *cautions(findings),
        runs.ties_sentence(findings),
        runs.why_no_table(findings),
    )
    yield CaptionedTable(caption, [["", "Value"], *runs.key_figures(findings).items()])
    if figures := turn_figures(findings):
        caption = f"The turns of the {findings.study.nouns}, and a test that flips their signs ({FISHER})."
        yield CaptionedTable(
            prose(caption, BLIND_TO_REVERSAL, basis.pooled(findings)), [["", "Value"], *figures.items()]
        )
    yield CaptionedTable(
        f"Other tests. {comparisons.companions_caption(findings)}",
        comparisons.companion_table(findings, cites=True),
    )


def _of_groups(terms: Terms) -> Iterator[CaptionedTable]:
    findings = terms.findings
    caption = prose("Each group.", _intervals(findings), basis.of_summaries(findings))
    yield CaptionedTable(caption, _labelled(as_table(summaries.summary_rows(findings)), terms))
    caption = prose("Activity.", _activity(findings), basis.pooled(findings))
    yield CaptionedTable(caption, _labelled(as_table(summaries.activity_rows(findings)), terms))
    caption = prose(
        f"Each group’s own tests: Rayleigh’s ({ZAR}) and Watson’s ({WATSON_ONE_SAMPLE}). The "
        f"finding’s p allows for taking both ({SIMES}), and for looking at the doubled angles.",
        UNADJUSTED if len(findings.names) > 1 else "",
        "" if findings.expected is None else V_CAUTION,
        basis.one_mean_each(findings),
        basis.pooled(findings),
    )
    yield CaptionedTable(caption, _labelled(as_table(summaries.orientation_rows(findings)), terms))


def _of_levels(terms: Terms) -> CaptionedTable:
    findings = terms.findings
    caption = f"Each {terms.level}. {levels_caption(findings)}"
    if findings.effect and findings.effect.disagreement:
        caption += f" Shifts were compared by Welch’s test ({WELCH})."
    return CaptionedTable(caption, comparisons.level_table(findings))


def _of_pairs(pairs: AllPairs, terms: Terms) -> CaptionedTable:
    overlap = f"The overlap ({RIDOUT}) is of all records, and is no test."
    caption = prose("Each pair.", pairs_caption(pairs), overlap, *left_out_notes(pairs))
    return CaptionedTable(caption, _labelled(comparisons.pair_table(pairs), terms, columns=2))


def _intervals(findings: Findings) -> str:
    if not any(group.margin for group in findings.groups):
        return ""
    if findings.study.is_by_cluster:
        return f"Intervals of means are bootstrapped ({EFRON})."
    return f"Intervals of means assume a von Mises distribution ({UPTON})."


def _activity(findings: Findings) -> str:
    if not findings.activities:
        return ""
    return prose(
        summaries.activity_caption(findings),
        f"It comes from a kernel density ({ROWCLIFFE}), and was bootstrapped ({EFRON}).",
    )


def _labelled(table: list[list[str]], terms: Terms, columns: int = 1) -> list[list[str]]:
    """With the groups in the first columns called as in the text."""
    body = [[*map(terms.label, row[:columns]), *row[columns:]] for row in table[1:]]
    return table[:1] + body
