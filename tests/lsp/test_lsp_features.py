import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.lsp.editor import PULLING

SHAPES = """\
/** Measures a box. */
function area(box, scale) {
  return box.width * box.height * scale;
}
const crate = { width: 2, height: 3 };
const road = { width: 9 };
area(crate, 1);
"""
ACROSS = {
    "area.mjs": "export function area(box) { return box.width; }\n",
    "main.mjs": 'import { area } from "./area.mjs";\narea({ width: 2 });\nconst road = { width: 9 };\n',
}
EVERYTHING = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}


async def test_hover(start):
    editor = await start({"a.js": SHAPES})
    hover = await editor.ask("hover", "a.js", "area(|box")
    assert hover.contents.value == "```typescript\n(parameter) box: { width: number; height: number }\n```"
    assert editor.covered("a.js", hover.range) == "box"
    assert (await editor.ask("hover", "a.js", "|area(crate")).contents.value.endswith("Measures a box.")


async def test_completion_in_half_typed_code_puts_own_members_first(start):
    editor = await start({"a.js": SHAPES})
    editor.replace("a.js", "area(crate, 1);", "area(crate.")
    items = (await editor.ask("completion", "a.js", "area(crate.|")).items
    labels = [item.label for item in sorted(items, key=lambda item: item.sort_text)]
    assert set(labels[:2]) == {"width", "height"}
    assert "toString" in labels[2:]


async def test_documentation_comes_when_an_item_is_resolved(start):
    editor = await start({"a.js": SHAPES + "ar"})
    items = (await editor.ask("completion", "a.js", "1);\nar|")).items
    [item] = [each for each in items if each.label == "area"]
    assert item.documentation is None
    resolved = await editor.client.completion_item_resolve_async(item)
    assert "Measures a box." in resolved.documentation.value


async def test_a_slash_offers_paths_in_an_import_and_nothing_in_a_division(start):
    editor = await start({"a.mjs": 'import "./";\nconst half = 1 /', "b.mjs": ""})
    slash = {"triggerKind": 2, "triggerCharacter": "/"}
    paths = await editor.ask("completion", "a.mjs", '"./|', context=slash)
    assert [item.label for item in paths.items] == ["b.mjs"]
    assert not (await editor.ask("completion", "a.mjs", "1 /|", context=slash)).items


@pytest.mark.parametrize(
    ("marked", "labels"),
    [
        ("function f(o) { return o.size; }\nf({ | });", ["size"]),
        ("const Box = ({ size }) => size;\n<Box | />;", ["size"]),
        ('import { | } from "./area.mjs";', ["area"]),
        ('import * as all from "./area.mjs";\nall.|', ["area"]),
    ],
)
async def test_completion_of_keys_props_import_lists_and_namespaces(start, marked, labels):
    editor = await start({"a.jsx": marked.replace("|", ""), **ACROSS})
    assert [item.label for item in (await editor.ask("completion", "a.jsx", marked)).items] == labels


async def test_a_quote_offers_the_strings_that_a_parameter_expects(start):
    editor = await start({"a.js": 'const isUp = (way) => way === "up";\nisUp("");'})
    quote = {"triggerKind": 2, "triggerCharacter": '"'}
    [item] = (await editor.ask("completion", "a.js", 'isUp("|', context=quote)).items
    assert editor.after("a.js", [item.text_edit]).endswith('isUp("up");')


async def test_completing_another_modules_export_adds_the_import(start):
    editor = await start({"a.mjs": "export {};\nare", **ACROSS})
    await editor.settle("a.mjs")
    [item] = [
        each for each in (await editor.ask("completion", "a.mjs", "are|")).items if each.label == "area"
    ]
    assert 'import { area } from "./area.mjs"' in editor.after("a.mjs", item.additional_text_edits)


async def test_declaration_leads_to_the_typings(start):
    editor = await start({"main.js": 'require("./sizes").largest;', "sizes.d.ts": "export const largest: 9;"})
    [place] = await editor.ask("declaration", "main.js", ".|largest")
    assert (editor.name(place.uri), place.range.start.character) == ("sizes.d.ts", 13)


