"""Diagnostics as JSON values, for the cache and for the way back from a worker. Only sure fixes stay."""

from __future__ import annotations

from typing import Any

from analysis.base.answers import Action, Diagnostic, Edit, Related, Span


def encode(diagnostics: list[Diagnostic]) -> list[Any]:
    return [
        [
            _span(each.span),
            each.code,
            each.severity,
            each.message,
            [[_span(r.span), r.message] for r in each.related],
            [[fix.title, [[_span(e.span), e.text] for e in fix.edits]] for fix in each.fixes if fix.is_sure],
        ]
        for each in diagnostics
    ]


def decode(records: list[Any]) -> list[Diagnostic]:
    return [
        Diagnostic(
            Span(*span),
            code,
            severity,
            message,
            tuple([Related(Span(*at), note) for at, note in related]),
            tuple([_sure_fix(title, edits) for title, edits in fixes]),
        )
        for span, code, severity, message, related, fixes in records
    ]


def _sure_fix(title: str, edits: list[Any]) -> Action:
    return Action(title, tuple([Edit(Span(*at), text) for at, text in edits]), True)


def _span(span: Span) -> list[Any]:
    return [span.path, span.start, span.end]
