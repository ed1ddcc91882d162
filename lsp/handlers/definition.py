"""Go to definition, declaration, type definition and implementation."""

from lsprotocol import types

from lsp import convert
from lsp.session import Session


def definition(session: Session, params: types.DefinitionParams) -> list[types.Location]:
    spans = session.workspace.definitions(*session.place(params.text_document, params.position))
    return [convert.location(session, span) for span in spans]


def declaration(session: Session, params: types.DeclarationParams) -> list[types.Location]:
    spans = session.workspace.declarations(*session.place(params.text_document, params.position))
    return [convert.location(session, span) for span in spans]


def type_definition(session: Session, params: types.TypeDefinitionParams) -> list[types.Location]:
    spans = session.workspace.type_definitions(*session.place(params.text_document, params.position))
    return [convert.location(session, span) for span in spans]


def implementation(session: Session, params: types.ImplementationParams) -> list[types.Location]:
    spans = session.workspace.implementations(*session.place(params.text_document, params.position))
    return [convert.location(session, span) for span in spans]
