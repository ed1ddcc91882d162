"""For people: each diagnostic with its source line, a caret and its related places."""

from analysis import Diagnostic, Report
from cli.places import Place, place_of
from cli.terminal import harmless, paint, width

_CONTEXT = 60  # characters kept on each side of the caret in a long line


def render(report: Report) -> str:
    return "".join(f"{_diagnostic(each)}\n" for each in report.diagnostics) + summary(report)


def summary(report: Report) -> str:
    severities = [each.severity for each in report.diagnostics]
    counts = [
        counted(severities.count(each), each) for each in ("error", "warning", "hint") if each in severities
    ]
    return f"{', '.join(counts) or 'No problems'} in {counted(report.files, 'file')}.\n"


def _diagnostic(found: Diagnostic) -> str:
    place = place_of(found.span)
    severity, code = paint(found.severity, found.severity), paint(f"[{found.code}]", "faint")
    text = f"{paint(_address(place), 'strong')}: {severity}: {harmless(found.message)} {code}\n"
    text += _excerpt(place, "^", found.severity)
    for related in found.related:
        place = place_of(related.span)
        text += f"  {_address(place)}: {harmless(related.message)}\n" + _excerpt(place, "-", "faint")
    return text


def _address(place: Place) -> str:
    return f"{harmless(place.path)}:{place.line}:{place.column}"


def _excerpt(place: Place, mark: str, style: str) -> str:
    line = place.line_text
    if not line.strip():
        return ""
    start = place.column - 1
    end = min(place.end_column - 1 if place.end_line == place.line else len(line), start + _CONTEXT)
    first, last = max(0, start - _CONTEXT), end + _CONTEXT
    before = ("..." if first else "") + _shown(line[first:start])
    marked = _shown(line[start:end])
    after = _shown(line[end:last]) + ("..." if last < len(line) else "")
    number = f"{place.line:>6}"
    underline = " " * width(before) + paint(mark * max(1, width(marked)), style)
    return (
        f"{paint(f'{number} |', 'faint')} {before}{marked}{after}\n"
        f"{paint(' ' * len(number) + ' |', 'faint')} {underline}\n"
    )


def _shown(source: str) -> str:
    return harmless(source.replace("\t", "    "))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
