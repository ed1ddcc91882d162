"""Call hierarchy. Each item remembers the file where it began, whose package is the one to search."""

import os

from lsprotocol import types

from analysis import Kind, Span, Symbol
from lsp import convert
from lsp.session import Session

_KINDS: tuple[Kind, ...] = ("module", "class", "method", "function")


def prepare(
    session: Session, params: types.CallHierarchyPrepareParams
) -> list[types.CallHierarchyItem] | None:
    found = session.workspace.functions_at(*session.place(params.text_document, params.position))
    return [_item(session, each, params.text_document.uri) for each in found] or None


def incoming(
    session: Session, params: types.CallHierarchyIncomingCallsParams
) -> list[types.CallHierarchyIncomingCall]:
    origin = _origin(params.item)
    found = session.workspace.incoming_calls(session.document(origin).path, _function(session, params.item))
    return [
        types.CallHierarchyIncomingCall(_item(session, each.other, origin), _ranges(session, each.spans))
        for each in found
    ]


def outgoing(
    session: Session, params: types.CallHierarchyOutgoingCallsParams
) -> list[types.CallHierarchyOutgoingCall]:
    origin = _origin(params.item)
    found = session.workspace.outgoing_calls(session.document(origin).path, _function(session, params.item))
    return [
        types.CallHierarchyOutgoingCall(_item(session, each.other, origin), _ranges(session, each.spans))
        for each in found
    ]


def _origin(item: types.CallHierarchyItem) -> str:
    return item.data if isinstance(item.data, str) else item.uri


def _ranges(session: Session, spans: list[Span]) -> list[types.Range]:
    return [convert.extent(session, span) for span in spans]


def _item(session: Session, function: Symbol, origin: str) -> types.CallHierarchyItem:
    document = session.document_at(function.span.path)
    return types.CallHierarchyItem(
        name=function.name,
        kind=convert.symbol_kind(function.kind),
        detail=None if function.kind == "module" else os.path.basename(document.path),
        uri=document.uri,
        range=document.range(function.span),
        selection_range=document.range(function.name_span),
        data=origin,
    )


def _function(session: Session, item: types.CallHierarchyItem) -> Symbol:
    document = session.document(item.uri)
    span = Span(document.path, *document.offsets(item.selection_range))
    kind = next((each for each in _KINDS if convert.symbol_kind(each) == item.kind), _KINDS[-1])
    return Symbol(item.name, kind, span, span)
