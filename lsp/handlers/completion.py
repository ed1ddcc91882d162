"""Completion. Items are plain dicts: a list of thousands would spend its time in lsprotocol."""

import re
from typing import Any

from lsprotocol import types

from analysis import Completion
from lsp import convert
from lsp.session import Session

STRING_TRIGGERS = ('"', "'", "/")
_IN_STRINGS = ("string", "file", "folder", "module")
_KINDS = {kind: number.value for kind, number in convert.COMPLETION_KINDS.items()}
# LSP's first version has no kinds for these two.
_FIRST_KINDS = _KINDS | {"constant": _KINDS["variable"], "folder": _KINDS["file"]}
_ACCESS = re.compile(r"\??\.")


def complete(session: Session, params: types.CompletionParams) -> dict[str, Any]:
    session.last_completion = session.place(params.text_document, params.position)
    found = session.workspace.completions(*session.last_completion)
    items = found.items
    if params.context and params.context.trigger_character in STRING_TRIGGERS:
        # The character may as well have ended a string or begun a comment.
        items = [item for item in items if item.kind in _IN_STRINGS]
    return {
        "isIncomplete": found.is_incomplete,
        "items": [_item(session, item, rank) for rank, item in enumerate(items)],
    }


def resolve(session: Session, item: types.CompletionItem) -> types.CompletionItem:
    """An editor shows one list at a time, so the item need not say where it is from."""
    if session.last_completion and session.last_completion[0] in session.open:
        found = session.workspace.describe_completion(*session.last_completion, item.label)
        if found:
            as_markdown = session.client.markdown_in_completion
            item.documentation = convert.markup(found.code, found.documentation, as_markdown)
    return item


def _item(session: Session, completion: Completion, rank: int) -> dict[str, Any]:
    kinds = _KINDS if session.client.takes_any_completion_kind else _FIRST_KINDS
    item: dict[str, Any] = {
        "label": completion.label,
        "kind": kinds[completion.kind],
        "sortText": f"{rank:05}",
    }
    if completion.detail:
        item["detail"] = completion.detail
    if completion.replacement:
        span = completion.replacement.span
        item["textEdit"] = convert.text_edit(session, completion.replacement)
        # The editor matches what it would replace, and for `["a-b"]` that includes the dot.
        access = _ACCESS.match(session.document_at(span.path).text, span.start, span.end)
        if access:
            item["filterText"] = access[0] + completion.label
    if completion.extra_edits:
        item["additionalTextEdits"] = [convert.text_edit(session, edit) for edit in completion.extra_edits]
    return item
