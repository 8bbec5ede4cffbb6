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
# A quoted name. Of a derived column, such as “date:month”, only the part after the colon is captured.
QUOTED_NAME = re.compile("“(?:[^”]*:(?=(?:year|month|light)”))?(?P<name>.*?)”")
USUAL_MEASURES = {
    "hours": "time of day",
    "date": "time of year",
    "month": "time of year",
    "weekday": "day of the week",
}


@dataclass(frozen=True)
class Terms:
    """The nouns and names of one manuscript, as they stand in its running text."""

    findings: Findings
    style: Style

    @cached_property
    def labels(self) -> dict[str, str]:
        """The label of each group that is compared, by its name."""
        return labels_of(self.findings, self.style)

    def label(self, name: str) -> str:
        """The label of any group, even of one that is only among the pairs."""
        return self.labels.get(name, name)

    @property
    def measure(self) -> str:
        """What the values are, such as "vanishing bearing" or "time of day"."""
        measure = self._measure_in_header() or self._usual_measure()
        return f"{measure} (UTC)" if self.findings.scale.is_utc else measure

    def _measure_in_header(self) -> str:
        """The header of the values without its unit, if that reads as their name."""
        scale = self.findings.scale
        if scale.cycle and scale.unit == CUSTOM:  # it names the angles, and not what they stand for
            return ""
        words = column_in_words(self.findings.dataset.roles.values).lower()
        name = re.sub(UNIT_WORDS, "", words).strip()
        pattern = ANGLE_NAME if scale.unit in (*ANGLES, CUSTOM) else TIME_NAME
        return name if re.fullmatch(pattern, name) else ""

    def _usual_measure(self) -> str:
        scale = self.findings.scale
        if scale.is_solar:
            return "sun time"
        if scale.unit in USUAL_MEASURES:
            return USUAL_MEASURES[scale.unit]
        return "orientation" if scale.axial else scale.noun

    @property
    def level(self) -> str:
        """What one level of the second factor is called, such as "site"."""
        levels = self.findings.study.levels
        return column_in_words(levels.noun) if levels else "level"

    @property
    def measurement(self) -> str:
        """The measurement that is allowed for, such as "temperature". Empty if there is none."""
        measurement = self.findings.study.measurement
        return column_in_words(measurement.column) if measurement else ""

    @property
    def strata(self) -> str:
        """What the verdict keeps apart and the summaries pool, such as "levels of site"."""
        strata = []
        if self.findings.study.levels:
            strata.append(f"levels of {self.level}")
        if self.measurement:
            strata.append(f"values of {self.measurement}")
        return in_a_row(strata)

    @property
    def parts(self) -> str:
        """The levels or peaks whose shifts are compared."""
        return f"the levels of {self.level}" if self.findings.study.levels else "the two peaks"

    @property
    def groups(self) -> str:
        """The labels of a few groups, or the number of many."""
        if len(self.labels) > MOST_NAMED:
            return f"{len(self.labels)} groups"
        return in_a_row(self.labels.values())

    @property
    def between_groups(self) -> str:
        return f"between {self.groups}" if len(self.labels) == 2 else f"among {self.groups}"

    def title(self, look: Look) -> str:
        """The name of a look's test, with this study's nouns in it."""
        judgement = self.findings.judgement
        each = judgement.compared_with_itself
        if judgement.verdict.turns_by_level:
            each = "band" if self.measurement else self.level
        return look.title.format(each=each, level=self.level)


def unquoted(text: str) -> str:
    """The text with its quoted names as plain words: “nest_site” gives nest site, “date:month” month."""
    return QUOTED_NAME.sub(lambda match: match["name"].replace("_", " "), text)
