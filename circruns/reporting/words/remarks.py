"""What stands beside a verdict, since something other than the groups could account for it."""

from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.levels import factor_remark
from circruns.reporting.words.measurement import few_bands_remark, suspect_remark


def remarks(findings: Findings) -> list[str]:
    said = factor_remark, suspect_remark, few_bands_remark, effort_remark
    return [remark for each in said if (remark := each(findings))]


def effort_remark(findings: Findings) -> str:
    if findings.doubts or not findings.assumes_equal_effort:
        return ""
    if len(findings.names) == 1:
        return "This assumes equal effort: that you looked as hard on every date."
    return "This assumes equal effort: that you looked for every group on the same dates."
