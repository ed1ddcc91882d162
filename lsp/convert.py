"""Converts the analysis's answers to LSP's types."""

import re
from collections import defaultdict

from lsprotocol import types
from lsprotocol.types import CompletionItemKind, DiagnosticSeverity, SymbolKind

from analysis import Diagnostic, Edit, Kind, Span
from lsp.explanations import explanation_uri
from lsp.session import Session

COMPLETION_KINDS: dict[Kind, CompletionItemKind] = {
    "variable": CompletionItemKind.Variable,
    "constant": CompletionItemKind.Constant,
    "parameter": CompletionItemKind.Variable,
    "function": CompletionItemKind.Function,
    "class": CompletionItemKind.Class,
    "method": CompletionItemKind.Method,
    "property": CompletionItemKind.Field,
    "module": CompletionItemKind.Module,
    "keyword": CompletionItemKind.Keyword,
    "string": CompletionItemKind.Value,
    "file": CompletionItemKind.File,
    "folder": CompletionItemKind.Folder,
}
_SYMBOL_KINDS: dict[Kind, SymbolKind] = {
    "constant": SymbolKind.Constant,
    "function": SymbolKind.Function,
    "class": SymbolKind.Class,
    "method": SymbolKind.Method,
    "property": SymbolKind.Property,
    "module": SymbolKind.Module,
}
_SEVERITIES = {
    "error": DiagnosticSeverity.Error,
    "warning": DiagnosticSeverity.Warning,
    "hint": DiagnosticSeverity.Hint,
}
_DOUBT = "doubt"  # the id of the annotation on edits that need confirming


def symbol_kind(kind: Kind) -> SymbolKind:
    return _SYMBOL_KINDS.get(kind, SymbolKind.Variable)


def extent(session: Session, span: Span) -> types.Range:
    return session.document_at(span.path).range(span)


def location(session: Session, span: Span) -> types.Location:
    document = session.document_at(span.path)
    return types.Location(document.uri, document.range(span))


def diagnostic(session: Session, found: Diagnostic) -> types.Diagnostic:
    explanation = explanation_uri(found.code)
    related = [
        types.DiagnosticRelatedInformation(location(session, each.span), each.message)
        for each in found.related
    ]
    return types.Diagnostic(
        range=extent(session, found.span),
        message=found.message,
        severity=_SEVERITIES[found.severity],
        code=found.code,
        code_description=types.CodeDescription(explanation) if explanation else None,
        source="weir",
        related_information=related or None,
    )


def text_edit(session: Session, edit: Edit) -> types.TextEdit:
    return types.TextEdit(extent(session, edit.span), edit.text)


def workspace_edit(session: Session, edits: tuple[Edit, ...], doubt: str = "") -> types.WorkspaceEdit:
    """With a doubt, the editor asks before it applies them."""
    by_path: defaultdict[str, list[types.TextEdit]] = defaultdict(list)
    for edit in edits:
        by_path[edit.span.path].append(text_edit(session, edit))
    files = [(session.document_at(path), changes) for path, changes in by_path.items()]
    if not session.client.versions_edits:
        return types.WorkspaceEdit(changes={document.uri: changes for document, changes in files})
    annotations = {_DOUBT: types.ChangeAnnotation(doubt, needs_confirmation=True)}
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(
                types.OptionalVersionedTextDocumentIdentifier(uri=document.uri, version=document.version),
                [_doubted(change) for change in changes] if doubt else changes,
            )
            for document, changes in files
        ],
        change_annotations=annotations if doubt else None,
    )


def _doubted(edit: types.TextEdit) -> types.AnnotatedTextEdit:
    return types.AnnotatedTextEdit(annotation_id=_DOUBT, range=edit.range, new_text=edit.new_text)


def markup(code: str, documentation: str, as_markdown: bool) -> types.MarkupContent:
    """A block of code, then documentation. Either may be empty."""
    kind = types.MarkupKind.Markdown if as_markdown else types.MarkupKind.PlainText
    if code and as_markdown:
        # Longer than any run of backticks in the code, so that none can end the block.
        fence = "`" * max([3] + [len(run) + 1 for run in re.findall("`+", code)])
        code = f"{fence}typescript\n{code}\n{fence}"
    return types.MarkupContent(kind, "\n\n".join(filter(None, [code, documentation])))
