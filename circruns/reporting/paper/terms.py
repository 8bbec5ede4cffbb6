"""The user's own words for what was measured, and for whom."""

import re
from dataclasses import dataclass
from functools import cached_property

from circruns.analysis.findings.findings import Findings
from circruns.analysis.looks import Look
from circruns.figures.labels import labels_of
from circruns.figures.style import Style
from circruns.units import ANGLES, CUSTOM
from circruns.wording import column_in_words, in_a_row

MOST_NAMED = 3  # groups
UNIT_WORDS = r"\(.*\)|\[.*\]|°|\b(in )?(deg(rees?)?|rad(ians?)?)\b"
# A header serves only if it plainly is an English name of such a thing.
ANGLE_NAME = r"([a-z]{4,} )?(bearing|heading|direction|orientation|angle|aspect|azimuth|strike|axis|phase)"
TIME_NAME = r"(?!date|start|event|local|record|observation|decimal|clock|julian)[a-z]{4,} (time|date|month)"
USUAL = {
    "hours": "time of day",
    "date": "time of year",
    "month": "time of year",
    "weekday": "day of the week",
}


@dataclass(frozen=True)
class Terms:
    findings: Findings
    style: Style

    @cached_property
    def labels(self) -> dict[str, str]:
        return labels_of(self.findings, self.style)

    def label(self, name: str) -> str:
        """Also of a group that is only among the pairs."""
        return self.labels.get(name, name)

    @property
    def measure(self) -> str:
        return f"{self._measure} (UTC)" if self.findings.scale.is_utc else self._measure

    @property
    def _measure(self) -> str:
        scale = self.findings.scale
        header = re.sub(UNIT_WORDS, "", column_in_words(self.findings.dataset.roles.values).lower()).strip()
        is_named = re.fullmatch(ANGLE_NAME if scale.unit in (*ANGLES, CUSTOM) else TIME_NAME, header)
        if is_named and not (scale.cycle and scale.unit == CUSTOM):
            return header
        if scale.is_solar:
            return "sun time"
        return USUAL.get(scale.unit) or ("orientation" if scale.axial else scale.noun)

    @property
    def level(self) -> str:
        levels = self.findings.study.levels
        return column_in_words(levels.noun) if levels else "level"

    @property
    def measurement(self) -> str:
        """The one that is allowed for."""
        measurement = self.findings.study.measurement
        return column_in_words(measurement.column) if measurement else ""

    @property
    def strata(self) -> str:
        """What the verdict keeps apart, and the summaries pool."""
        levels = [f"levels of {self.level}"] if self.findings.study.levels else []
        return in_a_row([*levels, f"values of {self.measurement}"] if self.measurement else levels)

    @property
    def parts(self) -> str:
        """Those whose shifts are compared."""
        return f"the levels of {self.level}" if self.findings.study.levels else "the two peaks"

    @property
    def groups(self) -> str:
        return (
            in_a_row(self.labels.values()) if len(self.labels) <= MOST_NAMED else f"{len(self.labels)} groups"
        )

    @property
    def between_groups(self) -> str:
        return f"between {self.groups}" if len(self.labels) == 2 else f"among {self.groups}"

    def title(self, look: Look) -> str:
        judgement = self.findings.judgement
        each = judgement.each
        if judgement.verdict.turns_by_level:
            each = "band" if self.measurement else self.level
        return look.title.format(each=each, level=self.level)


def unquoted(text: str) -> str:
    """And with "month" for the derived column "date:month"."""
    return re.sub(
        "“(?:[^”]*:(?=(?:year|month|light)”))?(.*?)”", lambda found: found[1].replace("_", " "), text
    )
