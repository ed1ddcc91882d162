"""Keeps the workspace in step with the editor's documents and folders, and with the disk."""

import os

from lsprotocol import types

from analysis import MARKUP_EXTENSIONS, PAGE_EXTENSIONS
from lsp.documents import Document
from lsp.handlers import settings
from lsp.scheduler import Scheduler
from lsp.session import Session
from lsp.uris import to_path, to_uri

_MARKUP_LANGUAGES = ("html", "vue", "svelte")
_WATCHERS = [
    # Any name may be a folder of sources, and one that moves is reported alone.
    types.FileSystemWatcher("**/*", types.WatchKind.Create | types.WatchKind.Delete),
    types.FileSystemWatcher("**/*.{js,mjs,cjs,jsx,json,ts,mts,cts,tsx}", types.WatchKind.Change),
    types.FileSystemWatcher(
        "**/*{" + ",".join(sorted({*PAGE_EXTENSIONS, *MARKUP_EXTENSIONS})) + "}", types.WatchKind.Change
    ),
    types.FileSystemWatcher(
        "**/{.gitignore,.eslintrc,.eslintrc.yml,.eslintrc.yaml,.jshintrc,yarn.lock,pnpm-lock.yaml}",
        types.WatchKind.Change,
    ),
]


def add_first_folders(session: Session, params: types.InitializeParams) -> None:
    root = params.root_uri or to_uri(params.root_path or "")
    uris = [folder.uri for folder in params.workspace_folders or []] or [root]
    for path in _on_disk(uris):
        session.workspace.add_folder(path)


def initialized(session: Session, scheduler: Scheduler, _: types.InitializedParams) -> None:
    if session.client.watches_files:
        options = types.DidChangeWatchedFilesRegistrationOptions(_WATCHERS)
        watching = types.Registration("weir-files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        session.connection.ask(types.CLIENT_REGISTER_CAPABILITY, types.RegistrationParams([watching]))
    settings.fetch(session)
    scheduler.project_changed()


def opened(session: Session, scheduler: Scheduler, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    path = to_path(item.uri)
    if item.language_id in _MARKUP_LANGUAGES and not path.endswith(MARKUP_EXTENSIONS):
        return  # an editor takes `.shtml` for HTML too, and it must not be read as JavaScript
    session.open[path] = Document(item.uri, path, item.text, session.client.encoding, item.version)
    scheduler.opened(path)
    session.workspace.poll_disk()
    session.workspace.set_text(path, item.text)


def changed(session: Session, scheduler: Scheduler, params: types.DidChangeTextDocumentParams) -> None:
    path = to_path(params.text_document.uri)
    if path in session.open:
        for change in params.content_changes:
            session.open[path] = session.open[path].edited(change, params.text_document.version)
        scheduler.edited(path)
        session.workspace.set_text(path, session.open[path].text)


def saved(session: Session, scheduler: Scheduler, params: types.DidSaveTextDocumentParams) -> None:
    """Whatever an editor declares, it may report no changes on disk, or as Helix does only its own."""
    _report(session, scheduler, _on_disk([params.text_document.uri]))
    session.workspace.poll_disk()


def closed(session: Session, scheduler: Scheduler, params: types.DidCloseTextDocumentParams) -> None:
    if document := session.open.pop(to_path(params.text_document.uri), None):
        scheduler.closed(document.uri)
        session.workspace.close(document.path)


def files_changed(session: Session, scheduler: Scheduler, params: types.DidChangeWatchedFilesParams) -> None:
    paths = _on_disk([change.uri for change in params.changes])
    _report(session, scheduler, [path for path in paths if ".git" not in path.split(os.sep)])


def files_moved(session: Session, scheduler: Scheduler, params: types.RenameFilesParams) -> None:
    _report(
        session, scheduler, _on_disk([uri for each in params.files for uri in (each.old_uri, each.new_uri)])
    )


def folders_changed(
    session: Session, scheduler: Scheduler, params: types.DidChangeWorkspaceFoldersParams
) -> None:
    scheduler.project_changed()
    for path in _on_disk([folder.uri for folder in params.event.removed]):
        session.workspace.remove_folder(path)
    for path in _on_disk([folder.uri for folder in params.event.added]):
        session.workspace.add_folder(path)


def _report(session: Session, scheduler: Scheduler, paths: list[str]) -> None:
    if paths:
        scheduler.project_changed()
        session.workspace.files_changed(paths)


def _on_disk(uris: list[str]) -> list[str]:
    return [path for path in dict.fromkeys(map(to_path, uris)) if os.path.isabs(path)]