async def test_definition_of_a_property_in_a_file_that_is_not_open(start):
    editor = await start(ACROSS)
    await editor.settle("area.mjs")
    [place] = await editor.ask("definition", "area.mjs", "box.|width")
    assert (editor.name(place.uri), place.range.start.line) == ("main.mjs", 1)
    assert editor.covered("main.mjs", place.range) == "width"


async def test_references_and_highlights_follow_the_flow_of_values(start):
    editor = await start({"a.js": SHAPES})
    for with_definition, lines in [(True, [2, 4]), (False, [2])]:
        context = {"includeDeclaration": with_definition}
        places = await editor.ask("references", "a.js", "box.|width", context=context)
        assert sorted(place.range.start.line for place in places) == lines
    highlights = await editor.ask("documentHighlight", "a.js", "box.|width")
    assert {each.range.start.line: each.kind.name for each in highlights} == {2: "Read", 4: "Write"}


async def test_rename_across_files_leaves_an_unrelated_property_alone(start):
    editor = await start(ACROSS)
    await editor.settle("area.mjs")
    assert editor.covered("area.mjs", await editor.ask("prepareRename", "area.mjs", "box.|width")) == "width"
    edit = await editor.ask("rename", "area.mjs", "box.|width", newName="size")
    assert editor.applied(edit) == {name: text.replace("width", "size", 1) for name, text in ACROSS.items()}


async def test_rename_keeps_shorthand_aliases_and_doc_comments_right(start):
    main = 'import { Box as Crate } from "./box.mjs";\n/** @type {Crate} */\nlet crate = new Crate();\n'
    box = "/** @returns {Box} */\nconst make = () => ({ Box });\nexport class Box {}\n"
    editor = await start({"box.mjs": box, "main.mjs": main})
    edit = await editor.ask("rename", "box.mjs", "class |Box", newName="Bin")
    assert editor.applied(edit) == {
        "box.mjs": "/** @returns {Bin} */\nconst make = () => ({ Box: Bin });\nexport class Bin {}\n",
        "main.mjs": main.replace("Box", "Bin"),
    }


async def test_a_librarys_member_is_not_renamed(start):
    editor = await start({"a.js": "[].push(1);"})
    with pytest.raises(JsonRpcException) as refusal:
        await editor.ask("prepareRename", "a.js", ".|push")
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed


async def test_a_new_name_that_is_taken_is_refused_with_the_reason(start):
    editor = await start({"a.js": SHAPES})
    with pytest.raises(JsonRpcException, match=r"clash with the 'height' at a\.js:3"):
        await editor.ask("rename", "a.js", "box.|width", newName="height")


async def test_a_doubtful_rename_is_confirmed_or_else_refused(start):
    files = {"a.js": "const box = { width: 1 };\nJSON.parse('')(box);\n"}
    editor = await start(files)
    edit = await editor.ask("rename", "a.js", "|width", newName="size")
    annotation = edit.change_annotations[edit.document_changes[0].edits[0].annotation_id]
    assert annotation.needs_confirmation
    plain = await start(files, {**PULLING, "workspace": {}})
    with pytest.raises(JsonRpcException) as refusal:
        await plain.ask("rename", "a.js", "|width", newName="size")
    assert refusal.value.message == annotation.label


async def test_signature_help(start):
    editor = await start({"a.js": SHAPES})
    found = await editor.ask("signatureHelp", "a.js", "area(crate, |")
    assert (
        found.signatures[found.active_signature].parameters[found.active_parameter].label == "scale: number"
    )
    assert [each.active_parameter for each in found.signatures] == [1]


async def test_inlay_hints_are_given_until_a_setting_turns_them_off(start):
    editor = await start({"a.js": SHAPES})
    hints = await editor.ask("inlayHint", "a.js", range=EVERYTHING)
    labels = {editor.offset("a.js", hint.position): hint.label for hint in hints}
    assert labels[SHAPES.index("scale") + len("scale")] == ": number"
    editor.notify("workspace/didChangeConfiguration", settings={"weir": {"inlayHints": False}})
    assert not await editor.ask("inlayHint", "a.js", range=EVERYTHING)


