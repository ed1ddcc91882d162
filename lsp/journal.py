"""Chooses the messages that the supervisor keeps, which bring a successor to this server's state."""

import json
from typing import Any

from lsprotocol import types

from lsp.documents import Document
from lsp.inbox import Message
from lsp.link import Change

_SESSION = ""  # the key of what concerns no document
_OF_SESSION = (
    types.INITIALIZE,
    types.SHUTDOWN,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS,
)
_OF_DOCUMENT = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE)


class Journal:
    def __init__(self) -> None:
        self._languages: dict[str, object] = {}  # by path
        self._edit_bytes: dict[str, int] = {}  # since the text was last kept whole

    def changes(self, message: Message, document: Document | None) -> list[Change]:
        """For a message that was handled, and the document that it names, if that is now open."""
        method, path = message.method, message.path
        if method in _OF_SESSION:  # a request is kept as a notification, as it has been answered
            return [(_SESSION, method != types.INITIALIZE, [_notification(method, message.parameter())])]
        if method not in _OF_DOCUMENT or not path:
            return []
        if document is None:
            self._languages.pop(path, None)
            self._edit_bytes.pop(path, None)
            return [(path, False, [])]
        if method == types.TEXT_DOCUMENT_DID_OPEN:
            self._languages[path] = message.parameter("textDocument", "languageId")
        elif self._edit_bytes[path] + len(message.body) < len(document.text):
            self._edit_bytes[path] += len(message.body)
            return [(path, True, [message.body])]
        self._edit_bytes[path] = 0
        item = {"uri": document.uri, "version": document.version, "text": document.text}
        item["languageId"] = str(self._languages[path])
        return [(path, False, [_notification(types.TEXT_DOCUMENT_DID_OPEN, {"textDocument": item})])]


def _notification(method: str, params: Any) -> bytes:
    return json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode()
