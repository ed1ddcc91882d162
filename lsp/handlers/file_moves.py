"""Updates imports when the user moves or renames files and folders."""

import os

from lsprotocol import types

from lsp import convert
from lsp.client import Client
from lsp.session import Session
from lsp.uris import to_path


def options(client: Client) -> types.FileOperationOptions | None:
    if not (client.announces_moves or client.reports_moves):
        return None
    # A file of any kind can be imported, such as a style sheet or an image.
    everything = types.FileOperationRegistrationOptions(
        [types.FileOperationFilter(types.FileOperationPattern("**/*"), scheme="file")]
    )
    return types.FileOperationOptions(
        will_rename=everything if client.announces_moves else None,
        did_rename=everything if client.reports_moves else None,
    )


def will_rename(session: Session, params: types.RenameFilesParams) -> types.WorkspaceEdit | None:
    pairs = [(to_path(each.old_uri), to_path(each.new_uri)) for each in params.files]
    moves = {old: new for old, new in pairs if os.path.isabs(old) and os.path.isabs(new) and old != new}
    edits = session.workspace.edits_for_moves(moves)
    return convert.workspace_edit(session, tuple(edits)) if edits else None
