"""Diagnostics as JSON values, for the cache and for the way back from a worker."""

from __future__ import annotations

from typing import Any

from analysis.base.answers import Diagnostic, Related, Span


def encode(diagnostics: list[Diagnostic]) -> list[Any]:
    return [
        [
            _span(each.span),
            each.code,
            each.severity,
            each.message,
            [[_span(r.span), r.message] for r in each.related],
        ]
        for each in diagnostics
    ]


def decode(records: list[Any]) -> list[Diagnostic]:
    return [
        Diagnostic(
            Span(*span), code, severity, message, tuple([Related(Span(*at), note) for at, note in related])
        )
        for span, code, severity, message, related in records
    ]


def _span(span: Span) -> list[Any]:
    return [span.path, span.start, span.end]
