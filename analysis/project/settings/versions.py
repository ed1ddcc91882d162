"""Ranges of TypeScript's versions, by which a package chooses among its typings."""

from typing import Final

from analysis.base.patterns import lazy_pattern

TYPESCRIPT: Final = (6, 0, 3)  # the version whose typings are bundled

_COMPARISON: Final = lazy_pattern(
    r"(<=|>=|[<>=~^]?)v?([*xX]|\d{1,9}(?:\.\d{1,9}){0,2})(?:\.[*xX])*(?:[-+][\w.+-]+)?"
)
_HYPHEN_RANGE: Final = lazy_pattern(r"^\s*(\S+)\s+-\s+(\S+)\s*$")
_SPACE_AFTER_OPERATOR: Final = lazy_pattern(r"(?<=[<>=~^])\s+")


def admits_typescript(versions: str) -> bool:
    """Of a range in npm's notation, such as `>=4.0 <9 || 3.x`."""
    for alternative in versions.split("||"):
        comparisons = _SPACE_AFTER_OPERATOR.sub("", _HYPHEN_RANGE.sub(r">=\1 <=\2", alternative)).split()
        if all(_holds(each) for each in comparisons):
            return True
    return False


def _holds(comparison: str) -> bool:
    match = _COMPARISON.fullmatch(comparison)
    if match is None:
        return False
    operator = match[1] or "="
    theirs = [int(part) for part in match[2].split(".") if part.isdigit()]
    ours = list(TYPESCRIPT)[: len(theirs)]  # `<=6` admits 6.0.3, and `>6` does not
    if operator in ("~", "^"):
        fixed = 2 if operator == "~" else 1
        return ours >= theirs and ours[:fixed] == theirs[:fixed]
    return ("=" if ours == theirs else "<" if ours < theirs else ">") in operator
