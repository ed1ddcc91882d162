"""Semantic tokens, of the types and with the modifiers that the editor knows."""

from typing import get_args

from lsprotocol import types

from analysis import TokenKind, TokenModifier
from lsp.client import Client
from lsp.documents import Document
from lsp.session import Session

# For an editor that lacks a type: the nearest that it may have.
_STAND_INS = {"method": "function", "namespace": "variable", "parameter": "variable", "class": "function"}


def options(client: Client) -> types.SemanticTokensOptions | None:
    legend = _legend(client)
    if not legend.token_types or not (client.asks_all_tokens or client.asks_tokens_in_range):
        return None
    return types.SemanticTokensOptions(legend, range=client.asks_tokens_in_range, full=client.asks_all_tokens)


def full(session: Session, params: types.SemanticTokensParams) -> dict[str, list[int]]:
    document = session.document(params.text_document.uri)
    return _encoded(session, document, 0, len(document.text))


def in_range(session: Session, params: types.SemanticTokensRangeParams) -> dict[str, list[int]]:
    document = session.document(params.text_document.uri)
    return _encoded(session, document, *document.offsets(params.range))


def _legend(client: Client) -> types.SemanticTokensLegend:
    return types.SemanticTokensLegend(
        [each for each in get_args(TokenKind) if each in client.token_types],
        [each for each in get_args(TokenModifier) if each in client.token_modifiers],
    )


def _encoded(session: Session, document: Document, start: int, end: int) -> dict[str, list[int]]:
    """Five numbers a token, the first two relative to the token before."""
    legend = _legend(session.client)
    numbers = {name: number for number, name in enumerate(legend.token_types)}
    numbers = {name: numbers[other] for name, other in _STAND_INS.items() if other in numbers} | numbers
    bits = {name: 1 << number for number, name in enumerate(legend.token_modifiers)}
    tokens = [
        each for each in session.workspace.semantic_tokens(document.path, start, end) if each.kind in numbers
    ]
    data: list[int] = []
    for token, (lines, columns) in zip(tokens, document.steps([each.start for each in tokens]), strict=True):
        length = document.units(document.text[token.start : token.end])
        data += [
            lines,
            columns,
            length,
            numbers[token.kind],
            sum(bits.get(each, 0) for each in token.modifiers),
        ]
    return {"data": data}
