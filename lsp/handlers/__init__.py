"""One thin file a feature: each handler converts, asks the workspace, and converts back."""

from collections.abc import Callable
from typing import Any

from lsprotocol import types

from lsp.client import Client
from lsp.handlers import (
    call_hierarchy,
    code_actions,
    completion,
    definition,
    diagnostics,
    file_moves,
    hover,
    inlay_hints,
    references,
    rename,
    semantic_tokens,
    settings,
    signature_help,
    structure,
    symbols,
    sync,
    why,
)
from lsp.scheduler import Scheduler
from lsp.session import Session

REQUESTS: dict[str, Callable[[Session, Any], object]] = {
    types.TEXT_DOCUMENT_DIAGNOSTIC: diagnostics.pull,
    types.TEXT_DOCUMENT_HOVER: hover.hover,
    types.TEXT_DOCUMENT_COMPLETION: completion.complete,
    types.COMPLETION_ITEM_RESOLVE: completion.resolve,
    types.TEXT_DOCUMENT_DEFINITION: definition.definition,
    types.TEXT_DOCUMENT_DECLARATION: definition.declaration,
    types.TEXT_DOCUMENT_TYPE_DEFINITION: definition.type_definition,
    types.TEXT_DOCUMENT_IMPLEMENTATION: definition.implementation,
    types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY: call_hierarchy.prepare,
    types.CALL_HIERARCHY_INCOMING_CALLS: call_hierarchy.incoming,
    types.CALL_HIERARCHY_OUTGOING_CALLS: call_hierarchy.outgoing,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.full,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: semantic_tokens.in_range,
    types.TEXT_DOCUMENT_FOLDING_RANGE: structure.folding_ranges,
    types.TEXT_DOCUMENT_SELECTION_RANGE: structure.selection_ranges,
    types.TEXT_DOCUMENT_LINKED_EDITING_RANGE: structure.linked_editing,
    types.WORKSPACE_WILL_RENAME_FILES: file_moves.will_rename,
    types.TEXT_DOCUMENT_REFERENCES: references.references,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: references.highlights,
    types.TEXT_DOCUMENT_PREPARE_RENAME: rename.prepare,
    types.TEXT_DOCUMENT_RENAME: rename.rename,
    types.TEXT_DOCUMENT_SIGNATURE_HELP: signature_help.signature_help,
    types.TEXT_DOCUMENT_INLAY_HINT: inlay_hints.inlay_hints,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: symbols.in_document,
    types.WORKSPACE_SYMBOL: symbols.in_workspace,
    types.TEXT_DOCUMENT_CODE_ACTION: code_actions.code_actions,
    types.WORKSPACE_EXECUTE_COMMAND: code_actions.execute,
    why.METHOD: why.why,
}

NOTIFICATIONS: dict[str, Callable[[Session, Scheduler, Any], None]] = {
    types.INITIALIZED: sync.initialized,
    types.TEXT_DOCUMENT_DID_OPEN: sync.opened,
    types.TEXT_DOCUMENT_DID_CHANGE: sync.changed,
    types.TEXT_DOCUMENT_DID_SAVE: sync.saved,
    types.TEXT_DOCUMENT_DID_CLOSE: sync.closed,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: sync.files_changed,
    types.WORKSPACE_DID_RENAME_FILES: sync.files_moved,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: sync.folders_changed,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: settings.changed,
}


def capabilities(client: Client) -> types.ServerCapabilities:
    pull = types.DiagnosticOptions(
        identifier="weir", inter_file_dependencies=True, workspace_diagnostics=False
    )
    return types.ServerCapabilities(
        position_encoding=client.encoding,
        text_document_sync=types.TextDocumentSyncOptions(
            open_close=True, change=types.TextDocumentSyncKind.Incremental, save=True
        ),
        diagnostic_provider=pull if client.pulls_diagnostics else None,
        hover_provider=True,
        completion_provider=types.CompletionOptions(
            trigger_characters=[".", *completion.STRING_TRIGGERS], resolve_provider=True
        ),
        definition_provider=True,
        declaration_provider=True,
        type_definition_provider=True,
        implementation_provider=True,
        call_hierarchy_provider=True,
        semantic_tokens_provider=semantic_tokens.options(client),
        folding_range_provider=True,
        selection_range_provider=True,
        linked_editing_range_provider=True,
        references_provider=True,
        document_highlight_provider=True,
        rename_provider=types.RenameOptions(prepare_provider=True) if client.prepares_renames else True,
        signature_help_provider=types.SignatureHelpOptions(["(", ","], retrigger_characters=[")"]),
        inlay_hint_provider=True,
        document_symbol_provider=True,
        workspace_symbol_provider=True,
        code_action_provider=code_actions.options(client),
        execute_command_provider=code_actions.command_options(client),
        experimental={"weirWhyProvider": True},
        workspace=types.WorkspaceOptions(
            workspace_folders=types.WorkspaceFoldersServerCapabilities(
                supported=True, change_notifications=True
            ),
            file_operations=file_moves.options(client),
        ),
    )
