"""Rename. One that may be incomplete is confirmed by the user, or else refused."""

from lsprotocol import types

from analysis import CannotRun
from lsp import convert
from lsp.session import Session


def prepare(session: Session, params: types.PrepareRenameParams) -> types.Range:
    span = session.workspace.prepare_rename(*session.place(params.text_document, params.position))
    return convert.extent(session, span)


def rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit:
    path, offset = session.place(params.text_document, params.position)
    found = session.workspace.rename(path, offset, params.new_name)
    if found.doubt and not session.client.confirms_edits:
        raise CannotRun(found.doubt)
    return convert.workspace_edit(session, found.edits, found.doubt)
