"""Quick fixes and refactorings."""

from lsprotocol import types

from analysis import Action, Diagnostic
from lsp import convert
from lsp.session import Session

_FIX = types.CodeActionKind.QuickFix.value
_REWRITE = types.CodeActionKind.RefactorRewrite.value
KINDS = [_FIX, _REWRITE]


def code_actions(session: Session, params: types.CodeActionParams) -> list[types.CodeAction]:
    document = session.document(params.text_document.uri)
    start, end = document.offsets(params.range)
    workspace = session.workspace
    actions = []
    if _is_wanted(_FIX, params.context):
        # Not those that the editor sends along: they may be an edit behind.
        for found in workspace.diagnostics(document.path):
            if found.span.start <= end and start <= found.span.end:
                actions += [
                    _action(session, fix, found) for fix in workspace.quick_fixes(document.path, found)
                ]
    if _is_wanted(_REWRITE, params.context):
        actions += [_action(session, each, None) for each in workspace.refactorings(document.path, start)]
    return actions


def _is_wanted(kind: str, context: types.CodeActionContext) -> bool:
    """Asking for "refactor" asks for "refactor.rewrite" too."""
    return not context.only or any(f"{kind}.".startswith(asked + ".") for asked in context.only)


def _action(session: Session, action: Action, fixed: Diagnostic | None) -> types.CodeAction:
    return types.CodeAction(
        title=action.title,
        kind=_FIX if fixed else _REWRITE,
        diagnostics=[convert.diagnostic(session, fixed)] if fixed else None,
        edit=convert.workspace_edit(session, action.edits),
    )
