"""Document and workspace symbols."""

from collections.abc import Iterator

from lsprotocol import types

from analysis import Symbol
from lsp import convert
from lsp.session import Session


def in_document(
    session: Session, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = session.workspace.document_symbols(session.document(params.text_document.uri).path)
    return _nested(session, symbols) if session.client.nests_symbols else list(_flat(session, symbols, None))


def in_workspace(session: Session, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    return [_information(session, each, None) for each in session.workspace.workspace_symbols(params.query)]


def _nested(session: Session, symbols: list[Symbol]) -> list[types.DocumentSymbol]:
    return [
        types.DocumentSymbol(
            name=symbol.name,
            kind=convert.symbol_kind(symbol.kind),
            range=convert.extent(session, symbol.span),
            selection_range=convert.extent(session, symbol.name_span),
            children=_nested(session, symbol.children),
        )
        for symbol in symbols
    ]


def _flat(
    session: Session, symbols: list[Symbol], container: str | None
) -> Iterator[types.SymbolInformation]:
    for symbol in symbols:
        yield _information(session, symbol, container)
        yield from _flat(session, symbol.children, symbol.name)


def _information(session: Session, symbol: Symbol, container: str | None) -> types.SymbolInformation:
    return types.SymbolInformation(
        name=symbol.name,
        kind=convert.symbol_kind(symbol.kind),
        location=convert.location(session, symbol.name_span),
        container_name=container,
    )
