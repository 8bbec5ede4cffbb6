"""What groups and columns are called in a paper."""

import re
from collections import Counter

from circruns.analysis.findings.findings import Findings
from circruns.analysis.preparing.study import UNNAMED
from circruns.figures.style import Style
from circruns.figures.theme import NAME_WIDTH, Theme
from circruns.markup import bare, italic, with_italics
from circruns.reading.positions.group_labels import BLANK_NAME
from circruns.wording import column_in_words, short_names

LONGEST = 60
CODE = re.compile(r"(?i)[\W\d_]*|[xyn]|yes|no|true|false")


def typed_labels(names: tuple[str, ...], style: Style) -> dict[str, str]:
    """Those of the style that belong to one of these groups, as they were typed."""
    found = {}
    for typed in style.label:
        if meant := [name for name in names if typed.startswith(f"{name}=")]:
            name = max(meant, key=len)
            found[name] = typed.removeprefix(f"{name}=")
    return found


def level_labels(findings: Findings) -> dict[str, str]:
    """A code gains the name of its column. A year speaks for itself."""
    if (levels := findings.study.levels) is None:
        return {}
    are_codes = all(CODE.fullmatch(name) and not re.fullmatch(r"(19|20)\d\d", name) for name in levels.names)
    noun = column_in_words(levels.noun)
    labels = {
        name: f"{noun} {short}" if are_codes else short
        for name, short in short_names(levels.names, LONGEST).items()
    }
    if UNNAMED in labels:
        labels[UNNAMED] = f"no {noun}"
    return labels


def labels_of(findings: Findings, style: Style) -> dict[str, str]:
    """Unless the user gave a label, a name that says nothing alone, such as 60, gains that of its column."""
    labels = short_names(list(findings.names), LONGEST)
    column = column_in_words(findings.dataset.roles.group)
    named = [name for name in labels if name != BLANK_NAME]
    if re.search(r"(?i)scientific|latin|binomial", column):
        labels |= {name: italic(labels[name]) for name in named}
    elif column and all(map(CODE.fullmatch, named)):
        is_ticked = len(named) == 1 and len(labels) == 2
        labels |= {name: column if is_ticked else f"{column} {labels[name]}" for name in named}
    if BLANK_NAME in labels:
        labels[BLANK_NAME] = f"not {labels[named[0]]}" if len(named) == 1 else f"no {column}"
    typed = typed_labels(findings.names, style)
    return _told_apart(labels | {name: with_italics(label) for name, label in typed.items() if label.strip()})


def group_labels(findings: Findings, theme: Theme) -> dict[str, str]:
    """On the screen the groups keep their own names."""
    if theme.is_printed:
        return labels_of(findings, theme.style)
    return short_names(list(findings.names), NAME_WIDTH)


def _told_apart(labels: dict[str, str]) -> dict[str, str]:
    """Groups that would share a label each add their own name."""
    uses = Counter(bare(label).strip() for label in labels.values())
    short = short_names(list(labels), LONGEST)
    return {
        name: label if uses[bare(label).strip()] == 1 or label == short[name] else f"{label} ({short[name]})"
        for name, label in labels.items()
    }