async def test_inlay_hints_can_start_off_and_be_turned_on_by_configuration(start):
    editor = await start({"a.js": SHAPES}, options={"inlayHints": False})
    assert not await editor.ask("inlayHint", "a.js", range=EVERYTHING)
    editor.client.set_configuration({"inlayHints": True}, section="weir")
    editor.notify("workspace/didChangeConfiguration", settings=None)
    await editor.codes("a.js")  # by its answer, the server has asked for the settings
    assert await editor.ask("inlayHint", "a.js", range=EVERYTHING)


async def test_symbols(start):
    editor = await start({"a.js": "class Box {\n  grow() {}\n}\n", **ACROSS})
    [box] = await editor.ask("documentSymbol", "a.js")
    assert (box.name, box.kind.name, [each.name for each in box.children]) == ("Box", "Class", ["grow"])
    await editor.settle("a.js")
    found = await editor.request("workspace/symbol", query="area")
    assert ("area", "area.mjs") in [(each.name, editor.name(each.location.uri)) for each in found]


async def test_symbols_of_a_folder_that_is_added_and_removed(start):
    editor = await start(ACROSS, has_folder=False)
    (editor.root / "more").mkdir()
    (editor.root / "more/far.js").write_text("function distant() {}")
    folder = [{"uri": editor.uri("more"), "name": "more"}]
    for added, removed, names in [(folder, [], ["distant"]), ([], folder, [])]:
        editor.notify("workspace/didChangeWorkspaceFolders", event={"added": added, "removed": removed})
        await editor.settle("area.mjs")
        assert [each.name for each in await editor.request("workspace/symbol", query="distant")] == names


async def actions_at(editor, marked, kind):
    cursor = editor.at("a.js", marked)
    context = {"diagnostics": [], "only": [kind]}
    actions = await editor.ask("codeAction", "a.js", range={"start": cursor, "end": cursor}, context=context)
    assert all(action.kind.startswith(kind) for action in actions)
    return [editor.applied(action.edit)["a.js"] for action in actions]


async def test_quick_fixes(start):
    editor = await start({"a.js": SHAPES + "crate.widht.toFixed();\n"})
    texts = await actions_at(editor, "wid|ht", "quickfix")
    assert texts[0] == SHAPES + "crate.width.toFixed();\n"
    assert "weir-ignore missing-property" in texts[-1]


async def test_quick_fixes_add_await_and_an_optional_chain(start):
    text = "const f = async (n) => (n > 1 ? { a: 1 } : null);\nexport const a = f(Date.now()).a.toFixed();\n"
    editor = await start({"a.js": text})
    [awaited, _] = await actions_at(editor, "f(|Date", "quickfix")
    assert "(await f(Date.now())).a" in awaited
    editor.replace("a.js", text, awaited)
    [chained, _] = await actions_at(editor, "f(|Date", "quickfix")
    assert "(await f(Date.now()))?.a" in chained


async def test_an_action_writes_the_inferred_type_as_jsdoc(start):
    editor = await start({"a.js": "function twice(n) { return n * 2; }\ntwice(1);\n"})
    [text] = await actions_at(editor, "function |twice", "refactor")
    assert "@param {number} n" in text


async def test_a_value_is_traced_into_another_file(start):
    files = {"a.mjs": 'import { size } from "./b.mjs";\n"😀"; size;', "b.mjs": "export const size = 2 * 2;"}
    editor = await start(files)
    place = {"textDocument": {"uri": editor.uri("a.mjs")}, "position": editor.at("a.mjs", "; |size")}
    trace = await editor.client.protocol.send_request_async("weir/why", place)
    first, *_, last = trace.arrivals[0].steps
    assert (trace.name, trace.type, trace.isCut) == ("size", "number", False)
    assert (editor.name(first.location.uri), first.source) == ("b.mjs", files["b.mjs"])
    assert (editor.covered("b.mjs", first.location.range), last.message) == (
        "2 * 2",
        "imported from './b.mjs'",
    )
