"""Diagnostics as JSON values, for the cache and for the way back from a worker."""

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
            [[fix.title, [[_span(e.span), e.text] for e in fix.edits], fix.is_sure] for fix in each.fixes],
        ]
        for each in diagnostics
    ]


def decode(records: list[Any], with_all_fixes: bool = False) -> list[Diagnostic]:
    """The command has a use only for fixes that are sure."""
    return [
        Diagnostic(
            Span(*span),
            code,
            severity,
            message,
            tuple([Related(Span(*at), note) for at, note in related]),
            tuple(
                [_fix(title, edits, is_sure) for title, edits, is_sure in fixes if is_sure or with_all_fixes]
            ),
        )
        for span, code, severity, message, related, fixes in records
    ]


def _fix(title: str, edits: list[Any], is_sure: bool) -> Action:
    return Action(title, tuple([Edit(Span(*at), text) for at, text in edits]), is_sure)


def _span(span: Span) -> list[Any]:
    return [span.path, span.start, span.end]
