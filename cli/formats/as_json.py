"""For programs."""

import json

from analysis import Report, Span
from cli.places import place_of


def render(report: Report) -> str:
    diagnostics = [
        {
            **_place(found.span),
            "code": found.code,
            "severity": found.severity,
            "message": found.message,
            "related": [{**_place(each.span), "message": each.message} for each in found.related],
        }
        for found in report.diagnostics
    ]
    return json.dumps({"version": 1, "diagnostics": diagnostics}, indent=2) + "\n"


def _place(span: Span) -> dict[str, object]:
    place = place_of(span)
    return {
        "path": place.path,
        "line": place.line,
        "column": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
    }
