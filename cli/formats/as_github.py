"""Workflow commands, which GitHub Actions shows as annotations."""

from analysis import Diagnostic, Report
from cli.formats.as_text import summary
from cli.places import place_of
from cli.terminal import harmless

_COMMANDS = {"error": "error", "warning": "warning", "hint": "notice"}


def render(report: Report) -> str:
    return "".join(map(_command, report.diagnostics)) + summary(report)


def _command(found: Diagnostic) -> str:
    place = place_of(found.span)
    properties = f"file={_property(place.path)},line={place.line},endLine={place.end_line}"
    if place.line == place.end_line:  # GitHub takes columns only within one line
        properties += f",col={place.column},endColumn={place.end_column}"
    lines = [found.message]
    for related in found.related:
        other = place_of(related.span)
        lines.append(f"{other.path}:{other.line}:{other.column}: {related.message}")
    message = "%0A".join(map(_data, lines))
    return f"::{_COMMANDS[found.severity]} {properties},title=weir ({found.code})::{message}\n"


def _data(text: str) -> str:
    return harmless(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
