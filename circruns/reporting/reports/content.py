"""What a report says, in whichever format."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from circruns.analysis.findings.findings import Findings
from circruns.figures.labels import typed_labels
from circruns.figures.ring.geometry import lay_out
from circruns.references import Reference, cited_in
from circruns.reporting.outputs.command import command_words, how_to_settle
from circruns.reporting.outputs.shells import for_command_prompt, for_sh
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.reports.blocks import Block, Command, Picture, Table, Text
from circruns.reporting.reports.tables import tables_of
from circruns.reporting.tables import listings
from circruns.reporting.tables.comparisons import Kept
from circruns.reporting.words.design import design_sentences, notes, subject_line
from circruns.reporting.words.naming import study_name
from circruns.reporting.words.pairs import answered_notes
from circruns.reporting.words.remarks import remarks
from circruns.reporting.words.verdict import NO_VERDICT, headline_and_reason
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
        paper, terms = self.paper, self.paper.terms
        yield Text(f"{opening(terms.measure)} in {terms.groups}", "title")
        yield Text(f"{self.file_name} · circruns {__version__} · {date.today().isoformat()}", "note")
        yield from _verdict(paper.findings)
        yield from (Text("Methods", "heading"), Text(paper.methods))
        yield from (Text("Results", "heading"), Text(paper.results))
        yield from self._pictures
        yield from self._tables
        yield Text("References", "heading")
        yield from (Text(reference.written, "reference") for reference in self.references)
        yield from self._reading()
        yield from self._repeating()
        if appendix := list(_appendix(paper)):
            yield from (Text("Listings", "heading"), *appendix)

    @cached_property
    def _pictures(self) -> list[Picture]:
        plates = enumerate(map(self.paper.plate, self.paper.kinds), start=1)
        return [Picture(plate, f"Figure {number}. {self.paper.caption(plate)}") for number, plate in plates]

    @cached_property
    def _tables(self) -> list[Table]:
        filled = enumerate(
            (table for table in tables_of(self.paper, self.kept) if len(table.rows) > 1), start=1
        )
        return [replace(table, caption=f"Table {number}. {table.caption}") for number, table in filled]

    @property
    def references(self) -> list[Reference]:
        captions = [picture.caption for picture in self._pictures] + [table.caption for table in self._tables]
        row_names = [row[0] for table in self._tables for row in table.rows]
        return cited_in(prose(self.paper.methods, self.paper.results, *captions, *row_names))

    def _reading(self) -> Iterator[Block]:
        findings, pairs = self.paper.findings, self.paper.pairs
        yield Text("How the data were read", "heading")
        read = [subject_line(findings), *notes(findings), *design_sentences(findings)]
        read += answered_notes(pairs) if pairs else []
        yield from (Text(line, "item") for line in dict.fromkeys(read))

    def _repeating(self) -> Iterator[Block]:
        findings, style = self.paper.findings, self.paper.style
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
        yield Table(caption, listings.as_table(listings.skipped_rows(findings, MOST_ROWS)))
    if findings.recipe.command == "test" and (runs := lay_out(findings, paper.style).order):
        rows = list(listings.run_rows(runs, findings.names, findings.scale))
        yield Table("The runs, as drawn.", listings.as_table(rows))
    if len(data := listings.data_rows(findings, MOST_ROWS + 1)) <= MOST_ROWS:
        yield Table("The data as read.", listings.as_table(data))
