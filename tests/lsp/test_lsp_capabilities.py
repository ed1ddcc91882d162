"""The server sends only what the client says that it takes, and copes with what a newer one says."""

import json

import pytest
from lsprotocol import types

from lsp.streams import read_bodies
from tests.lsp.editor import PULLING, PUSHED
from tests.lsp.test_lsp_faults import message, raw_server, send

SLIP = "const crate = { width: 1 };\ncrate.widht.toFixed();\n"
LINE = {"start": {"line": 1, "character": 0}, "end": {"line": 1, "character": 20}}


def result_of(server, method, params):
    send(server, message(method, params, id=1))
    answer = next(each for each in map(json.loads, read_bodies(server.stdout)) if "method" not in each)
    assert "error" not in answer
    return answer["result"]


def test_unknown_values_of_enumerations_are_passed_over(tmp_path):
    (tmp_path / "a.js").write_text(SLIP)
    document = {"uri": (tmp_path / "a.js").as_uri()}
    known = {
        **PULLING["textDocument"],
        "documentSymbol": {"symbolKind": {"valueSet": [1, 27]}, "tagSupport": {"valueSet": [3]}},
        "publishDiagnostics": {"tagSupport": {"valueSet": [3]}},
        "hover": {"contentFormat": ["html", "markdown"]},
    }
    with raw_server() as server:
        hello = {"processId": None, "trace": "compact", "capabilities": {"textDocument": known}}
        result_of(server, "initialize", hello)
        hover = result_of(server, "textDocument/hover", {"textDocument": document, "position": LINE["start"]})
        assert hover["contents"]["kind"] == "markdown"
        context = {
            "diagnostics": [{"range": LINE, "message": "", "tags": [3], "severity": 9}],
            "triggerKind": 7,
        }
        asked = {"textDocument": document, "range": LINE, "context": context}
        assert result_of(server, "textDocument/codeAction", asked)[0]["title"] == "Change to 'width'"
        item = {"label": "a", "kind": 99, "tags": [5]}
        assert result_of(server, "completionItem/resolve", item) == item


def test_a_root_path_alone_gives_the_folder(tmp_path):
    (tmp_path / "a.js").write_text(SLIP)
    with raw_server() as server:
        result_of(server, "initialize", {"processId": None, "rootPath": str(tmp_path), "capabilities": {}})
        assert [each["name"] for each in result_of(server, "workspace/symbol", {"query": "crat"})] == [
            "crate"
        ]


@pytest.mark.parametrize("hover", [{}, {"contentFormat": ["plaintext", "markdown"]}])
async def test_a_client_that_declares_little_gets_the_first_version_of_everything(start, hover):
    editor = await start({"a.js": SLIP}, {"textDocument": {"hover": hover}})
    assert (editor.offers.rename_provider, editor.offers.code_action_provider) == (True, False)
    assert (await editor.ask("hover", "a.js", "|crate")).contents.kind == "plaintext"
    items = (await editor.ask("completion", "a.js", "cr|ate.widht")).items
    assert "crate" in [item.label for item in items]
    assert max(item.kind for item in items) <= types.CompletionItemKind.Reference


async def test_without_action_literals_a_fix_is_a_command_that_applies_the_edit(start):
    editor = await start({"a.js": SLIP}, {"workspace": {"applyEdit": True}})
    edits = []

    @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        edits.append(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    fix = (await editor.ask("codeAction", "a.js", range=LINE, context={"diagnostics": []}))[0]
    assert [fix.command] == list(editor.offers.execute_command_provider.commands)
    await editor.request("workspace/executeCommand", command=fix.command, arguments=fix.arguments)
    await editor.until(lambda: edits)
    assert editor.applied(edits[0]) == {"a.js": SLIP.replace("widht", "width")}


async def test_saving_or_opening_finds_changes_on_disk_that_nobody_reported(start):
    watching = {**PUSHED, "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    editor = await start({"a.mjs": 'import { size } from "./later.mjs";\nsize;'}, watching)
    assert editor.offers.text_document_sync.save
    await editor.pushed("a.mjs", ["unresolved-import"])
    (editor.root / "later.mjs").write_text("export const other = 1;")
    editor.notify("textDocument/didSave", textDocument={"uri": editor.uri("a.mjs")})
    await editor.pushed("a.mjs", ["missing-export"])
    (editor.root / "later.mjs").write_text("export const size = 1;")
    editor.open("b.js", "")
    await editor.pushed("a.mjs", [])
