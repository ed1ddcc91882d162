"""Quick fixes and refactorings."""

from lsprotocol import types

from analysis import Action, Diagnostic
from lsp import convert
from lsp.client import Client
from lsp.connection import Refusal
from lsp.session import Session

_FIX = types.CodeActionKind.QuickFix.value
_REWRITE = types.CodeActionKind.RefactorRewrite.value
_APPLY = "weir.applyEdit"


def options(client: Client) -> types.CodeActionOptions | bool:
    if client.takes_action_literals:
        return types.CodeActionOptions(code_action_kinds=[_FIX, _REWRITE])
    return client.applies_edits


def command_options(client: Client) -> types.ExecuteCommandOptions | None:
    """An editor that takes no action with its edit gets a command, and sends that back for the edit."""
    needs_command = client.applies_edits and not client.takes_action_literals
    return types.ExecuteCommandOptions([_APPLY]) if needs_command else None


def execute(session: Session, params: types.ExecuteCommandParams) -> None:
    arguments = params.arguments or []
    if params.command != _APPLY or len(arguments) != 1 or not isinstance(arguments[0], dict):
        raise Refusal(types.ErrorCodes.InvalidParams, f"Weir's one command is {_APPLY}, which takes an edit.")
    session.connection.ask(types.WORKSPACE_APPLY_EDIT, {"edit": arguments[0]})


def code_actions(session: Session, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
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


def _action(session: Session, action: Action, fixed: Diagnostic | None) -> types.CodeAction | types.Command:
    edit = convert.workspace_edit(session, action.edits)
    if not session.client.takes_action_literals:
        return types.Command(title=action.title, command=_APPLY, arguments=[edit])
    return types.CodeAction(
        title=action.title,
        kind=_FIX if fixed else _REWRITE,
        diagnostics=[convert.diagnostic(session, fixed)] if fixed else None,
        edit=edit,
    )
