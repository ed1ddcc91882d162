"""Hover."""

from lsprotocol import types

from lsp import convert
from lsp.session import Session


def hover(session: Session, params: types.HoverParams) -> types.Hover | None:
    found = session.workspace.hover(*session.place(params.text_document, params.position))
    if found is None:
        return None
    contents = convert.markup(found.code, found.documentation, session.client.markdown_in_hover)
    return types.Hover(contents, convert.extent(session, found.span))
