"""An editor for tests. It names places by the text around them, with `|` for the cursor."""

import asyncio
import os
from pathlib import Path

from lsprotocol import converters, types

from lsp.uris import to_path

PULLING = {
    "textDocument": {
        "diagnostic": {},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "rename": {"prepareSupport": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "completion": {
            "completionItem": {"documentationFormat": ["markdown"]},
            "completionItemKind": {"valueSet": list(range(1, 26))},
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    },
    "window": {"workDoneProgress": True},
    "workspace": {
        "configuration": True,
        "diagnostics": {"refreshSupport": True},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
        "workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}},
    },
}
PUSHED = {}
_CONVERTER = converters.get_converter()


class Editor:
    def __init__(self, client, root):
        self.client = client
        self.root = root
        self.texts = {}
        self.registrations = []
        self._version = 0
        client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda p: self.registrations.extend(p.registrations))

    async def initialize(self, capabilities, options, has_folder):
        params = {
            "processId": os.getpid(),
            "rootUri": self.root.as_uri() if has_folder else None,
            "capabilities": capabilities,
            "initializationOptions": options,
        }
        result = await self.client.initialize_session(_CONVERTER.structure(params, types.InitializeParams))
        self.offers = result.capabilities

    def uri(self, name):
        return name if name.startswith("untitled:") else (self.root / name).as_uri()

    def name(self, uri):
        return Path(to_path(uri)).relative_to(self.root).as_posix()

    def text(self, name):
        return self.texts[name] if name in self.texts else (self.root / name).read_text(encoding="utf-8")

    def open(self, name, text=None):
        self.texts[name] = self.text(name) if text is None else text
        item = {"uri": self.uri(name), "languageId": "javascript", "version": 0, "text": self.texts[name]}
        self.notify("textDocument/didOpen", textDocument=item)

    def replace(self, name, old, new):
        self._version += 1
        change = {"range": {"start": self.at(name, f"|{old}"), "end": self.at(name, f"{old}|")}, "text": new}
        document = {"uri": self.uri(name), "version": self._version}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[change])
        self.texts[name] = self.texts[name].replace(old, new, 1)

    def save(self, name, text):
        """Changes a file behind the editor's back. None deletes it."""
        if text is None:
            (self.root / name).unlink()
        else:
            (self.root / name).write_text(text, encoding="utf-8")
        change = {"uri": self.uri(name), "type": 3 if text is None else 2}
        self.notify("workspace/didChangeWatchedFiles", changes=[change])

    def at(self, name, marked):
        before = self.text(name)[: self.text(name).index(marked.replace("|", "")) + marked.index("|")]
        codec, width = self._codec()
        return {
            "line": before.count("\n"),
            "character": len(before.rpartition("\n")[2].encode(codec)) // width,
        }

    def offset(self, name, position):
        codec, width = self._codec()
        lines = self.text(name).split("\n")
        column = len(lines[position.line].encode(codec)[: position.character * width].decode(codec))
        return sum(len(line) + 1 for line in lines[: position.line]) + column

    def covered(self, name, extent):
        return self.text(name)[self.offset(name, extent.start) : self.offset(name, extent.end)]

    def after(self, name, edits):
        text = self.text(name)
        for edit in sorted(edits, key=lambda each: self.offset(name, each.range.start), reverse=True):
            start, end = self.offset(name, edit.range.start), self.offset(name, edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    def applied(self, edit):
        """The texts that a workspace edit would leave."""
        changes = edit.changes or {each.text_document.uri: each.edits for each in edit.document_changes}
        return {self.name(uri): self.after(self.name(uri), edits) for uri, edits in changes.items()}

    def notify(self, method, **params):
        self.client.protocol.notify(method, _CONVERTER.structure(params, types.METHOD_TO_TYPES[method][2]))

    async def request(self, method, **params):
        typed = _CONVERTER.structure(params, types.METHOD_TO_TYPES[method][2])
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, typed), 60)

    async def ask(self, feature, name, marked=None, **params):
        if marked:
            params["position"] = self.at(name, marked)
        return await self.request(f"textDocument/{feature}", textDocument={"uri": self.uri(name)}, **params)

    async def codes(self, name):
        return [each.code for each in (await self.ask("diagnostic", name)).items]

    async def until(self, condition):
        async with asyncio.timeout(60):
            while not condition():
                await asyncio.sleep(0.01)

    async def pushed(self, name, codes):
        """Waits until the file's pushed diagnostics have these codes, and returns them."""
        found, uri = self.client.diagnostics, self.uri(name)
        await self.until(lambda: uri in found and [each.code for each in found[uri]] == codes)
        return found[uri]

    async def settle(self, name):
        await self.codes(name)
        reports = self.client.progress_reports
        await self.until(lambda: all(each and each[-1].kind == "end" for each in reports.values()))

    def _codec(self):
        return ("utf-8", 1) if self.offers.position_encoding == "utf-8" else ("utf-16-le", 2)
