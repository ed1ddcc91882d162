"""SARIF 2.1.0, for code scanning services."""

import json
import os
from pathlib import Path
from urllib.parse import quote

from analysis import RULES, VERSION, Diagnostic, Report, Span
from cli.places import place_of

_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}


def render(report: Report) -> str:
    codes = sorted({found.code for found in report.diagnostics} & RULES.keys())
    run = {
        "tool": {"driver": {"name": "Weir", "version": VERSION, "rules": [_rule(code) for code in codes]}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(found) for found in report.diagnostics],
    }
    return json.dumps({"version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(code: str) -> dict[str, object]:
    rule = RULES[code]
    return {
        "id": code,
        "shortDescription": {"text": rule.summary},
        "help": {"text": rule.explanation, "markdown": rule.explanation},
    }


def _result(found: Diagnostic) -> dict[str, object]:
    return {
        "ruleId": found.code,
        "level": _LEVELS[found.severity],
        "message": _message(found.message),
        "locations": [_location(found.span)],
        "relatedLocations": [
            {"id": number, **_location(each.span), "message": _message(each.message)}
            for number, each in enumerate(found.related)
        ],
    }


def _message(text: str) -> dict[str, str]:
    """In SARIF, `[text](target)` is a link and `{0}` a placeholder, and code can look like either."""
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _location(span: Span) -> dict[str, object]:
    place = place_of(span)
    uri = Path(span.path).as_uri() if os.path.isabs(place.path) else quote(os.fsencode(place.path))
    region = {
        "startLine": place.line,
        "startColumn": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
