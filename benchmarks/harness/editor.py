"""What an editor does with a server: open, type, and ask. Offsets index Python strings."""

import os
import re
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

from .processes import ServerError
from .rpc import TIMEOUT_S, Connection
from .source import read

CAPABILITIES = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "rename": {"prepareSupport": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}}
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "semanticTokens": {
            "requests": {"full": True, "range": True},
            "tokenTypes": ["namespace", "class", "function", "method", "parameter", "variable", "property"],
            "tokenModifiers": ["declaration", "readonly", "static", "async", "defaultLibrary"],
            "formats": ["relative"],
        },
        "diagnostic": {"dynamicRegistration": False},
        "publishDiagnostics": {"relatedInformation": True},
    },
    "window": {"workDoneProgress": True},
    "workspace": {
        "configuration": True,
        "workspaceFolders": True,
        "fileOperations": {"willRename": True},
        "workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}},
    },
}
PLAIN_WORD = 1  # CompletionItemKind.Text: a word seen in the file, not a known member
WARNING = 2
INCREMENTAL_SYNC = 2


@dataclass(frozen=True)
class Finding:
    line: int
    code: str
    message: str


def position(text: str, offset: int) -> dict[str, int]:
    prefix = text[text.rfind("\n", 0, offset) + 1 : offset]
    return {"line": text.count("\n", 0, offset), "character": len(prefix.encode("utf-16-le")) // 2}


class Editor:
    def __init__(self, command: list[str], root: Path, env: dict[str, str], options: Any) -> None:
        self.texts: dict[Path, str] = {}
        self._version = 0
        self._busy_with: set[str | int] = set()
        self.connection = Connection(command, root, env, self._on_notice)
        reply = self.connection.request(
            "initialize",
            {
                "processId": os.getpid(),
                "rootUri": root.as_uri(),
                "workspaceFolders": [{"uri": root.as_uri(), "name": root.name}],
                "capabilities": CAPABILITIES,
                "initializationOptions": options,
            },
        )
        sync = reply["capabilities"].get("textDocumentSync")
        self._incremental = (sync.get("change") if isinstance(sync, dict) else sync) == INCREMENTAL_SYNC
        self.connection.notify("initialized", {})

    def close(self) -> None:
        self.connection.close()

    def _on_notice(self, method: str, params: Any) -> None:
        if method == "window/workDoneProgress/create":
            self._busy_with.add(params["token"])
        elif method == "$/progress" and params["value"].get("kind") == "end":
            self._busy_with.discard(params["token"])

    def settle(self, path: Path) -> None:
        """Waits out the background work that the server has announced by its first answer."""
        self.findings(path)
        deadline = time.monotonic() + TIMEOUT_S
        while self._busy_with:
            if time.monotonic() > deadline:
                raise ServerError(f"The server still reports progress after {TIMEOUT_S} s.")
            time.sleep(0.02)

    def open(self, path: Path) -> str:
        if path not in self.texts:
            self.texts[path] = read(path)
            document = {"languageId": "javascript", "text": self.texts[path], **self._next(path)}
            self.connection.notify("textDocument/didOpen", {"textDocument": document})
        return self.texts[path]

    def close_file(self, path: Path) -> None:
        del self.texts[path]
        self.connection.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def replace(self, path: Path, start: int, end: int, new: str) -> None:
        old = self.open(path)
        self.texts[path] = old[:start] + new + old[end:]
        change: dict[str, Any] = {"text": self.texts[path]}
        if self._incremental:
            change = {"range": {"start": position(old, start), "end": position(old, end)}, "text": new}
        self.connection.notify(
            "textDocument/didChange", {"textDocument": self._next(path), "contentChanges": [change]}
        )

    def findings(self, path: Path) -> list[Finding]:
        """Errors and warnings. Hints and information do not count."""
        self.open(path)
        return [
            Finding(item["range"]["start"]["line"], str(item.get("code")), item["message"])
            for item in self.diagnostics(path)
            if item.get("severity", 1) <= WARNING
        ]

    def diagnostics(self, path: Path) -> list[Any]:
        report = self.connection.request("textDocument/diagnostic", {"textDocument": {"uri": path.as_uri()}})
        return report["items"] if report else []

    def hover(self, path: Path, offset: int) -> str:
        """The hover's first code block, on one line."""
        contents = (self._ask("hover", path, offset) or {}).get("contents", "")
        if isinstance(contents, list):
            contents = contents[0] if contents else ""
        text = contents["value"] if isinstance(contents, dict) else contents
        block = re.search(r"```\w*\n(.*?)```", text, re.S)
        return " ".join((block[1] if block else text).split())

    def members(self, path: Path, offset: int) -> list[str]:
        """Completion labels in the order shown, without plain words."""
        reply = self._ask("completion", path, offset) or []
        items = reply["items"] if isinstance(reply, dict) else reply
        items.sort(key=lambda item: (item.get("sortText") or item["label"], item["label"]))
        return [item["label"].rstrip("?") for item in items if item.get("kind") != PLAIN_WORD]

    def members_without(self, path: Path, start: int, end: int) -> list[str]:
        """Deletes a property name, so that it can't give itself away, and completes there."""
        name = self.open(path)[start:end]
        self.replace(path, start, end, "")
        offered = self.members(path, start)
        self.replace(path, start, start, name)
        return offered

    def definition_lines(self, path: Path, offset: int) -> list[tuple[Path, int, str]]:
        reply = self._ask("definition", path, offset) or []
        found = []
        for place in reply if isinstance(reply, list) else [reply]:
            target = Path(unquote(urlparse(place.get("uri") or place["targetUri"]).path))
            line = (place.get("range") or place["targetSelectionRange"])["start"]["line"]
            lines = read(target).split("\n") if target.is_file() else []
            found.append((target, line, lines[line] if line < len(lines) else ""))
        return found

    def _ask(self, feature: str, path: Path, offset: int) -> Any:
        place = {"textDocument": {"uri": path.as_uri()}, "position": position(self.open(path), offset)}
        return self.connection.request(f"textDocument/{feature}", place)

    def _next(self, path: Path) -> dict[str, Any]:
        self._version += 1
        return {"uri": path.as_uri(), "version": self._version}
