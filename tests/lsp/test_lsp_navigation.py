"""Navigation, tokens, ranges and file moves, through the real server."""

from lsprotocol import converters, types

from tests.lsp.editor import PULLING, PUSHED

MAIN = """\
import { Crate, pack } from "./crate.js";
const crate = new Crate(), face = "😀", size = 1;
function ship() {
  pack(() => <b>{crate}</b>);
}
"""
CRATE = "export class Crate {}\nexport function pack(wrap) { wrap(); }\n"
FILES = {"main.js": MAIN, "crate.js": CRATE}


def client(token_types, modifiers):
    tokens = {"requests": {"full": {}, "range": True}, "formats": ["relative"]}
    return {
        "textDocument": {
            **PULLING["textDocument"],
            "semanticTokens": {**tokens, "tokenTypes": token_types, "tokenModifiers": modifiers},
        },
        "workspace": {
            **PULLING["workspace"],
            "fileOperations": {"willRename": True, "didRename": True},
            "semanticTokens": {"refreshSupport": True},
        },
    }


def decoded(editor, data):
    legend, line, column, found = editor.offers.semantic_tokens_provider.legend, 0, 0, []
    for lines, columns, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
        line, column = line + lines, columns if lines else column + columns
        extent = types.Range(types.Position(line, column), types.Position(line, column + length))
        modifiers = [each for at, each in enumerate(legend.token_modifiers) if bits >> at & 1]
        found.append(" ".join([editor.covered("main.js", extent), legend.token_types[kind], *modifiers]))
    return found


async def test_navigation_and_ranges(start):
    editor = await start(FILES, PUSHED)
    offers = editor.offers
    assert (offers.semantic_tokens_provider, offers.workspace.file_operations) == (None, None)

    (place,) = await editor.ask("typeDefinition", "main.js", "{|crate}")
    assert (editor.name(place.uri), editor.covered("crate.js", place.range)) == ("crate.js", "Crate")
    (place,) = await editor.ask("implementation", "crate.js", "|wrap()")
    assert (editor.name(place.uri), place.range.start.line) == ("main.js", 3)

    (pack,) = await editor.ask("prepareCallHierarchy", "main.js", "|pack(")
    item = converters.get_converter().unstructure(pack)
    (call,) = await editor.request("callHierarchy/incomingCalls", item=item)
    assert (call.from_.name, editor.covered("main.js", call.from_ranges[0])) == ("ship", "pack")
    (call,) = await editor.request("callHierarchy/outgoingCalls", item=item)
    assert (editor.name(call.to.uri), editor.covered("crate.js", call.from_ranges[0])) == ("main.js", "wrap")
    assert await editor.ask("prepareCallHierarchy", "main.js", "|size") is None

    (fold,) = await editor.ask("foldingRange", "main.js")
    assert (fold.start_line, fold.end_line) == (2, 3)
    (selection,) = await editor.ask("selectionRange", "main.js", positions=[editor.at("main.js", "s|ize")])
    assert [editor.covered("main.js", each.range) for each in (selection, selection.parent)] == [
        "size",
        "size = 1",
    ]
    linked = await editor.ask("linkedEditingRange", "main.js", "<|b>")
    assert [each.start.character for each in linked.ranges] == [14, 25]


async def test_tokens_keep_to_the_client_s_legend_and_imports_follow_a_move(start):
    editor = await start(FILES, client(["variable", "function", "macro"], ["readonly"]))
    refreshes = []
    editor.client.feature(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)(lambda _: refreshes.append(True))
    assert editor.offers.semantic_tokens_provider.legend.token_types == ("function", "variable")
    second = {"start": editor.at("main.js", "|face"), "end": editor.at("main.js", "|function")}
    in_range = await editor.ask("semanticTokens/range", "main.js", range=second)
    assert decoded(editor, in_range.data) == ["face variable readonly", "size variable readonly"]
    whole = decoded(editor, (await editor.ask("semanticTokens/full", "main.js")).data)
    assert whole[:2] + whole[-1:] == ["Crate function", "pack function", "crate variable readonly"]

    await editor.codes("main.js")
    editor.open("crate.js")
    editor.replace("crate.js", "class Crate {}", "const Crate = 1;")
    await editor.until(lambda: refreshes)

    files = [{"oldUri": editor.uri("crate.js"), "newUri": editor.uri("box.js")}]
    edit = await editor.request("workspace/willRenameFiles", files=files)
    assert editor.applied(edit) == {"main.js": MAIN.replace("./crate.js", "./box.js")}
    editor.notify("textDocument/didClose", textDocument={"uri": editor.uri("crate.js")})
    (editor.root / "crate.js").rename(editor.root / "box.js")
    editor.replace("main.js", "./crate.js", "./box.js")
    editor.notify("workspace/didRenameFiles", files=files)
    assert await editor.codes("main.js") == []
    elsewhere = [{"oldUri": "untitled:1", "newUri": editor.uri("x.js")}]
    assert await editor.request("workspace/willRenameFiles", files=elsewhere) is None
