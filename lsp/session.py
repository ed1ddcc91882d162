"""What the handlers share: the workspace, the editor and its open documents."""

from lsprotocol import types

from analysis import Diagnostic, Span, Unreadable, Workspace
from lsp.client import Client
from lsp.connection import Connection
from lsp.documents import Document
from lsp.guard import READING, SOLVING, Guard, Task
from lsp.uris import to_path, to_uri

_NOT_CHECKED = "Weir hung or crashed on this file, so it is not checked; that is a bug in Weir."


class Session:
    def __init__(self, connection: Connection, client: Client, guard: Guard) -> None:
        self.connection = connection
        self.guard = guard
        self.client = client
        self.workspace = Workspace(use_cache=True)
        self.open: dict[str, Document] = {}  # by path
        self.shows_inlay_hints = True
        self.last_completion: tuple[str, int] | None = None  # the path and offset
        self._closed: dict[str, Document] = {}

    def document(self, uri: str) -> Document:
        """The document that a request names. Raises Unreadable if it is neither open nor on disk."""
        return self._read(to_path(uri))

    def place(self, identifier: types.TextDocumentIdentifier, position: types.Position) -> tuple[str, int]:
        document = self.document(identifier.uri)
        return document.path, document.offset(position)

    def document_at(self, path: str) -> Document:
        """The document that an answer points into. It may have been deleted since."""
        try:
            return self._read(path)
        except Unreadable:
            return Document(to_uri(path), path, "", self.client.encoding)

    def task(self, kind: str, path: str, detail: str = "") -> Task:
        """On the file as it now stands."""
        return Task(kind, path, f"{self.open[path].version if path in self.open else None} {detail}")

    def can_solve(self, path: str) -> bool:
        return self.guard.allows(Task(READING, path)) and self.guard.allows(self.task(SOLVING, path))

    def prepare(self, path: str, only_diagnostics: bool) -> bool:
        """Does a slice of the work that a question about the file needs. Returns whether no more is to do."""
        return not self.guard.begin(self.task(SOLVING, path)) or self.workspace.prepare(
            path, only_diagnostics
        )

    def diagnostics(self, path: str) -> list[Diagnostic]:
        if self.can_solve(path) and self.guard.begin(self.task(types.TEXT_DOCUMENT_DIAGNOSTIC, path)):
            return self.workspace.diagnostics(path)
        return [Diagnostic(Span(path, 0, 0), "not-checked", "warning", _NOT_CHECKED)]

    def forget_closed(self) -> None:
        """Texts read from disk are good for one answer only."""
        self._closed.clear()

    def _read(self, path: str) -> Document:
        if path in self.open:
            return self.open[path]
        if path not in self._closed:
            self._closed[path] = Document(to_uri(path), path, self.workspace.text(path), self.client.encoding)
        return self._closed[path]
