"""How a shift, and any figure with an interval, is written. The sense is that of the findings."""

from circruns.analysis.findings.findings import Findings
from circruns.stats.describing.overlap import OverlapResult
from circruns.stats.describing.shifts import Shift

OPPOSITE = {"clockwise": "anticlockwise", "anticlockwise": "clockwise", "later": "earlier"}
ESTIMATORS = {"Dhat1": "Δ₁", "Dhat4": "Δ₄"}
# What an interval is called
ON_A_PAGE = "95% interval"
IN_A_PAPER = "95% CI"


def from_to(low: str, high: str) -> str:
    """An interval from its written ends. Empty if they are written alike, since it then tells nothing."""
    return "" if low == high else f"{low} to {high}"


def with_interval(figure: str, interval: str, called: str = "") -> str:
    """A figure, followed in brackets by its interval if it has one."""
    if not interval:
        return figure
    return f"{figure} ({called} {interval})" if called else f"{figure} ({interval})"


def share_with_interval(share: float, ends: tuple[float, float], called: str = "") -> str:
    low, high = ends
    return with_interval(f"{share:.2f}", from_to(f"{low:.2f}", f"{high:.2f}"), called)


def overlap_figures(overlap: OverlapResult, called: str = ON_A_PAGE) -> str:
    return share_with_interval(overlap.estimate, overlap.interval, called)


def in_full(shift: Shift, findings: Findings, called: str = ON_A_PAGE) -> str:
    """A shift with its interval, such as "40° clockwise (95% interval 31° to 49°)"."""
    return with_interval(estimate(shift, findings), interval(shift, findings), called)


def estimate(shift: Shift, findings: Findings) -> str:
    """The size and sense of a shift, such as "40° clockwise" or "2 h 10 min earlier"."""
    if shift.is_distinct and _is_written_as_zero(shift.estimate, findings):
        return f"slightly {_sense(shift.estimate, findings)}"
    return _size_and_sense(shift.estimate, findings)


def interval(shift: Shift, findings: Findings) -> str:
    """A shift's interval, or nothing. Its ends name their sense only if they lie on both sides of zero."""
    if not shift.has_interval:
        return ""
    if shift.is_distinct:
        near, far = sorted(abs(end) for end in shift.ends)
        return from_to(findings.scale.span(near), findings.scale.span(far))
    low, high = shift.ends
    return from_to(_size_and_sense(low, findings), _size_and_sense(high, findings))


def one_sided(shift: Shift, findings: Findings) -> str:
    """The far end of an interval whose near end is written as zero. Empty for any other interval."""
    near, far = sorted(shift.ends, key=abs)
    return _size_and_sense(far, findings) if _is_written_as_zero(near, findings) else ""


def signed(shift: Shift, findings: Findings) -> str:
    """A shift as "+40° (+31° to +49°)", for a table whose caption holds the `sign_convention`."""

    def with_sign(fractions: float) -> str:
        return findings.scale.change(fractions * findings.scale.period)

    if not shift.has_interval:
        return with_sign(shift.estimate)
    low, high = shift.ends
    return with_interval(with_sign(shift.estimate), from_to(with_sign(low), with_sign(high)))


def sign_convention(findings: Findings) -> str:
    return f"Positive is {findings.sense}."


def _size_and_sense(fractions: float, findings: Findings) -> str:
    size = findings.scale.span(abs(fractions))
    if _is_written_as_zero(fractions, findings):
        return size
    return f"{size} {_sense(fractions, findings)}"


def _sense(fractions: float, findings: Findings) -> str:
    return findings.sense if fractions > 0 else OPPOSITE[findings.sense]


def _is_written_as_zero(fractions: float, findings: Findings) -> bool:
    return findings.scale.span(abs(fractions)) == findings.scale.span(0)
