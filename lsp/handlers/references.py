"""References in the workspace, and highlights in one file."""

from lsprotocol import types

from lsp import convert
from lsp.session import Session


def references(session: Session, params: types.ReferenceParams) -> list[types.Location]:
    found = session.workspace.references(*session.place(params.text_document, params.position))
    return [
        convert.location(session, each.span)
        for each in found
        if params.context.include_declaration or not each.is_definition
    ]


def highlights(session: Session, params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
    found = session.workspace.highlights(*session.place(params.text_document, params.position))
    return [
        types.DocumentHighlight(
            convert.extent(session, each.span),
            types.DocumentHighlightKind.Write if each.is_definition else types.DocumentHighlightKind.Read,
        )
        for each in found
    ]
