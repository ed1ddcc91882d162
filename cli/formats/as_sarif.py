"""SARIF 2.1.0, for code scanning services."""

import json
import os
import textwrap
from pathlib import Path
from urllib.parse import quote

from analysis import RULES, VERSION, Diagnostic, Report, Span
from cli.explain import NOT_RULES
from cli.places import place_of

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}
_LONGEST_DESCRIPTION = 1024  # that GitHub takes


def render(report: Report) -> str:
    codes = sorted({found.code for found in report.diagnostics})
    run = {
        "tool": {"driver": {"name": "Weir", "version": VERSION, "rules": [_rule(code) for code in codes]}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(found) for found in report.diagnostics],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(code: str) -> dict[str, object]:
    rule = RULES.get(code)
    summary = rule.summary if rule else NOT_RULES[code]
    explanation = rule.explanation if rule else summary
    prose = explanation.partition("\n\n")[0] if rule else ""
    full = summary if prose.endswith(":") else f"{summary} {prose}"  # "Reported:" only leads to an example
    return {
        "id": code,
        "shortDescription": {"text": summary},
        "fullDescription": {"text": textwrap.shorten(full, _LONGEST_DESCRIPTION, placeholder="…")},
        "help": {"text": explanation, "markdown": explanation},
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
