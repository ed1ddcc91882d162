"""What the handlers share: the workspace, the editor and its open documents."""

from lsprotocol import types

from analysis import Unreadable, Workspace
from lsp.client import Client
from lsp.connection import Connection
from lsp.documents import Document
from lsp.uris import to_path, to_uri


class Session:
    def __init__(self, connection: Connection, client: Client) -> None:
        self.connection = connection
        self.client = client
        self.workspace = Workspace()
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

    def forget_closed(self) -> None:
        """Texts read from disk are good for one answer only."""
        self._closed.clear()

    def _read(self, path: str) -> Document:
        if path in self.open:
            return self.open[path]
        if path not in self._closed:
            self._closed[path] = Document(to_uri(path), path, self.workspace.text(path), self.client.encoding)
        return self._closed[path]
