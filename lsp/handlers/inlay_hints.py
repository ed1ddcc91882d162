"""Inlay hints for the types of parameters and results."""

from lsprotocol import types

from lsp.session import Session


def inlay_hints(session: Session, params: types.InlayHintParams) -> list[types.InlayHint]:
    if not session.shows_inlay_hints:
        return []
    document = session.document(params.text_document.uri)
    return [
        types.InlayHint(document.position(hint.offset), hint.label, types.InlayHintKind.Type)
        for hint in session.workspace.inlay_hints(document.path, *document.offsets(params.range))
    ]
