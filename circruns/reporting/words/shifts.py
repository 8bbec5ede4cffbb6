"""How a shift, and any figure with an interval, is written. The sense is that of the findings."""

from circruns.analysis.findings.findings import Findings
from circruns.stats.describing.overlap import OverlapResult
from circruns.stats.describing.shifts import Shift

OPPOSITE = {"clockwise": "anticlockwise", "anticlockwise": "clockwise", "later": "earlier"}
ESTIMATORS = {"Dhat1": "Δ₁", "Dhat4": "Δ₄"}
ON_A_PAGE, IN_A_PAPER = "95% interval", "95% CI"


def from_to(low: str, high: str) -> str:
    """Empty if the ends are written alike, since such an interval tells nothing."""
    return "" if low == high else f"{low} to {high}"


def with_interval(figure: str, interval: str, called: str = "") -> str:
    if not interval:
        return figure
    return f"{figure} ({called} {interval})" if called else f"{figure} ({interval})"


def share_with_interval(share: float, ends: tuple[float, float], called: str = "") -> str:
    return with_interval(f"{share:.2f}", from_to(f"{ends[0]:.2f}", f"{ends[1]:.2f}"), called)


def overlap_figures(overlap: OverlapResult, called: str = ON_A_PAGE) -> str:
    return share_with_interval(overlap.estimate, overlap.interval, called)


def _sense(fractions: float, findings: Findings) -> str:
    return findings.sense if fractions > 0 else OPPOSITE[findings.sense]


def _offset(fractions: float, findings: Findings) -> str:
    size = findings.scale.span(abs(fractions))
    return size if size == findings.scale.span(0) else f"{size} {_sense(fractions, findings)}"


def estimate(shift: Shift, findings: Findings) -> str:
    """As "40° clockwise" or "2 h 10 min earlier"."""
    offset = _offset(shift.estimate, findings)
    if shift.is_distinct and offset == findings.scale.span(0):
        return f"slightly {_sense(shift.estimate, findings)}"
    return offset


def interval(shift: Shift, findings: Findings) -> str:
    """The ends have a sense only where they lie on both sides of zero."""
    if not shift.has_interval:
        return ""
    if shift.is_distinct:
        return from_to(*map(findings.scale.span, sorted(map(abs, shift.ends))))
    return from_to(*(_offset(end, findings) for end in shift.ends))


def one_sided(shift: Shift, findings: Findings) -> str:
    """The far end of an interval whose near end is written as zero. Else nothing."""
    near, far = sorted(shift.ends, key=abs)
    return _offset(far, findings) if findings.scale.span(abs(near)) == findings.scale.span(0) else ""


def in_full(shift: Shift, findings: Findings, called: str = ON_A_PAGE) -> str:
    return with_interval(estimate(shift, findings), interval(shift, findings), called)


def signed(shift: Shift, findings: Findings) -> str:
    """For a table, whose caption holds `sign_convention`."""
    scale = findings.scale
    middle, low, high = (
        scale.change(fractions * scale.period) for fractions in (shift.estimate, *shift.ends)
    )
    return with_interval(middle, from_to(low, high) if shift.has_interval else "")


def sign_convention(findings: Findings) -> str:
    return f"Positive is {findings.sense}."
