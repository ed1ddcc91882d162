"""Folding ranges, selection ranges, and linked editing of JSX tags."""

from typing import Any

from lsprotocol import types

from analysis import TAG_NAME
from lsp.session import Session

_MOST_SELECTIONS = 100  # each is nested in the last, and a JSON reader has a limit to its depth


def folding_ranges(session: Session, params: types.FoldingRangeParams) -> list[dict[str, Any]]:
    """Whole lines, which every editor takes."""
    found = session.workspace.folds(
        session.document(params.text_document.uri).path, session.client.most_folds
    )
    return [
        {
            "startLine": each.first_line,
            "endLine": each.last_line,
            **({"kind": each.kind} if each.kind else {}),
        }
        for each in found
    ]


def selection_ranges(session: Session, params: types.SelectionRangeParams) -> list[types.SelectionRange]:
    document = session.document(params.text_document.uri)
    found = []
    for spans in session.workspace.selections(document.path, list(map(document.offset, params.positions))):
        selection = types.SelectionRange(document.range(spans[-1]))
        for span in reversed(spans[:-1][:_MOST_SELECTIONS]):
            selection = types.SelectionRange(document.range(span), selection)
        found.append(selection)
    return found


def linked_editing(
    session: Session, params: types.LinkedEditingRangeParams
) -> types.LinkedEditingRanges | None:
    document = session.document(params.text_document.uri)
    spans = session.workspace.linked_tags(document.path, document.offset(params.position))
    return types.LinkedEditingRanges([document.range(span) for span in spans], TAG_NAME) if spans else None
